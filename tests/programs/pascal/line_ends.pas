program LineEnds;
var n: integer; names: array[1..7] of record age: integer; name: string end;
begin
  if eoln then readln; readln(n);
  names[n].name := 'x';
  for n := 1 to 7 do write(names[n].age, '[', names[n].name, ']'); writeln
end.
