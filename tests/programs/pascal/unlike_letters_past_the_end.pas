{ A letter past the end is not kept, so reading one back stops the program. }
var s: string;
begin s := 'a'; write(ord(s[2])); s[2] := 'b'; writeln(s); writeln(s[2]) end.
