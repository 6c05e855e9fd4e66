//! A value in one word.
//!
//! On EWVM every number is a double. Here a whole number within ±2^50 is usually kept as an integer,
//! which is quicker, but nothing may rely on that. The words in ascending order are: those integers,
//! the doubles, and then what is no number, where the doubles' spare NaNs would be.

const SMALL_END: u64 = 1 << 51;
const SMALL_ZERO: u64 = 1 << 50;
const LAST_NUMBER: u64 = f64::NEG_INFINITY.to_bits() + SMALL_END;
const UNDEFINED: u64 = 0xFFF9_0000 << 32;
const CODE: u64 = 0xFFF9_0001 << 32;
const STACK: u64 = 0xFFF9_0002 << 32;
const ODD_ADDRESS: u64 = 0xFFF9_0003 << 32;
const MADE_STRING: u64 = 0xFFFA << 48;
const LITERAL_STRING: u64 = 0xFFFB << 48;
const HEAP: u64 = 0xFFFC << 48;
const HEAP_PART_BITS: u32 = 25;
const STRING_MASK: u64 = (1 << 48) - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value(u64);

/// Which string a value is. Two are `equal` only if all the bits are.
pub enum StringId {
    Made(u64),
    Literal(u64),
}

impl Value {
    pub const ZERO: Value = Value(SMALL_ZERO);
    pub const UNDEFINED: Value = Value(UNDEFINED);

    #[inline(always)]
    pub fn from_small(number: i64) -> Option<Value> {
        let word = (number as u64).wrapping_add(SMALL_ZERO);
        (word < SMALL_END).then_some(Value(word))
    }

    #[inline(always)]
    pub fn from_int(number: i32) -> Value {
        Value((number as u64).wrapping_add(SMALL_ZERO))
    }

    #[inline(always)]
    pub fn from_truth(holds: bool) -> Value {
        Value::from_int(holds.into())
    }

    /// For a number that is probably not whole.
    #[inline(always)]
    pub fn from_real(number: f64) -> Value {
        Value(if number.is_nan() { f64::NAN } else { number }.to_bits() + SMALL_END)
    }

    pub fn from_number(number: f64) -> Value {
        let is_small = (number as i64 as f64).to_bits() == number.to_bits();
        Value::from_small(number as i64).filter(|_| is_small).unwrap_or(Value::from_real(number))
    }

    #[inline(always)]
    pub fn small(self) -> Option<i64> {
        (self.0 < SMALL_END).then(|| self.0.wrapping_sub(SMALL_ZERO) as i64)
    }

    #[inline(always)]
    pub fn both_small(self, other: Value) -> Option<(i64, i64)> {
        let unbiased = |value: Value| value.0.wrapping_sub(SMALL_ZERO) as i64;
        ((self.0 | other.0) < SMALL_END).then(|| (unbiased(self), unbiased(other)))
    }

    /// For a small integer, if the sum is one too.
    #[inline(always)]
    pub fn plus(self, by: i32) -> Option<Value> {
        let sum = self.0.wrapping_add_signed(by.into());
        ((self.0 | sum) < SMALL_END).then_some(Value(sum))
    }

    #[inline(always)]
    pub fn number(self) -> Option<f64> {
        match self.small() {
            Some(small) => Some(small as f64),
            None => (self.0 <= LAST_NUMBER).then(|| f64::from_bits(self.0 - SMALL_END)),
        }
    }

    /// What EWVM calls an integer: a number with no fraction.
    pub fn integer(self) -> Option<f64> {
        self.number().filter(|&number| {
            number as i64 as f64 == number || number.is_finite() && number.abs() >= i64::MAX as f64
        })
    }

    #[inline(always)]
    fn low_half(self, tag: u64) -> Option<u32> {
        (self.0 >> 32 == tag >> 32).then_some(self.0 as u32)
    }

    pub fn from_code(instruction: u32) -> Value {
        Value(CODE | u64::from(instruction))
    }

    pub fn code(self) -> Option<u32> {
        self.low_half(CODE)
    }

    #[inline(always)]
    pub fn from_stack(cell: i64) -> Option<Value> {
        i32::try_from(cell).ok().map(|cell| Value(STACK | u64::from(cell as u32)))
    }

    #[inline(always)]
    pub fn stack(self) -> Option<i64> {
        self.low_half(STACK).map(|cell| (cell as i32).into())
    }

    #[inline(always)]
    pub fn from_heap(block: i64, offset: i64) -> Option<Value> {
        ((block | offset) >> HEAP_PART_BITS == 0)
            .then_some(Value(HEAP | (block << HEAP_PART_BITS | offset) as u64))
    }

    /// The block, and the offset in it.
    #[inline(always)]
    pub fn heap(self) -> Option<(i64, i64)> {
        let parts = self.0.checked_sub(HEAP)? as i64;
        Some((parts >> HEAP_PART_BITS, parts & ((1 << HEAP_PART_BITS) - 1)))
    }

    /// An address that the two forms above cannot hold, by its index in the memory's table of them.
    pub fn from_odd_address(index: u32) -> Value {
        Value(ODD_ADDRESS | u64::from(index))
    }

    pub fn odd_address(self) -> Option<u32> {
        self.low_half(ODD_ADDRESS)
    }

    /// `storen` refuses these: the addresses of cells and of code.
    #[inline(always)]
    pub fn is_address(self) -> bool {
        self.0 >= CODE && !(MADE_STRING..HEAP).contains(&self.0)
    }

    /// An id has 48 bits.
    pub fn from_string(id: StringId) -> Value {
        Value(match id {
            StringId::Made(id) => MADE_STRING | id & STRING_MASK,
            StringId::Literal(id) => LITERAL_STRING | id & STRING_MASK,
        })
    }

    #[inline]
    pub fn string(self) -> Option<StringId> {
        match self.0 & !STRING_MASK {
            MADE_STRING => Some(StringId::Made(self.0 & STRING_MASK)),
            LITERAL_STRING => Some(StringId::Literal(self.0 & STRING_MASK)),
            _ => None,
        }
    }
}

/// A range of small integers, for which one comparison tells a value's kind and size.
#[derive(Clone, Copy)]
pub struct Smalls {
    lowest: Value,
    width: u64,
}

impl Smalls {
    /// The small integers from one number to another, if there are any.
    pub fn between(low: i64, high: i64) -> Option<Smalls> {
        let (low, high) = (low.max(-(SMALL_ZERO as i64)), high.min(SMALL_ZERO as i64 - 1));
        Some(Smalls {
            lowest: Value::from_small(low)?,
            width: high.checked_sub(low)?.try_into().ok()?,
        })
    }

    pub fn low(self) -> i64 {
        self.lowest.0.wrapping_sub(SMALL_ZERO) as i64
    }

    pub fn high(self) -> i64 {
        self.low() + self.width as i64
    }

    /// How far the value is from the lowest, if it is one of these.
    #[inline(always)]
    pub fn position(self, value: Value) -> Option<u64> {
        Some(value.0.wrapping_sub(self.lowest.0)).filter(|&position| position <= self.width)
    }
}
