var x: integer; v: unknown;
function F: integer; var f: integer; begin end;
begin
  x := 6
  inc(x);
  writeln(x)
  x := 2;
  with v do field := 1;
  case x of 5..3: end;
  new(1);
  writeln('a')
  readln(x);
end.
