var b: byte; i: integer;
begin b := 254; for i := 1 to 3 do begin inc(b); writeln(b) end end.
