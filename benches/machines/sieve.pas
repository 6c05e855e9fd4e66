var prime: array[1..50000] of integer;
    turn, i, j, count: longint;
begin
  for turn := 1 to 100 do
  begin
    for i := 1 to 50000 do prime[i] := 1;
    for i := 2 to 50000 do
      if prime[i] = 1 then
      begin
        count := count + 1;
        j := i + i;
        while j <= 50000 do begin prime[j] := 0; j := j + i end
      end
  end;
  writeln(count)
end.
