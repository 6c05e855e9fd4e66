program Numbers;
const big = 1 shl 20; third = 1 / 3; mask = $F0; small = -big div 3;
var x: real; i, j: integer; wide: int64; b: byte;
begin
  x := 1.005; write(x:0:2, ' '); x := 2.5; write(x:0:0, ' ', round(x), round(x + 1), round(-x), ' ');
  x := -0.001; write(x:0:2, ' '); x := 99.9996; write(x:8:3, ' '); x := 1e20; writeln(x:0:1);
  x := 1234.5678; writeln(x:10, '|', -x:15, '|', x:1, '|', x - x:9);
  x := 9.9999; write(x:9, '|'); x := 1.2345e-6; writeln(x:11);
  x := 2; writeln(sqrt(x):0:14, exp(x):18:13, ln(x):17:14, arctan(x):17:14, sin(x):17:14, arctan(-0.3):17:14);
  writeln(exp(-20):0:15, ' ', ln(1e-30):0:10, ' ', sqrt(1e-10):0:8, ' ', frac(-2.75):0:2, ' ', int(-2.75):0:1);
  i := -8; j := 5; b := 3;
  writeln(i and j, ' ', i or j, ' ', i xor j, ' ', not i, ' ', not b, ' ', i shr 1, ' ', j shl j, ' ', i mod j, ' ', i div j);
  wide := 6000000000; writeln(wide div 2, ' ', wide div j, ' ', j div wide, ' ', wide and mask, ' ', small, ' ', third:0:4);
  i += 10; x /= 4; writeln(i, ' ', x:0:1, ' ', abs(-i), sqr(i), odd(i), ' ', maxint)
end.
