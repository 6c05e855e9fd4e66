      PROGRAM WRONG
      INTEGER V(3), F
      PARAMETER (N = 2)
      COMPLEX Z
      N = 3
      W(1) = V(1, 2)
      IF (N) GO TO 99
      CALL S(1.5, V)
      K = F(1) + G(2)
      Z = CMPLX(1, 2)
      OPEN (7, FILE = 'x')
      WRITE (7, 98) 'a' + 1
      DO 10 I = 1, 3
     PRINT *, I
      END
      SUBROUTINE S(I)
      END DO
    5 FORMAT (T5, I2)
      END
      REAL FUNCTION F(I)
      END
