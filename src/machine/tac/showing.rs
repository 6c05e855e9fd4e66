//! Shows the state of a run.

use super::heap::Block;
use super::run::Processor;
use super::value::Value;
use super::{CONSTANTS, Cell, Instruction, TOP_LEVEL};
use crate::machine::showing::{Detail, Frame, Operand};
use crate::machine::{Cause, Console, Fault, Machine, Warning};
use crate::text::{number, words};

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
        self.warning.as_slice()
    }

    fn depth(&self) -> usize {
        self.calls.len()
    }

    fn frame(&self, level: usize) -> Frame {
        let (at, function, start) = match self.calls.get(self.calls.len() - level) {
            Some(call) => (call.next - 1, call.caller, call.caller_frame),
            None => (self.next, self.current, self.frames[self.current as usize]),
        };
        let entry = self.code.functions[function as usize].entry as usize;
        Frame {
            at,
            entry: Some(entry).filter(|_| function != TOP_LEVEL),
            base: self.numbered(start),
        }
    }

    fn height(&self) -> i64 {
        self.numbered(self.stack.len())
    }

    fn show_cell(&self, cell: i64, detail: Detail) -> String {
        let value = self.stack[self.code.constants.len()..].get(cell as usize);
        value.map_or("undefined".into(), |value| self.show(value, detail))
    }

    fn show_blocks(&self, from: usize, count: usize, detail: Detail) -> Vec<(usize, String)> {
        let blocks = self.heap.blocks().skip_while(|block| block.number < from).take(count);
        blocks.map(|block| (block.number, self.show_block(&block, detail))).collect()
    }

    fn cells_read(&self, instruction: usize, _: i64) -> Vec<i64> {
        let inputs = self.code.instructions[instruction].inputs();
        inputs.into_iter().filter_map(|&cell| self.number_of(cell)).collect()
    }

    fn operands(&self) -> Vec<Operand> {
        let next = self.code.instructions.get(self.next);
        let inputs = next.map(Instruction::inputs).unwrap_or_default().into_iter();
        let operand = |&cell: &Cell| {
            let value = self.show(self.stack.get(self.index(cell))?, Detail::BRIEF);
            Some(Operand { value, cell: self.number_of(cell), culprit: None })
        };
        match next {
            Some(Instruction::Error(_)) => Vec::new(),
            _ => inputs.filter(|cell| !cell.is_flat).filter_map(operand).collect(),
        }
    }

    fn cause(&self) -> Option<Cause> {
        let &Instruction::Check { value, low, high, .. } = self.code.instructions.get(self.next)?
        else {
            return None;
        };
        let [value, low, high] = [value, low, high].map(|cell| self.get(cell).int().ok());
        Some(Cause::OutsideRange(value?, [low?, high?]))
    }

    fn advice(&self) -> Option<String> {
        let Instruction::Call { count, .. } = self.code.instructions.get(self.next)? else {
            return None;
        };
        let waiting = words::counted(self.arguments.len(), "`param`");
        (self.arguments.len() < *count as usize)
            .then(|| format!("it takes {count}, and finds {waiting}"))
    }

    /// What it assigned, and the stack of arguments that wait for a call.
    fn aftermath(&self, instruction: usize) -> String {
        let instructions = &self.code.instructions;
        let shown = |value: &Value| self.show(value, Detail::BARE);
        let list = |values: &[Value]| Detail::BRIEF.list(values.len(), |at, _| shown(&values[at]));
        let result = match &instructions[instruction] {
            Instruction::Call { function, count, .. } => {
                Some(list(&self.stack[self.frames[*function as usize]..][..*count as usize]))
            }
            Instruction::Return(_) | Instruction::Label(_) => {
                let mut before = instructions[..self.next].iter().rev();
                let call = before.find(|earlier| !matches!(earlier, Instruction::Label(_)));
                call.and_then(Instruction::output).map(|&to| shown(self.get(to)))
            }
            Instruction::Store { from, .. } => Some(shown(self.get(*from))),
            other => other.output().map(|&to| shown(self.get(to))),
        };
        let result = result.map(|value| format!("-> {value}"));
        let waiting =
            (!self.arguments.is_empty()).then(|| format!("params {}", list(&self.arguments)));
        words::separated(result.into_iter().chain(waiting), "  ")
    }
}

impl Processor<'_> {
    /// The number that a user knows this index of the stack by.
    fn numbered(&self, index: usize) -> i64 {
        index as i64 - self.code.constants.len() as i64
    }

    fn number_of(&self, cell: Cell) -> Option<i64> {
        (cell.function != CONSTANTS).then(|| self.numbered(self.index(cell)))
    }

    fn show(&self, value: &Value, detail: Detail) -> String {
        match (value, detail.behind()) {
            (Value::Int(number) | Value::Float(number), _) => number::show(*number),
            (Value::String(text), _) => detail.string(&text.units()),
            (Value::Null, _) => "null".into(),
            (&Value::Stack(index), behind) => {
                let cell = self.numbered(index as usize);
                let target = behind.map(|detail| format!(" -> {}", self.show_cell(cell, detail)));
                format!("&gp[{cell}]{}", target.unwrap_or_default())
            }
            (Value::Heap(block, 0), None) => format!("#{}", block.number),
            (Value::Heap(block, 0), Some(detail)) => {
                format!("#{} {}", block.number, self.show_block(block, detail))
            }
            (Value::Heap(block, offset), _) => format!("&#{}[{offset}]", block.number),
        }
    }

    fn show_block(&self, block: &Block, detail: Detail) -> String {
        let cells = block.cells.borrow();
        detail.list(cells.len(), |index, detail| self.show(&cells[index], detail))
    }
}
