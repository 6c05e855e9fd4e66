program BytesAndBits;
type cell = record used: boolean; count: int64; name: string[3] end;
var
  a: array[1..2, 1..3] of longint; small: array[0..3] of shortint; cells: array[1..2] of cell; wide: array[1..2] of int64;
  from1: array[1..4] of char; from0: array[0..3] of char; s: string; n, code: integer; c: cardinal; x: real; p: ^integer;
begin
  writeln(sizeof(a), ' ', sizeof(cell), ' ', sizeof(s), ' ', maxlongint);
  fillchar(a, sizeof(a), 127); n := 2; fillchar(a[2, 2], n * 4, 255); writeln(a[2, 1], ' ', a[2, 3]);
  filldword(a, 2, 5); move(a[1, 1], a[1, 2], 8); writeln(a[1, 3]);
  n := 200; fillchar(small, 4, n); fillchar(wide, sizeof(wide), 255); writeln(small[3], wide[2]);
  cells[2].name := 'abc'; fillchar(cells, sizeof(cells), 0); writeln(length(cells[2].name));
  getmem(p, 3 * sizeof(integer)); p[2] := 6; writeln(p[2]); freemem(p);
  from1 := 'ab'; from0 := 'ab'; s := from1; write(length(s)); s := from0; writeln(length(s), from1 = 'ab', from0 = 'ab');
  n := -30; c := 4000000000; writeln(1 shl n, ' ', 1024 shr n, ' ', n shl 27, ' ', c shl 1, ' ', 1 << 32, ' ', c >> 4);
  n := 31; writeln(1 shl n, ' ', (n + 1) shl 30, ' ', %101 + &17, ' ', hexstr(255, 4), binstr(5, 4), popcnt(c), ' ', hi(c));
  val(' -12', n, code); write(n, ' ', code, ' '); val('1x', n, code); write(code, ' '); val('$1f', n, code); writeln(n);
  val('2.5e1', x, code); write(x:0:1, ' ', code, ' '); val('1e', x, code); writeln(code);
  writeln(random(100), ' ', random:0:6, ' ', random(n + 1));
  randseed := 42; writeln(random(1000));
  randomize; n := random(6); writeln((n >= 0) and (n < 6));
  s := 'abcdef'; setlength(s, 3); writeln(s, stringofchar('-', 3))
end.
