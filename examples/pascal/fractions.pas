{ The first sums of 1/1 + 1/2 + 1/3 + ..., in their lowest terms. }
program Fractions;

type
  Fraction = record top, bottom: integer end;

var
  sum: Fraction;
  n: integer;

function Gcd(a, b: integer): integer;
begin
  if b = 0 then Gcd := a else Gcd := Gcd(b, a mod b)
end;

procedure AddInverse(var f: Fraction; n: integer);
var common: integer;
begin
  f.top := f.top * n + f.bottom;
  f.bottom := f.bottom * n;
  common := Gcd(f.top, f.bottom);
  f.top := f.top div common;
  f.bottom := f.bottom div common
end;

begin
  sum.top := 0;
  sum.bottom := 1;
  for n := 1 to 6 do
  begin
    AddInverse(sum, n);
    writeln(sum.top, '/', sum.bottom)
  end
end.
