program Errors;
uses crt;
label 1, 2;
const n = 3; wrong = n div 0;
type range = 5..1; list = ^nowhere; colour = (red, green); point = record x, x: integer end;
     shape = record case round: boolean of true: (radius: real); false: (side: real) end;
     action = procedure(n: integer);
var v: array[1..n] of integer; open: array of integer; f: text; g: file of integer;
    i, i: integer; b: byte; hue: colour; p: point; unknown: array[1..i] of real;
procedure Later(n: integer); forward;
procedure Changed(n: integer); forward;
procedure Changed(n: real); begin goto 1 end;
procedure Apply(function f(n: integer): integer; const k: integer; var out: integer);
begin k := 1; exit(1) end;
begin
  v[4] := 1;
  b := 256;
  n := 2;
  Apply(1, 2, 3);
  Apply(1, 2, b);
  i := Later(1);
  i := v;
  p.y := 1;
  i^ := i[1];
  i;
  break;
  goto 2;
  goto 3;
  1: 1: read(hue);
  writeln(p, i:1:2);
  case i of 1..3: ; 2: ; 'a': end;
  for p := 1 to 2 do;
  with i do;
  if i in [red] then i := sqrt(1, 2);
  while i do i := integer
end.
