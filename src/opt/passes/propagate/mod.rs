//! Propagates constants, copies and ranges, and reuses what was computed before.
//!
//! It visits each block once, in reverse postorder. At a loop's header it forgets what the loop can
//! change, but for the bounds of counters. With what it knows it folds operations and tests, removes
//! checks that must pass, sends jumps past tests whose outcome is known, and proves what cannot fail.
//!
//! An instruction may only be made to read a name that has the wanted value on every path to it. Such a
//! name comes from `name_with`, or is the source of a copy in `replacement`, and from nowhere else.

mod exits;
mod fold;
mod numbering;
mod state;
mod steps;

use crate::ir::types::Type;
use crate::ir::{Addr, Operand, Operands, Program};
use crate::opt::Context;
use crate::opt::analysis::census::Census;
use crate::opt::analysis::facts::{Classes, ESCAPED, Facts};
use crate::opt::analysis::loops::Loops;
use crate::opt::analysis::range::Range;
use crate::opt::analysis::writes::Writes;
use crate::opt::audit::{Assumption, Assumptions};
use crate::opt::graph::{BlockId, ENTRY, Graph};
use state::{Binding, Holder, Key, Shape, State, Value, Values};

/// With more blocks than this waiting for their turn, the next ones start with nothing known.
const MAX_WAITING: usize = 4096;

struct Propagation<'a> {
    program: &'a mut Program,
    facts: &'a Facts,
    census: &'a Census,
    loops: &'a Loops,
    writes: Writes,
    strays: &'a mut bool,
    assumptions: &'a mut Option<Assumptions>,
    /// That of the current step or exit.
    origin: u32,
    /// No later pass needs the tests of loops in their first form.
    is_last: bool,
    values: Values,
    state: State,
    block: BlockId,
    /// By name: for a temporary that is assigned once, its binding wherever it is read. It says nothing
    /// of any other place, where that assignment may not have run, or have run in an earlier round.
    fixed: Vec<Option<Binding>>,
    /// By name: the instructions that a stack machine takes to push it.
    costs: Vec<u8>,
    /// By block: what is known on the edges to it that have been found possible.
    waiting: Vec<Option<State>>,
    /// Those that are done with, whose memory is used again.
    spare: Vec<State>,
    waiting_count: usize,
    /// Room for the operands of one instruction.
    inputs: Vec<Addr>,
}

pub fn propagate(graph: &mut Graph, context: &mut Context) {
    run(graph, context, false);
}

pub fn propagate_last(graph: &mut Graph, context: &mut Context) {
    run(graph, context, true);
}

fn run(graph: &mut Graph, context: &mut Context, is_last: bool) {
    let Context { program, facts, census, strays, assumptions, .. } = context;
    let loops = &Loops::of(graph);
    let writes = Writes::of(graph, loops, program, facts, census);
    let mut pass = Propagation {
        writes,
        program,
        facts,
        census,
        loops,
        strays,
        assumptions,
        origin: 0,
        is_last,
        values: Values::new(census.names.len()),
        state: State::default(),
        block: ENTRY,
        fixed: census.table(None),
        costs: census.table(1),
        waiting: vec![None; graph.blocks.len()],
        waiting_count: 0,
        spare: Vec::new(),
        inputs: Vec::new(),
    };
    pass.arrive(ENTRY);
    for &block in &loops.order {
        let arrived = pass.waiting[block].take().inspect(|_| pass.waiting_count -= 1);
        pass.block = block;
        match (arrived, loops.headed_by(block)) {
            (_, Some(id)) if loops.all[id].is_irreducible => pass.state = State::default(),
            (None, _) => continue,
            (Some(state), header) => {
                pass.replace_state(state);
                header.inspect(|&id| pass.enter_loop(graph, id));
            }
        }
        graph.blocks[block].code.retain_mut(|step| pass.step(step));
        pass.exit(graph);
    }
}

impl Propagation<'_> {
    fn operands(&self) -> &Operands {
        &self.program.operands
    }

    fn is_int(&self, addr: Addr) -> bool {
        self.operands().ty(addr).stored() == Type::INT
    }

    fn copy_of_state(&mut self) -> State {
        let mut copy = self.spare.pop().unwrap_or_default();
        copy.set_to(&self.state);
        copy
    }

    fn replace_state(&mut self, state: State) {
        let old = std::mem::replace(&mut self.state, state);
        self.spare.extend((old.bindings.capacity() > 0).then_some(old));
    }

    /// Hands the state on to a block.
    fn arrive(&mut self, block: BlockId) {
        let state = std::mem::take(&mut self.state);
        let always = |name| self.facts.range(name, &self.program.operands);
        match &mut self.waiting[block] {
            Some(other) => {
                other.meet(&state, &mut self.values, always);
                self.spare.push(state);
            }
            free => {
                self.waiting_count += 1;
                let is_kept = self.waiting_count <= MAX_WAITING;
                *free = Some(if is_kept { state } else { State::default() });
            }
        }
    }

    /// The number of a temporary that is assigned once. That is then before each of its reads.
    #[inline(always)]
    fn fixed_temp(&self, addr: Addr) -> Option<usize> {
        let is_temp = self.operands().is_temp(addr) && self.facts.is_private(addr);
        is_temp
            .then(|| self.census.number(addr))?
            .filter(|&name| self.census.names[name].writes == 1)
    }

    /// For a name that the code reads here, or has read on every path to here.
    #[inline(always)]
    fn binding(&self, name: Addr) -> Option<Binding> {
        match self.fixed_temp(name) {
            Some(temp) => self.fixed[temp],
            None => self.state.binding(name),
        }
    }

    fn bind(&mut self, binding: Binding) {
        match self.fixed_temp(binding.name) {
            Some(temp) => self.fixed[temp] = Some(binding),
            None => self.state.bind(binding),
        }
    }

    /// What an operand holds now. For an array or a record, a version of its contents.
    fn value(&mut self, addr: Addr) -> Value {
        if !self.operands().is_name(addr) {
            return self.values.find(Key::Operand(addr)).unwrap_or_else(|| self.new_constant(addr));
        }
        let known = match self.fixed_temp(addr) {
            Some(temp) => self.fixed[temp],
            None => self.state.binding(addr).inspect(|&binding| self.state.refresh(binding)),
        };
        known.map(|binding| binding.value).unwrap_or_else(|| {
            let value = self.values.add(self.facts.range(addr, self.operands()), Shape::Other);
            self.bind(Binding { name: addr, value, source: Addr::NULL });
            value
        })
    }

    fn new_constant(&mut self, addr: Addr) -> Value {
        let is_plain = match self.operands().get(addr) {
            Operand::String(text) => fold::is_plain_text(self.operands().text(text)),
            _ => true,
        };
        let shape = if is_plain { Shape::Constant(addr) } else { Shape::Other };
        self.values.find_or_add(Key::Operand(addr), self.facts.range(addr, self.operands()), shape)
    }

    /// A name of that type that has the value here, and that the code may start to read.
    fn name_with(
        &self,
        value: Value,
        ty: Type,
        is_wanted: impl Fn(&Holder) -> bool,
    ) -> Option<Addr> {
        self.state.names_with(value, is_wanted).find(|&name| {
            // Other functions drop their assignments to a variable that the facts say is never read.
            self.operands().ty(name).stored() == ty
                && (self.facts.is_private(name) || self.facts.may_be_read(name))
        })
    }

    fn range(&self, addr: Addr) -> Range {
        let is_scalar_name = self.operands().is_name(addr) && !self.operands().is_flat(addr);
        let binding = if is_scalar_name { self.binding(addr) } else { None };
        binding.map_or_else(
            || self.facts.range(addr, self.operands()),
            |binding| self.state.range(binding.value, &self.values),
        )
    }

    fn narrow(&mut self, addr: Addr, range: Range) {
        if self.operands().is_name(addr) {
            let value = self.value(addr);
            self.state.narrow(value, range, &mut self.values);
        }
    }

    /// Tells the checker of a conclusion from ranges, which it cannot draw itself.
    fn declare(&mut self, assumption: Assumption) {
        self.assumptions.iter_mut().for_each(|all| all.push((self.origin, assumption)));
    }

    /// The constant that it is, as an operand of that type. `name` holds it, unless it is a result.
    fn constant(&mut self, value: Value, ty: Type, name: Option<Addr>) -> Option<Addr> {
        match self.values.shape(value) {
            Shape::Constant(constant) => Some(constant),
            _ if ty.stored() != Type::INT => None,
            _ => {
                let number = self.state.range(value, &self.values).constant()?;
                let value = self.program.operands.int(number);
                self.declare(
                    name.map_or(Assumption::Outcome, |name| Assumption::Constant { name, value }),
                );
                Some(value)
            }
        }
    }

    /// What best stands for a scalar that is read: a constant, what it is a copy of, or itself.
    fn replacement(&mut self, addr: Addr, may_be_constant: bool) -> Addr {
        if !self.operands().is_name(addr) || self.operands().is_flat(addr) {
            return addr;
        }
        let value = self.value(addr);
        let ty = self.operands().ty(addr);
        let constant = may_be_constant.then(|| self.constant(value, ty, Some(addr))).flatten();
        let source = self.binding(addr).map(|binding| binding.source);
        // The copy has read its source on every path to here.
        let is_intact = |&source: &Addr| self.binding(source).is_some_and(|now| now.value == value);
        constant.or(source.filter(|&it| it != Addr::NULL).filter(is_intact)).unwrap_or(addr)
    }

    fn forget(&mut self, classes: Classes) {
        if classes != 0 {
            self.state.bindings.retain(|binding| self.facts.class(binding.name) & classes == 0);
            self.state.memory = self.state.memory.filter(|_| classes & ESCAPED == 0);
        }
    }
}
