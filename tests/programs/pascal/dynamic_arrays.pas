program DynamicArrays;
type
  list = array of integer; colour = (red, green, blue);
  item = record name: string; weight: real; parts: list end;
var
  a, b: list; grid: array of array of real; items: array of item; fixed: array[5..7] of integer = (1, 2, 3);
  i: integer; c: char; hue: colour; word: string; one: item; p: ^integer;

function Squares(count: integer): list;
var i: integer;
begin Result := nil; setlength(Result, count); for i := 0 to high(Result) do Result[i] := i * i end;

procedure Show(const values: array of integer);
var n: integer;
begin for n in values do write(n, ' '); writeln('(', length(values), ')') end;

function Grown: integer; begin setlength(b, 9); Grown := 3 end;
procedure Spoil(values: array of integer); begin values[0] := -1 end;
procedure Double(var values: array of integer);
var i: integer;
begin for i := low(values) to high(values) do values[i] := 2 * values[i] end;

begin
  Show(a); writeln(a = nil, high(a));
  a := Squares(4); b := a; b[0] := 7; Show(a);
  setlength(b, 6); b[1] := 8; Show(a); Show(b); Show(copy(b, 1, 3)); Show(copy(b, 5, 9));
  delete(b, 1, 2); insert(5, b, 1); Show(b); insert(a, b, 2); insert([6, 7], b, 99); Show(b);
  b[0] := Grown; write(b[0]); setlength(b, 0); writeln(b = nil);
  Spoil(a); Double(fixed); Show(a); Show(fixed); Show([4, 4, 2]); Show([]);
  setlength(grid, 2, 3); grid[1, 2] := 1.5; writeln(grid[1][2] + grid[0, 0]:0:1, length(grid[0]));
  setlength(items, 1); items[0].name := 'first'; items[0].parts := [3, 1]; setlength(items, 2);
  for one in items do begin write(one.name, one.weight:4:1, ' '); Show(one.parts) end;
  for c in 'abc' do if c = 'b' then continue else write(c);
  for c in ['x'..'z', 'k'] - ['y'] do write(c);
  for hue in colour do begin if hue = blue then break; write(hue) end;
  for word in ['one', 'two'] do write(word);
  p := @fixed[5]; inc(p); p^ := 9; writeln(p[1], fixed[6]);
  i := 4; writeln(a[i])
end.
