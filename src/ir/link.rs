//! Makes a program of functions: finds who owns each name, and what each function returns.

use super::types::Type;
use super::{Addr, Flaw, Function, FunctionId, Instruction, Op, Operand, Operands, Program};

pub fn link(operands: Operands, functions: Vec<Function>, checks: bool) -> Result<Program, Flaw> {
    let owners = vec![None; operands.count()];
    let mut program = Program { operands, functions, checks, owners, notes: None };
    program.find_owners()?;
    program.settle_results();
    program.spell_out_zeros();
    program.cover_operands();
    Ok(program)
}

impl Program {
    fn find_owners(&mut self) -> Result<(), Flaw> {
        for (id, function) in (0..).zip(&self.functions) {
            for &at in &function.body {
                let (name, owner) = match (at.op, at.op.declared()) {
                    (Op::Define { function, .. }, _) => (self.function(function).name, function),
                    (_, Some(variable)) => (variable, id),
                    _ => {
                        let temp = at.op.output().filter(|&to| self.operands.is_temp(to));
                        temp.inspect(|temp| _ = self.owners[temp.index()].get_or_insert(id));
                        continue;
                    }
                };
                let message = match (self.operands.get(name), at.op) {
                    (Operand::Function(_), Op::Define { .. })
                    | (Operand::Variable(_), Op::Declare { .. } | Op::FromParams(_)) => {
                        if self.owners[name.index()].replace(owner).is_none() {
                            continue;
                        }
                        format!("`{}` is declared twice", self.operands.text_of(name))
                    }
                    (_, Op::Define { .. }) => "`define` needs an address from `newfunction`".into(),
                    _ => "only an address from `newvariable` can be declared".into(),
                };
                return Err(Flaw { at, message });
            }
        }
        Ok(())
    }

    fn settle_results(&mut self) {
        let all = self.functions.iter().flat_map(|function| &function.body);
        let definitions: Vec<Instruction> =
            all.filter(|at| matches!(at.op, Op::Define { .. })).copied().collect();
        for definition in definitions {
            let Op::Define { function, .. } = definition.op else { continue };
            let function = &mut self.functions[function as usize];
            function.result = function.body.iter().find_map(|instruction| match instruction.op {
                Op::Return(Some(Addr::NULL)) => Some(Type::ADDRESS),
                Op::Return(Some(value)) => Some(self.operands.ty(value).stored()),
                _ => None,
            });
            if function.body.last().is_none_or(|last| last.op.falls_through()) {
                function.body.push(Instruction { op: Op::Return(None), ..definition });
            }
        }
    }

    /// A listing has no types for results, so the only zero that it can leave unsaid is the int.
    fn spell_out_zeros(&mut self) {
        for id in 0..self.functions.len() {
            let body = std::mem::take(&mut self.functions[id].body);
            let needs_zero = |instruction: &Instruction| {
                self.unsaid_zero(instruction.op, id as FunctionId).is_some()
            };
            self.functions[id].body = if body.iter().any(needs_zero) {
                self.with_zeros(body, id as FunctionId)
            } else {
                body
            };
        }
    }

    fn unsaid_zero(&self, op: Op, within: FunctionId) -> Option<Type> {
        let ty = match op {
            Op::Return(None) => self.function(within).result?,
            Op::Call { function, .. } if self.function(self.owner(function)).result.is_none() => {
                self.operands.ty(op.output()?)
            }
            _ => return None,
        };
        (ty.stored() != Type::INT).then_some(ty)
    }

    fn with_zeros(&mut self, body: Vec<Instruction>, within: FunctionId) -> Vec<Instruction> {
        let mut spelt = Vec::with_capacity(body.len());
        for instruction in body {
            let zero = self.unsaid_zero(instruction.op, within).map(|ty| self.operands.zero(ty));
            let at = |op| Instruction { op, ..instruction };
            match (instruction.op, zero) {
                (_, None) => spelt.push(instruction),
                (Op::Call { to, function, count }, Some(from)) => {
                    spelt.extend(
                        [Op::Call { to: Addr::NULL, function, count }, Op::Copy { to, from }]
                            .map(at),
                    );
                }
                (_, zero) => spelt.push(at(Op::Return(zero))),
            }
        }
        spelt
    }
}
