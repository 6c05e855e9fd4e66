//! How long the page is that the server answers with.
//!
//! It holds the state after every step so far, as JSON that is escaped for HTML: five times, and once more
//! for each write. A state has the stack, the calls, every string that was ever made, and the heap. The
//! states share their blocks, so each shows a block as it is in the end.

use crate::machine::ewvm::instruction::Instruction;
use crate::machine::ewvm::memory::Memory;
use crate::machine::ewvm::processor;
use crate::machine::ewvm::strings::Strings;
use crate::machine::ewvm::value::Value;
use crate::text::number;

const COPIES: u64 = 5;
const STEPS_AFTER_ERROR: u64 = 200;
/// `&quot;` twice.
const QUOTES: u64 = 12;
/// The brackets and commas of one state.
const PUNCTUATION: u64 = 19;
/// The most cells that an instruction changes under the top that it finds.
const REACH: usize = 3;

#[derive(Default)]
pub struct Answer {
    steps: u64,
    writes: u64,
    strings_made: u64,
    stack: Lengths,
    calls: Lengths,
    /// In characters: the strings of one state; all the states, but for their heaps; and the first of them.
    strings: u64,
    states: u64,
    first_states: u64,
    /// By block: how many steps came before it.
    births: Vec<u64>,
}

/// A list in the JSON, by the length of each item with its comma.
#[derive(Default)]
struct Lengths {
    each: Vec<u8>,
    sum: u64,
}

impl Lengths {
    /// The items from `first` on are new.
    fn replace_from(&mut self, first: usize, lengths: impl Iterator<Item = u64>) {
        self.sum -= self.each.drain(first..).map(u64::from).sum::<u64>();
        self.each.extend(lengths.inspect(|length| self.sum += length).map(|length| length as u8));
    }
}

impl Answer {
    /// After the instruction at `at`, before which the stack had that height.
    pub fn add_step(
        &mut self,
        instruction: Instruction,
        at: usize,
        height: usize,
        memory: &Memory,
        strings: &Strings,
        calls: &[processor::Call],
    ) {
        use Instruction::*;
        let values = memory.stack.values();
        match instruction {
            PushS(_) | Stri | Strf | Concat | Read => {
                let units = values.last().and_then(|&string| strings.units(string));
                self.strings += QUOTES + 1 + units.into_iter().flatten().map(escaped).sum::<u64>();
                self.strings_made += 1;
            }
            WriteI | WriteF | WriteS | WriteChr | WriteLn => self.writes += 1,
            _ => {}
        }
        self.births.resize(memory.heap.blocks.len(), self.steps);

        let (first, made) = (height.saturating_sub(REACH).min(values.len()), self.strings_made);
        self.stack.replace_from(first, values[first..].iter().map(|&value| length(value, made)));
        if let Some(old) = self.stack.each[..first].get_mut(memory.last_stored) {
            let new = length(values[memory.last_stored], made);
            self.stack.sum = self.stack.sum + new - u64::from(std::mem::replace(old, new as u8));
        }
        let first = calls.len().min(self.calls.each.len());
        let of_call = |call: &processor::Call| {
            4 + digits(call.after.into()) + digits((call.frame - memory.stack.floor) as i64)
        };
        self.calls.replace_from(first, calls[first..].iter().map(of_call));

        // The instruction's number stands in for its line.
        let numbers = [at as i64, memory.stack.fp(), self.writes as i64].map(digits);
        self.states += PUNCTUATION
            + numbers.iter().sum::<u64>()
            + self.stack.sum
            + self.calls.sum
            + self.strings;
        self.steps += 1;
        if self.steps <= STEPS_AFTER_ERROR {
            self.first_states = self.states;
        }
    }

    /// The output comes back with a line of input, and is one write even if it is empty.
    pub fn resume(&mut self) {
        self.writes = self.writes.max(1);
    }

    pub fn characters(&self, memory: &Memory) -> u64 {
        (self.states + self.heaps(memory, self.steps)).saturating_mul(COPIES + self.writes)
    }

    /// The message is then the only write.
    pub fn characters_after_error(&self, memory: &Memory) -> u64 {
        (self.first_states + self.heaps(memory, self.steps.min(STEPS_AFTER_ERROR))) * (COPIES + 1)
    }

    /// In that many states. A block that `popst` has dropped is not counted.
    fn heaps(&self, memory: &Memory, steps: u64) -> u64 {
        let blocks = (0..).zip(&self.births).map(|(block, &birth)| {
            let cells = memory.heap.block(block).into_iter().flatten();
            (2 + cells.map(|&cell| length(cell, self.strings_made)).sum::<u64>())
                * steps.saturating_sub(birth)
        });
        blocks.sum()
    }
}

fn digits(number: i64) -> u64 {
    u64::from(number.unsigned_abs().max(1).ilog10()) + 1 + u64::from(number < 0)
}

/// With its comma. A string goes by its number, which is at most that of the last.
fn length(value: Value, strings_made: u64) -> u64 {
    let reference = |kind: &str, number: i64| QUOTES + kind.len() as u64 + digits(number);
    let plain =
        || value.number().filter(|it| it.is_finite()).map(|it| number::show(it).len() as u64);
    let length = (value.small().map(digits))
        .or_else(|| value.string().map(|_| reference("string#", strings_made as i64)))
        .or_else(|| value.stack().map(|cell| reference("stack#", cell)))
        .or_else(|| value.heap().map(|(block, cell)| reference("struct##", block) + digits(cell)))
        .or_else(|| value.code().map(|instruction| reference("code#", instruction.into())))
        .or_else(plain);
    1 + length.unwrap_or("null".len() as u64)
}

fn escaped(&unit: &u16) -> u64 {
    match u8::try_from(unit) {
        Ok(b'"') => 7,
        Ok(b'&') => 5,
        Ok(b'<' | b'>') => 4,
        Ok(b'\\' | b'\n' | b'\t') => 2,
        Ok(..b' ') => 6,
        _ => 1,
    }
}
