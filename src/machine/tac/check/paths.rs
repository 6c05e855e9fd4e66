//! What depends on the path: the `param`s that wait for a call, and temporaries that are not set yet.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::super::{Cell, Instruction, TOP_LEVEL};
use super::Checker;
use crate::machine::MAX_REPORTS;
use crate::text::Report;

/// The search for unset temporaries ends after looking at this many instructions.
const EFFORT: usize = 5_000_000;

fn params(count: u32) -> String {
    format!("{count} `param`{}", if count == 1 { "" } else { "s" })
}

impl Checker<'_> {
    /// Each function's number, with its first instruction.
    fn entries(&self) -> impl Iterator<Item = (u32, usize)> {
        let functions = (0..).zip(&self.code.functions).skip(TOP_LEVEL as usize);
        functions.map(|(id, function)| (id, function.entry as usize))
    }

    /// The instructions of the same function that can come next. The end of the code is one.
    fn successors(&self, function: u32, index: usize) -> [Option<usize>; 2] {
        use Instruction::*;
        let Some(instruction) = self.code.instructions.get(index) else { return [None; 2] };
        let goes_on = match *instruction {
            Label(owner) => owner == function,
            Goto(_) | Return(_) | Error(_) | Halt => false,
            _ => true,
        };
        [instruction.target().map(|&target| target as usize), goes_on.then_some(index + 1)]
    }

    pub(super) fn unbalanced_params(&self) -> Vec<Report> {
        let instructions = &self.code.instructions;
        let mut reports = BTreeMap::new();
        let mut report = |index: usize, message| {
            reports.entry(index).or_insert_with(|| self.warning(index, message));
        };
        let mut counts = vec![None; instructions.len()];
        for (function, entry) in self.entries() {
            // Each instruction to go on from, with how many `param`s wait and the last of them.
            let mut paths = vec![(entry, 0, entry)];
            while let Some((index, mut count, mut last)) = paths.pop() {
                let instruction = instructions.get(index);
                let leaves = match instruction {
                    Some(Instruction::Label(owner)) => *owner != function,
                    other => matches!(other, None | Some(Instruction::Return(_))),
                };
                if leaves && count > 0 {
                    report(last, format!("{} left over, for no call to take", params(count)));
                }
                let Some(instruction) = instruction.filter(|_| !leaves) else { continue };
                if let Some(first) = counts[index] {
                    if first != count
                        && !matches!(instructions.get(index + 1), Some(Instruction::Error(_)))
                    {
                        let first = params(first);
                        report(
                            index,
                            format!(
                                "one path comes here with {first} waiting, and another with {count}"
                            ),
                        );
                    }
                    continue;
                }
                counts[index] = Some(count);
                match *instruction {
                    Instruction::Param(_) => (count, last) = (count + 1, index),
                    Instruction::Call { count: taken, .. } => {
                        if taken > count {
                            report(
                                index,
                                format!("this call takes {}, but finds {count}", params(taken)),
                            );
                        }
                        count = count.saturating_sub(taken);
                    }
                    _ => {}
                }
                paths.extend(
                    self.successors(function, index)
                        .into_iter()
                        .flatten()
                        .map(|next| (next, count, last)),
                );
            }
        }
        reports.into_values().collect()
    }

    pub(super) fn unset_temporaries(&self) -> Vec<Report> {
        let instructions = &self.code.instructions;
        let (mut reports, mut blamed, mut effort) = (Vec::new(), FxHashSet::default(), EFFORT);
        let predecessors = self.predecessors();
        for (index, instruction) in instructions.iter().enumerate() {
            for &cell in instruction.inputs() {
                let is_temporary =
                    matches!(self.names.get(&(cell.function, cell.offset)), Some((_, true)));
                if is_temporary
                    && reports.len() < MAX_REPORTS
                    && !blamed.contains(&cell)
                    && self.is_surely_unset(index, cell, &predecessors, &mut effort)
                {
                    blamed.insert(cell);
                    let message = format!("{} is read here before it is assigned", self.name(cell));
                    reports.push(self.warning(index, message).help("until then it is the int 0"));
                }
            }
        }
        reports
    }

    /// Each edge that can be reached from a function's start, as its end and its start, in order.
    fn predecessors(&self) -> Vec<(usize, usize)> {
        let (mut edges, mut is_seen) = (Vec::new(), vec![false; self.code.instructions.len() + 1]);
        let mut waiting = Vec::from_iter(self.entries());
        while let Some((function, index)) = waiting.pop() {
            let is_end = matches!(self.code.instructions.get(index), Some(&Instruction::Label(owner)) if owner != function);
            if !is_end && !std::mem::replace(&mut is_seen[index], true) {
                for next in self.successors(function, index).into_iter().flatten() {
                    edges.push((next, index));
                    waiting.push((function, next));
                }
            }
        }
        edges.sort_unstable();
        edges
    }

    /// Searches back from a use for an assignment. One is enough, since tests that go together can
    /// rule out the other paths.
    fn is_surely_unset(
        &self,
        used: usize,
        cell: Cell,
        edges: &[(usize, usize)],
        effort: &mut usize,
    ) -> bool {
        let entry = self.code.functions[cell.function as usize].entry as usize;
        let (mut waiting, mut labels_seen, mut is_reached) =
            (vec![used], FxHashSet::default(), false);
        while let Some(index) = waiting.pop() {
            is_reached |= index == entry;
            if matches!(self.code.instructions[index], Instruction::Label(_))
                && !labels_seen.insert(index)
            {
                continue;
            }
            let into = edges[edges.partition_point(|&(end, _)| end < index)..].iter();
            for &(_, earlier) in into.take_while(|&&(end, _)| end == index) {
                if *effort == 0 || self.code.instructions[earlier].output() == Some(&cell) {
                    return false;
                }
                *effort -= 1;
                waiting.push(earlier);
            }
        }
        is_reached
    }
}
