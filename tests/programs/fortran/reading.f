C     Each way that a number can stand on its line.
      INTEGER V(9)
      REAL X(12)
      DO 10 I = 1, 9
   10 READ *, V(I)
      PRINT *, V
      READ *, V
      PRINT *, V
      READ *, X
      PRINT '(6F9.2)', X
      END
