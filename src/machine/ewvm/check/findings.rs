//! The warnings that come from the states.

use std::collections::BTreeMap;

use super::super::Code;
use super::super::instruction::Instruction;
use super::super::signature::Kinds;
use super::state::{Fact, Leftover, State};
use super::warning;
use crate::machine::MAX_REPORTS;
use crate::text::{Report, Span, words};

/// How far past a label an `err` is looked for.
const ERROR_REACH: usize = 64;

/// A state, and the instruction by which the first path came to it.
pub struct Arrival {
    pub state: State,
    pub from: Option<usize>,
}

pub struct Findings<'a> {
    code: &'a Code,
    text: &'a str,
    /// By instruction.
    reports: BTreeMap<usize, Report>,
    /// By call. Any other fault of the stack can cause these, so they only stand without one.
    leftovers: BTreeMap<usize, Report>,
    /// Whether the first global is one empty string throughout, and so can be told by `equal`.
    has_sentinel: bool,
}

fn values(count: i64) -> String {
    words::counted(count.max(0) as usize, "value")
}

impl<'a> Findings<'a> {
    pub fn new(code: &'a Code, text: &'a str) -> Self {
        let has_sentinel = matches!(code.instructions[..], [Instruction::PushS(text), ..] if code.strings[text as usize].is_empty())
            && !code.instructions.iter().any(|other| matches!(other, Instruction::StoreG(0)));
        Findings { code, text, reports: BTreeMap::new(), leftovers: BTreeMap::new(), has_sentinel }
    }

    pub fn finish(self, clashes: BTreeMap<usize, Report>) -> Vec<Report> {
        let mut all = Vec::from_iter(self.reports.into_values().chain(clashes.into_values()));
        if all.is_empty() {
            all.extend(self.leftovers.into_values());
        }
        all
    }

    fn span(&self, index: usize) -> Span {
        self.code.spans[index]
    }

    /// The last label of an instruction.
    fn label(&self, index: usize) -> Option<Span> {
        let labels = &self.code.labels;
        let &(span, target) =
            labels[..labels.partition_point(|&(_, to)| to as usize <= index)].last()?;
        (target as usize == index).then_some(span)
    }

    fn add(&mut self, index: usize, report: Option<Report>) {
        if let Some(report) = report.filter(|_| self.reports.len() < MAX_REPORTS) {
            self.reports.entry(index).or_insert(report);
        }
    }

    /// `state` is the one before the instruction.
    pub fn examine(
        &mut self,
        state: &State,
        instruction: Instruction,
        index: usize,
        is_top_level: bool,
    ) {
        let report = match instruction {
            Instruction::Stop => {
                let left = state
                    .leftover
                    .filter(|left| is_top_level && state.is_exact() && !left.is_harmless());
                return self
                    .leftovers
                    .extend(left.map(|left| (left.call as usize, self.unpopped(left))));
            }
            Instruction::Return if is_top_level => {
                let report =
                    warning(self.span(index), "this `return` can be reached with no call open");
                Some(report.help(
                    "a `stop` or a `jump` keeps the main program from running into a function",
                ))
            }
            Instruction::PushG(cell) if is_top_level => {
                self.past_the_top(state, cell, index, "stack")
            }
            Instruction::PushL(offset) => {
                self.past_the_top(state, state.fp + offset, index, "frame")
            }
            _ => self
                .underflow(state, instruction, index, is_top_level)
                .or_else(|| self.wrong_kind(state, instruction, index))
                .or_else(|| self.misused_string(state, instruction, index)),
        };
        self.add(index, report);
    }

    /// `state` has the arguments on top.
    pub fn examine_call(&mut self, state: &State, returned: &State, entry: u32, index: usize) {
        let (wanted, depth) = (returned.effects.arguments, state.depth());
        let name = self.label(entry as usize).filter(|_| state.is_exact() && wanted > depth);
        let report = name.map(|name| {
            let (quoted, wanted) = (words::quoted(&self.text[name.range()]), values(wanted));
            let message = format!(
                "{quoted} uses {wanted} under its frame, but its caller has pushed {depth}"
            );
            let help = "the arguments, and any cell for the result, are pushed before `pusha`";
            warning(self.span(index), message).note(name, "defined here").help(help)
        });
        self.add(index, report);
    }

    fn unpopped(&self, Leftover { call, start, end, .. }: Leftover) -> Report {
        let message =
            format!("this call leaves {} on the stack that nothing pops", values(end - start));
        warning(self.span(call as usize), message)
            .help("`return` pops nothing: a function pops its locals, and its caller the arguments")
    }

    fn past_the_top(&self, state: &State, cell: i64, index: usize, of: &str) -> Option<Report> {
        let held = if of == "frame" { state.depth() } else { state.height };
        let is_sure = state.is_exact() && !state.effects.writes_anywhere;
        (is_sure && cell >= state.height).then(|| {
            let message =
                format!("this reads past the top of the {of}, which has {}", values(held));
            warning(self.span(index), message)
                .help("`pushn` makes room for variables, which are counted from 0")
        })
    }

    fn underflow(
        &self,
        state: &State,
        instruction: Instruction,
        index: usize,
        is_top_level: bool,
    ) -> Option<Report> {
        let count = |instruction| match instruction {
            Instruction::Pop(count) | Instruction::Dup(count) | Instruction::Copy(count) => count,
            other => other.signature().takes.len() as i64,
        };
        let needed = count(instruction) + state.with_count(instruction).map_or(0, count);
        (state.is_exact() && needed > state.depth()).then(|| {
            let (name, needed, held) = (instruction.name(), values(needed), values(state.depth()));
            let message =
                format!("the stack underflows: `{name}` needs {needed}, and the frame has {held}");
            let help = Instruction::rule_of_frames(is_top_level, state.fp);
            Report { help: help.map(Into::into), ..warning(self.span(index), message) }
        })
    }

    fn wrong_kind(&self, state: &State, instruction: Instruction, index: usize) -> Option<Report> {
        let takes = instruction.signature().takes;
        let operands = (0..takes.len() as i64).rev().map(|below| state.peek(below));
        let (wanted, found) = takes.iter().zip(operands).find_map(|(&wanted, found)| {
            let is_wrong = |found: &Fact| {
                !found.kinds.overlaps(wanted) && !self.is_null(instruction, wanted, found)
            };
            Some((wanted, found.filter(is_wrong)?))
        })?;
        let (name, kind) = (instruction.name(), found.kinds.name());
        let report =
            warning(self.span(index), format!("`{name}` needs {}, but gets {kind}", wanted.name()))
                .note(self.span(found.origin as usize), "it comes from here");
        Some(Report { help: instruction.remedy(wanted, found.kinds).map(Into::into), ..report })
    }

    /// Zero serves as the null address, which a test may guard. But indexing a variable that was
    /// never set is most likely meant for an array that starts at that variable.
    fn is_null(&self, instruction: Instruction, wanted: Kinds, found: &Fact) -> bool {
        let is_unset =
            matches!(self.code.instructions[found.origin as usize], Instruction::PushN(_));
        let is_indexed = !matches!(instruction, Instruction::Load(_) | Instruction::Store(_));
        wanted == Kinds::ADDRESS && found.may_be_zero && !(is_unset && is_indexed)
    }

    fn misused_string(
        &self,
        state: &State,
        instruction: Instruction,
        index: usize,
    ) -> Option<Report> {
        let string = |below| state.peek(below).filter(|fact| fact.kinds == Kinds::STRING);
        let (message, help) = match instruction {
            Instruction::Jz(_) if string(0).is_some() => (
                "`jz` never jumps on a string",
                "`atoi` reads the number in it, and `strlen` gives its length",
            ),
            Instruction::Equal if self.is_sentinel_test(index) => return None,
            Instruction::Equal => {
                let is_number = |below| {
                    state.peek(below).is_some_and(|fact| fact.kinds.is_within(Kinds::NUMBER))
                };
                let by_address = (
                    "`equal` compares the addresses of strings, not their text",
                    "compare the codes that `charat` or `chrcode` gives",
                );
                match (string(1), string(0)) {
                    (Some(_), None) | (None, Some(_)) if is_number(0) || is_number(1) => (
                        "`equal` compares a string with a number, so it always gives 0",
                        "`atoi` reads the number in a string, and `chrcode` gives its first code",
                    ),
                    (Some(left), Some(right)) if left.origin != right.origin => by_address,
                    (Some(only), None) | (None, Some(only)) if only.is_fresh => by_address,
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(warning(self.span(index), message).help(help))
    }

    /// Whether an `equal` has the one empty string for an operand, pushed just before or next to that.
    fn is_sentinel_test(&self, index: usize) -> bool {
        let before = &self.code.instructions[index.saturating_sub(2)..index];
        self.has_sentinel && before.iter().any(|earlier| matches!(earlier, Instruction::PushG(0)))
    }

    /// For two paths that meet at a label, or else that return, the second with `surplus` more values.
    pub fn clash(
        &self,
        label: Option<usize>,
        [first, second]: [&Arrival; 2],
        surplus: i64,
    ) -> Option<Report> {
        let Some(at) = label else {
            let (own, other) = (values(second.state.height), values(first.state.height));
            let message =
                format!("this `return` leaves {own} on the stack, and another leaves {other}");
            let report =
                warning(self.span(second.from?), message).note(self.span(first.from?), "the other");
            return Some(self.with_cause(report, [first, second], surplus));
        };
        let mut ahead = self.code.instructions[at..].iter().take(ERROR_REACH);
        let end = ahead.find(|next| !next.is_regular() || matches!(next, Instruction::Jz(_)));
        if let Some(Instruction::Err(_)) = end {
            return None;
        }
        let (span, difference) = (self.label(at)?, values(surplus.abs()));
        let is_loop = second.from? >= at;
        let report = if is_loop {
            let (verb, place) = if surplus > 0 { ("leaves", "on") } else { ("takes", "off") };
            warning(span, format!("each turn of this loop {verb} {difference} {place} the stack"))
                .note(self.span(second.from?), "the turn ends here")
        } else {
            let report = warning(
                span,
                format!("the stack differs by {difference} between two paths to this label"),
            );
            [first, second].into_iter().fold(report, |report, Arrival { state, from }| match from {
                Some(from) => report.note(
                    self.span(*from),
                    format!("this way, the frame has {}", values(state.depth())),
                ),
                None => report,
            })
        };
        Some(if is_loop && surplus < 0 {
            report
        } else {
            self.with_cause(report, [first, second], surplus)
        })
    }

    /// Points at what left the top value of the higher stack.
    fn with_cause(&self, report: Report, [first, second]: [&Arrival; 2], surplus: i64) -> Report {
        let (lower, higher) = if surplus > 0 { (first, second) } else { (second, first) };
        match (
            higher.state.leftover.filter(|left| left.end > lower.state.height),
            higher.state.peek(0),
        ) {
            (Some(left), _) => {
                let Report { span, message, help, .. } = self.unpopped(left);
                Report { help, ..report.note(span, message) }
            }
            (None, Some(top)) if top.is_fresh => {
                report.note(self.span(top.origin as usize), "this value is still there")
            }
            _ => report,
        }
    }
}
