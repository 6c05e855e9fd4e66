{ Reads some numbers, on any lines, and prints them in order with their mean and spread. }
program Statistics;
const most = 50;
type sample = record
       count: integer;
       values: array[1..most] of real
     end;

procedure Add(var s: sample; x: real);
var i: integer;
begin
  i := s.count;
  while (i > 0) and (s.values[i] > x) do
  begin
    s.values[i + 1] := s.values[i];
    dec(i)
  end;
  s.values[i + 1] := x;
  inc(s.count)
end;

var data: sample; n, i: integer; x, sum, squares: real;
begin
  write('How many? ');
  read(n);
  for i := 1 to n do begin read(x); Add(data, x) end;
  with data do
  begin
    sum := 0; squares := 0;
    for i := 1 to count do begin write(values[i]:7:2); sum := sum + values[i] end;
    for i := 1 to count do squares := squares + sqr(values[i] - sum / count);
    writeln;
    writeln('mean ', sum / count:0:3, ', deviation ', sqrt(squares / count):0:3)
  end
end.
