var x: real;
begin x := 0; writeln('before'); x := 1 / x; writeln('after') end.
