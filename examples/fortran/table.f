C     The first primes, in a table, and how far apart they are.
      PROGRAM TABLE
      PARAMETER (N = 12)
      INTEGER P(N), FOUND
      LOGICAL PRIME
      FOUND = 0
      K = 1
   10 K = K + 1
      IF (PRIME(K)) THEN
         FOUND = FOUND + 1
         P(FOUND) = K
      END IF
      IF (FOUND .LT. N) GO TO 10
      WRITE (*, 100) P
  100 FORMAT (6I4)
      PRINT '(A, F5.2)', 'Mean gap:', REAL(P(N) - P(1)) / (N - 1)
      END

      LOGICAL FUNCTION PRIME(M)
      PRIME = .FALSE.
      DO 20 I = 2, M / 2
         IF (MOD(M, I) .EQ. 0) RETURN
   20 CONTINUE
      PRIME = .TRUE.
      END
