//! `sdtc lsp`.

use clap::Args;

use super::flags::Reading;
use crate::host::failure::{Done, Failure};
use crate::host::messages::Messages;

#[derive(Args)]
#[command(after_help = "Examples:\n  sdtc lsp\n  sdtc lsp --grammar mine/grammar.y")]
pub struct Lsp {
    /// Some editors pass this. It is what the server always does
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn lsp(lsp: &Lsp, messages: &Messages) -> Done {
    // The server reads the grammar itself, since it may have errors now, and be mended later.
    let mut reading = lsp.reading.clone();
    let grammar = reading.grammar.take();
    match crate::lsp::serve(reading.reader(messages)?, grammar.as_deref()) {
        Ok(true) => Ok(()),
        Ok(false) => Err(Failure::Reported(1)),
        Err(error) => Err(Failure::Call(format!("the language server stopped: {error}"))),
    }
}
