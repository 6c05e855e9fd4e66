// Run-time routines for files, which live in memory.
//
// A file's contents are a list of nodes: each has the next one and then a value, and the last is a spare.
// In a text file the values are characters. `null` as a text file is the console.

fn file_cells() -> type { record([Int, Address, Address, Int, Bool]) }
fn mode_of(f: addr) -> addr { element(f, constant(0), Int) }        // closed, or a sum of these two:
fn may_read() -> int { 1 }
fn may_write() -> int { 2 }
fn cursor_of(f: addr) -> addr { element(f, constant(1), Address) }
fn contents_of(f: addr) -> addr { element(f, constant(2), Address) }
fn letter_of(f: addr) -> addr { element(f, constant(3), Int) }      // `f^` of a text file
fn is_console(f: addr) -> addr { element(f, constant(4), Bool) }

// Contents have their first node, the contents that were named before, and their name.
fn contents_cells() -> type { record([Address, Address, String]) }
fn next_of(node: addr) -> addr { element(node, constant(0), Address) }
fn node_cells(item: type) -> type { record([Address, item]) }

%global named_files: Address
%global console_file: Address
%global has_input_ended: Bool
// A program that asks for `ioresult` is not stopped by a missing file.
%global asks_io_result: Bool
%global io_result: Int

%routine file_assign(f: Address, name: String) `
    size = length name; {is_console(f)} = size == 0; {mode_of(f)} = 0; if False size goto done;
    known = named_files;
  next:
    if known == null goto new; other = {element(known, constant(2), String)}; if other == name goto found;
    known = known[1]; goto next;
  new:
    known = alloc {contents_cells()}; known[1] = named_files; known[2] = name; named_files = known;
  found:
    {contents_of(f)} = known;
  done:`

%routine console_handle() -> Address `
    if console_file != null goto done; console_file = alloc {file_cells()}; {is_console(console_file)} = true;
  done:
    return console_file`

%routine file_rewrite(f: Address, spare: Address, mode: Int) `
    contents = {contents_of(f)}; if contents != null goto empty;
    contents = alloc {contents_cells()}; {contents_of(f)} = contents;
  empty:
    contents[0] = spare; {cursor_of(f)} = spare; {mode_of(f)} = mode`

%routine file_reset(f: Address, mode: Int) `
    if {is_console(f)} goto done;
    contents = {contents_of(f)}; if contents == null goto missing;
    first = {next_of(contents)}; if first == null goto missing;
    {cursor_of(f)} = first; {mode_of(f)} = mode; return;
  missing:
    io_result = 2; if asks_io_result goto done;
    error "this file does not exist: files live in memory, so a program can read only those that it has written";
  done:`

%routine file_exists(name: String) -> Bool `
    f = alloc {file_cells()}; file_assign(f, name); contents = {contents_of(f)}; if contents == null goto no;
    result = {next_of(contents)} != null; return result;
  no:
    return false`

// The node that is read or written next.
%routine file_node(f: Address, wanted: Int) -> Address `
    mode = {mode_of(f)}; if False mode goto closed; if mode == wanted goto open; if mode == 3 goto open;
    if False wanted goto open; if wanted == {may_read()} goto unreadable;
    error "this file is open for reading, not for writing";
  unreadable:
    error "this file is open for writing, not for reading";
  closed:
    error "this file is not open";
  open:
    node = {cursor_of(f)}; return node`

%routine file_get(f: Address) `
    node = file_node(f, {may_read()}); node = node[0]; if node != null goto inside;
    error "this reads past the end of the file";
  inside:
    {cursor_of(f)} = node`

// Counts the nodes from the first up to `last`, or to the end.
%routine file_count(f: Address, last: Address) -> Int `
    file_node(f, 0); node = {contents_of(f)}; node = node[0]; count = 0;
  next:
    if node == last goto done; node = node[0]; if node == null goto done; count = count + 1; goto next;
  done:
    return count`

// Stops at the end, and gives the steps that are left.
%routine file_seek(f: Address, steps: Int) -> Int `
    file_node(f, 0); node = {contents_of(f)}; node = node[0];
  next:
    if False steps goto done; if {next_of(node)} == null goto done; node = node[0]; steps = steps - 1; goto next;
  done:
    {cursor_of(f)} = node; return steps`

// ---- Text ----

%routine text_put(f: Address, code: Int) `
    if f == null goto console; if {is_console(f)} goto console;
    node = file_node(f, {may_write()}); spare = alloc {node_cells(Int)};
    node[0] = spare; node[1] = code; {cursor_of(f)} = spare; return;
  console:
    print_char code`

%routine text_write(f: Address, s: String) `
    if {is_console(f)} goto console; i = 0; size = length s;
  next:
    if i >= size goto done; code = s at i; text_put(f, code); i = i + 1; goto next;
  console:
    print s;
  done:`

// The next character of the input, or -1 at its end.
%routine console_peek() -> Int `
    if has_input_line goto loaded; if has_input_ended goto ended;
    try_read input_line; size = length input_line; if size != 2 goto line; if input_line != "^Z" goto line;
    has_input_ended = true;
  ended:
    return {-1};
  line:
    input_position = 0; has_input_line = true;
  loaded:
    code = peek_input(); return code`

%routine text_peek(f: Address) -> Int `
    if f == null goto console; if {is_console(f)} goto console;
    node = file_node(f, 0); if {next_of(node)} == null goto ended; code = node[1]; return code;
  ended:
    return {-1};
  console:
    code = console_peek(); return code`

// Past the end it gives Ctrl-Z, as Free Pascal does.
%routine text_get(f: Address) -> Int `
    code = text_peek(f); if code < 0 goto ended; if f == null goto console; if {is_console(f)} goto console;
    file_get(f); return code;
  ended:
    return 26;
  console:
    read_character(); return code`

// Gives the character that it stops at. `stop` is a line feed, or -1 to go past those too.
%routine text_skip_blanks(f: Address, stop: Int) -> Int `
  next:
    code = text_peek(f); if code > 32 goto done; if code == stop goto done; if code < 0 goto done;
    text_get(f); goto next;
  done:
    return code`

%routine text_skip_line(f: Address) `
    code = text_peek(f); if f == null goto console; if {is_console(f)} goto console;
  next:
    if code < 0 goto done; text_get(f); if code == 10 goto done; code = text_peek(f); goto next;
  console:
    has_input_line = false;
  done:`

// The characters above `lowest`, up to the end of the line.
%routine text_take(f: Address, longest: Int, lowest: Int) -> String `
    result = "";
  next:
    code = text_peek(f); if code <= lowest goto done; if code == 10 goto done; if longest <= 0 goto done;
    text_get(f); letter = chr code; result = result + letter; longest = longest - 1; goto next;
  done:
    return result`

%routine text_string(f: Address, longest: Int) -> String `
    code = text_peek(f); if code < 0 goto memory; if f == null goto console; if {is_console(f)} goto console;
  memory:
    result = text_take(f, longest, {-1}); return result;
  console:
    result = read_string(longest); return result`

// At the end of a file, a number is read as zero.
%routine text_integer(f: Address) -> Int `
    code = text_skip_blanks(f, {-1}); if code < 0 goto ended; if f == null goto console;
    if {is_console(f)} goto console;
    word = text_take(f, 255, 32); result = integer_in(word); check_number(); return result;
  ended:
    return 0;
  console:
    result = read_integer(); return result`

%routine text_real(f: Address) -> Float `
    code = text_skip_blanks(f, {-1}); if code < 0 goto ended; if f == null goto console;
    if {is_console(f)} goto console;
    word = text_take(f, 255, 32); result = real_in(word); check_number(); return result;
  ended:
    return 0.0;
  console:
    result = read_real(); return result`

// In ISO Pascal a number ends at the first character that cannot go on with it.
%routine text_numeral(f: Address, is_real: Bool) -> String `
    code = text_skip_blanks(f, {-1}); result = ""; last = 69;
  next:
    if code > 57 goto mark; if code >= 48 goto take;
    if code == 43 goto sign; if code == 45 goto sign; if code != 46 goto done; if is_real goto take; goto done;
  mark:
    if False is_real goto done; if code == 69 goto take; if code != 101 goto done; code = 69; goto take;
  sign:
    if last != 69 goto done;
  take:
    letter = chr code; result = result + letter; last = code; text_get(f); code = text_peek(f); goto next;
  done:
    return result`

// The address of `f^`. While the file is read, that has the next character, with a space for a line's end.
%routine text_buffer(f: Address) -> Address `
    if {mode_of(f)} == {may_write()} goto done;
    code = text_peek(f); if code < 0 goto blank; if code != 10 goto keep;
  blank:
    code = 32;
  keep:
    {letter_of(f)} = code;
  done:
    cell = & {letter_of(f)}; return cell`

// In ISO Pascal a text that is read back always has the end of its last line.
%routine text_finish(f: Address) `
    if {mode_of(f)} != {may_write()} goto done; if {is_console(f)} goto done;
    node = {contents_of(f)}; node = node[0]; last = 10;
  next:
    if {next_of(node)} == null goto end; last = node[1]; node = node[0]; goto next;
  end:
    if last == 10 goto done; text_put(f, 10);
  done:`
