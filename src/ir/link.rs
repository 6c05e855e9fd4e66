//! Makes a program of functions: finds who owns each name, and what each function returns.

use super::types::Type;
use super::{
    Addr, Flaw, Function, FunctionId, Instruction, Op, Operand, Operands, Owners, Program,
};

pub fn link(operands: Operands, functions: Vec<Function>, checks: bool) -> Result<Program, Flaw> {
    let owners = Owners(vec![0; operands.count()]);
    let mut program = Program { operands, functions, checks, owners, notes: None };
    let mut found = Found::default();
    (0..program.functions.len()).try_for_each(|id| program.scan(id, &mut found))?;
    for definition in found.definitions {
        let Op::Define { function, .. } = definition.op else { continue };
        let body = &mut program.functions[function as usize].body;
        if body.last().is_none_or(|last| last.op.falls_through()) {
            body.push(Instruction { op: Op::Return(None), ..definition });
        }
    }
    found.with_other_results.into_iter().for_each(|id| program.spell_out_zeros(id));
    program.cover_operands();
    Ok(program)
}

#[derive(Default)]
struct Found {
    definitions: Vec<Instruction>,
    /// The functions that give, or are given, a result that is not an int.
    with_other_results: Vec<usize>,
}

impl Program {
    fn scan(&mut self, id: usize, found: &mut Found) -> Result<(), Flaw> {
        let Program { operands, functions, owners, .. } = self;
        let (mut result, mut has_other_result) = (None, false);
        for &at in &functions[id].body {
            let (name, owner) = match at.op {
                Op::Define { function, .. } => {
                    found.definitions.push(at);
                    (functions[function as usize].name, function)
                }
                Op::Declare { variable, .. } | Op::FromParams(variable) => {
                    (variable, id as FunctionId)
                }
                Op::Return(Some(value)) if id > 0 => {
                    let ty = if value == Addr::NULL { Type::ADDRESS } else { operands.ty(value) };
                    result.get_or_insert(ty.stored());
                    continue;
                }
                op => {
                    let Some(to) = op.output() else { continue };
                    has_other_result |=
                        matches!(op, Op::Call { .. }) && operands.ty(to).stored() != Type::INT;
                    if operands.is_temp(to) && owners.get(to).is_none() {
                        owners.set(to, id as FunctionId);
                    }
                    continue;
                }
            };
            let message = match (operands.get(name), at.op) {
                (Operand::Function(_), Op::Define { .. })
                | (Operand::Variable(_), Op::Declare { .. } | Op::FromParams(_)) => {
                    if owners.get(name).is_none() {
                        owners.set(name, owner);
                        continue;
                    }
                    format!("`{}` is declared twice", operands.text_of(name))
                }
                (_, Op::Define { .. }) => "`define` needs an address from `newfunction`".into(),
                _ => "only an address from `newvariable` can be declared".into(),
            };
            return Err(Flaw { at, message });
        }
        functions[id].result = result;
        if has_other_result || result.is_some_and(|ty| ty != Type::INT) {
            found.with_other_results.push(id);
        }
        Ok(())
    }

    /// A listing has no types for results, so the only zero that it can leave unsaid is the int.
    fn spell_out_zeros(&mut self, id: usize) {
        let needs_zero = |it: &Instruction| self.unsaid_zero(it.op, id as FunctionId).is_some();
        if self.functions[id].body.iter().any(needs_zero) {
            let body = std::mem::take(&mut self.functions[id].body);
            self.functions[id].body = self.with_zeros(body, id as FunctionId);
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
