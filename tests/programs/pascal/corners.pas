(* A comment (* in a comment *) still goes on. *)
program Corners(input, output);
const root = sqrt(2); near = round(2.5) + round(3.5); grown = exp(1) * ln(2);
var s, t: string; short: string[3]; i: integer; small: 1..5; b: byte;
procedure Swap(var a, b: char);
var kept: char;
begin kept := a; a := b; b := kept; i := 1 end;
procedure Clear(var text: string);
begin text := '' end;
begin
  read(input, short); readln(t); writeln(output, short, '|', t, root:7:4, near:2, grown:7:4);
  s := 'hello'; i := 2; Swap(s[i], s[5]); write(s, ' '); s[0] := chr(3); Clear(short); writeln(s, short, '.');
  i := 300; writeln(byte(i), ' ', word(-i), ' ', shortint(i - 100), ' ', integer('a'));
  i := 5; for small := 2 to i do write(small); for b := 254 to i + 250 do write(b); writeln;
  inc(i); for small := 1 to i do write(small)
end.
