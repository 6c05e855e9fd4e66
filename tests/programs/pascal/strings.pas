program Strings;
uses sysutils;
type name = packed array[1..5] of char;
var s, t: string; short: string[3]; n: name; c: char; i: integer; counts: array[char] of integer;
begin
  s := 'it''s "so"'#9'\n'#13; t := '';
  for i := 1 to length(s) do t := s[i] + t;
  writeln(t, ' ', t[6] = '"', ' ', pos('"s', s), ' ', ord(s[length(s)]), ' ', s < t, ' ', '"' < s);
  short := 'abcdef'; short := short + 'x'; writeln(short, length(short), high(short));
  s := 'hello'; s[1] := upcase(s[1]); insert(', wor', s, 99); delete(s, 2, 2); delete(s, 0, 2);
  writeln(s, '|', copy(s, 0, 2), '|', copy(s, 7, 9), '|', copy(s, 2, -1), '|', uppercase(s), '|', pos('', s));
  n := 'Maria'; s := n; writeln(n, n < 'Mario', length(s), n[2]);
  str(12.345:8:2, s); str(-7, t); writeln(s, t, inttostr(strtoint('41') + 1));
  for c := 'a' to 'c' do counts[c] := ord(c); writeln(counts['b'], succ('a'), chr(65):3);
  case t of 'x', '-7': writeln('found') else writeln('lost') end
end.
