// Run-time routines on strings whose positions count from 1.

// A letter was written past the end of a string, where it is not kept.
%global has_lost_letter: Bool

// As in a buffer of 255 cells after a length: position 0 is the length, and past the end is zeros.
%routine letter_at(s: String, position: Int) -> Int `
    size = length s; if position > size goto beyond; if position <= 0 goto before;
    index = position - 1; letter = s at index; return letter;
  before:
    if position < 0 goto outside; return size;
  beyond:
    if has_lost_letter goto outside; if position > 255 goto outside; return 0;
  outside:
    error "this position is outside the string"`

%routine with_letter(s: String, position: Int, letter: Int) -> String `
    size = length s; if position > size goto beyond; if position <= 0 goto shorten;
    index = position - 1; before = s take index; middle = chr letter; start = before + middle;
    rest = s drop position; result = start + rest;
    return result;
  beyond:
    position = check position, 0, 255; has_lost_letter = true; return s;
  shorten:
    position = check position, 0, 255;
    if letter <= size goto cut; error "setting position 0 cannot make a string longer";
  cut:
    s = s take letter; return s`

%routine substring(s: String, first: Int, count: Int) -> String `
    skipped = first - 1; rest = s drop skipped; result = rest take count; return result`

// `s` with `count` letters from `first` on replaced.
%routine spliced(s: String, first: Int, count: Int, middle: String) -> String `
    kept = first - 1; before = s take kept; start = before + middle;
    skipped = kept + count; rest = s drop skipped; result = start + rest;
    return result`

%routine without(s: String, first: Int, count: Int) -> String `
    if first < 1 goto done; if count < 1 goto done; s = spliced(s, first, count, "");
  done:
    return s`

// Where `part` first stands in `whole`, or 0.
%routine position_of(part: String, whole: String) -> Int `
    size = length part; total = length whole; last = total - size; start = 0;
    if False size goto absent;
  candidate:
    if start > last goto absent; i = 0;
  letter:
    a = part at i; j = start + i; b = whole at j; if a != b goto differs;
    i = i + 1; if i < size goto letter;
    found = start + 1; return found;
  differs:
    start = start + 1; goto candidate;
  absent:
    return 0`

// Moves the 26 letters from `first` on by `distance`, which changes their case.
%routine recased_letter(letter: Int, first: Int, distance: Int) -> Int `
    offset = letter - first; from = offset >= 0; below = offset < 26; inside = from * below;
    step = distance * inside; result = letter + step;
    return result`

%routine recased(s: String, first: Int, distance: Int) -> String `
    result = ""; i = 0; size = length s;
  next:
    if i >= size goto done;
    old = s at i; changed = recased_letter(old, first, distance); letter = chr changed;
    result = result + letter; i = i + 1; goto next;
  done:
    return result`

// The characters in a row of cells, up to the first zero.
%routine string_of_cells(cells: Address, count: Int) -> String `
    result = ""; i = 0;
  next:
    if i >= count goto done; code = cells[i]; if False code goto done;
    letter = chr code; result = result + letter; i = i + 1; goto next;
  done:
    return result`

// The same, with the zeros.
%routine string_of_all_cells(cells: Address, count: Int) -> String `
    result = ""; i = 0;
  next:
    code = cells[i]; letter = chr code; result = result + letter; i = i + 1; if i < count goto next;
    return result`

%routine string_into_cells(cells: Address, count: Int, s: String) `
    i = 0; size = length s;
  next:
    code = 0; if i >= size goto store; code = s at i;
  store:
    cells[i] = code; i = i + 1; if i < count goto next`
