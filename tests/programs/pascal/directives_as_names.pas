{ Words that Free Pascal gives a meaning in some places are names elsewhere. }
program Names;
var n: integer;

function Twice(k: integer): integer; inline; overload;
begin Twice := 2 * k end;

procedure overload;
begin n := Twice(n) end;

procedure Other;
var cdecl: integer;
begin cdecl := 1; n := n + cdecl; overload; begin writeln(n) end end;

begin
  n := 1; overload; Other
end.
