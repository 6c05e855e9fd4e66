//! The debugger. It reads commands from standard input, and answers on standard output.

mod commands;
mod moving;
mod showing;

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read, Write};

use crate::api::listing::Loaded;
use crate::host::messages::Messages;
use crate::host::screen::{Screen, as_text};
use crate::machine::{Console, Limits, Machine};
use crate::{Error, Source};
use commands::Command;
pub use commands::help;
use moving::Motion;

const MAX_TYPED_BYTES: u64 = 1 << 20;

pub struct Session<'a> {
    pub loaded: &'a Loaded<'a>,
    /// Without it, the program's input is typed between the commands.
    pub input: Option<Source>,
    pub limits: Limits,
    /// For one command.
    pub max_steps: u64,
    pub is_optimised: bool,
}

struct Debugger<'a, 'c> {
    loaded: &'a Loaded<'a>,
    messages: &'a Messages,
    screen: &'a Screen,
    max_steps: u64,
    /// By instruction, each with its number.
    breakpoints: &'c mut BTreeMap<usize, usize>,
    machine: Box<dyn Machine + 'a>,
    console: Console<'c>,
    has_moved: bool,
    has_failed: bool,
    warnings_shown: usize,
    /// The call that is being looked at.
    level: usize,
}

/// What to print, or why the command cannot be carried out.
type Answer = Result<String, String>;

impl Session<'_> {
    /// Goes on until the user quits. Gives whether the last run was free of errors.
    pub fn hold(&self, messages: &Messages) -> Result<bool, Error> {
        let (loaded, screen) = (self.loaded, Screen::default());
        let mut breakpoints = BTreeMap::new();
        let mut greeting = "`help` lists the commands.\n".to_string();
        if self.is_optimised && loaded.is_translated() {
            greeting += "With -O, lines can be skipped, and variables missing or out of date.\n";
        }
        loop {
            let mut input: Box<dyn BufRead> = match &self.input {
                Some(given) => Box::new(given.text().as_bytes()),
                None => Box::new(BufReader::new(TypedInput {
                    screen: &screen,
                    line: Cursor::default(),
                })),
            };
            let mut output = &screen;
            let mut debugger = Debugger {
                loaded,
                messages,
                screen: &screen,
                max_steps: self.max_steps.max(1),
                breakpoints: &mut breakpoints,
                machine: loaded.start(Limits { is_watched: true, ..self.limits }),
                console: Console::new(&mut input, &mut output),
                has_moved: false,
                has_failed: false,
                warnings_shown: 0,
                level: 0,
            };
            if debugger.converse(std::mem::take(&mut greeting))? == Command::Quit {
                return Ok(!debugger.has_failed);
            }
        }
    }
}

impl Debugger<'_, '_> {
    /// Goes on until `quit` or `restart`, and gives which it was.
    fn converse(&mut self, greeting: String) -> Result<Command, Error> {
        let mut answer = self.go(Motion::ToFirstLine, 1)?.map(|place| greeting + &place);
        let mut last = String::new();
        loop {
            let text = answer.unwrap_or_else(|refusal| format!("error: {refusal}"));
            let lines = text.lines().map(|line| as_text(line) + "\n").collect::<String>();
            self.screen
                .end_line()
                .and_then(|()| io::stdout().write_all(lines.as_bytes()))
                .map_err(Error::Io)?;
            let Some(typed) = ask("(sdtc) ").map_err(Error::Io)? else { return Ok(Command::Quit) };
            if !typed.trim().is_empty() {
                last = typed;
            }
            answer = match commands::parse(&last) {
                Ok((command @ (Command::Quit | Command::Restart), _)) => return Ok(command),
                Ok((command, argument)) => self.obey(command, argument)?,
                Err(refusal) => Err(refusal),
            };
        }
    }

    fn obey(&mut self, command: Command, argument: &str) -> Result<Answer, Error> {
        let motion = match command {
            Command::Step => Motion::Step,
            Command::Next => Motion::Next,
            Command::StepInstruction => Motion::Instruction,
            Command::Finish => Motion::Finish,
            Command::Continue => Motion::Continue,
            _ => return Ok(self.answer(command, argument)),
        };
        match commands::number(argument) {
            Ok(times) => self.go(motion, times.unwrap_or(1)),
            Err(refusal) => Ok(Err(refusal)),
        }
    }

    fn answer(&mut self, command: Command, argument: &str) -> Answer {
        let number = || commands::number(argument);
        match command {
            Command::Break if argument.is_empty() => Ok(self.show_breakpoints()),
            Command::Break => self.set_breakpoint(argument),
            Command::Delete => self.delete_breakpoints(number()?),
            Command::Print => self.print(argument),
            Command::Variables => Ok(self.show_variables()),
            Command::Stack => Ok(self.show_stack(number()?)),
            Command::Heap => self.show_heap(number()?),
            Command::Calls => Ok(self.show_calls()),
            Command::Up => self.select(self.level.checked_add(number()?.unwrap_or(1))),
            Command::Down => self.select(self.level.checked_sub(number()?.unwrap_or(1))),
            Command::List => self.list(number()?),
            Command::Code => Ok(self.show_code()),
            _ => Ok(commands::help()),
        }
    }
}

/// Gives `None` at the end of the input. What is not typed is echoed, so that a transcript has it.
fn ask(prompt: &str) -> io::Result<Option<String>> {
    let (mut stdout, mut bytes) = (io::stdout(), Vec::new());
    write!(stdout, "{prompt}").and_then(|()| stdout.flush())?;
    let length = io::stdin().lock().take(MAX_TYPED_BYTES).read_until(b'\n', &mut bytes)?;
    if length as u64 == MAX_TYPED_BYTES {
        return Err(io::Error::other(format!(
            "a line is longer than {} MiB",
            MAX_TYPED_BYTES >> 20
        )));
    }
    let line = Source::from_bytes("", bytes).text().trim_end_matches('\n').to_string();
    if length == 0 || !io::stdin().is_terminal() {
        writeln!(stdout, "{}", as_text(&line))?;
    }
    Ok(Some(line).filter(|_| length > 0))
}

/// The program's input, asked for a line at a time.
struct TypedInput<'a> {
    screen: &'a Screen,
    line: Cursor<String>,
}

impl Read for TypedInput<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            self.screen.end_line()?;
            self.line = Cursor::new(ask("(input) ")?.map(|line| line + "\n").unwrap_or_default());
        }
        self.line.read(buffer)
    }
}
