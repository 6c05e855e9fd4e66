program LeftOut;
uses crt, classes;
var name: pchar; raw: file; other: pchar; f: procedure; list: TStringList; more: TList;
procedure Any(var what); begin end;
procedure Outer;
  procedure Inner; begin end;
begin f := @Inner end;
begin
  fillchar(f, 4, 0)
end.
