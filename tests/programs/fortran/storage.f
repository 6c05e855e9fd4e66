      PROGRAM STORE
      IMPLICIT LOGICAL (Q), CHARACTER*3 (Z)
      DIMENSION M(-1:1, 2), DATA(2)
      COMMON /TALLY/ K, W(2), /NAMES/ ZED
      DATA ((M(I, J), I = -1, 1), J = 1, 2) / 1, 2, 2*-3, 5, 6 /
      DATA Q, DATA / .TRUE., 1.5, 2 /
      EXTERNAL HALF, BUMP
      AREA(R, I) = R * R * I + DATA(1)
      DO 10 I = 1, 3
   10 CALL COUNT
      DATA(2) = AREA(2.0, 3)
      PRINT '(7I3, 4F6.2, L2, 1X, A, "|")', M, K, W, DATA, Q, ZED
      CALL SHOW(M(0, 1), 2, 2)
      CALL TWICE(BUMP, K)
      CALL BUMP((K))
      PRINT '(I3, F6.2)', K, APPLY(HALF, 5.0)
      END
      BLOCK DATA
      COMMON /TALLY/ N, X, Y
      DATA N, Y / 10, 0.25 /
      END
      SUBROUTINE COUNT
      CHARACTER*3 NAME
      COMMON /TALLY/ N, X /NAMES/ NAME
      SAVE KEPT
      KEPT = KEPT + 1
      LOST = LOST + 1
      N = N + 10 * KEPT + LOST
      X = X + 0.5
      NAME(KEPT:KEPT) = CHAR(ICHAR('a') + KEPT)
      END
      SUBROUTINE SHOW(A, ROWS, N)
      INTEGER ROWS, A(ROWS, N)
      N0 = N
      WRITE (6, 20) ((A(I, J), J = 1, N0), I = 1, ROWS), A
   20 FORMAT ('rows:', 2(2I3, ';') / (1X, I2.2))
      END
      SUBROUTINE TWICE(S, N)
      CALL S(N)
      CALL S(N)
      END
      SUBROUTINE BUMP(N)
      N = N + 1
      END
      FUNCTION APPLY(F, X)
      APPLY = F(F(X))
      END
      FUNCTION HALF(X)
      HALF = X / 2
      END
