var i: integer;
begin
  for i := 1 to 5 do
    unless odd(i) do writeln(i)
end.
