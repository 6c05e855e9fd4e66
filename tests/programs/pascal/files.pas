program Files;
type entry = record name: string[10]; age: integer end;
var
  t, console: text; book: file of entry; e: entry; line: string; n, sum: integer; x: real; c: char;

procedure Report(var f: text; n: integer);
begin writeln(f, 'total', n:4) end;

begin
  assign(t, 'notes.tmp'); rewrite(t); writeln(t, 1, ' ', -2.5:0:1, ' rest'); Report(t, 7); close(t);
  append(t); write(t, 'last'); close(t);
  reset(t); read(t, n, x, c); readln(t, line); writeln(n, x:5:1, c, line);
  while not eof(t) do begin readln(t, line); writeln('[', line, ']') end;
  read(t, n); writeln(n, eoln(t)); close(t); erase(t);
  {$I-} reset(t); {$I+}
  writeln(ioresult, ioresult);

  assign(book, 'book.tmp'); rewrite(book);
  for n := 1 to 3 do begin e.name := chr(64 + n); e.age := 10 * n; write(book, e) end;
  seek(book, 1); e.age := 99; write(book, e); writeln(filepos(book), filesize(book));
  reset(book);
  while not eof(book) do begin read(book, e); write(e.name, e.age, ' ') end;
  close(book); erase(book); writeln;

  flush(output); assign(console, ''); rewrite(console); Report(console, 1); close(console);
  readln(line); writeln(line);
  while not seekeoln do begin read(n); write(n, ';') end;
  sum := 0;
  while not eof do begin read(n); sum := sum + n end;
  Report(output, sum); close(input); close(output)
end.
