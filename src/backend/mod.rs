//! From a verified program to the text of a `.gic` or a `.vm` file.

pub mod ewvm;
pub mod gic;
mod names;
pub mod storage;

use crate::ir::{FunctionId, NO_LINE, Program};
use crate::text::{Report, Source};
use storage::Storage;

/// A generous guess, which spares a large listing from being moved as it grows.
const BYTES_PER_INSTRUCTION: usize = 32;

/// Small enough to stay in the cache.
const PIECE_BYTES: usize = 1 << 16;

/// A kind of code, and the machine that runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Three-address code, in a `.gic` file.
    Tac,
    /// Stack code for EWVM, in a `.vm` file.
    Ewvm,
}

impl Backend {
    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Backend::Tac => "gic",
            Backend::Ewvm => "vm",
        }
    }

    /// The back end whose files have this extension.
    pub fn for_extension(extension: &str) -> Option<Backend> {
        [Backend::Tac, Backend::Ewvm]
            .into_iter()
            .find(|backend| backend.extension().eq_ignore_ascii_case(extension))
    }

    /// Fails only for EWVM, on a string value that it cannot hold.
    pub(crate) fn emit(
        self,
        program: &Program,
        source: &Source,
        wanted: Wanted,
    ) -> Result<Emitted, Vec<Report>> {
        match self {
            Backend::Tac => Ok(gic::emit(program, wanted)),
            Backend::Ewvm => ewvm::emit(program, source, wanted),
        }
    }
}

/// What a back end is asked for.
pub enum Wanted<'a> {
    Listing,
    WithStorage,
    /// Only the text. It is handed over in pieces, but for the last, which stays in the result.
    Pieces(&'a mut dyn FnMut(&str)),
}

/// Emitted text, and which line of the source each stretch of it translates.
#[derive(Default)]
pub struct Emitted {
    pub text: String,
    pub lines: LineMap,
    /// Only if it was asked for.
    pub storage: Option<Storage>,
}

impl Emitted {
    fn new(program: &Program, wanted: &Wanted) -> Emitted {
        let instructions = match wanted {
            Wanted::Pieces(_) => 0,
            _ => program.instruction_count(),
        };
        Emitted {
            text: String::with_capacity(instructions * BYTES_PER_INSTRUCTION),
            lines: LineMap(Vec::with_capacity(instructions / 2)),
            storage: matches!(wanted, Wanted::WithStorage).then(|| Storage::of(program)),
        }
    }

    #[inline]
    fn hand_over(&mut self, wanted: &mut Wanted) {
        if self.text.len() >= PIECE_BYTES
            && let Wanted::Pieces(take) = wanted
        {
            take(&self.text);
            self.text.clear();
            self.lines.0.drain(..self.lines.0.len().saturating_sub(1));
        }
    }

    /// The text since `start` translates that instruction.
    #[inline]
    fn note_instruction(&mut self, start: usize, function: FunctionId, index: usize) {
        if let Some(storage) = &mut self.storage {
            storage.note(start..self.text.len(), function, index);
        }
    }

    /// The text since `start` is that function.
    fn note_function(&mut self, start: usize, function: FunctionId) {
        if let Some(storage) = &mut self.storage {
            storage.functions[function as usize].range = start as u32..self.text.len() as u32;
        }
    }

    /// What is written next comes from that line. Gives whether that is a change.
    #[inline]
    fn enter_line(&mut self, line: u32) -> bool {
        let is_new = self.lines.0.last().is_none_or(|&(_, last)| last != line);
        if is_new {
            self.lines.0.push((self.text.len() as u32, line));
        }
        is_new
    }
}

/// Offsets in the emitted text, each with the source line that holds from there on.
#[derive(Default)]
pub struct LineMap(pub Vec<(u32, u32)>);

impl LineMap {
    pub fn source_line(&self, offset: u32) -> Option<u32> {
        let (_, line) = *self.0[..self.0.partition_point(|&(start, _)| start <= offset)].last()?;
        (line != NO_LINE).then_some(line)
    }
}
