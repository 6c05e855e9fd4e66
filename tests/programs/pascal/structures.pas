(* Sections in any order, { nested } comments, and standard names declared again. *)
PROGRAM Structures (input, output);
label again, 10;
type day = (mon, tue, wed); point = record x, y: integer; name: string end;
     shape = record corners: array[1..2] of point; tags: set of day end;
const origin: point = (x: 1; y: 2; name: 'o'); table: array[day, boolean] of integer = ((1, 2), (3, 4), (5, 6));
function Next: integer;
const calls: integer = 0;
begin inc(calls); Next := calls end;
function Moved(p: point; length: integer): point;
begin p.x := p.x + length; Moved := p end;
procedure Swap(var a, b: point);
var kept: point;
begin kept := a; a := b; b := kept end;
var s, t: shape; d: day; i: integer; five: integer = 5; continue: boolean; p: ^shape;
BEGIN
  s.corners[1] := origin; s.corners[2] := Moved(origin, 10); s.tags := [mon, wed];
  t := s; Swap(t.corners[1], t.corners[2]); t.tags := t.tags - [mon..tue];
  with t, corners[1] do WriteLn(x, name, ' ', s.corners[1].x, ' ', tags <= s.tags, tags = s.tags, tags <> []);
  i := 1; with s.corners[i] do begin i := 2; x := 7 end; writeln(s.corners[1].x, s.corners[2].x);
  for d := high(day) downto low(day) do write(d:4, table[d, d in s.tags]); writeln(d, pred(wed), day(1) = tue);
  new(p); p^ := s; p^.corners[2].name := 'far'; writeln(p^.corners[2].name, s.corners[2].name); dispose(p);
  write(Next); write(Next); writeln(Moved(origin, Next).x);
  for i := 1 to 3 do ; write(i); for i := 9 to 1 do ; writeln(i);
again: continue := i < five; inc(i);
  if continue then goto again; goto 10; writeln('never');
10: case i of 1..5: ; 6: begin writeln('six'); halt end; otherwise writeln('other') end;
  writeln('never')
END. What follows is ignored {
