program Reading;
var a, b: integer; x, y: real; c, d: char; s: string; v: array[1..2] of integer;
begin
  read(a); read(c, d); read(s); writeln(a, '[', c, '][', d, '][', s, ']', eoln);
  read(c); writeln(ord(c));
  readln(a, b); writeln(a + b);
  readln(x, y, v[1]); writeln(x:0:3, ' ', y:0:5, ' ', v[1]);
  readln; readln(c); readln(s); writeln(c, s);
  readln
end.
