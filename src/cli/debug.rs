//! `sdtc debug`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::Launch;
use crate::api::listing::Loaded;
use crate::debug::{self, Session};
use crate::host::executable::Opened;
use crate::host::failure::{Done, Failure};
use crate::host::files::{self, STANDARD_STREAM};
use crate::host::messages::Messages;

const EXAMPLES: &str = "\
Examples:
  sdtc debug a.pas           step by lines, and type the input
  sdtc debug a.vm -i a.in    step by instructions, with the input from a file";

#[derive(Args)]
#[command(after_help = format!("{EXAMPLES}\n\n{}", debug::help()))]
pub struct Debug {
    /// A source file, a .gic or a .vm file
    file: PathBuf,
    /// The program's input [default: typed, between the commands]
    #[arg(long, short, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Pause when one command has executed this many instructions
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,
    #[command(flatten)]
    launch: Launch,
}

pub fn debug(debug: &Debug, messages: &Messages) -> Done {
    if [Some(&debug.file), debug.input.as_ref()]
        .into_iter()
        .flatten()
        .any(|path| path == Path::new(STANDARD_STREAM))
    {
        return Err(Failure::Call(
            "`debug` reads its commands from standard input, so it needs files".into(),
        ));
    }
    let Opened::Code(listing) = debug.launch.open(&debug.file, messages)? else {
        let message = "this grammar gives no code to step through; `sdtc explore` shows its evaluation, and `%output NAME as ewvm` makes a text code";
        return Err(Failure::Call(message.into()));
    };
    let session = Session {
        loaded: &Loaded::new(&listing)?,
        input: debug.input.as_deref().map(files::read).transpose()?,
        limits: debug.launch.setting().limits,
        max_steps: debug.max_steps,
        is_optimised: debug.launch.reading.optimise,
    };
    if session.hold(messages)? { Ok(()) } else { Err(Failure::Reported(3)) }
}
