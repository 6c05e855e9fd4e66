var v: array[1..3, 'a'..'b'] of integer; i: integer;
begin i := 0; writeln('before'); v[i + 1, 'b'] := 1; v[i, 'b'] := 1; writeln('after') end.
