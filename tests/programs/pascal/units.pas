program Units;
{$IFDEF FPC} {$H+} {$ELSE} this is not read {$ENDIF}
uses math, sysutils, strutils;
var n, q, r: integer; data: array[1..3] of double = (1, 2.5, 4);
begin
  writeln(floor(-1.5), ceil(1.2), sign(-3), max(2, 3), ' ', 2 ** 10, ' ', -2 ** 2, ' ', ensurerange(9, 1, 5), inrange(2, 1, 3));
  writeln(tan(1):6:3, arcsin(0.5):6:3, arccos(-1):6:3, arctan2(-1, -1):7:3, tanh(1):6:3, hypot(3, 4):4:1);
  writeln(trunc(log2(8)), trunc(log10(1000)), radtodeg(pi):6:1, sum(data):4:1, mean(data):4:1, maxvalue(data):4:1);
  writeln(stddev(data):6:3, popnvariance(data):6:3, sumofsquares(data):6:2, rolbyte(129, 2), ' ', rorword(1), bitsizeof(n));
  divmod(17, 5, q, r); writeln(q, r, ifthen(q > r, 'more', 'less'));
  writeln(format('%3d|%-4s|%.3d|%x|%6.2f|%n|%%|%0:d', [7, 'ab', -5, 255, 1.5, 1234567.0]));
  writeln(floattostr(1 / 4), ' ', floattostr(1e20), ' ', floattostr(100), ' ', inttohex(10, 2), booltostr(true, true));
  writeln(strtoint('12') + strtointdef('x', 30), trystrtoint('4y', n), strtofloat('2.5'):4:1);
  writeln('[', trim('  a b '), trimleft(' c'), ']', quotedstr('it''s'), leftstr('abc', 2), rightstr('abc', 2));
  writeln(stringreplace('aXbxc', 'x', '--', [rfReplaceAll, rfIgnoreCase]), comparetext('a', 'A'), isleapyear(1900));
  writeln(reversestring('abc'), dupestring('-=', 2), posex('a', 'banana', 3), rpos('a', 'banana'), padleft('x', 3));
  writeln(ansistartsstr('ba', 'banana'), ansiendsstr('na', 'banana'), ansicontainstext('banana', 'NAN'))
end.
