//! An operand and its type in eight bytes. A large program has a million of them.

use super::types::Type;

#[derive(Clone, Copy)]
pub struct Entry {
    /// The type, above the bits of the kind.
    head: u32,
    /// A number, a text, or an index into the table's wide values.
    pub payload: u32,
}

impl Entry {
    pub const NULL: u32 = 0;
    pub const INT: u32 = 1;
    pub const FLOAT: u32 = 2;
    pub const STRING: u32 = 3;
    pub const TEMP: u32 = 4;
    pub const VARIABLE: u32 = 5;
    pub const FUNCTION: u32 = 6;
    pub const ELEMENT: u32 = 7;
    const KIND_BITS: u32 = 3;

    #[inline]
    pub fn new(kind: u32, ty: Type, payload: u32) -> Entry {
        Entry { head: ty.0 << Entry::KIND_BITS | kind, payload }
    }

    #[inline]
    pub fn kind(self) -> u32 {
        self.head % (1 << Entry::KIND_BITS)
    }

    #[inline]
    pub fn ty(self) -> Type {
        Type(self.head >> Entry::KIND_BITS)
    }
}
