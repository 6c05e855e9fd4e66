program LoneNumbers;
var a, b, i: integer; x, y: real; rest: string;
begin
  for i := 1 to 4 do begin readln(a, b); write(a, ',', b, ' ') end;
  for i := 1 to 3 do begin readln(x, y); write(x:0:5, ',', y:0:1, ' ') end;
  read(a); read(b); readln(rest); writeln(a, ',', b, '[', rest, ']')
end.
