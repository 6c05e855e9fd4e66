//! The registers of the routines that are running. Visits and calls go here, never on Rust's stack.

use super::Outcome;
use crate::grammar::translator::value::{EMPTY, Value};
use crate::grammar::translator::{Register, header};

const MAX_REGISTERS: usize = 1 << 26;

/// It has every register that an op can name, so no index into it needs a check.
pub type Frame = [Value; FRAME_SIZE];
const FRAME_SIZE: usize = 1 << Register::BITS;

#[derive(Default)]
pub struct Frames(Vec<Value>);

/// Where to go on after a visit or a call. The outermost routine has `EMPTY` for one.
#[derive(Clone, Copy)]
pub struct Link {
    pub next: u32,
    /// The caller's register at which this frame starts.
    pub first: Register,
    /// The caller's register for a call's result.
    pub result: Register,
}

impl Link {
    #[inline(always)]
    pub fn word(self) -> Value {
        u64::from(self.next) << 32 | u64::from(self.first) << 16 | u64::from(self.result)
    }

    #[inline(always)]
    pub fn of(frame: &Frame) -> Option<Link> {
        let word = frame[header::LINK as usize];
        let (next, first) = ((word >> 32) as u32, (word >> 16) as Register);
        (word != EMPTY).then_some(Link { next, first, result: word as Register })
    }
}

impl Frames {
    pub fn new() -> Frames {
        // Zeroed memory costs nothing until it is touched.
        Frames(vec![EMPTY; 2 * FRAME_SIZE])
    }

    /// The registers of the outermost routine, after its header.
    pub fn outermost(&mut self) -> &mut [Value] {
        &mut self.0[header::SIZE..]
    }

    /// The frame that starts at `base`, unless it needs `grow`.
    #[inline(always)]
    pub fn get(&mut self, base: u32) -> Option<&mut Frame> {
        self.0.get_mut(base as usize..base as usize + FRAME_SIZE)?.try_into().ok()
    }

    /// For a frame that has been entered.
    #[inline(always)]
    pub fn at(&mut self, base: u32) -> &mut Frame {
        self.get(base).expect("the registers never shrink")
    }

    #[cold]
    pub fn grow(&mut self, base: u32) -> Outcome<&mut Frame> {
        let needed = base as usize + FRAME_SIZE;
        if needed > MAX_REGISTERS {
            let mebibytes = (MAX_REGISTERS * size_of::<Value>()) >> 20;
            return Err(format!("the nesting needs more than {mebibytes} MiB"));
        }
        self.0.reserve_exact(needed + needed / 4 - self.0.len());
        self.0.resize(self.0.capacity(), EMPTY);
        Ok(self.at(base))
    }

    /// The links of a frame and of those that wait for it, innermost first.
    pub fn links(&mut self, mut base: u32) -> impl Iterator<Item = Link> {
        std::iter::from_fn(move || {
            Link::of(self.at(base)).inspect(|link| base -= u32::from(link.first))
        })
    }
}
