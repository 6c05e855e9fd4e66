{$mode iso}
program Iso(input, output);
label 1, 99;
type
  lone = (only);
  shape = record
    case sides: integer of
      0: (radius: real);
      3: (base, height: integer);
      4: (wide, tall: integer)
  end;
var
  s: shape; o: lone; i: integer; c: char; x: real;
  loose: array (.1..6.) of char; tight: packed array[1..3] of char;
  numbers: file of integer; page: text;

function twice(n: integer): integer; forward;
function twice; begin twice := 2 * n end;

function countdown: integer;
begin
  i := i - 1;
  if i = 0 then countdown := 0 else countdown := countdown + 10
end;

{ Knuth's test: each `b` must find the `k` of the call that passed it. { One brace closes this. }
function a(k: integer; function x1: integer; function x2: integer; function x3: integer;
           function x4: integer; function x5: integer): integer;
  function b: integer;
  begin k := k - 1; b := a(k, b, x1, x2, x3, x4) end;
begin
  if k <= 0 then a := x4 + x5 else a := b
end;
function one: integer; begin one := 1 end;
function minus: integer; begin minus := -1 end;
function zero: integer; begin zero := 0 end;

procedure nothing; begin end;
procedure dive(depth: integer; procedure leave);
label 7;
  procedure back; begin goto 7 end;
begin
  if depth = 1 then dive(2, back) else if depth < 4 then dive(depth + 1, leave) else leave;
  write('end of ', depth:1, ', ');
7: write('label of ', depth:1, ', ')
end;

function finish: integer; begin finish := 0; goto 99 end;

begin
  x := 1.5; s.sides := 3; s.base := 4; s.height := 5; o := only;
  writeln(s.base * s.height, ord(o), twice(4), true, false:2, 'cut':2, x, x:10);
  writeln(-7 mod 3, (-7) mod 3, round(2.5), round(-0.5));
  i := 3; writeln(countdown);
  for i := 0 to 6 do write(a(i, one, minus, minus, one, zero):3);
  writeln;
  dive(0, nothing); writeln;
  for i := 1 to 6 do loose[i] := chr(96 + i);
  pack(loose, 3, tight); unpack(tight, loose, 1); writeln(tight, loose:7);
  rewrite(numbers);
  for i := 1 to 3 do begin numbers^ := i * i; put(numbers) end;
  reset(numbers);
  while not eof(numbers) do begin write(numbers^:2); get(numbers) end;
  rewrite(page); writeln(page, 12:1, 'x', 2.5:4:1); reset(page);
  read(page, i, c, x); writeln(i:3, c, x:4:1, eoln(page));
  i := 0;
1: i := i + 1;
  if i < 3 then goto 1;
  writeln(i + finish);
99: writeln('left')
end.
