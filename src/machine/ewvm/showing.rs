//! Shows the state of a run, and says why an instruction failed.

use super::instruction::Instruction;
use super::memory::Address;
use super::processor::Processor;
use super::signature::Kinds;
use super::step::as_count;
use super::trouble::Trouble;
use super::value::Value;
use crate::machine::showing::{Detail, Frame, Operand};
use crate::machine::{Cause, Console, Fault, Machine, Warning};
use crate::text::{number, words};

/// How many values from the top a line of a trace has.
const TRACED_VALUES: usize = 12;

impl Machine for Processor<'_> {
    fn run(&mut self, console: &mut Console, until: u64) -> Result<(), Fault> {
        self.run_until(console, until)
    }

    fn executed(&self) -> u64 {
        self.executed
    }

    fn next(&self) -> Option<usize> {
        Some(self.next).filter(|&next| next < self.code.instructions.len())
    }

    fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn depth(&self) -> usize {
        self.calls.len()
    }

    fn frame(&self, level: usize) -> Frame {
        let (outer, inner) = self.calls.split_at(self.calls.len() - level);
        let stack = &self.memory.stack;
        let (at, frame) = match inner.first() {
            Some(call) => (call.after as usize - 1, call.frame),
            None => (self.next, stack.frame),
        };
        let entry = outer.last().map(|call| call.entry as usize);
        Frame { at, entry, base: (frame - stack.floor) as i64 }
    }

    fn height(&self) -> i64 {
        self.memory.stack.height()
    }

    fn show_cell(&self, cell: i64, detail: Detail) -> String {
        self.show(self.memory.load(Address::on_stack(cell)), detail)
    }

    fn show_blocks(&self, from: usize, count: usize, detail: Detail) -> Vec<(usize, String)> {
        let blocks = (from..self.memory.heap.blocks.len()).take(count);
        blocks.filter_map(|block| Some((block, self.show_block(block as i64, detail)?))).collect()
    }

    fn cells_read(&self, instruction: usize, base: i64) -> Vec<i64> {
        Vec::from_iter(self.cell_pushed(instruction, base))
    }

    fn operands(&self) -> Vec<Operand> {
        let (is_target, fp) = (self.code.targets(), self.memory.stack.fp());
        let values = self.offered();
        let wrong = self.wrong_operand().map(|(index, ..)| index);
        let operand = |(index, &value)| {
            let pusher = self.pusher(values.len() - 1 - index, &is_target);
            // The cell may have been written since.
            let cell = pusher
                .and_then(|pusher| self.cell_pushed(pusher, fp))
                .filter(|&cell| self.memory.load(Address::on_stack(cell)) == value);
            let culprit = pusher.filter(|_| wrong == Some(index));
            Operand { value: self.show(value, Detail::BRIEF), cell, culprit }
        };
        values.iter().enumerate().map(operand).collect()
    }

    fn cause(&self) -> Option<Cause> {
        self.plain_cause()
    }

    fn advice(&self) -> Option<String> {
        use Instruction as I;
        let instruction = self.code.instructions[self.next()?];
        let last = || self.offered().last().map(|&value| self.show(value, Detail::BARE));
        Some(match (self.trouble.as_ref()?, instruction) {
            (Trouble::Missing, _) => self.what_is_missing(instruction),
            (Trouble::WrongKind, _) | (Trouble::Illegal(_), I::StoreN) => {
                let (_, wanted, found) = self.wrong_operand()?;
                let (name, remedy) = (instruction.name(), instruction.remedy(wanted, found));
                let remedy = remedy.map(|remedy| format!(": {remedy}")).unwrap_or_default();
                format!("`{name}` needs {}, not {}{remedy}", wanted.name(), found.name())
            }
            (Trouble::Illegal(_), I::Check(bounds)) => {
                let (low, high) = self.code.bounds[bounds as usize];
                let (low, high) = (number::show(low), number::show(high));
                format!("{} is outside the range {low} to {high}", last()?)
            }
            (Trouble::Illegal(_), I::Free) => "`free` always fails on EWVM: use `pop 1`".into(),
            (Trouble::Illegal(_), I::Atoi) => format!("{} does not start with an integer", last()?),
            (Trouble::Illegal(_), I::PushSt(_)) => {
                format!("the heap has {}", words::counted(self.memory.heap.blocks.len(), "block"))
            }
            (&Trouble::OutsideBlock { offset, length }, _) => {
                let (offset, cells) = (number::show(offset), words::counted(length, "cell"));
                format!("index {offset} is outside a block of {cells}, which are counted from 0")
            }
            (Trouble::OutsideString, _) => {
                let length = self.strings.units(*self.offered().first()?)?.len();
                format!("index {} is outside a string of length {length}, counted from 0", last()?)
            }
            (Trouble::BlockIsGone, _) => "this block is not in the heap: `popst` drops one".into(),
            (Trouble::BadSize, _) => "a block's size is an integer from 0 to 2^32 - 1".into(),
            (Trouble::PageLimit, _) => "without `--ewvm-limits`, the run goes on".into(),
            (Trouble::OutOfMemory, _) => {
                let stack = words::counted(self.memory.stack.values().len(), "cell");
                let heap = words::counted(self.memory.heap.cells.len(), "cell");
                let strings = words::counted(self.strings.size(), "character");
                format!("so far the stack has {stack}, the heap {heap}, and the strings {strings}")
            }
            _ => return None,
        })
    }

    /// The top of the stack, with a bar where the frame starts.
    fn aftermath(&self, _: usize) -> String {
        let (values, fp) = (self.memory.stack.values(), self.memory.stack.fp() as usize);
        let first = values.len().saturating_sub(TRACED_VALUES);
        let mut shown = Vec::from_iter((first > 0).then(|| format!("({first} more)")));
        for cell in first..=values.len() {
            shown.extend((cell == fp && fp > 0).then(|| "|".into()));
            shown.extend(values.get(cell).map(|&value| self.show(value, Detail::BARE)));
        }
        format!("[{}]", shown.join(" "))
    }
}

impl Processor<'_> {
    fn show(&self, value: Value, detail: Detail) -> String {
        if let Some(address) = self.memory.address(value) {
            return self.show_address(address, detail);
        }
        let string = || self.strings.units(value).map(|units| detail.string(units));
        let code = || value.code().map(|entry| format!("code#{entry}"));
        value.number().map(number::show).or_else(string).or_else(code).unwrap_or("undefined".into())
    }

    fn show_address(&self, address: Address, detail: Detail) -> String {
        let offset = number::show(address.offset);
        match (address.block, detail.behind()) {
            (Some(block), behind) if address.offset == 0.0 => {
                let contents = behind.and_then(|detail| self.show_block(block, detail));
                contents.map_or(format!("#{block}"), |contents| format!("#{block} {contents}"))
            }
            (Some(block), _) => format!("&#{block}[{offset}]"),
            (None, None) => format!("&gp[{offset}]"),
            (None, Some(detail)) => {
                format!("&gp[{offset}] -> {}", self.show(self.memory.load(address), detail))
            }
        }
    }

    fn show_block(&self, block: i64, detail: Detail) -> Option<String> {
        let cells = self.memory.heap.block(block)?;
        Some(detail.list(cells.len(), |index, detail| self.show(cells[index], detail)))
    }

    /// The operands of the next instruction, or as many of them as the frame has.
    pub(super) fn offered(&self) -> &[Value] {
        let next = self.code.instructions.get(self.next);
        let wanted = next.map_or(0, |instruction| instruction.signature().takes.len());
        let stack = &self.memory.stack;
        &stack.cells[stack.start_of(wanted as i64).unwrap_or(stack.frame)..stack.top]
    }

    /// The first operand of a wrong kind: its index, what is wanted there, and what it is.
    pub(super) fn wrong_operand(&self) -> Option<(usize, Kinds, Kinds)> {
        let takes = self.code.instructions.get(self.next)?.signature().takes;
        let found = Some(self.offered()).filter(|found| found.len() == takes.len())?;
        let mut all = (0..takes.len()).map(|index| (index, takes[index], Kinds::of(found[index])));
        all.find(|(_, wanted, found)| !wanted.overlaps(*found))
    }

    fn cell_pushed(&self, instruction: usize, base: i64) -> Option<i64> {
        match self.code.instructions[instruction] {
            Instruction::PushG(cell) => Some(cell),
            Instruction::PushL(offset) => Some(base + offset),
            _ => None,
        }
    }

    /// The instruction that pushed the value `below` places under the top, if only one can have.
    fn pusher(&self, mut below: usize, is_target: &[bool]) -> Option<usize> {
        for index in (0..self.next).rev().take_while(|&index| !is_target[index + 1]) {
            match self.code.instructions[index] {
                Instruction::Check(_) => {}
                Instruction::Dup(1) => below = below.saturating_sub(1),
                Instruction::Swap => below ^= usize::from(below < 2),
                other if other.is_regular() => {
                    let signature = other.signature();
                    match below.checked_sub(signature.gives.iter().len()) {
                        Some(earlier) => below = earlier + signature.takes.len(),
                        None => return Some(index),
                    }
                }
                _ => return None,
            }
        }
        None
    }

    fn what_is_missing(&self, instruction: Instruction) -> String {
        use Instruction as I;
        let (stack, name) = (&self.memory.stack, instruction.name());
        let held = words::counted(stack.top - stack.frame, "value");
        let needed = match (instruction, self.offered()) {
            (I::Return, _) => {
                return "no call is open: is a `stop` or a `jump` missing before a function?"
                    .into();
            }
            (I::PopSt, _) => return "the heap has no block".into(),
            (I::PushG(_), _) => {
                let cells = words::counted(stack.values().len(), "cell");
                return format!("the stack has only {cells}: `pushn` makes room for globals");
            }
            (I::PushL(_), _) => {
                return format!("the frame has only {held}: `pushn` makes room for locals");
            }
            (I::Pop(count) | I::Dup(count) | I::Copy(count), _) => count as usize,
            (I::PopN | I::DupN | I::CopyN, &[count]) => as_count([count]) as usize + 1,
            _ => instruction.signature().takes.len(),
        };
        let rule = Instruction::rule_of_frames(self.calls.is_empty(), stack.fp());
        let rule = rule.map(|rule| format!("; {rule}")).unwrap_or_default();
        format!(
            "`{name}` needs {}, and the frame has {held}{rule}",
            words::counted(needed, "value")
        )
    }
}
