      DO 10 I = 1, 5
        UNLESS (MOD(I, 2) .EQ. 1) PRINT *, I
   10 CONTINUE
      END
