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
    let served = crate::lsp::serve(lsp.reading.reader(messages)?, lsp.reading.grammar.as_deref());
    served.map_err(|error| Failure::Call(format!("the language server stopped: {error}")))
}
