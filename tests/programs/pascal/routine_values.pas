program RoutineValues;
type
  operation = function(a, b: integer): integer;
  pair = record x, y: integer end;
  maker = function(n: integer): pair;

function Add(a, b: integer): integer; inline; begin Add := a + b end;
function Times(a, b: integer): integer; begin Times := a * b end;
function Both(n: integer): pair; begin Both.x := n; Both.y := -n end;
procedure Greet; begin write('hello ') end;

function Fold(op: operation; last: integer = 4): integer;
var i: integer;
begin Result := 1; for i := 2 to last do Result := op(Result, i) end;

procedure Split(n: integer; out tens, ones: integer); begin tens := n div 10; ones := n mod 10 end;

procedure Show(n: integer); overload; begin write('integer ') end;
procedure Show(x: real); overload; begin write('real ') end;
procedure Show(s: string; count: integer); overload; begin write('string '); Show(count) end;

const table: array[1..2] of operation = (@Add, @Times);
var f: operation; m: maker; p: procedure; a, b: integer;
begin
  f := nil; write(assigned(f)); f := @Times; writeln(assigned(f), f = table[2], f = table[1]);
  writeln(Fold(@Add), ' ', Fold(f, 5), ' ', table[1](2, 3));
  m := @Both; writeln(m(3).y);
  p := @Greet; p; p();
  Split(42, a, b); writeln(b, a);
  Show(1); Show(1.5); Show('s', 2); writeln
end.
