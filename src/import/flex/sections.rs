//! Cuts a flex file into its declarations, its rules and its code.

use rustc_hash::FxHashMap;

use super::pattern;
use super::program::Program;
use crate::import::code;
use crate::import::model::{
    END_OF_FILE, File, Notes, is_word_character, line_start, prefix, through,
};
use crate::text::Report;

const MAX_SCOPES: usize = 20;

#[derive(Default)]
pub struct Sections<'a> {
    pub options: Vec<&'a str>,
    pub states: Vec<(String, bool)>,
    pub definitions: FxHashMap<&'a str, &'a str>,
    pub rules: Vec<Written<'a>>,
    pub program: Program<'a>,
}

pub struct Written<'a> {
    pub states: Vec<String>,
    pub pattern: &'a str,
    pub action: &'a str,
}

fn line_of(text: &str) -> &str {
    through(text, 0, "\n")
}

/// The text of `%{ ... %}`, or of braces and the rest of their line.
fn block<'a>(file: File, text: &'a str) -> Result<&'a str, Report> {
    let found = match text.starts_with("%{") {
        true => Some(through(text, 2, "%}")).filter(|it| it.ends_with("%}")),
        false => code::balanced(text, "\n"),
    };
    found.ok_or_else(|| Report::error(file.line(text), "this block is never closed"))
}

impl<'a> Sections<'a> {
    pub fn read(file: File<'a>, notes: &mut Notes) -> Result<Sections<'a>, Report> {
        let mut sections = Sections::default();
        let rest = sections.declarations(file, notes)?;
        let rest = sections.rules(file, rest, notes)?;
        if let Some(code) = code::tokens(rest).next() {
            notes.add(file.span(code), "the code after the second `%%` is left out");
        }
        sections.program.add(rest);
        let mut action = "";
        for rule in sections.rules.iter_mut().rev() {
            if code::tokens(rule.action).next() != Some("|") {
                action = rule.action;
                sections.program.tokens.extend(code::tokens(action));
            }
            rule.action = action;
        }
        Ok(sections)
    }

    fn code(&mut self, file: File, text: &'a str, notes: &mut Notes) -> Result<&'a str, Report> {
        let whole = block(file, text)?;
        notes.add(file.line(whole), "the code between `%{` and `%}` is left out");
        self.program.add(whole.trim_start_matches("%{").trim_end_matches("%}"));
        Ok(whole)
    }

    /// Gives what follows the first `%%`.
    fn declarations(&mut self, file: File<'a>, notes: &mut Notes) -> Result<&'a str, Report> {
        let mut rest = file.text;
        while !rest.is_empty() && !rest.starts_with("%%") {
            let name = prefix(rest, |c| is_word_character(c) || c == '-');
            let indent = prefix(rest, |c| c == ' ' || c == '\t').len();
            let block = match rest.starts_with("%{") || rest.starts_with("%top") {
                true => Some(self.code(file, rest, notes)?),
                false => rest[indent..].starts_with("/*").then(|| through(rest, indent + 2, "*/")),
            };
            if let Some(block) = block {
                rest = &rest[block.len()..];
                continue;
            }
            let taken = line_of(rest);
            if rest.starts_with("%option") {
                self.options.extend(taken.split_whitespace());
            } else if let Some(kind @ ("s" | "S" | "x" | "X")) =
                rest.strip_prefix('%').and_then(|it| it.get(..1))
            {
                let names =
                    code::tokens(taken).skip(2).filter(|it| it.starts_with(is_word_character));
                self.states.extend(names.map(|name| (name.into(), kind.eq_ignore_ascii_case("x"))));
            } else if !name.is_empty() {
                self.definitions.insert(name, taken[name.len()..].trim());
            } else if indent > 0 {
                self.program.add(taken);
            }
            rest = &rest[taken.len()..];
        }
        Ok(&rest[line_of(rest).len()..])
    }

    /// Gives what follows the second `%%`.
    fn rules(
        &mut self,
        file: File<'a>,
        mut rest: &'a str,
        notes: &mut Notes,
    ) -> Result<&'a str, Report> {
        let mut scopes: Vec<Vec<String>> = Vec::new();
        loop {
            let space = prefix(rest, char::is_whitespace);
            rest = &rest[space.len()..];
            let is_indented = space.ends_with([' ', '\t']);
            let taken = if rest.is_empty() || rest.starts_with("%%") && !is_indented {
                return Ok(&rest[line_of(rest).len()..]);
            } else if rest.starts_with("%{") {
                self.code(file, rest, notes)?
            } else if rest.starts_with("/*") || rest.starts_with("//") && is_indented {
                // What follows it on its line is code too.
                block(file, rest)?
            } else if rest.starts_with('}') && scopes.pop().is_some() {
                &rest[..1]
            } else if is_indented && self.rules.is_empty() && scopes.is_empty() {
                notes.add(file.line(rest), "the code before the first rule is left out");
                line_of(rest)
            } else {
                let listed = Some(through(line_start(rest), 0, ">"))
                    .filter(|it| {
                        it.starts_with('<') && it.ends_with('>') && !rest.starts_with(END_OF_FILE)
                    })
                    .unwrap_or_default();
                let own = listed.split(['<', ',', '>']).map(str::trim).filter(|it| !it.is_empty());
                let states = Vec::from_iter(
                    scopes.last().into_iter().flatten().cloned().chain(own.map(String::from)),
                );
                let after = &rest[listed.len()..];
                let opened = after.trim_start().strip_prefix('{');
                if let Some(inside) =
                    opened.filter(|it| !listed.is_empty() && !it.starts_with(is_word_character))
                {
                    if scopes.len() == MAX_SCOPES {
                        return Err(Report::error(
                            file.span(listed),
                            "start conditions are nested too deeply",
                        ));
                    }
                    scopes.push(states);
                    rest = inside;
                    continue;
                }
                let pattern = pattern::first(after.trim_start());
                let code = after.trim_start()[pattern.len()..].trim_start_matches([' ', '\t']);
                // Old versions let the brace of an action open the next line.
                let below = code
                    .trim_start()
                    .strip_prefix('{')
                    .filter(|it| it.starts_with(char::is_whitespace));
                let code = if below.is_some() { code.trim_start() } else { code };
                let action = block(file, code)?;
                self.rules.push(Written { states, pattern, action: action.trim_end() });
                &rest[..rest.len() - code.len() + action.len()]
            };
            rest = &rest[taken.len()..];
        }
    }
}
