//! The operators, as JavaScript computes them. Each gives `None` for an operand of the wrong kind.
//!
//! Small integers are dealt with in line, and all other numbers out of line, as doubles. A sum or a
//! product that may be rounded gives `None` too, so that it is left to a single step, which warns.

use super::value::Value;
use crate::machine::exactness::exact;
use crate::text::number;

#[inline(always)]
fn integers(
    (m, n): (Value, Value),
    small: impl Fn(i64, i64) -> Option<i64>,
    general: fn(f64, f64) -> Option<f64>,
) -> Option<Value> {
    #[cold]
    fn as_doubles(m: Value, n: Value, apply: fn(f64, f64) -> Option<f64>) -> Option<Value> {
        apply(m.integer()?, n.integer()?).map(Value::from_number)
    }
    match m.both_small(n).and_then(|(m, n)| small(m, n)).and_then(Value::from_small) {
        None => as_doubles(m, n, general),
        result => result,
    }
}

#[inline(always)]
pub fn add(m: Value, n: Value) -> Option<Value> {
    integers((m, n), |m, n| Some(m + n), |m, n| exact(m + n))
}

#[inline(always)]
pub fn sub(m: Value, n: Value) -> Option<Value> {
    integers((m, n), |m, n| Some(m - n), |m, n| exact(m - n))
}

/// A zero that comes from a negative number is a negative zero, which only a double can be.
#[inline(always)]
pub fn mul(m: Value, n: Value) -> Option<Value> {
    let small = |m: i64, n| m.checked_mul(n).filter(|&product| product != 0 || (m | n) >= 0);
    integers((m, n), small, |m, n| exact(m * n))
}

#[inline(always)]
pub fn remainder(m: Value, n: Value) -> Option<Value> {
    let small = |m: i64, n| m.checked_rem(n).filter(|&remainder| remainder != 0 || m >= 0);
    integers((m, n), small, |m, n| Some(number::remainder(m, n)))
}

/// `div`, where it neither fails nor wraps.
#[inline(always)]
pub fn plain_quotient(m: Value, n: Value) -> Option<Value> {
    let (m, n) = m.both_small(n)?;
    i32::try_from(m.checked_div(n)?).ok().map(Value::from_int)
}

/// JavaScript's `| 0`.
pub fn wrap_to_32_bits(number: f64) -> i32 {
    (number.trunc() % 2f64.powi(32)) as i64 as i32
}

/// `inf`. The other three comparisons of integers follow from it, since none is NaN.
#[inline(always)]
pub fn less(m: Value, n: Value) -> Option<bool> {
    #[cold]
    fn as_doubles(m: Value, n: Value) -> Option<bool> {
        Some(m.integer()? < n.integer()?)
    }
    m.both_small(n).map_or_else(|| as_doubles(m, n), |(m, n)| Some(m < n))
}

#[inline(always)]
pub fn equal(m: Value, n: Value) -> bool {
    match m.both_small(n) {
        Some((m, n)) => m == n,
        None => m.number().zip(n.number()).map_or(m == n, |(m, n)| m == n),
    }
}

#[inline(always)]
pub fn is_zero(n: Value) -> bool {
    equal(n, Value::ZERO)
}

#[inline(always)]
pub fn not(n: Value) -> Option<bool> {
    n.small().map_or_else(|| n.integer().map(|n| n == 0.0), |n| Some(n == 0))
}

#[inline(always)]
pub fn reals<T>(m: Value, n: Value, apply: impl Fn(f64, f64) -> T) -> Option<T> {
    Some(apply(m.number()?, n.number()?))
}

#[inline(always)]
pub fn and(m: Value, n: Value) -> Option<bool> {
    reals(m, n, |m, n| m.abs() > 0.0 && n.abs() > 0.0)
}

#[inline(always)]
pub fn or(m: Value, n: Value) -> Option<bool> {
    reals(m, n, |m, n| m.abs() > 0.0 || n.abs() > 0.0)
}

/// This and `ftoi` go through the printed form, which has no negative zero.
#[inline(always)]
pub fn itof(n: Value) -> Option<Value> {
    if n.small().is_some() { Some(n) } else { n.integer().map(|n| Value::from_number(n + 0.0)) }
}

#[inline(always)]
pub fn ftoi(n: Value) -> Option<Value> {
    #[cold]
    fn as_printed(n: f64) -> Value {
        Value::from_number(number::integer_prefix(ryu_js::Buffer::new().format(n)))
    }
    match n.number()? {
        n if (1.0..1e15).contains(&n.abs()) => Value::from_small(n as i64),
        n if n == 0.0 || (1e-6..1.0).contains(&n) => Some(Value::ZERO),
        n => Some(as_printed(n)),
    }
}
