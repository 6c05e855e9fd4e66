//! Writes code that EWVM 1.4 runs as it is.
//!
//! A caller pushes the arguments in order. The callee drops its own frame, and leaves its result in
//! the first argument's cell, or on top if it has no argument. The caller drops the rest.

mod appendix;
mod assembly;
mod calls;
mod characters;
mod frames;
mod generator;
mod literals;
mod memory;
mod operators;
mod routines;
mod selection;
mod survey;
mod trees;
mod tuned;
mod usage;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Emitted, Wanted};
use crate::ir::notes::Proofs;
use crate::ir::{FunctionId, Instruction, Op, Program, TOP_LEVEL};
use crate::text::{Report, Source};
use assembly::Assembly;
use frames::Frames;
use generator::Generator;
pub use literals::{MAX_UNITS, obstacle};
pub use survey::survey;
use trees::Trees;
use tuned::addressing::Addressing;
use tuned::tuning::Tuning;
use usage::Usage;

/// Fails on a string value that EWVM cannot hold.
pub fn emit(program: &Program, source: &Source, wanted: Wanted) -> Result<Emitted, Vec<Report>> {
    let usage = &Usage::of(program);
    let trees = &Trees::of(program, usage);
    let addressing = program.notes.as_ref().map(|notes| Addressing::of(program, notes, trees));
    let frames = Frames::of(program, usage, trees, addressing.as_ref());
    let tuning = program
        .notes
        .as_ref()
        .zip(addressing)
        .map(|(notes, it)| Tuning::new(program, notes, it, &frames));
    let mut generator = Generator {
        program,
        source,
        usage,
        trees,
        tuning: tuning.as_ref(),
        frames,
        pointer_cells: vec![(TOP_LEVEL, 0); tuning.as_ref().map_or(0, |it| it.pointers.len())],
        is_mentioned: vec![false; program.operands.count()],
        function_labels: function_labels(program),
        assembly: Assembly { out: Emitted::new(program, &wanted), ..Assembly::default() },
        wanted,
        current: TOP_LEVEL,
        body: &[],
        line: 0,
        names_line: false,
        proofs: Proofs::default(),
        steps: Vec::new(),
        depth: 0,
        traps: BTreeSet::new(),
        next_label: program.operands.labels,
        errors: Vec::new(),
    };
    let is_there = |&id: &FunctionId| id == TOP_LEVEL || !program.function(id).body.is_empty();
    (0..program.functions.len() as FunctionId)
        .filter(is_there)
        .for_each(|id| generator.function(id));
    let Generator { mut assembly, frames, traps, errors, function_labels, .. } = generator;
    if let Some(storage) = &mut assembly.out.storage {
        frames.describe(storage, function_labels);
    }
    for (line, trap, names_line) in traps {
        assembly.out.enter_line(line);
        assembly.out.text += &format!("\n{}:\n", trap.label(line, names_line));
        let place = if names_line { format!("line {line}: ") } else { String::new() };
        assembly.with("err", &format!("\"{place}{}\"", trap.message()));
    }
    assembly.append_routines(usage, &frames);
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

impl Generator<'_, '_> {
    fn function(&mut self, id: FunctionId) {
        let body = &self.program.function(id).body;
        (self.current, self.body) = (id, body);
        let start = self.assembly.out.text.len() + usize::from(id != TOP_LEVEL);
        if id != TOP_LEVEL {
            self.assembly.out.text.extend(["\n", &self.function_labels[id as usize], ":\n"]);
            self.enter_line(body[0].line);
        }
        if let Some(tuning) = self.tuning {
            self.tuned_function(tuning);
        } else {
            self.open_frame();
            if id == TOP_LEVEL {
                self.assembly.plain("start");
            }
            self.statements();
        }
        if id == TOP_LEVEL && self.needs_stop() {
            self.assembly.plain("stop");
        }
        self.assembly.out.note_function(start, id);
    }

    /// Optimised code ends by running out, if it has an instruction and nothing comes after it.
    fn needs_stop(&self) -> bool {
        let body = &self.program.function(TOP_LEVEL).body;
        let Some(_) = self.tuning else {
            return body.last().is_none_or(|last| last.op.falls_through());
        };
        let is_followed = !self.traps.is_empty() || !self.assembly.routines.is_empty();
        let last = body.iter().rfind(|it| !matches!(it.op, Op::Define { .. } | Op::Declare { .. }));
        last.is_none_or(|last| is_followed && last.op.falls_through())
    }

    fn statements(&mut self) {
        let body = self.body;
        let is_stale =
            survey::stale_declarations(self.program, self.usage, body, &mut self.is_mentioned);
        for (index, &Instruction { op, line, .. }) in self.trees.roots(self.program, self.current) {
            let is_silent = match op {
                Op::Declare { sizes, .. } if self.program.operands.list(sizes).is_empty() => {
                    !is_stale[index]
                }
                Op::Define { .. } | Op::FromParams(_) => true,
                _ => false,
            };
            if let Op::Label(label) = op {
                let start = self.enter_instruction(index);
                self.assembly.label(label);
                self.assembly.out.note_instruction(start, self.current, index);
            } else if !is_silent {
                if self.tuning.is_none() {
                    self.enter_line(line);
                }
                self.tree(index);
            }
        }
    }
}
