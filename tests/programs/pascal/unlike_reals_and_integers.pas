{ Reals print in their shortest form, integers outgrow 32 bits, and a string counts characters. }
function F: integer;
var result: integer;
begin result := 1; F := result + 1 end;
var i, product: integer; s: string;
begin
  product := 1;
  for i := 1 to 18 do product := product * i;
  writeln(product, ' ', 7 / 2, ' ', 6 / 2, ' ', F);
  writeln(sqrt(2), ' ', sqrt(144), ' ', exp(1), ' ', exp(0), ' ', ln(10), ' ', ln(1), ' ', 4 * arctan(1));
  s := 'ação€'; s[1] := s[5];
  writeln(length(s), ' ', copy(s, 1, 3):4, upcase(s))
end.
