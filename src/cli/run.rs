//! `sdtc run`.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use clap::Args;

use super::flags::Launch;
use super::stats::Stats;
use crate::Error;
use crate::api::listing::Loaded;
use crate::host::executable::Opened;
use crate::host::failure::Done;
use crate::host::files;
use crate::host::messages::Messages;
use crate::host::screen::Screen;
use crate::machine::{Console, Fault, Machine};

const EXAMPLES: &str = "\
Examples:
  sdtc run a.pas < a.in                   translate it and run it
  sdtc run a.vm --ewvm-limits             run it as EWVM's page would
  sdtc run a.vm --trace --max-steps 50    see its first 50 instructions
  sdtc run a.pas --stats                  see which lines execute the most";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// The file, or - for standard input
    file: PathBuf,
    /// Write each instruction, and the stack after it, to standard error
    #[arg(long)]
    trace: bool,
    /// Write how many instructions were executed, in all and by line, to standard error
    #[arg(long)]
    stats: bool,
    /// Stop with an error if the program has not ended after this many instructions
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    launch: Launch,
}

pub fn run(run: &Run, messages: &Messages) -> Done {
    let listing = match run.launch.open(&run.file, messages)? {
        Opened::Code(listing) => listing,
        Opened::Text(text) => return files::print(&text),
    };
    let loaded = Loaded::new(&listing)?;
    let (mut input, screen) = (io::stdin().lock(), Screen::default());
    let mut output: Box<dyn Write> = match io::stdout().is_terminal() {
        true => Box::new(&screen),
        false => Box::new(BufWriter::new(io::stdout().lock())),
    };
    let mut console = Console::new(&mut input, &mut output);
    let mut machine = loaded.start(run.launch.setting().limits);

    let limit = run.max_steps.unwrap_or(u64::MAX);
    let mut stats = run.stats.then(|| Stats::new(&loaded));
    let mut trace = run.trace.then_some(Trace { loaded: &loaded, screen: &screen, line: None });
    let mut watched = || {
        while let Some(instruction) = machine.next().filter(|_| machine.executed() < limit) {
            stats.iter_mut().for_each(|stats| stats.count(&*machine));
            trace.iter_mut().try_for_each(|trace| trace.before(instruction)).map_err(Fault::Io)?;
            let stepped = machine.run(&mut console, machine.executed() + 1);
            if let Some(trace) = &trace {
                let after = Some(&*machine).filter(|_| stepped.is_ok());
                console
                    .flush()
                    .and_then(|()| trace.after(instruction, after))
                    .map_err(Fault::Io)?;
            }
            stepped?;
        }
        Ok(())
    };
    let ended = if run.stats || run.trace { watched() } else { Ok(()) };
    let ended = ended.and_then(|()| machine.run_to_end(&mut console, limit));

    console.finish().map_err(Error::Io)?;
    let outcome = loaded.outcome(&*machine, ended);
    if stats.is_some() || !outcome.as_ref().is_ok_and(Vec::is_empty) {
        screen.end_line().map_err(Error::Io)?;
    }
    stats.inspect(|stats| _ = stats.write(&mut BufWriter::new(io::stderr().lock())));
    messages.diagnostics(&outcome?);
    Ok(())
}

struct Trace<'a> {
    loaded: &'a Loaded<'a>,
    screen: &'a Screen,
    /// The line of the source that was written last.
    line: Option<u32>,
}

impl Trace<'_> {
    fn before(&mut self, instruction: usize) -> io::Result<()> {
        match self.loaded.line(instruction).filter(|_| self.loaded.is_translated()) {
            Some(line) if self.line.replace(line) != Some(line) => {
                self.write(&format!("// {line}: {}", self.loaded.line_text(line)))
            }
            _ => Ok(()),
        }
    }

    /// There is no machine if the instruction failed.
    fn after(&self, instruction: usize, machine: Option<&dyn Machine>) -> io::Result<()> {
        let aftermath = machine.map_or("fails".into(), |machine| machine.aftermath(instruction));
        let line = self.loaded.in_listing(instruction).line();
        self.write(&format!(
            "{line:>5}  {:<24}  {aftermath}",
            self.loaded.instruction_text(instruction)
        ))
    }

    fn write(&self, line: &str) -> io::Result<()> {
        self.screen.end_line()?;
        io::stderr().write_all(format!("{}\n", line.trim_end()).as_bytes())
    }
}
