//! The debugger's commands, and their help.

use crate::text::words;

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    Step, Next, StepInstruction, Finish, Continue, Break, Delete,
    Print, Variables, Stack, Heap, Calls, Up, Down, List, Code,
    Restart, Help, Quit,
}

/// Each with its names, of which the first two are in the help, then its argument and what it does.
#[rustfmt::skip]
const COMMANDS: [(Command, &[&str], &str, &str); 19] = [
    (Command::Step, &["step", "s"], "[N]", "Go to the next line of a source, or instruction of a listing"),
    (Command::Next, &["next", "n"], "[N]", "The same, but over calls"),
    (Command::StepInstruction, &["stepi", "si"], "[N]", "Execute one instruction"),
    (Command::Finish, &["finish", "f", "out"], "[N]", "Go on until this call returns"),
    (Command::Continue, &["continue", "c", "run", "r"], "[N]", "Go on to a breakpoint, an error or the end"),
    (Command::Break, &["break", "b"], "[WHERE]", "Stop at a line, a function or a label. Alone, list the breakpoints"),
    (Command::Delete, &["delete", "d"], "[N]", "Remove that breakpoint, or all"),
    (Command::Print, &["print", "p"], "NAME", "Show a variable, or a cell such as gp[0] or fp[-1]"),
    (Command::Variables, &["variables", "v", "vars", "locals"], "", "Show the variables that can be seen from here"),
    (Command::Stack, &["stack"], "[N]", "Show the top N cells of the stack"),
    (Command::Heap, &["heap"], "[N]", "Show the blocks of the heap, or block N in full"),
    (Command::Calls, &["calls", "bt", "backtrace", "where"], "", "Show the open calls"),
    (Command::Up, &["up"], "[N]", "Look at the caller"),
    (Command::Down, &["down"], "[N]", "Look at the callee again"),
    (Command::List, &["list", "l"], "[LINE]", "Show the lines around here, or around that one"),
    (Command::Code, &["code"], "", "Show the instructions around here"),
    (Command::Restart, &["restart"], "", "Start again, with the same breakpoints"),
    (Command::Help, &["help", "h", "?"], "", "Show this"),
    (Command::Quit, &["quit", "q", "exit"], "", "Leave"),
];

pub fn help() -> String {
    let lines = COMMANDS.iter().map(|(_, names, argument, meaning)| {
        let call = format!("{} {argument}", words::separated(names.iter().take(2), ", "));
        format!("  {call:<18}{meaning}\n")
    });
    format!("Commands:\n{}An empty line repeats the last command.", lines.collect::<String>())
}

/// The command, and what follows it. Nothing at all is a step.
pub fn parse(line: &str) -> Result<(Command, &str), String> {
    let line = line.trim();
    let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let is_named = |names: &[&str]| {
        word.is_empty() || names.iter().any(|name| name.eq_ignore_ascii_case(word))
    };
    match COMMANDS.iter().find(|(_, names, ..)| is_named(names)) {
        Some((_, names, "", _)) if !argument.is_empty() => {
            Err(format!("`{}` takes no argument", names[0]))
        }
        Some(&(command, ..)) => Ok((command, argument.trim())),
        None => Err(unknown("command", word, COMMANDS.iter().map(|(_, names, ..)| names[0]))),
    }
}

pub fn number(argument: &str) -> Result<Option<usize>, String> {
    let parsed = Some(argument).filter(|argument| !argument.is_empty()).map(str::parse);
    parsed.transpose().map_err(|_| format!("{} is not a number", words::quoted(argument)))
}

pub fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let suggestion = words::closest(name, known).map(|near| format!("; did you mean `{near}`?"));
    format!("there is no {kind} {}{}", words::quoted(name), suggestion.unwrap_or_default())
}
