var i, n, steps: longint;
begin
  for i := 1 to 100000 do
  begin
    n := i;
    while n <> 1 do
    begin
      if n mod 2 = 0 then n := n div 2 else n := 3 * n + 1;
      steps := steps + 1
    end
  end;
  writeln(steps)
end.
