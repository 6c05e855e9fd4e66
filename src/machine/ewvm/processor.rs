//! The state of a run, and the loop that drives it.

use super::Code;
use super::memory::Memory;
use super::route::Routes;
use super::stack::Stack;
use super::strings::Strings;
use super::trouble::{PAGE_LIMIT, Trouble};
use crate::machine::{Console, Fault, Limits, Warning};

/// A run-time routine has no line of source, but one of this many callers has.
const CALLERS_KEPT: usize = 8;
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
    has_met: [bool; 4],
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
}

impl<'a> Processor<'a> {
    pub fn new(code: &'a Code, limits: Limits) -> Self {
        let routes = Routes::new(code);
        let stack = Stack::new(routes.room_for_constants());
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
            warnings: Vec::new(),
            has_met: [false; 4],
            trouble: None,
            scratch: Default::default(),
        }
    }

    pub(super) fn run_until(&mut self, console: &mut Console, until: u64) -> Result<(), Fault> {
        loop {
            // The instruction that meets the page's limit has to be a single step.
            let unattended = match self.has_met[Hazard::PageLimit as usize] {
                true => self.executed + UNATTENDED_STEPS,
                false => self.page_ends_at - 1,
            };
            self.hurry(until.min(unattended));
            let Some(&instruction) = self.code.instructions.get(self.next) else { return Ok(()) };
            if self.executed >= until || console.is_interrupted() {
                return Ok(());
            }
            let before = (self.next, self.memory.stack.top);
            self.next += 1;
            if let Err(trouble) = self.count().and_then(|()| self.step(instruction, console)) {
                (self.next, self.memory.stack.top) = before;
                let (fault, trouble) = trouble.worded(instruction, self.limits.memory_mib);
                self.trouble = trouble;
                return Err(fault);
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
        self.warn(Hazard::PageLimit, || message.into());
        Ok(())
    }

    /// About the instruction that is being run.
    #[cold]
    pub(super) fn warn(&mut self, hazard: Hazard, message: impl FnOnce() -> String) {
        if std::mem::replace(&mut self.has_met[hazard as usize], true) {
            return;
        }
        let help = match hazard {
            Hazard::PageLimit => "`--stats` shows which lines execute the most instructions",
            Hazard::CutString => "a longer text can be written in parts",
            Hazard::DecimalComma => "`atof` reads only as far as the comma",
            Hazard::WrappedQuotient => "`fdiv` and then `ftoi` gives the whole quotient",
        };
        let callers = self.calls.iter().rev().take(CALLERS_KEPT).map(|call| call.after as usize);
        let places = std::iter::once(self.next).chain(callers).map(|after| after - 1).collect();
        self.warnings.push(Warning { message: message(), help, places });
    }
}
