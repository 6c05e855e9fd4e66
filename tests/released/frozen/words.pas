var s: string; v: array[1..3] of real; i: integer;
function Half(n: integer): real;
begin Half := n / 2 end;
begin
  readln(s);
  for i := 1 to 3 do v[i] := Half(length(s) + i);
  writeln(s + '!', v[3]:5:1)
end.
