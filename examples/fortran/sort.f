! Reads some numbers and sorts them. This file is in free form.
program sorting
integer n, v(100)
read *, n
read *, (v(i), i = 1, n)
call sort(v, n)
print *, 'Sorted: ', (v(i), i = 1, n)
end

subroutine sort(a, n)
integer a(n), moved
do i = 2, n
   moved = a(i)
   j = i
   do while (j .gt. 1)
      if (a(j - 1) .le. moved) exit
      a(j) = a(j - 1)
      j = j - 1
   end do
   a(j) = moved
end do
end
