//! The two machines. Each reads its text once, and then runs the decoded instructions.

mod console;
mod errors;
pub mod ewvm;
mod exactness;
mod fault;
pub mod showing;
pub mod tac;

pub use console::{Console, Unfinished};
pub use fault::{Cause, Fault};

use crate::text::{Report, Span};
use showing::{Detail, Frame, Operand};

/// The memory that a program may use, unless it is given another limit.
pub const DEFAULT_MEMORY_MIB: u32 = 512;
/// Cells and characters are counted in 32 bits.
pub const MAX_MEMORY_MIB: u32 = 4096;
const MAX_CALL_DEPTH: usize = 1_000_000;
/// Of errors in a listing, and again of warnings.
const MAX_REPORTS: usize = 100;

/// A listing that was read, and can be started any number of times.
pub enum Code {
    Tac(tac::Code),
    Ewvm(ewvm::Code),
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub memory_mib: u32,
    /// Whether the 10,000th instruction since the last `read` is an error, and not just a warning.
    pub is_ewvm_page: bool,
    /// Whether `atof` on `3,14` is an error. EWVM gives 3, and then it is only a warning.
    pub refuses_decimal_comma: bool,
    /// Whether its temporaries are looked at. If not, one that is no longer needed may have no value.
    pub is_watched: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            memory_mib: DEFAULT_MEMORY_MIB,
            is_ewvm_page: false,
            refuses_decimal_comma: false,
            is_watched: false,
        }
    }
}

impl Code {
    pub fn start(&self, limits: Limits) -> Box<dyn Machine + '_> {
        match self {
            Code::Tac(code) => Box::new(tac::Processor::new(code, limits)),
            Code::Ewvm(code) => Box::new(ewvm::Processor::new(code, limits)),
        }
    }

    /// Where each instruction stands in the text.
    pub fn spans(&self) -> &[Span] {
        match self {
            Code::Tac(code) => &code.spans,
            Code::Ewvm(code) => &code.spans,
        }
    }

    /// The name of each label, and the instruction that it leads to.
    pub fn labels(&self) -> &[(Span, u32)] {
        match self {
            Code::Tac(code) => &code.labels,
            Code::Ewvm(code) => &code.labels,
        }
    }

    /// The first instruction from that one on that is ever `next`, as a label of a `.gic` is not.
    pub fn landing(&self, instruction: usize) -> usize {
        match self {
            Code::Tac(code) => code.landing(instruction),
            Code::Ewvm(_) => instruction,
        }
    }

    /// What is likely to go wrong, found without running. `text` is what it was read from.
    pub fn warnings(&self, text: &str) -> Vec<Report> {
        let mut warnings = match self {
            Code::Tac(code) => tac::check(code, text),
            Code::Ewvm(code) => ewvm::check(code, text),
        };
        warnings.sort_by_key(|warning| warning.span.start);
        warnings.truncate(MAX_REPORTS);
        warnings
    }
}

/// Something that happened in a run, and did not stop it.
pub struct Warning {
    pub message: String,
    pub help: &'static str,
    /// The instruction, and then the innermost calls that were open.
    pub places: Vec<usize>,
}

impl Warning {
    /// `callers` has the instruction after each open call, from the outermost.
    fn new(
        message: String,
        help: &'static str,
        at: usize,
        callers: impl DoubleEndedIterator<Item = usize>,
    ) -> Warning {
        // A run-time routine has no line of source, but one of this many callers has.
        const CALLERS_KEPT: usize = 8;
        let callers = callers.rev().take(CALLERS_KEPT).map(|after| after - 1);
        Warning { message, help, places: std::iter::once(at).chain(callers).collect() }
    }
}

/// Why a machine has come back without a fault.
pub enum Halt {
    Ended,
    OutOfSteps,
    /// By its console, which waits for input or was interrupted.
    HeldUp,
}

/// A program that has been started. Instructions are known by their index in [`Code::spans`], and
/// the stack's cells by their distance from the first global.
pub trait Machine {
    /// Goes on until `executed` reaches `until`, the program ends, or the console holds it up.
    /// An instruction that fails is counted, but remains `next`, with its operands in place.
    fn run(&mut self, console: &mut Console, until: u64) -> Result<(), Fault>;
    /// The same, and says why it came back. It is an error to reach `limit` before the end.
    fn advance(&mut self, console: &mut Console, until: u64, limit: u64) -> Result<Halt, Fault> {
        self.run(console, until.min(limit))?;
        match (self.next(), self.executed()) {
            (None, _) => Ok(Halt::Ended),
            (_, executed) if executed >= limit => Err(Fault::TooManySteps(limit)),
            (_, executed) if executed == until => Ok(Halt::OutOfSteps),
            _ => Ok(Halt::HeldUp),
        }
    }
    /// For a console that holds nothing up.
    fn run_to_end(&mut self, console: &mut Console, limit: u64) -> Result<(), Fault> {
        self.advance(console, limit, limit).map(drop)
    }
    fn executed(&self) -> u64;
    /// `None` once the program has ended.
    fn next(&self) -> Option<usize>;
    fn warnings(&self) -> &[Warning];
    /// How many calls are open.
    fn depth(&self) -> usize;
    /// Level 0 is the innermost call, and level `depth` is the top level.
    fn frame(&self, level: usize) -> Frame;
    /// How many cells the stack has.
    fn height(&self) -> i64;
    fn show_cell(&self, cell: i64, detail: Detail) -> String;
    /// The number and the contents of the heap's blocks, from that number on.
    fn show_blocks(&self, from: usize, count: usize, detail: Detail) -> Vec<(usize, String)>;
    /// The cells that an instruction names and reads, if it is run in the frame at `base`.
    fn cells_read(&self, instruction: usize, base: i64) -> Vec<i64>;
    /// What the next instruction is about to use.
    fn operands(&self) -> Vec<Operand>;
    /// After it has refused an instruction: the cause in the terms of a source, if its message is not.
    fn cause(&self) -> Option<Cause>;
    /// After a fault, its cause in plain words, where the message does not say it.
    fn advice(&self) -> Option<String>;
    /// For a trace: how the instruction that just ran has left things.
    fn aftermath(&self, instruction: usize) -> String;
}
