var a, b: integer;
begin read(a); writeln(a); read(b); writeln(b) end.
