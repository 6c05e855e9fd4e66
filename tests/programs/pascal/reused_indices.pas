{ An index comes again where its first computation did not run, or ran with an older value. }
var heap: array[1..16] of integer; node, top, last, i: integer;

procedure Put(var cell: integer; value: integer);
begin cell := cell + value end;

begin
  readln(node);
  if node > 9 then heap[2 * node + 1] := 5;
  heap[2 * node + 1] := heap[2 * node + 1] + 8;
  writeln(heap[1], ' ', heap[7]);

  top := 1;
  while top <= node do begin heap[top] := 10 * top; top := top + 1 end;
  last := top - 1;
  for i := last + 1 downto 1 do write(heap[i], ';');
  writeln;

  if odd(last + 1) then Put(heap[node * node], 1);
  Put(heap[node * node], 2);
  writeln(heap[1], ' ', heap[9])
end.
