//! `sdtc explore`.

use std::path::PathBuf;

use clap::Args;

use super::flags::Reading;
use crate::host::failure::Done;
use crate::host::files;
use crate::host::messages::Messages;

const EXAMPLES: &str = "\
Examples:
  sdtc explore primes.ccc                 write primes.html, to open in a browser
  sdtc explore in.txt --grammar calc.y -o calc.html";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explore {
    /// The source file, or - for standard input
    file: PathBuf,
    /// Where to write, or - for standard output [default: FILE with the extension .html]
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

pub fn explore(explore: &Explore, messages: &Messages) -> Done {
    let mut reader = explore.reading.reader(messages)?;
    let (language, source) = reader.open_source(&explore.file)?;
    let default = files::beside(&explore.file, "html");
    reader.deliver(
        language.explore(&source, &reader.options)?,
        explore.output.as_ref().unwrap_or(&default),
    )
}
