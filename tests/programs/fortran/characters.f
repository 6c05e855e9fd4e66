program text
character*6 name, words(2)*4, shout*8
character*(*) hello
parameter (hello = 'it''s')
logical ok
read *, name, n, x, ok
read (*, '(A, I3, F4.1)') words(1), k, y
words(2) = hello // '!!'
print '(A, "|", I2, F7.1, L2, 2A5, I4, F5.1)', name, n, x, ok, words, k, y
print '(3L2, 3I2)', name .eq. 'ab c', 'a' .lt. 'a b', words(1) > words(2), &
      len(name), len_trim(name), index(name, 'c')
print '(A, A2, "|")', shout(name(:2)), 'long &
      &line'
end
character*8 function shout(s)
character*(*) s
shout = s // s(2:) // '!'
end
