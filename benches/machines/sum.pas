var i, sum: int64;
begin
  for i := 1 to 40000000 do sum := sum + i;
  writeln(sum)
end.
