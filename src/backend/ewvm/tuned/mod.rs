//! What the back end does differently for optimised code.
//!
//! Each function is translated into a list first, in which a scalar that no other function reaches
//! has no cell yet. The list is improved, the cells that are still needed are made, and it is written.

pub mod addressing;
mod audit;
mod cells;
pub mod code;
mod peephole;
mod schedule;
mod selection;
pub mod tuning;

use super::generator::Generator;
use super::survey;
use crate::backend::Wanted;
use crate::ir::types::Type;
use crate::ir::{Addr, TOP_LEVEL};
use code::{Argument, Code, Item};
use tuning::Tuning;

impl Generator<'_, '_> {
    pub(super) fn tuned_function(&mut self, tuning: &Tuning) {
        self.assembly.held =
            Some(Code::for_instructions(self.body.len(), tuning.sharing.is_some()));
        self.statements();
        let code = self.assembly.held.take().unwrap_or_default();
        let Some(sharing) = &tuning.sharing else {
            self.write_improved(tuning, code);
            return;
        };

        // The checker reads the text, so none of it is handed over yet.
        let wanted = std::mem::replace(&mut self.wanted, Wanted::Listing);
        let (start, fixed_cells) =
            (self.assembly.out.text.len(), self.frames.frame(self.current).end);
        let body_start = self.write_improved(tuning, code.clone());
        self.wanted = wanted;
        let (opening, body) = self.assembly.out.text[start..].split_at(body_start - start);
        let verdict = audit::same_order(self, &code, sharing)
            .and_then(|()| audit::same_indices(self, &tuning.addressing))
            .and_then(|()| audit::same_operands(self, tuning, &code, fixed_cells, [opening, body]));
        if let Err(fault) = verdict {
            panic!(
                "the back end left wrong code in `{}`: {fault}",
                self.function_labels[self.current as usize]
            );
        }
    }

    /// Gives where the text starts that follows the making of the frame.
    fn write_improved(&mut self, tuning: &Tuning, mut code: Code) -> usize {
        let (id, operands) = (self.current, &self.program.operands);
        let (items, usage) = (&mut code.items, self.usage);
        let note = |item: &Item| tuning.note(id, item.source as usize);
        let lifetimes = &tuning.notes.functions[id as usize].lifetimes;
        let lifetime =
            |cell| lifetimes.get(&cell).filter(|_| operands.ty(cell) != Type::STRING).cloned();
        let on_top = schedule::use_top_cell(items, |item| note(item).weight(), lifetime);
        schedule::keep_temporaries(items, usage, |cell| operands.is_temp(cell));
        peephole::shorten(
            items,
            |item| note(item).proofs.is_safe,
            |cell| usage.get(cell).reads > 0,
        );
        let in_loop = survey::in_loops(&self.program.function(id).body);
        cells::drop_zeros(items, |item| in_loop[item.source as usize]);

        let height = self.open_tuned_frame(tuning, items, on_top.first().copied());
        let body_start = self.assembly.out.text.len();
        self.write_items(tuning, &code, height);
        // A cell that several names share says nothing about any one of them.
        on_top
            .iter()
            .filter(|_| on_top.len() > 1)
            .for_each(|&cell| self.frames.set_offset(cell, None));
        body_start
    }

    /// Gives how many cells the frame has before the first item.
    fn open_tuned_frame(
        &mut self,
        tuning: &Tuning,
        items: &mut Vec<Item>,
        top: Option<Addr>,
    ) -> i64 {
        let (id, operands) = (self.current, &self.program.operands);
        let pointers = tuning.addressing.pointers[id as usize].iter();
        let pointers: Vec<_> =
            pointers.filter_map(|key| Some((*key, *tuning.pointers.get(key)?))).collect();
        let extra =
            pointers.len() as i64 + i64::from(id == TOP_LEVEL && self.usage.has_stand_ins());

        let after_kept =
            cells::keep_first_values(items, top, |cell| self.usage.get(cell).reads > 0);
        let mut remaining = cells::remaining(items);
        if let Some(top) = top.filter(|top| remaining.contains(top)) {
            remaining.retain(|&cell| cell != top);
            if after_kept == 0 && extra == 0 {
                remaining.push(top);
            } else {
                let source = items[after_kept.saturating_sub(1)].source;
                let first = [("pushi", Argument::Number(0)), (Code::KEEP, Argument::Cell(top))];
                items.splice(
                    after_kept..after_kept,
                    first.map(|(name, argument)| Item { name, argument, source }),
                );
            }
        }
        let lifetimes = &tuning.notes.functions[id as usize].lifetimes;
        for cell in remaining {
            let is_read_first = lifetimes.get(&cell).is_some_and(|life| life.start == 0);
            self.frames.append(id, cell, is_read_first && operands.is_variable(cell));
        }
        self.open_frame();
        let height = self.frames.frame(id).end + extra;
        for (cell, &((array, constant), pointer)) in
            (height - pointers.len() as i64..).zip(&pointers)
        {
            self.push_frame(array);
            self.advance(self.frames.offset(array) + constant);
            self.pointer_cells[pointer] = (id, cell);
        }
        height
    }

    fn write_items(&mut self, tuning: &Tuning, code: &Code, mut height: i64) {
        let id = self.current;
        let [push, store] = if id == TOP_LEVEL { ["pushg", "storeg"] } else { ["pushl", "storel"] };
        let mut items = code.items.iter().peekable();
        while let Some(item) = items.next() {
            let is_silent = matches!(item.name, Code::KEEP | Code::FETCH | Code::TAKE | Code::PUT);
            if !is_silent && item.name != Code::LABEL {
                let origin = tuning.note(id, item.source as usize).origin;
                self.enter_line(tuning.notes.origins[origin as usize].line);
            }
            let start = self.assembly.out.text.len();
            match (item.name, item.argument) {
                (Code::KEEP, Argument::Cell(cell)) => {
                    self.frames.set_offset(cell, Some(height - 1))
                }
                _ if is_silent => {}
                (Code::PUSH, Argument::Cell(cell)) => {
                    self.assembly.number(push, self.frames.offset(cell))
                }
                (Code::STORE, Argument::Cell(cell)) => {
                    self.assembly.number(store, self.frames.offset(cell))
                }
                (_, Argument::Pointer(pointer)) => {
                    let (owner, cell) = self.pointer_cells[pointer];
                    self.assembly.number(if owner == id { push } else { "pushg" }, cell);
                }
                (Code::LEAVE, Argument::Number(values)) => self.leave(values == 1, height - values),
                (Code::LABEL, Argument::Label(label)) => self.assembly.label(label),
                // `dup 2` asks for two values in the frame, though it repeats only one.
                ("dup", Argument::Number(1))
                    if height >= 2
                        && items
                            .next_if(|next| (next.name, next.argument) == ("dup", item.argument))
                            .is_some() =>
                {
                    height += 1;
                    self.assembly.single("dup 2");
                }
                (name, Argument::Label(label)) => self.assembly.jump(name, label),
                (name, Argument::Number(number)) => self.assembly.number(name, number),
                (name, Argument::Text(from, to)) => self.assembly.with(name, code.text(from, to)),
                (name, _) => self.assembly.single(name),
            }
            self.assembly.out.note_instruction(start, id, item.source as usize);
            height += item.growth();
        }
    }
}
