//! The commands that show the program and its state.

use super::{Answer, Debugger, commands};
use crate::api::listing::{StackCell, Visible};
use crate::machine::Code;
use crate::machine::showing::{Detail, Frame};
use crate::text::words;

/// Lines or instructions on each side of the current one.
const AROUND: usize = 5;
const STACK_CELLS: usize = 20;
/// In one answer.
const MOST_LINES: usize = 200;

pub fn lines_or(lines: impl Iterator<Item = String>, otherwise: &str) -> String {
    let mut lines = Vec::from_iter(lines.take(MOST_LINES + 1));
    lines.get_mut(MOST_LINES).into_iter().for_each(|last| *last = "...".into());
    if lines.is_empty() { otherwise.into() } else { lines.join("\n") }
}

impl Debugger<'_, '_> {
    fn frame(&self) -> Frame {
        self.machine.frame(self.level)
    }

    /// Where the program is: its line, and the instruction if that is asked for or says more.
    pub(super) fn show_place(&self, with_instruction: bool) -> String {
        let (at, loaded) = (self.frame().at, self.loaded);
        let line = loaded.line(at).filter(|_| loaded.is_translated());
        let of_source = line.map(|line| format!("{line:>5}  {}", loaded.line_text(line)));
        let of_listing =
            (with_instruction || line.is_none()).then(|| match loaded.is_translated() {
                true => format!("       next: {}", loaded.instruction_text(at)),
                false => {
                    format!("{:>5}  {}", loaded.in_listing(at).line(), loaded.instruction_text(at))
                }
            });
        words::separated(of_source.into_iter().chain(of_listing), "\n")
    }

    pub(super) fn select(&mut self, level: Option<usize>) -> Answer {
        let level =
            level.filter(|&level| level <= self.machine.depth() && self.machine.next().is_some());
        self.level = level.ok_or("there is no such call; `calls` lists them")?;
        Ok(self.describe_call(self.level))
    }

    fn describe_call(&self, level: usize) -> String {
        let Frame { at, entry, .. } = self.machine.frame(level);
        let name = entry.map_or("the top level", |entry| self.loaded.function_name(entry));
        let line = self
            .loaded
            .line(at)
            .map(|line| format!(", line {line}: {}", self.loaded.line_text(line)));
        format!("{} {level}  {name}{}", mark(level == self.level), line.unwrap_or_default())
    }

    pub(super) fn show_calls(&self) -> String {
        let lines =
            self.loaded.calls(&*self.machine, 0).into_iter().map(|calls| match calls.count {
                1 => self.describe_call(calls.level),
                count => format!("{}  ({count} times)", self.describe_call(calls.level)),
            });
        lines_or(lines, "")
    }

    fn variables(&self) -> Vec<Visible<'_>> {
        self.loaded.variables(&*self.machine, self.level)
    }

    fn show_variable(&self, Visible { variable, cell, .. }: &Visible, detail: Detail) -> String {
        format!(
            "{} = {}",
            variable.name,
            self.loaded.show(&*self.machine, *cell, variable.ty, detail)
        )
    }

    pub(super) fn show_variables(&self) -> String {
        if matches!(self.loaded.code, Code::Ewvm(_)) && !self.loaded.is_translated() {
            return self.show_unnamed_variables();
        }
        let variables = self.variables();
        let groups =
            variables.chunk_by(|one, other| one.function == other.function).flat_map(|group| {
                let heading = match group[0].function {
                    "" => "globals:".into(),
                    name => format!("in {name}:"),
                };
                let lines = group
                    .iter()
                    .map(|visible| format!("  {}", self.show_variable(visible, Detail::BRIEF)));
                std::iter::once(heading).chain(lines)
            });
        lines_or(groups, "There is no variable.")
    }

    /// A `.vm` file has only cells: those of the frame, and those that were there before `start`.
    fn show_unnamed_variables(&self) -> String {
        let (base, outermost) = (self.frame().base, self.machine.frame(self.machine.depth()).base);
        let top = self
            .level
            .checked_sub(1)
            .map_or(self.machine.height(), |inner| self.machine.frame(inner).base);
        let show = |register, from: i64, cell: i64| {
            format!("{register}[{}] = {}", cell - from, self.machine.show_cell(cell, Detail::BRIEF))
        };
        let register = if base == 0 { "gp" } else { "fp" };
        let locals = (base..top).map(|cell| show(register, base, cell));
        lines_or(
            locals.chain((0..outermost).map(|cell| show("gp", 0, cell))),
            "The stack is empty.",
        )
    }

    pub(super) fn print(&self, name: &str) -> Answer {
        if name.is_empty() {
            return Err("`print` needs a name; `variables` shows them all".into());
        }
        let offset =
            |register| name.strip_prefix(register)?.strip_suffix(']')?.trim().parse::<i32>().ok();
        let in_frame = offset("fp[").map(|offset| self.frame().base + i64::from(offset));
        if let Some(cell) = offset("gp[").map(i64::from).or(in_frame) {
            return Ok(format!("{name} = {}", self.machine.show_cell(cell, Detail::FULL)));
        }
        let variables = self.variables();
        let names = || variables.iter().map(|visible| visible.variable.name.as_str());
        let found = names()
            .position(|own| own == name)
            .or_else(|| names().position(|own| own.eq_ignore_ascii_case(name)));
        let first =
            &variables[found.ok_or_else(|| commands::unknown("variable", name, names()))?];
        // The blocks of one function can each have a variable of that name.
        let namesakes = variables.iter().filter(|other| {
            (other.function, &other.variable.name) == (first.function, &first.variable.name)
        });
        Ok(lines_or(namesakes.map(|visible| self.show_variable(visible, Detail::FULL)), ""))
    }

    /// From the top down.
    pub(super) fn show_stack(&self, count: Option<usize>) -> String {
        let cells = self.loaded.stack(&*self.machine, self.level, count.unwrap_or(STACK_CELLS));
        let lines = cells.iter().map(|StackCell { from_bottom, from_frame, value, name }| {
            let (global, local) = (format!("gp[{from_bottom}]"), format!("fp[{from_frame}]"));
            format!("{global:>9} {local:>8}  {value:<12}  {name}").trim_end().into()
        });
        let hidden = self.machine.height() as usize - cells.len();
        let rest = (hidden > 0).then(|| format!("and {} below", words::counted(hidden, "cell")));
        lines_or(lines.chain(rest), "The stack is empty.")
    }

    pub(super) fn show_heap(&self, block: Option<usize>) -> Answer {
        let blocks = match block {
            Some(block) => self.machine.show_blocks(block, 1, Detail { depth: 1, ..Detail::FULL }),
            None => {
                self.machine.show_blocks(0, MOST_LINES + 1, Detail { depth: 0, ..Detail::BRIEF })
            }
        };
        if let Some(block) =
            block.filter(|&block| blocks.first().is_none_or(|&(own, _)| own != block))
        {
            return Err(format!("the heap has no block {block}"));
        }
        let lines = blocks.into_iter().map(|(number, cells)| format!("#{number} {cells}"));
        Ok(lines_or(lines, "The heap is empty."))
    }

    pub(super) fn list(&self, line: Option<usize>) -> Answer {
        let current = self.loaded.line(self.frame().at).map(|line| line as usize);
        let middle = line.or(current).unwrap_or(1);
        let all = (1usize..).zip(self.loaded.written().text().lines());
        let near = all.skip(middle.saturating_sub(AROUND + 1)).take(2 * AROUND + 1);
        let lines = near.map(|(number, text)| {
            format!("{}{number:>4}  {}", mark(Some(number) == current), words::shortened(text, 200))
        });
        Some(lines_or(lines, ""))
            .filter(|text| !text.is_empty())
            .ok_or(format!("there is no line {middle}"))
    }

    pub(super) fn show_code(&self) -> String {
        let (at, loaded) = (self.frame().at, self.loaded);
        let near = (at.saturating_sub(AROUND)..loaded.code.spans().len()).take(2 * AROUND + 1);
        let lines = near.map(|index| {
            format!(
                "{}{:>4}  {}",
                mark(index == at),
                loaded.in_listing(index).line(),
                loaded.instruction_text(index)
            )
        });
        lines_or(lines, "There is no instruction.")
    }
}

fn mark(is_current: bool) -> char {
    if is_current { '>' } else { ' ' }
}
