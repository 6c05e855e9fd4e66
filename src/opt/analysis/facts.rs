//! What is true of each name in the whole program: what can change it, and whether it is sound.

use rustc_hash::FxHashSet;

use super::range::Range;
use crate::ir::operator::Binary;
use crate::ir::types::Type;
use crate::ir::{Addr, FunctionId, Op, Operands, Program};
use crate::opt::graph::{Block, Exit, Graph};
use crate::opt::lists::Lists;

/// A set of classes of variables. Those that other functions use are dealt into 63 of them.
pub type Classes = u64;

/// The heap, and each variable whose address is taken.
pub const ESCAPED: Classes = 1;

#[derive(Default)]
pub struct Facts {
    /// By address.
    names: Vec<Name>,
    /// By function: what a call can change.
    writes: Vec<Classes>,
}

#[derive(Clone, Copy, Default)]
struct Name {
    /// One more than the number of its class's bit, or zero if only its function's own code reaches it.
    class: u8,
    is_read: bool,
    is_unsound: bool,
}

/// What an instruction changes.
pub struct Change {
    pub name: Option<Addr>,
    pub classes: Classes,
}

/// What one walk over all the code finds.
#[derive(Default)]
struct Gathered {
    /// How many variables have been dealt into classes.
    shared: u32,
    /// Each a callee and a caller.
    calls: Vec<(FunctionId, FunctionId)>,
    outer_writes: Vec<(FunctionId, Addr)>,
    sources: Vec<Addr>,
    /// Each from one address to another.
    flows: Vec<(u32, u32)>,
}

type Graphs<'a> = [(FunctionId, &'a Graph)];

impl Facts {
    /// `unassigned` are the temporaries that can be read before they are assigned. Nothing is
    /// assumed about them.
    pub fn of(program: &Program, graphs: &Graphs, unassigned: &FxHashSet<Addr>) -> Facts {
        let mut facts = Facts {
            names: vec![Name::default(); program.operands.count()],
            writes: vec![0; program.functions.len()],
        };
        unassigned.iter().for_each(|temp| facts.names[temp.index()].class = 1);
        let mut notes = Gathered { sources: vec![Addr::NULL], ..Gathered::default() };
        let mut parameters: Vec<&[Addr]> = vec![&[]; program.functions.len()];
        graphs.iter().for_each(|&(id, graph)| parameters[id as usize] = &graph.parameters);
        for &(id, graph) in graphs {
            // An address starts as null, and a record of several types can be read as the wrong one.
            let cell = |variable| program.operands.types.cell(program.operands.ty(variable));
            let variables = graph.variables.iter().map(|&(variable, _)| variable);
            notes
                .sources
                .extend(variables.filter(|&own| cell(own).is_none_or(|ty| ty == Type::ADDRESS)));
            for block in &graph.blocks {
                facts.note_reach(program, id, block, &mut notes);
                note_flows(program, id, block, &parameters, &mut notes);
            }
        }
        facts.find_writes(program, &notes);
        facts.find_unsound(notes);
        facts
    }

    fn note_reach(
        &mut self,
        program: &Program,
        id: FunctionId,
        block: &Block,
        notes: &mut Gathered,
    ) {
        let operands = &program.operands;
        let is_outer = |addr| operands.is_variable(addr) && program.owner(addr) != id;
        let mut mention = |names: &mut [Name], addr: Addr, is_read: bool| {
            let name = &mut names[addr.index()];
            name.is_read |= is_read;
            if name.class == 0 && is_outer(addr) {
                name.class = 2 + (notes.shared % (Classes::BITS - 1)) as u8;
                notes.shared += 1;
            }
        };
        for step in &block.code {
            let (stored, names) = (stored_variable(step.op, operands), &mut self.names);
            step.op.inputs(operands, |input| mention(names, input, Some(input) != stored));
            step.op.output().inspect(|&output| mention(names, output, false));
            // A call has its own copy of its function's variables.
            let written = step.op.output().or(stored).filter(|&name| is_outer(name));
            notes.outer_writes.extend(written.map(|name| (id, name)));
            match step.op {
                Op::AddressOf { variable, .. } => names[variable.index()].class = 1,
                Op::AddressOfElement { base, .. } if operands.is_flat(base) => {
                    names[base.index()].class = 1
                }
                Op::Call { function, .. } => notes.calls.push((program.owner(function), id)),
                op if stores_through_address(op, operands) => self.writes[id as usize] = ESCAPED,
                _ => {}
            }
        }
        block.exit.inputs(|input| mention(&mut self.names, input, true));
    }

    fn find_writes(&mut self, program: &Program, notes: &Gathered) {
        for &(id, name) in &notes.outer_writes {
            self.writes[id as usize] |= self.class(name);
        }
        let callers = Lists::of_pairs(program.functions.len(), &notes.calls);
        let mut waiting: Vec<usize> = (0..self.writes.len()).rev().collect();
        while let Some(callee) = waiting.pop() {
            for caller in callers.get(callee) {
                if self.writes[callee] & !self.writes[caller] != 0 {
                    self.writes[caller] |= self.writes[callee];
                    waiting.push(caller);
                }
            }
        }
    }

    /// Follows unsound values from where they are made.
    fn find_unsound(&mut self, Gathered { mut sources, flows, .. }: Gathered) {
        let escaped = (0..).map(Addr).zip(&self.names).filter(|(_, name)| name.class == 1);
        sources.extend(escaped.map(|(addr, _)| addr));
        let flows = Lists::of_pairs(self.names.len(), &flows);
        while let Some(addr) = sources.pop() {
            if !std::mem::replace(&mut self.names[addr.index()].is_unsound, true) {
                sources.extend(flows.slice(addr.index()).iter().copied().map(Addr));
            }
        }
    }

    /// Its class, or none if only its own function's instructions reach it.
    #[inline]
    pub fn class(&self, addr: Addr) -> Classes {
        match self.names.get(addr.index()).map_or(0, |name| name.class) {
            0 => 0,
            class => 1 << (class - 1),
        }
    }

    #[inline]
    pub fn is_private(&self, addr: Addr) -> bool {
        self.class(addr) == 0
    }

    /// For a variable that is not private.
    pub fn may_be_read(&self, addr: Addr) -> bool {
        self.class(addr) == ESCAPED || self.names[addr.index()].is_read
    }

    /// What it, each of its cells or its function's result can hold, anywhere in the program.
    #[inline]
    pub fn range(&self, addr: Addr, operands: &Operands) -> Range {
        match (operands.int_value(addr), self.names.get(addr.index())) {
            (Some(value), _) => Range::only(value),
            _ if is_literal(addr, operands) => Range::SOUND,
            (_, Some(Name { is_unsound: false, .. })) => Range::SOUND,
            _ => Range::UNKNOWN,
        }
    }

    #[inline]
    pub fn change(&self, op: Op, program: &Program) -> Change {
        let name = op.output().or_else(|| stored_variable(op, &program.operands));
        let through_address = match op {
            Op::Call { function, .. } => self.writes[program.owner(function) as usize],
            _ if stores_through_address(op, &program.operands) => ESCAPED,
            _ => 0,
        };
        Change {
            name,
            classes: through_address | name.map_or(0, |name| self.class(name) & ESCAPED),
        }
    }
}

/// Finds what makes unsound values, and the copies, cells, calls and returns that pass them on.
fn note_flows(
    program: &Program,
    id: FunctionId,
    block: &Block,
    parameters: &[&[Addr]],
    notes: &mut Gathered,
) {
    let (operands, Gathered { sources, flows, .. }) = (&program.operands, notes);
    let mut flow = |from: Addr, to: Addr| {
        if !is_literal(from, operands) {
            flows.push((from.0, to.0));
        }
    };
    for (index, step) in block.code.iter().enumerate() {
        match step.op {
            Op::Copy { to, from } => flow(from, to),
            Op::Load { to, base, .. } if operands.is_flat(base) => flow(base, to),
            Op::Store { base, from, .. } if operands.is_flat(base) => flow(from, base),
            Op::AddressOfElement { base, .. } if operands.is_flat(base) => {}
            Op::AddressOfElement { to, base, .. } => match operands.ty(base) {
                Type::ADDRESS => flow(base, to),
                _ => sources.push(to),
            },
            Op::Binary { to, operator, left, right } => {
                if matches!(operator, Binary::Quotient | Binary::Take) {
                    [left, right].into_iter().for_each(|input| flow(input, to));
                }
                sources.extend(makes_unsound(step.op, program).then_some(to));
            }
            Op::Call { to, function, count } => {
                let passed = &block.code[index - count as usize..index];
                let formals = parameters[program.owner(function) as usize];
                for (param, &formal) in passed.iter().zip(formals) {
                    param.op.inputs(operands, |argument| flow(argument, formal));
                }
                flow(function, to);
            }
            op => sources.extend(op.output().filter(|_| makes_unsound(op, program))),
        }
    }
    if let Exit::Leave(Op::Return(Some(value))) = block.exit {
        flow(value, program.function(id).name);
    }
}

fn stores_through_address(op: Op, operands: &Operands) -> bool {
    matches!(op, Op::Store { .. } | Op::ReadElement { .. } | Op::CopyCells { .. })
        && stored_variable(op, operands).is_none()
}

/// The array or record that it writes cells of by name.
#[inline]
pub fn stored_variable(op: Op, operands: &Operands) -> Option<Addr> {
    match op {
        Op::Store { base, .. }
        | Op::ReadElement { base, .. }
        | Op::Declare { variable: base, .. } => operands.is_flat(base).then_some(base),
        _ => None,
    }
}

/// Whether its result can be unsound though its operands are sound. A sound address is that of a
/// variable's cell.
fn makes_unsound(op: Op, program: &Program) -> bool {
    let operands = &program.operands;
    match op {
        Op::Binary { operator, left, right, .. } if operands.ty(left).stored() == Type::INT => {
            let [a, b] =
                [left, right].map(|x| operands.int_value(x).map_or(Range::SOUND, Range::only));
            !a.apply(operator, b, program.checks).is_sound()
        }
        Op::Binary { .. } | Op::Unary { .. } => false,
        Op::Check { .. } | Op::AddressOf { .. } | Op::Read { .. } => false,
        _ => true,
    }
}

/// Whether it is a constant that is sound wherever it goes, which `null` is not.
#[inline]
fn is_literal(addr: Addr, operands: &Operands) -> bool {
    operands.is_constant(addr) && addr != Addr::NULL
}
