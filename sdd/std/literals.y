// The values of literal tokens.

// EWVM keeps integers as doubles, which are exact only up to 2^53.
fn int_literal(digits: text, at: span) -> int {
    match parse_int(digits) {
        Some(value) if value <= 9007199254740992 => value,
        _ => {
            error(at, "this integer is too large");
            help("the largest is 9007199254740992");
            1
        }
    }
}

fn float_literal(digits: text, at: span) -> float {
    match parse_float(digits) {
        Some(value) => value,
        None => { error(at, "this number is too large"); 1.0 }
    }
}

// What stands between the quotes, with its escapes resolved.
fn string_literal(quoted: text) -> text {
    unescape(slice(quoted, 1, len(quoted) - 1))
}

// The same for each token of a list.
fn int_literals(texts: [text], places: [span]) -> [int] {
    for (digits, at) in zip(texts, places) { [int_literal(digits, at)] }
}
