// Formats. Each becomes a function that is called before each item, and once more at the end. It does
// what stands before the next field, sets that field's `field_letter`, `field_width` and `field_decimals`, and goes on from
// there at its next call.
%use "std/formats"

%global is_reading: Bool
%global format_step: Int
%global field_letter: Int
%global field_width: Int
%global field_decimals: Int

// A format as far as it has been read. `steps` has the label at which each field goes on, `gap` counts
// the spaces of X that nothing has followed yet, and `again` is where a format starts over.
%record Reading { rest: text, code: code, steps: [label], gap: int, again: label, ends_line: bool }
// What all of one format shares: its parameter, which is true unless the list has ended, and its last label.
%record Format { has_item: addr, done: label, span: span }

fn labelled_format(env: Env, name: text, at: span) -> addr {
    let new = (newfunction(f"format{name}"), at);
    let (f, _) = unwrap_or(declare(env.formats, name, new), new);
    f
}

fn format_of(env: Env, given: addr?, at: span) -> addr? {
    match (given, int_value(unwrap_or(given, null)), text_value(unwrap_or(given, null))) {
        (None, _, _) => None,
        (_, Some(label), _) => Some(labelled_format(env, f"{label}", at)),
        (_, _, Some(written)) => { let f = newfunction("format"); define_format(f, written, at); Some(f) }
        _ => { refuse(env.file, "a format in a variable is", at); None }
    }
}

fn format_statement(env: Env, written: text, at: span) {
    let (label, _) = counted_prefix(written, 0);
    place_label(env, f"{label}", at);
    mark(env, "format", f"{label}");
    define_format(labelled_format(env, f"{label}", at), "(" ++ join(tail_of(split(unbroken(written), "(")), "("), at);
}

fn define_format(f: addr, written: text, at: span) {
    let (own, start) = (Format(newvariable("has_item", Bool), newlabel(), at), newlabel());
    let (_, opened) = counted_prefix(written, 0);
    if slice(opened, 0, 1) != "(" { error(at, "a format starts with `(`"); } else {
        let all = edits(own, Reading(slice(opened, 1, len(opened)), `start:`, [], 0, start, true), 0);
        let over = if len(all.steps) == 0 { `error "this format has no field for an item"` } else { `next_record(); goto all.again` };
        prologue(define(f, `from_params own.has_item`
            ++ (for (i, step) in enumerate(all.steps) { `if format_step == {i + 1} goto step` })
            ++ all.code ++ `if False own.has_item goto own.done` ++ over
            ++ `own.done:` ++ if all.ends_line { `end_record()` }));
    }
}

// The number at the start, or 0, and what follows it. Spaces do not count.
fn counted_prefix(rest: text, n: int) -> (int, text) {
    match (slice(rest, 0, 1), slice(rest, 1, len(rest))) {
        (" " | "\t", more) => counted_prefix(more, n),
        (digit, more) if digit >= "0" && digit <= "9" && n < 1000000 => counted_prefix(more, 10 * n + int(digit)),
        _ => (n, rest),
    }
}

// The code, `count` times. Its counter outlasts the calls.
fn repeated(count: int, body: code) -> code {
    if count <= 1 { body } else {
        let (left, again) = (newvariable("repeats", Int), newlabel());
        prologue(`declare left`);
        `left = count; again:` ++ body ++ `left = left - 1; if left goto again`
    }
}

fn then(r: Reading, rest: text, code: code) -> Reading {
    Reading(..r, rest: rest, code: r.code ++ (if r.gap > 0 { `skip({spaces(r.gap)})` }) ++ code, gap: 0)
}

// Reads up to and including the `)` that closes this group.
fn edits(own: Format, r: Reading, depth: int) -> Reading {
    let (count, at_letter) = counted_prefix(r.rest, 0);
    let (first, more) = (upper(slice(at_letter, 0, 1)), slice(at_letter, 1, len(at_letter)));
    let next = match first {
        ")" | "," => Reading(..r, rest: more),
        "X" => Reading(..r, rest: more, gap: r.gap + max(count, 1)),
        "$" => Reading(..r, rest: more, ends_line: false),
        "/" => then(Reading(..r, gap: 0), more, repeated(count, `next_record()`)),
        ":" => Reading(..r, rest: more, code: r.code ++ `if False own.has_item goto own.done`),
        "H" => then(r, slice(more, count, len(more)), `print {slice(more, 0, count)}`),
        "'" | "\"" => { let (inside, after) = string_at(more, first); then(r, after, `print inside`) }
        "(" => {
            let start = newlabel();
            let inner = edits(own, Reading(..r, rest: more, code: ``, gap: 0), depth + 1);
            let body = then(inner, "", ``).code;
            Reading(..inner, code: then(r, "", `start:` ++ repeated(count, body)).code, gap: 0, again: if depth == 0 { start } else { r.again })
        }
        "I" | "F" | "E" | "D" | "A" | "L" if !contains("SN", upper(slice(more ++ " ", 0, 1))) => {
            let (size, after) = counted_prefix(more, 0);
            let (places, after) = if slice(after, 0, 1) == "." { counted_prefix(slice(after, 1, len(after)), 0) } else { (int(first == "I"), after) };
            let (step, stop) = (newlabel(), `if False own.has_item goto own.done`);
            let field = `field_letter = {ord(first)}; field_width = size; field_decimals = places; format_step = {len(r.steps) + 1}; return; step:`;
            let ready = if r.gap > 0 { Reading(..r, code: r.code ++ stop) } else { r };
            Reading(..then(ready, after, repeated(count, stop ++ field)), steps: r.steps ++ [step])
        }
        _ => {
            error(own.span, if first == "" { "this format lacks a `)`" } else { f"the format descriptor `{first}` is not supported" });
            help("there are I, F, E, D, A, L, X, H, `/`, `:`, `$`, strings and repeats");
            Reading(..r, rest: ")")
        }
    };
    if first == ")" { next } else { edits(own, if first == "" { Reading(..next, rest: for _ in 0..depth + 1 { ")" }) } else { next }, depth) }
}

// What stands before the closing quote, and what follows that.
fn string_at(rest: text, quote: text) -> (text, text) {
    let inside = split(rest, quote)[0];
    let after = slice(rest, len(inside) + 1, len(rest));
    if slice(after, 0, 1) != quote { (inside, after) } else {
        let (more, after) = string_at(slice(after, 1, len(after)), quote);
        (inside ++ quote ++ more, after)
    }
}

%routine next_record() `if is_reading goto more; print "\n"; return; more: read pending`
%routine end_record() `pending = ""; if is_reading goto done; print "\n"; done:`
%routine skip(gap: String) `if is_reading goto pass; print gap; return; pass: size = length gap; pending = pending drop size`

// A field ends early at a comma.
%routine next_field() -> String `
    field = pending take field_width; size = position_of(",", field); if False size goto whole;
    before = size - 1; field = field take before; pending = pending drop size; return field;
  whole:
    pending = pending drop field_width; return field`

%routine string_field(size: Int) -> String `
    wide = field_width; if wide goto given; wide = size;
  given:
    field = fitted(pending, wide); pending = pending drop wide; extra = wide - size; field = field drop extra; return field`

// On the right of its field, or as stars if it does not fit.
%routine write_field(s: String) `
    used = length s; if False field_width goto write; if used <= field_width goto pad; s = padded("", field_width, "*");
  pad:
    print_padding(s, field_width);
  write:
    print s`

%routine write_integer(n: Int) `
    if field_letter == 73 goto fits; error "an INTEGER needs the descriptor I";
  fits:
    sign = ""; if n >= 0 goto digits; sign = "-"; n = - n;
  digits:
    bare = (string) n; full = padded(bare, field_decimals, "0"); all = sign + full; write_field(all)`

%routine write_logical(truth: Bool) `
    if field_letter == 76 goto fits; error "a LOGICAL needs the descriptor L";
  fits:
    s = "F"; if False truth goto write; s = "T";
  write:
    write_field(s)`

%routine write_string(s: String) `
    if field_letter == 65 goto fits; error "a CHARACTER value needs the descriptor A";
  fits:
    if False field_width goto write; s = s take field_width;
  write:
    write_field(s)`

// The zero before the point gives way if there is no room for it.
%routine write_real(x: Float) `
    if field_letter <= 70 goto is_real;
  wrong:
    error "a REAL needs the descriptor F, E or D";
  is_real:
    if field_letter == 65 goto wrong; sign = ""; if x >= 0.0 goto digits; sign = "-"; x = - x;
  digits:
    if field_letter != 70 goto exponent; s = nearestdecimals(x, field_decimals); goto fit;
  exponent:
    s = with_exponent(x);
  fit:
    all = sign + s; used = length all; if used <= field_width goto write; first = s at 0; if first != 48 goto write;
    if False field_decimals goto write; s = s drop 1; all = sign + s;
  write:
    write_field(all)`

// Rounds the exact value, and a tie to the even digit. Dekker's product gives what the multiplication loses.
%routine nearestdecimals(x: Float, places: Int) -> String `
    if places > 15 goto long; power = integer_power(10, places); scale = (float) power; all = x * scale; if all < 4.0e15 goto short;
  long:
    s = fixed_point(x, places); if places goto done; s = s + "."; goto done;
  short:
    a = x * 134217729.0; b = a - x; x1 = a - b; x2 = x - x1; c = scale * 134217729.0; d = c - scale; y1 = c - d; y2 = scale - y1;
    p = x1 * y1; e1 = p - all; q = x1 * y2; e2 = e1 + q; r = x2 * y1; e3 = e2 + r; u = x2 * y2; lost = e3 + u;
    n = (int) all; whole = (float) n; rest = all - whole; if rest < 0.5 goto write; if rest > 0.5 goto up;
    if lost < 0.0 goto write; if lost > 0.0 goto up; odd = n % 2; if False odd goto write;
  up:
    n = n + 1;
  write:
    bare = (string) n; least = places + 1; digits = padded(bare, least, "0"); size = length digits; point = size - places;
    before = digits take point; start = before + "."; behind = digits drop point; s = start + behind;
  done:
    return s`

// As in 0.125E+03.
%routine with_exponent(x: Float) -> String `
    power = 0; scale = 1.0; fraction = x; if False x goto write;
  down:
    if fraction < 1.0 goto up; scale = scale * 10.0; fraction = x / scale; power = power + 1; goto down;
  up:
    if fraction >= 0.1 goto write; scale = scale * 10.0; fraction = x * scale; power = power - 1; goto up;
  write:
    s = nearestdecimals(fraction, field_decimals); first = s at 0; if first == 48 goto marked; fraction = 0.1; power = power + 1; goto write;
  marked:
    kind = "E"; if field_letter == 69 goto sign; kind = "D";
  sign:
    side = "+"; if power >= 0 goto tail; side = "-"; power = - power;
  tail:
    bare = (string) power; digits = padded(bare, 2, "0"); if power < 100 goto join; kind = "";
  join:
    s = s + kind; s = s + side; s = s + digits; return s`
