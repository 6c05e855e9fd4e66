//! The string heap. As on EWVM, each string that is made is a new one, and none is ever freed.

use super::memory::Budget;
use super::trouble::Trouble;
use super::value::{StringId, Value};

pub const MAX_UNITS: usize = 100;
/// Every string is charged at least this, so that a loop that makes short ones ends soon too.
const LEAST_BYTES: usize = 32;

pub struct Strings {
    units: Vec<u16>,
    /// What is left of each literal, and whether that is less than all of it.
    literals: Vec<(Vec<u16>, bool)>,
    /// A literal's id is a serial number, and then its index in this many bits.
    index_bits: u32,
    literals_pushed: u64,
}

/// A new string, and whether it had to be cut.
pub type Made = (Value, bool);

impl Strings {
    pub fn new(literals: &[String]) -> Strings {
        let cut = |literal: &String| {
            let mut units = literal.encode_utf16();
            (units.by_ref().take(MAX_UNITS).collect(), units.next().is_some())
        };
        Strings {
            units: Vec::new(),
            literals: literals.iter().map(cut).collect(),
            index_bits: literals.len().next_power_of_two().ilog2(),
            literals_pushed: 0,
        }
    }

    pub fn literal(&mut self, index: u32) -> Made {
        self.literals_pushed += 1;
        let id = self.literals_pushed << self.index_bits | u64::from(index);
        (Value::from_string(StringId::Literal(id)), self.literals[index as usize].1)
    }

    pub fn make(&mut self, units: &[u16], budget: &mut Budget) -> Result<Made, Trouble> {
        let (kept, start) = (&units[..units.len().min(MAX_UNITS)], self.units.len());
        // An empty string takes a unit, so that it starts at a place of its own.
        budget.extend(&mut self.units, kept.len().max(1), 0)?;
        budget.spend(LEAST_BYTES.saturating_sub(size_of_val(kept)))?;
        self.units[start..][..kept.len()].copy_from_slice(kept);
        let id = (start as u64) << 8 | kept.len() as u64;
        Ok((Value::from_string(StringId::Made(id)), kept.len() < units.len()))
    }

    /// In units, without the literals.
    pub fn size(&self) -> usize {
        self.units.len()
    }

    #[inline]
    pub fn units(&self, string: Value) -> Option<&[u16]> {
        Some(match string.string()? {
            StringId::Made(id) => &self.units[(id >> 8) as usize..][..usize::from(id as u8)],
            StringId::Literal(id) => &self.literals[id as usize & ((1 << self.index_bits) - 1)].0,
        })
    }
}
