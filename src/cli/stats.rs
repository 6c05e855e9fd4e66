//! Counts the instructions of a run by line.

use std::io::{self, Write};

use crate::api::listing::Loaded;
use crate::machine::Machine;

/// Counts what belongs to no line: setting up the globals.
const NO_LINE: u32 = 0;

pub struct Stats<'a> {
    loaded: &'a Loaded<'a>,
    /// By instruction.
    lines: Vec<Option<u32>>,
    /// By line.
    counts: Vec<u64>,
}

impl<'a> Stats<'a> {
    pub fn new(loaded: &'a Loaded<'a>) -> Self {
        let lines = Vec::from_iter((0..loaded.code.spans().len()).map(|index| loaded.line(index)));
        let last = lines.iter().flatten().max().unwrap_or(&NO_LINE);
        Stats { loaded, counts: vec![0; *last as usize + 1], lines }
    }

    /// Counts the next instruction. One in a run-time routine counts for the line that called it.
    pub fn count(&mut self, machine: &dyn Machine) {
        let line = (0..=machine.depth()).find_map(|level| self.lines[machine.frame(level).at]);
        self.counts[line.unwrap_or(NO_LINE) as usize] += 1;
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let total: u64 = self.counts.iter().sum();
        let width = total.to_string().len().max("count".len());
        writeln!(out, "instructions executed: {total}\n{:>width$}   share   line", "count")?;
        for (line, &count) in (0..).zip(&self.counts).filter(|&(_, &count)| count > 0) {
            write!(out, "{count:>width$}  {:>5.1}%  ", count as f64 * 100.0 / total as f64)?;
            match line {
                NO_LINE => writeln!(out, "{:>5}  (setting up)", "-")?,
                _ => writeln!(out, "{line:>5}  {}", self.loaded.line_text(line))?,
            }
        }
        out.flush()
    }
}
