// CHARACTER values. A variable holds a string that is always as long as its declaration says.
%use "std/strings"

fn spaces(count: int) -> text { for _ in 0..count { " " } }

// A literal or a FORMAT that goes on over several lines, as one.
fn unbroken(written: text) -> text {
    let lines = split(written, "\n");
    for (i, line) in enumerate(lines) {
        let goes_on = i + 1 < len(lines) && last_letter(line) == "&";
        let own = if goes_on { join(slice(split(line, "&"), 0, len(split(line, "&")) - 1), "&") } else { line };
        match i {
            0 => own,
            _ if last_letter(lines[i - 1]) == "&" => if slice(replace(own, " ", ""), 0, 1) == "&" { join(tail_of(split(own, "&")), "&") } else { own },
            _ if slice(own, 0, 1) == "\t" => slice(own, 2, len(own)),
            _ => if slice(own, 0, 5) == "     " { slice(own, 6, len(own)) },
        }
    }
}

fn last_letter(line: text) -> text { let bare = replace(line, " ", ""); slice(bare, len(bare) - 1, len(bare)) }

fn unquoted(literal: text) -> text {
    let quote = slice(literal, 0, 1);
    replace(slice(literal, 1, len(literal) - 1), quote ++ quote, quote)
}

// Cut, or filled with spaces on the right.
%routine fitted(s: String, size: Int) -> String `
  next:
    used = length s; if used >= size goto cut; s = s + "                    "; goto next;
  cut:
    s = s take size; return s`

fn fitted_to(v: Value, size: addr) -> Value {
    match (text_value(v.addr), int_value(size)) {
        (Some(s), Some(n)) => Value(v.code, constant(slice(s, 0, n) ++ spaces(n - len(s)))),
        _ if type_of(v.addr) == Invalid => v,
        _ => called(fitted, [v, ready(size)]),
    }
}

// Assigns a value of the cell's own type. Without a `length`, a string keeps the one that it has.
fn stored(cell: addr, length: int, v: Value) -> code {
    let size = if type_of(cell) == String && length == 0 { length_of(ready(cell)) } else { ready(constant(length)) };
    let v = if type_of(cell) == String { after(size.code, fitted_to(v, size.addr)) } else { v };
    v.code ++ `cell = v.addr`
}

// Fills a variable or `count` elements with spaces.
fn blanked(cells: addr, count: int, length: int) -> code {
    if is_scalar(type_of(cells)) { `cells = {spaces(length)}` } else {
        call_code(fill_strings, [address_of(ready(cells)), ready(constant(count)), ready(constant(spaces(length)))])
    }
}

%routine fill_strings(cells: Address, count: Int, s: String) `
  next:
    if False count goto done; count = count - 1; cells[count] = s; goto next;
  done:`

fn joined(a: Value, b: Value) -> Value { if is_invalid(a, b) { invalid() } else { folded(a, "+", b) } }

// The shorter one is compared as if it had spaces on its right.
fn of_one_length(a: Value, b: Value) -> (Value, Value) {
    if is_invalid(a, b) { (a, b) } else { (called(filled, [a, length_of(b)]), called(filled, [b, length_of(a)])) }
}

%routine filled(s: String, size: Int) -> String `
    used = length s; if used >= size goto done; s = fitted(s, size);
  done:
    return s`

fn ends_of(whole: addr, range: (addr, addr?), at: span) -> (addr, Value) {
    let ((from, to), s) = (range, string(whole, at));
    (from, match to { Some(last) => ready(last), None => if type_of(s.addr) == Invalid { s } else { length_of(s) } })
}

fn substring_of(whole: addr, range: (addr, addr?), at: span) -> Value {
    let (from, to) = ends_of(whole, range, at);
    if type_of(whole) == String { called(letters, [ready(whole), ready(from), to]) } else { invalid() }
}

%routine letters(s: String, from: Int, to: Int) -> String `
    if from > to goto cut; size = length s; if from < 1 goto outside; if to <= size goto cut;
  outside:
    error "a substring is outside its string";
  cut:
    start = s take to; skipped = from - 1; result = start drop skipped; return result`

%routine with_substring(s: String, from: Int, to: Int, middle: String) -> String `
    old = letters(s, from, to); size = length old; middle = fitted(middle, size);
    result = spliced(s, from, size, middle); return result`

%routine trimmed(s: String) -> String `
    size = length s;
  next:
    if False size goto cut; size = size - 1; last = s at size; if last == 32 goto next; size = size + 1;
  cut:
    s = s take size; return s`
