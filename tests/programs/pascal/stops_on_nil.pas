var p: ^integer;
begin p := nil; writeln('before'); p^ := 1; writeln('after') end.
