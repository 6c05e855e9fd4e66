var v: array[1..8000] of longint;
    i, j, key: longint;
begin
  for i := 1 to 8000 do v[i] := i * 7919 mod 10007;
  for i := 2 to 8000 do
  begin
    key := v[i];
    j := i - 1;
    while (j >= 1) and (v[j] > key) do begin v[j + 1] := v[j]; j := j - 1 end;
    v[j + 1] := key
  end;
  writeln(v[4000])
end.
