//! Both machines keep an integer as a double, and warn of the first that is too large to be exact.

use crate::ir::operator::Binary;
use crate::text::number::{MAX_EXACT, show};
use crate::text::words;

pub const HELP: &str = "an integer is kept as a double, which is exact only up to 9007199254740992";

/// The result, if it needs no closer look. 2^53 itself may have been rounded to.
#[inline(always)]
pub fn exact(result: f64) -> Option<f64> {
    (result.abs() < MAX_EXACT as f64).then_some(result)
}

/// The warning for an operation on integers, if its true result is past the limit.
#[cold]
pub fn of_operation(operator: Binary, m: f64, n: f64) -> Option<String> {
    let apply = match operator {
        Binary::Add => i128::saturating_add,
        Binary::Subtract => i128::saturating_sub,
        Binary::Multiply => i128::saturating_mul,
        _ => return None,
    };
    let is_past = apply(m as i128, n as i128).unsigned_abs() > MAX_EXACT as u128;
    is_past.then(|| past(&format!("{} {} {}", show(m), operator.symbol(), show(n))))
}

/// The same for an integer that was read from that text.
pub fn of_reading(text: &str, number: f64) -> Option<String> {
    let is_exact = exact(number).is_some()
        || number.abs() == MAX_EXACT as f64 && text.contains(&MAX_EXACT.to_string());
    (!is_exact).then(|| past(&words::shortened(text.trim(), 40)))
}

fn past(what: &str) -> String {
    format!("{} is past ±2^53, where integers are rounded", words::quoted(what))
}
