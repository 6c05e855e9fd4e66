// `format`, whose pattern is read while compiling, and the forms of reals that it shares with `floattostr`.

// `%[index:][-][width][.precision]letter`, and the position after it. A number may be `*`.
%record Specifier { index: text, is_left: bool, width: text, precision: text, letter: text, end: int }

fn count_at(pattern: text, from: int) -> text {
    let c = slice(pattern, from, from + 1);
    if c == "*" { c } else if c >= "0" && c <= "9" { c ++ count_at(pattern, from + 1) }
}

fn specifier_at(pattern: text, from: int) -> Specifier {
    let first = count_at(pattern, from);
    let has_index = slice(pattern, from + len(first), from + len(first) + 1) == ":";
    let sign = if has_index { from + len(first) + 1 } else { from };
    let is_left = slice(pattern, sign, sign + 1) == "-";
    let size = count_at(pattern, sign + int(is_left));
    let point = sign + int(is_left) + len(size);
    let has_point = slice(pattern, point, point + 1) == ".";
    let precision = if has_point { count_at(pattern, point + 1) };
    let last = point + int(has_point) + len(precision);
    let given = if has_point && precision == "" { "0" } else { precision };
    Specifier(if has_index { first }, is_left, size, given, lower(slice(pattern, last, last + 1)), last + 1)
}

// The pieces of the result from a position on. `next` is the argument that the next specifier takes.
fn format_pieces(pattern: text, from: int, args: [Term], next: int, at: span) -> [Value] {
    let marks = for i in from..len(pattern) { if slice(pattern, i, i + 1) == "%" { [i] } };
    let plain = [ready(constant(slice(pattern, from, (marks ++ [len(pattern)])[0])))];
    plain ++ if len(marks) > 0 {
        let s = specifier_at(pattern, marks[0] + 1);
        let first = unwrap_or(parse_int(s.index), next);
        let own = first + int(s.width == "*") + int(s.precision == "*");
        if s.letter == "%" { [ready(constant("%"))] ++ format_pieces(pattern, s.end, args, next, at) }
        else if own >= len(args) { error(at, "this pattern needs more values than it is given"); [] }
        else {
            let size = if s.width == "*" { int_of(args[first]) } else { number(unwrap_or(parse_int(s.width), 0)) };
            let precision = match parse_int(s.precision) {
                Some(n) => Some(number(n)),
                None => if s.precision == "*" { Some(int_of(args[own - 1])) } else { None },
            };
            let bare = specified(s.letter, args[own], precision, at);
            let piece = if s.width == "" { bare } else if s.is_left { called(padded_right, [bare, size]) } else {
                called(padded, [bare, size, ready(constant(" "))])
            };
            [piece] ++ format_pieces(pattern, s.end, args, own + 1, at)
        }
    }
}

fn specified(letter: text, arg: Term, precision: Value?, at: span) -> Value {
    match (letter, precision) {
        ("d" | "u", None) => number_as_string(int_of(arg)),
        ("d" | "u", Some(count)) => called(with_zeros, [int_of(arg), count]),
        ("x", _) => called(digits_in, [int_of(arg), number(16), unwrap_or(precision, number(0))]),
        ("s", None) => string_of(arg),
        ("s", Some(count)) => binary(string_of(arg), "take", count),
        ("f", _) => called(fixed_point, [fitted(arg, Real), unwrap_or(precision, number(2))]),
        ("n", _) => called(with_commas, [specified("f", arg, precision, at)]),
        ("g", _) => called(general_form, [fitted(arg, Real), unwrap_or(precision, number(17))]),
        ("e", _) => {
            let digits = called(scientific, [fitted(arg, Real), plus(unwrap_or(precision, number(17)), number(7))]);
            called(trimmed, [digits, ready(constant(true)), ready(constant(false))])
        }
        _ => { error(at, f"`%{letter}` is not supported in a pattern"); invalid() }
    }
}

fn joined(pieces: [Value]) -> Value {
    let (last, others) = (pieces[len(pieces) - 1], slice(pieces, 0, len(pieces) - 1));
    if len(others) == 0 { last } else if text_value(last.addr) == Some("") { joined(others) } else {
        folded(joined(others), "+", last)
    }
}

fn format_call(pattern: Term, list: Term, at: span) -> Term {
    match (text_value(string_of(pattern).addr), listed_terms(list)) {
        (None, _) => { unsupported("patterns that are not constant", pattern.span); bad(at) }
        (_, None) => wrong_kind(list, "a list of values in brackets"),
        (Some(known), Some(terms)) => {
            let values = in_order(for term in terms { [value(term)] });
            let args = for (term, v) in zip(terms, values) { [literal(v.addr, term.type, term.span)] };
            let computing = list.value.code ++ for v in values { v.code };
            computed(after(computing, joined(format_pieces(known, 0, args, 0, pattern.span))), long_string(), at)
        }
    }
}

%routine with_zeros(n: Int, count: Int) -> String `
    sign = ""; if n >= 0 goto digits; sign = "-"; n = - n;
  digits:
    bare = (string) n; full = padded(bare, count, "0"); result = sign + full; return result`

%routine with_commas(s: String) -> String `
    start = after_sign(s); i = after_digits(s, start);
  next:
    i = i - 3; if i <= start goto done; place = i + 1; s = spliced(s, place, 0, ","); goto next;
  done:
    return s`

// With that many digits at most, and an exponent only if it is far from 1.
%routine general_form(x: Float, digits: Int) -> String `
    if x != 0.0 goto some; return "0";
  some:
    size = digits + 7; long = scientific(x, size); tail = last_letters(long, 4); exponent = (int) tail; ending = "";
    if exponent >= digits goto far; if exponent < {-5} goto far;
    decimals = digits - exponent; decimals = decimals - 1; result = fixed_point(x, decimals);
    if decimals goto trim; return result;
  far:
    size = length long; size = size - 5; result = long take size; result = trimmed(result, true, false);
    power = (string) exponent; ending = "E" + power;
  trim:
    end = length result;
  next:
    end = end - 1; code = result at end; if code == 48 goto next; if code == 46 goto cut; end = end + 1;
  cut:
    result = result take end; result = result + ending; return result`
