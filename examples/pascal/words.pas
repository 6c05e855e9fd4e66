{ Keeps the words of a line in a search tree, and counts their vowels. }
program Words;
const vowels = ['a', 'e', 'i', 'o', 'u'];
type tree = ^node;
     node = record word: string; left, right: tree end;

procedure Add(var t: tree; const word: string);
begin
  if t = nil then
  begin
    new(t);
    t^.word := word; t^.left := nil; t^.right := nil
  end
  else if word < t^.word then Add(t^.left, word)
  else if word > t^.word then Add(t^.right, word)
end;

procedure Show(t: tree);
var i, count: integer;
begin
  if t = nil then exit;
  Show(t^.left);
  count := 0;
  for i := 1 to length(t^.word) do
    if t^.word[i] in vowels then inc(count);
  writeln(t^.word:8, count:2);
  Show(t^.right)
end;

var line: string; all: tree; gap: integer;
begin
  readln(line);
  all := nil;
  repeat
    gap := pos(' ', line + ' ');
    Add(all, copy(line, 1, gap - 1));
    line := copy(line, gap + 1, length(line))
  until line = '';
  Show(all)
end.
