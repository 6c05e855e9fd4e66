//! Checks that a program is well formed, whatever made it. The back ends rely on this:
//!
//! - Each name is declared in the function that uses it or in one around it, and each temporary is
//!   assigned, and used, in one function.
//! - Each jump has its label in the same function.
//! - Each call has its arguments, and as many `param`s wait on every path to a label.
//! - Operands have the types that their instruction needs (`typing`).

mod typing;

use super::types::{MAX_CELLS, Type};
use super::{Addr, Flaw, FunctionId, Instruction, Label, Op, Operand, Printer, Program, TOP_LEVEL};
use crate::text::words;

type Verdict<T = ()> = Result<T, Complaint>;

/// One word wide, so that a verdict comes back in registers.
#[expect(clippy::box_collection)]
struct Complaint(Box<String>);

impl<T: Into<String>> From<T> for Complaint {
    #[cold]
    fn from(text: T) -> Complaint {
        Complaint(Box::new(text.into()))
    }
}

pub fn verify(program: &Program) -> Result<(), Flaw> {
    let mut verifier = Verifier {
        program,
        last_nested: last_nested(program),
        labels: vec![None; program.operands.labels as usize],
        current: TOP_LEVEL,
        arguments: Vec::new(),
        jumps: Vec::new(),
    };
    (0..program.functions.len() as FunctionId).try_for_each(|id| verifier.function(id))
}

struct Verifier<'a> {
    program: &'a Program,
    /// For each function, the last one inside it at any depth, or itself.
    last_nested: Vec<FunctionId>,
    /// For each label that was seen, its function and how many arguments wait there.
    labels: Vec<Option<(FunctionId, u32)>>,
    current: FunctionId,
    /// The `param`s that no call has taken yet.
    arguments: Vec<Addr>,
    /// Those of the current function: each with its index, and how many arguments wait at it.
    jumps: Vec<(u32, Label, u32)>,
}

fn last_nested(program: &Program) -> Vec<FunctionId> {
    let mut last: Vec<FunctionId> = (0..program.functions.len() as FunctionId).collect();
    for (id, function) in program.functions.iter().enumerate().rev() {
        last[function.parent as usize] = last[function.parent as usize].max(last[id]);
    }
    last
}

impl Verifier<'_> {
    fn function(&mut self, id: FunctionId) -> Result<(), Flaw> {
        self.current = id;
        let function = self.program.function(id);
        let parameters = if id == TOP_LEVEL { 0 } else { function.parameters().count() };
        let mut cells = 0;
        self.jumps.clear();
        for (index, at) in function.body.iter().enumerate() {
            let verdict = at.op.by_kind(
                #[inline(always)]
                |op| {
                    if let Some(variable) = op.declared() {
                        let operands = &self.program.operands;
                        cells += u64::from(operands.types.width(operands.ty(variable)));
                        if matches!(op, Op::FromParams(_)) && index >= parameters {
                            return Err("`from_params` must come first in a function".into());
                        }
                        if cells > MAX_CELLS {
                            let why = format!(
                                "the variables of one function can take at most {MAX_CELLS} cells"
                            );
                            return Err(why.into());
                        }
                    }
                    if let Some(target) = op.target() {
                        self.jumps.push((index as u32, target, self.arguments.len() as u32));
                    }
                    self.instruction(op)
                },
            );
            verdict.map_err(|message| self.flaw(*at, &message.0))?;
        }
        if !self.arguments.is_empty()
            && let Some(&at) = function.body.iter().rfind(|at| matches!(at.op, Op::Param(_)))
        {
            return Err(self.flaw(at, "there are more `param`s than the calls take"));
        }
        self.jumps.iter().try_for_each(|&(index, target, waiting)| {
            let at = function.body[index as usize];
            match self.labels[target.0 as usize] {
                Some(found) if found == (id, waiting) => Ok(()),
                Some((owner, _)) if owner == id => {
                    Err(self.flaw(at, "it jumps between a `param` and its call"))
                }
                _ => {
                    Err(self.flaw(at, "its label is not in the same function, or is never placed"))
                }
            }
        })
    }

    fn flaw(&self, at: Instruction, why: &str) -> Flaw {
        let mut shown = String::new();
        Printer::plain(&self.program.operands).instruction(&mut shown, at.op);
        Flaw { at, message: format!("in {}, {why}", words::quoted(&shown)) }
    }

    #[inline(always)]
    fn instruction(&mut self, op: Op) -> Verdict {
        let mut verdict = op.output().map_or(Ok(()), |to| self.in_reach(to));
        op.inputs(
            &self.program.operands,
            #[inline(always)]
            |input| {
                if verdict.is_ok() {
                    verdict = self.in_reach(input);
                }
            },
        );
        verdict?;
        self.check_types(op)?;
        match op {
            Op::Label(label) if self.labels[label.0 as usize].is_some() => {
                return Err("the label is placed twice".into());
            }
            Op::Label(label) => {
                self.labels[label.0 as usize] = Some((self.current, self.arguments.len() as u32))
            }
            Op::Param(argument) => self.arguments.push(argument),
            Op::Call { function, count, .. } => self.call(op.output(), function, count as usize)?,
            Op::Return(_) if !self.arguments.is_empty() => {
                return Err("a `param` still waits for its call".into());
            }
            _ => {}
        }
        Ok(())
    }

    fn encloses_current(&self, outer: FunctionId) -> bool {
        (outer..=self.last_nested[outer as usize]).contains(&self.current)
    }

    #[inline(always)]
    fn in_reach(&self, addr: Addr) -> Verdict {
        let operands = &self.program.operands;
        let is_near =
            || matches!(self.program.owners.get(addr), Some(owner) if owner == self.current);
        if operands.is_constant(addr) || operands.is_name(addr) && is_near() {
            Ok(())
        } else {
            self.in_wider_reach(addr)
        }
    }

    fn in_wider_reach(&self, addr: Addr) -> Verdict {
        let why = match (self.program.operands.get(addr), self.program.owners.get(addr)) {
            (Operand::Temp(_), None) => "is never assigned",
            (Operand::Variable(_), None) => "has no `declare` or `from_params`",
            (Operand::Temp(_), Some(owner)) if owner != self.current => {
                "belongs to another function"
            }
            (Operand::Variable(_), Some(owner)) if !self.encloses_current(owner) => {
                "belongs to another function"
            }
            (Operand::Function(_) | Operand::Element(..), _) => "is not a value",
            _ => return Ok(()),
        };
        Err(format!("{} {why}", self.show(addr)).into())
    }

    fn call(&mut self, to: Option<Addr>, name: Addr, count: usize) -> Verdict {
        let callee = match (self.program.operands.get(name), self.program.owners.get(name)) {
            (Operand::Function(_), Some(id)) => self.program.function(id),
            _ => {
                return Err(format!(
                    "{} is not a function that `define` has given a body",
                    self.show(name)
                )
                .into());
            }
        };
        if !self.encloses_current(callee.parent) {
            return Err(format!("{} is inside another function", self.show(name)).into());
        }
        let wanted = callee.parameters().count();
        if count != wanted {
            return Err(format!(
                "{} takes {}",
                self.show(name),
                words::counted(wanted, "argument")
            )
            .into());
        }
        let first =
            self.arguments.len().checked_sub(count).ok_or("too few `param`s come before it")?;
        for (parameter, &argument) in callee.parameters().zip(&self.arguments[first..]) {
            self.expect(argument, self.scalar(parameter)?)?;
        }
        self.arguments.truncate(first);
        to.map_or(Ok(()), |to| self.assign(to, callee.result.unwrap_or(Type::INT)))
    }

    fn show(&self, addr: Addr) -> String {
        let mut shown = String::new();
        Printer::plain(&self.program.operands).operand(&mut shown, addr);
        words::quoted(&shown)
    }
}
