      INTEGER END, IF(2), READ
      N = 3
      DO 10 I = 1, N
         N = N + 1
         GO TO (1, 2), I
         IF (I - 3) 1, 3, 2
    1    END = END + 1
    2    END = END + 10
    3    END = END + 100
   10 CONTINUE
      DO 20 READ = 10, 1, -N / 2
   20 IF(2) = IF(2) + READ
      DO 30, X = 0.5, 2.0, 0.5
         IF (X .LT. 1) THEN
            GO TO 30
         ELSE IF (X .EQ. 1.5 .NEQV. .FALSE.) THEN
            Y = Y + 100
         ELSE
            Y = Y
C           A comment between two parts of a statement
     +        + X
         ENDIF
   30 END DO
      PRINT '(6I5, F7.1)', I, N, END, READ, IF, Y
      PRINT '(8I5)', -2**2, (-2)**3, 2**(-1), -7 / 2, MOD(-7, 2),
     &   NINT(-2.5), MAX(1, N, 3), ISIGN(4, -N)
      PRINT '(5F8.4, E12.4)', SQRT(2.), ATAN2(1., -1.), ACOS(.5),
     &   TANH(1D0), AMOD(7.5, 2.), -EXP(10.)
      PRINT '(F5.2, F5.2, F4.2, F3.2, I2, F4.0)',
     &   0.125, 1.005, -0.5, 12.5, 100, 2.5
      STOP
      END
