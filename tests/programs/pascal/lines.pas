program Lines;
var n: integer; x: real; c: char; s: string[4];
begin
  readln(n); readln(x); readln(c); writeln(c); readln(c); readln(s);
  writeln(n, ' ', x:0:1, ' ', ord(c), ' ', s);
  readln
end.
