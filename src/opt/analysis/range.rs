//! The values that an int can have.
//!
//! Both machines compute ints as doubles, and so do the bounds, which therefore round the same way.
//! A range with an infinite end is not *sound*: its cell may hold an overflow, a NaN or an array,
//! and arithmetic on it may fail. For the other types, a range says only whether it is sound.

use crate::ir::operator::Binary;
use crate::text::number::MAX_EXACT;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const UNKNOWN: Range = Range::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const SOUND: Range = Range::new(f64::MIN, f64::MAX);
    /// No sum rounds to a value in this.
    pub const EXACT: Range = Range::around_zero(MAX_EXACT as f64 - 1.0);
    pub const TRUTH: Range = Range::new(0.0, 1.0);

    pub const fn new(low: f64, high: f64) -> Range {
        Range { low, high }
    }

    pub const fn around_zero(size: f64) -> Range {
        Range::new(-size, size)
    }

    pub fn only(value: i64) -> Range {
        Range::new(value as f64, value as f64)
    }

    pub fn is_sound(self) -> bool {
        self.is_within(Range::SOUND)
    }

    pub fn is_within(self, other: Range) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn excludes_zero(self) -> bool {
        self.is_sound() && (self.low > 0.0 || self.high < 0.0)
    }

    pub fn constant(self) -> Option<i64> {
        (self.low == self.high && self.is_within(Range::EXACT)).then_some(self.low as i64)
    }

    pub fn union(self, other: Range) -> Range {
        Range::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn intersection(self, other: Range) -> Range {
        Range::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// The range of an operand of arithmetic that did not fail.
    pub fn as_checked(self) -> Range {
        if self.is_sound() { self } else { Range::SOUND }
    }

    /// Of `self operator right` on ints, if that does not fail. `checks` says whether a division by
    /// zero fails on both machines.
    pub fn apply(self, operator: Binary, right: Range, checks: bool) -> Range {
        let (a, b) = (self.as_checked(), right.as_checked());
        let corners = |apply: fn(f64, f64) -> f64| {
            let all = [a.low, a.high].map(|x| [apply(x, b.low), apply(x, b.high)]);
            let each = all.as_flattened().iter().map(|&corner| Range::new(corner, corner));
            each.reduce(Range::union).unwrap_or(Range::UNKNOWN)
        };
        let result = match operator {
            Binary::Add => corners(|x, y| x + y).unrounded(),
            Binary::Subtract => corners(|x, y| x - y).unrounded(),
            Binary::Multiply => corners(|x, y| x * y).unrounded(),
            Binary::Quotient | Binary::Remainder if !checks && !right.excludes_zero() => {
                Range::UNKNOWN
            }
            // EWVM divides as floats, which takes any number, and misreads a very large quotient.
            Binary::Quotient if !self.is_sound() || !right.is_sound() => Range::UNKNOWN,
            Binary::Quotient if !right.excludes_zero() => Range::around_zero(a.size()),
            Binary::Quotient if a.size() >= LARGEST_TRUNCATED => {
                corners(|x, y| (x / y).trunc()).union(Range::only(0))
            }
            Binary::Quotient => corners(|x, y| (x / y).trunc()),
            Binary::Remainder => {
                a.union(Range::only(0)).intersection(Range::around_zero((b.size() - 1.0).max(0.0)))
            }
            _ => self
                .decides(operator, right)
                .map_or(Range::TRUTH, |holds| Range::only(holds.into())),
        };
        if result.is_sound() { result } else { Range::UNKNOWN }
    }

    /// Takes in what its bounds were rounded from. A conclusion that only the rounding bears out would
    /// remove the instruction that a run warns about.
    fn unrounded(self) -> Range {
        let may_be_rounded = |bound: f64| (MAX_EXACT as f64..f64::MAX).contains(&bound.abs());
        Range::new(
            if may_be_rounded(self.low) { self.low.next_down() } else { self.low },
            if may_be_rounded(self.high) { self.high.next_up() } else { self.high },
        )
    }

    fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// The outcome of a comparison of ints, if it has only one.
    pub fn decides(self, operator: Binary, right: Range) -> Option<bool> {
        if !self.is_sound() || !right.is_sound() {
            return None;
        }
        let is_impossible = |operator| self.given(operator, right).is_empty();
        match (is_impossible(operator), is_impossible(operator.opposite())) {
            (true, _) => Some(false),
            (_, true) => Some(true),
            _ => None,
        }
    }

    /// What is left of it once `self operator right` has been found true.
    pub fn given(self, operator: Binary, right: Range) -> Range {
        // Equality takes any values, so it tells nothing of one that may be no number.
        let (a, b) = (self.as_checked(), right.as_checked());
        match operator {
            Binary::Less => Range::new(a.low, a.high.min(b.high - 1.0)),
            Binary::AtMost => Range::new(a.low, a.high.min(b.high)),
            Binary::Greater => Range::new(a.low.max(b.low + 1.0), a.high),
            Binary::AtLeast => Range::new(a.low.max(b.low), a.high),
            Binary::Equal if right.is_sound() => a.intersection(b),
            Binary::NotEqual if self.is_sound() && right.constant().is_some() => Range::new(
                if a.low == b.low { a.low + 1.0 } else { a.low },
                if a.high == b.low { a.high - 1.0 } else { a.high },
            ),
            _ => self,
        }
    }
}

const LARGEST_TRUNCATED: f64 = 1e21;
