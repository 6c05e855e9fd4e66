//! Writes code that EWVM 1.4 runs as it is.
//!
//! A caller pushes the arguments in order. The callee drops its own frame, and leaves its result in
//! the first argument's cell, or on top if it has no argument. The caller drops the rest.

mod assembly;
mod characters;
mod frames;
mod literals;
mod memory;
mod routines;
mod selection;
mod trees;
mod usage;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Emitted;
use crate::ir::{Addr, FunctionId, Instruction, NO_LINE, Op, Program, TOP_LEVEL};
use crate::text::{Report, Source};
use assembly::Assembly;
use frames::Frames;
use selection::Step;
use trees::Trees;
use usage::Usage;

struct Generator<'a> {
    program: &'a Program,
    source: &'a Source,
    usage: &'a Usage,
    trees: &'a Trees,
    frames: &'a Frames,
    function_labels: Vec<String>,
    assembly: Assembly,
    current: FunctionId,
    /// The line of the instruction that is being written.
    line: u32,
    /// What is left to write of a tree, last first, each with the index of its instruction.
    steps: Vec<(Step, usize)>,
    /// The `err`s that the code jumps to, each with its line.
    traps: BTreeSet<(u32, Trap)>,
    /// Labels past those of the program are free to use.
    next_label: u32,
    errors: Vec<Report>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Trap {
    DivisionByZero,
    NotANumber,
}

impl Trap {
    fn label(self, line: u32) -> String {
        format!("{}{line}", if self == Trap::DivisionByZero { "zero" } else { "nan" })
    }

    fn message(self) -> &'static str {
        match self {
            Trap::DivisionByZero => "division by zero",
            Trap::NotANumber => "the text is not a number",
        }
    }
}

/// Fails on a string value that EWVM cannot hold.
pub fn emit(
    program: &Program,
    source: &Source,
    with_storage: bool,
) -> Result<Emitted, Vec<Report>> {
    let usage = &Usage::of(program);
    let trees = &Trees::of(program, usage);
    let frames = &Frames::of(program, usage, trees);
    let mut generator = Generator {
        program,
        source,
        usage,
        trees,
        frames,
        function_labels: function_labels(program),
        assembly: Assembly { out: Emitted::new(program, with_storage), ..Assembly::default() },
        current: TOP_LEVEL,
        line: 0,
        steps: Vec::new(),
        traps: BTreeSet::new(),
        next_label: program.operands.labels,
        errors: Vec::new(),
    };
    let mut is_mentioned = vec![false; program.operands.count()];
    (0..program.functions.len() as FunctionId)
        .for_each(|id| generator.function(id, &mut is_mentioned));
    let Generator { mut assembly, traps, errors, function_labels, .. } = generator;
    if let Some(storage) = &mut assembly.out.storage {
        frames.describe(storage, function_labels);
    }
    for (line, trap) in traps {
        assembly.out.enter_line(line);
        assembly.out.text += &format!("\n{}:\n", trap.label(line));
        let place = if line == NO_LINE { String::new() } else { format!("line {line}: ") };
        assembly.with("err", &format!("\"{place}{}\"", trap.message()));
    }
    assembly.append_routines(usage, frames);
    if errors.is_empty() { Ok(assembly.out) } else { Err(errors) }
}

/// A label is letters and digits, in any case. A number goes first where that makes two alike.
fn function_labels(program: &Program) -> Vec<String> {
    let mut seen: FxHashMap<String, u32> = FxHashMap::default();
    let labels = program.functions.iter().map(|function| {
        let letters: String = program
            .operands
            .text_of(function.name)
            .chars()
            .filter(char::is_ascii_alphanumeric)
            .collect();
        let count = seen.entry(letters.to_ascii_lowercase()).or_default();
        *count += 1;
        if *count == 1 { format!("fn{letters}") } else { format!("f{count}n{letters}") }
    });
    labels.collect()
}

impl Generator<'_> {
    fn function(&mut self, id: FunctionId, is_mentioned: &mut [bool]) {
        self.current = id;
        let body = &self.program.function(id).body;
        let start = self.assembly.out.text.len() + usize::from(id != TOP_LEVEL);
        if id != TOP_LEVEL {
            self.assembly.out.text.extend(["\n", &self.function_labels[id as usize], ":\n"]);
            self.enter_line(body[0].line);
        }
        self.open_frame();
        let (in_loop, is_part_of_call) = (in_loops(body), trees::params_of_calls(body));
        let mut has_called = false;
        for (index, &Instruction { op, line, .. }) in body.iter().enumerate() {
            let is_silent = match op {
                // A new frame is all zeros already.
                Op::Declare { variable, sizes } if self.program.operands.list(sizes).is_empty() => {
                    !(in_loop[index]
                        || is_mentioned[variable.index()]
                        || has_called && self.usage.get(variable).is_shared)
                }
                Op::Define { .. } | Op::FromParams(_) => true,
                _ => {
                    is_part_of_call[index]
                        || op.output().is_some_and(|to| self.trees.definition(to).is_some())
                }
            };
            has_called |= matches!(op, Op::Call { .. });
            let mut mention = |addr: Addr| is_mentioned[addr.index()] = true;
            op.output().map(&mut mention);
            op.inputs(&self.program.operands, mention);
            if let Op::Label(label) = op {
                let start = self.assembly.out.text.len();
                self.assembly.label(label);
                self.assembly.out.note_instruction(start, id, index);
            } else if !is_silent {
                self.enter_line(line);
                self.tree(index);
            }
        }
        if id == TOP_LEVEL && body.last().is_none_or(|last| last.op.falls_through()) {
            self.assembly.plain("stop");
        }
        self.assembly.out.note_function(start, id);
    }

    fn enter_line(&mut self, line: u32) {
        self.line = line;
        if self.assembly.out.enter_line(line) && line != NO_LINE {
            self.assembly.comment(line, self.source.slice(self.source.trimmed_line(line)));
        }
    }
}

/// For each instruction, whether a jump from after it leads to before it.
fn in_loops(body: &[Instruction]) -> Vec<bool> {
    let mut is_inside = vec![false; body.len()];
    let mut labels = FxHashMap::default();
    let mut loops = Vec::new();
    for (index, instruction) in body.iter().enumerate() {
        match instruction.op {
            Op::Label(label) => _ = labels.insert(label, index),
            op => loops.extend(
                op.target().and_then(|target| labels.get(&target)).map(|&start| start..index),
            ),
        }
    }
    let mut lowest = body.len();
    for range in loops.into_iter().rev().filter(|range| !range.is_empty()) {
        if range.start < lowest {
            is_inside[range.start..range.end.min(lowest)].fill(true);
            lowest = range.start;
        }
    }
    is_inside
}
