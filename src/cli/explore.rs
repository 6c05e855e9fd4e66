//! `sdtc explore`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;

use super::dump::parse_lines;
use super::flags::Reading;
use crate::host::failure::Done;
use crate::host::files;
use crate::host::messages::Messages;

const EXAMPLES: &str = "\
Examples:
  sdtc explore primes.ccc                 write primes.html, to open in a browser
  sdtc explore primes.ccc --line 7        the steps of one line
  sdtc explore in.txt --grammar calc.y -o calc.html";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Explore {
    /// The source file, or - for standard input
    file: PathBuf,
    /// Where to write, or - for standard output [default: FILE with the extension .html]
    #[arg(short, long, value_name = "PAGE.html")]
    output: Option<PathBuf>,
    /// Step only through this line, or through these, as in 7 or 7-9
    #[arg(long, alias = "lines", value_name = "N[-M]", value_parser = parse_lines)]
    line: Option<RangeInclusive<u32>>,
    #[command(flatten)]
    reading: Reading,
}

pub fn explore(explore: &Explore, messages: &Messages) -> Done {
    let mut reader = explore.reading.reader(messages)?;
    let (language, source) = reader.open_source(&explore.file)?;
    let default = files::beside(&explore.file, "html");
    reader.deliver(
        language.explore_lines(&source, &reader.options, explore.line.clone())?,
        explore.output.as_ref().unwrap_or(&default),
    )
}
