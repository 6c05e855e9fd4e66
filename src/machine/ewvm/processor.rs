//! The state of a run, and the loop that drives it.

use super::Code;
use super::instruction::Instruction;
use super::memory::Memory;
use super::page::PageRun;
use super::route::Routes;
use super::stack::Stack;
use super::strings::Strings;
use super::trouble::{PAGE_LIMIT, Trouble};
use crate::machine::{Console, Fault, Limits, Warning, exactness};

/// How long routes go on before an interrupt is looked for.
const UNATTENDED_STEPS: u64 = 1 << 24;

pub struct Processor<'a> {
    pub(super) code: &'a Code,
    pub(super) limits: Limits,
    pub(super) memory: Memory,
    pub(super) strings: Strings,
    pub(super) routes: Routes,
    pub(super) next: usize,
    pub(super) calls: Vec<Call>,
    pub(super) executed: u64,
    /// The count of instructions at which EWVM's page would give up.
    pub(super) page_ends_at: u64,
    pub(super) warnings: Vec<Warning>,
    /// A bit for each `Hazard`.
    met: u16,
    /// While there is one, every instruction is a single step.
    pub(super) page_run: Option<PageRun>,
    /// Why the last instruction failed.
    pub(super) trouble: Option<Trouble>,
    /// Room to convert a string in.
    pub(super) scratch: (String, Vec<u16>),
}

#[derive(Clone, Copy)]
pub struct Call {
    /// The instruction after the `call`.
    pub after: u32,
    pub entry: u32,
    /// The caller's `Stack::frame`.
    pub frame: usize,
}

/// What a run warns about, once each.
#[derive(Clone, Copy)]
pub enum Hazard {
    PageLimit,
    CutString,
    WrappedQuotient,
    DecimalComma,
    Inexact,
    EmptyLine,
    LargeForm,
    LargeAnswer,
}

impl<'a> Processor<'a> {
    pub fn new(code: &'a Code, limits: Limits) -> Self {
        let routes = Routes::new(code);
        let stack = Stack::new(routes.room_for_constants());
        let refusals = code.form.refusals().map(|(offset, message, help)| {
            let at = code.spans.partition_point(|span| span.end as usize <= offset);
            Warning::new(message, help, at.min(code.spans.len().saturating_sub(1)), [].into_iter())
        });
        let warnings = Vec::from_iter(refusals);
        Processor {
            code,
            limits,
            memory: Memory::new(stack, (limits.memory_mib as usize).saturating_mul(1 << 20)),
            strings: Strings::new(&code.strings),
            routes,
            next: 0,
            calls: Vec::new(),
            executed: 0,
            page_ends_at: PAGE_LIMIT,
            page_run: (!code.form.is_too_large()).then(PageRun::default),
            warnings,
            met: 0,
            trouble: None,
            scratch: Default::default(),
        }
    }

    pub(super) fn run_until(&mut self, console: &mut Console, until: u64) -> Result<(), Fault> {
        loop {
            // The instruction that meets the page's limit has to be a single step.
            let unattended = match self.has_met(Hazard::PageLimit) {
                true => self.executed + UNATTENDED_STEPS,
                false => self.page_ends_at - 1,
            };
            if self.page_run.is_none() {
                self.hurry(until.min(unattended));
            }
            let Some(&instruction) = self.code.instructions.get(self.next) else { return Ok(()) };
            if self.executed >= until || console.holds_up(matches!(instruction, Instruction::Read))
            {
                return Ok(());
            }
            let before = (self.next, self.memory.stack.top);
            self.next += 1;
            if let Err(trouble) = self.count().and_then(|()| self.step(instruction, console)) {
                (self.next, self.memory.stack.top) = before;
                self.leave_page(before.0);
                let (fault, trouble) = trouble.worded(instruction, self.limits.memory_mib);
                self.trouble = trouble;
                return Err(fault);
            }
            if self.page_run.is_some() {
                self.follow_page(before.0, before.1 - self.memory.stack.floor);
            }
        }
    }

    #[inline]
    fn count(&mut self) -> Result<(), Trouble> {
        self.executed += 1;
        if self.executed != self.page_ends_at {
            return Ok(());
        }
        if self.limits.is_ewvm_page {
            return Err(Trouble::PageLimit);
        }
        let message = "EWVM's page would stop this run here, at 10,000 instructions without a read";
        self.warn(Hazard::PageLimit, || Some(message.into()));
        self.leave_page(self.next - 1);
        Ok(())
    }

    fn has_met(&self, hazard: Hazard) -> bool {
        self.met & 1 << hazard as u16 != 0
    }

    /// About the instruction that is being run. `find` says what has happened, if anything has.
    #[cold]
    pub(super) fn warn(&mut self, hazard: Hazard, find: impl FnOnce() -> Option<String>) {
        self.warn_at(self.next - 1, hazard, find)
    }

    pub(super) fn warn_at(
        &mut self,
        at: usize,
        hazard: Hazard,
        find: impl FnOnce() -> Option<String>,
    ) {
        let Some(message) = (!self.has_met(hazard)).then(find).flatten() else { return };
        self.met |= 1 << hazard as u16;
        let help = match hazard {
            Hazard::PageLimit => "`--stats` shows which lines execute the most instructions",
            Hazard::CutString => "a longer text can be written in parts",
            Hazard::DecimalComma => "`atof` reads only as far as the comma",
            Hazard::WrappedQuotient => "`fdiv` and then `ftoi` gives the whole quotient",
            Hazard::Inexact => exactness::HELP,
            Hazard::EmptyLine => "on the page, type a space instead",
            Hazard::LargeForm => "shorter code, or less output before this, would fit",
            Hazard::LargeAnswer => {
                "the page repeats the whole stack and every string made so far for each step, and all \
                 of that for each write: smaller arrays, fewer writes and `-O` all help"
            }
        };
        let callers = self.calls.iter().map(|call| call.after as usize);
        self.warnings.push(Warning::new(message, help, at, callers));
    }
}
