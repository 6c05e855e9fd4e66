      IF (ODD(7)) PRINT *, HALF(7) / 2, 'and', 1.5, .TRUE.
      END
      LOGICAL FUNCTION ODD(N)
      ODD = MOD(N, 2) .EQ. 1
      END
      INTEGER FUNCTION HALF(N)
      HALF = N / 2
      END
