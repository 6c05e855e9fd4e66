program Slips;
var a, b, c: integer; x: float; letter: char; s: string;
begin
  if a > b then a := 1;
  else a := 2;
  if a > b and c > 0 then a := 1;
  if (a > b) and c > 0 then a := 1;
  a := b / 2;
  a = 3;
  for a = 1 to 2 do b := 1;
  a := letter;
  a := letter + 1;
  s := 'total: ' + a;
  writeln("hello");
  clrscr;
  wirteln(a);
  a := 1
  b := 2;
  if a := 1 then b := 2;
  whlie a < 1 do a := 1
end.
