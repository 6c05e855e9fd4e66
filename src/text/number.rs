//! Numbers read and written as JavaScript does it, because EWVM does.

/// Every integer up to this size is a double.
pub const MAX_EXACT: i64 = 1 << 53;

/// The shortest form that reads back as the same number: `2.5`, `3`, `1e-7`.
pub fn show(number: f64) -> String {
    ryu_js::Buffer::new().format(number).into()
}

/// The number in full, always with a point and never with an exponent.
pub fn decimal(number: f64) -> String {
    let digits = number.to_string();
    if digits.contains('.') { digits } else { digits + ".0" }
}

/// `parseInt`: the integer that `text` starts with, or NaN.
pub fn integer_prefix(text: &str) -> f64 {
    let (sign, rest) = split_sign(text);
    if let Some(hex) = rest.strip_prefix("0x").or_else(|| rest.strip_prefix("0X")) {
        let digits = hex.chars().map_while(|digit| digit.to_digit(16)).map(f64::from);
        return sign * digits.reduce(|sum, digit| sum * 16.0 + digit).unwrap_or(f64::NAN);
    }
    sign * rest[..digits_end(rest, 0)].parse().unwrap_or(f64::NAN)
}

/// `parseFloat`: the number that `text` starts with, or NaN.
pub fn float_prefix(text: &str) -> f64 {
    let (sign, rest) = split_sign(text);
    if rest.starts_with("Infinity") {
        return sign * f64::INFINITY;
    }
    let mut end = digits_end(rest, 0);
    if rest[end..].starts_with('.') {
        end = digits_end(rest, end + 1);
    }
    if rest[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + usize::from(rest[end + 1..].starts_with(['+', '-']));
        if digits_end(rest, exponent) > exponent {
            end = digits_end(rest, exponent);
        }
    }
    sign * rest[..end].parse().unwrap_or(f64::NAN)
}

fn split_sign(text: &str) -> (f64, &str) {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Where the run of digits that starts at `from` ends.
pub fn digits_end(text: &str, from: usize) -> usize {
    from + text[from..].bytes().take_while(u8::is_ascii_digit).count()
}

/// `%` on two whole numbers. The same as on doubles, but much quicker.
#[inline]
pub fn remainder(dividend: f64, divisor: f64) -> f64 {
    if divisor == 0.0 || dividend.abs().max(divisor.abs()) > MAX_EXACT as f64 {
        return dividend % divisor;
    }
    ((dividend as i64 % divisor as i64) as f64).copysign(dividend)
}
