//! The `%grmtools{...}` section at the top of a lex file.

use regex_automata::MatchKind;
use regex_automata::util::syntax;
use serde::{Deserialize, Serialize};

use crate::text::{Report, Span, words};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Flags {
    /// By `SWITCHES`.
    switches: [bool; SWITCHES.len()],
    /// Whether the file has `%longest`.
    pub is_longest: bool,
}

/// Each with its default.
const SWITCHES: [(&str, bool); 9] = [
    ("allow_wholeline_comments", false),
    ("case_insensitive", false),
    ("dot_matches_new_line", true),
    ("ignore_whitespace", false),
    ("multi_line", true),
    ("octal", true),
    ("posix_escapes", false),
    ("swap_greed", false),
    ("unicode", true),
];

/// These tune lrlex's own engine, and change no token.
const SIZES: [&str; 3] = ["size_limit", "dfa_size_limit", "nest_limit"];

impl Default for Flags {
    fn default() -> Flags {
        Flags { switches: SWITCHES.map(|(_, default)| default), is_longest: false }
    }
}

impl Flags {
    /// Takes one item of the section. Gives an error or a warning if it cannot.
    pub(super) fn set(&mut self, item: &str, span: Span) -> Option<Report> {
        let (key, value) = item.split_once(':').map_or((item, None), |(key, it)| (key, Some(it)));
        let name = key.trim_start_matches('!').trim().to_lowercase();
        let switch = SWITCHES.iter().position(|&(known, _)| known == name);
        match (switch, value) {
            (Some(switch), None) => self.switches[switch] = !key.starts_with('!'),
            (Some(_), Some(_)) => {
                let error = Report::error(span, format!("`{name}` takes no value"));
                return Some(error.help(format!("write `{name}`, or `!{name}` to turn it off")));
            }
            _ if name == "lexerkind" => {}
            _ if SIZES.contains(&name.as_str()) => {
                let is_number = value.is_some_and(|value| value.trim().parse::<u64>().is_ok());
                let message = format!("`{name}` needs a number below 2^64");
                return (!is_number).then(|| Report::error(span, message));
            }
            _ => {
                let known = SWITCHES.map(|(known, _)| known);
                let message =
                    format!("there is no flag {}, so it does nothing", words::quoted(&name));
                let warning = Report::warning(span, message);
                return Some(
                    warning.help(format!("there are {}", known.join(", "))).suggest(&name, known),
                );
            }
        }
        None
    }

    pub(super) fn has(self, name: &str) -> bool {
        SWITCHES.iter().zip(self.switches).any(|(&(known, _), is_on)| is_on && known == name)
    }

    /// A pattern that means under the `outer` flags what this one does under these.
    pub(super) fn imposed(self, pattern: &str, outer: Flags) -> String {
        const LETTERS: [(&str, char); 6] = [
            ("case_insensitive", 'i'),
            ("dot_matches_new_line", 's'),
            ("ignore_whitespace", 'x'),
            ("multi_line", 'm'),
            ("swap_greed", 'U'),
            ("unicode", 'u'),
        ];
        let changed = LETTERS.iter().filter(|(name, _)| self.has(name) != outer.has(name));
        let switches = changed
            .map(|(name, letter)| format!("(?{}{letter})", if self.has(name) { "" } else { "-" }));
        String::from_iter(switches) + pattern
    }

    pub fn config(self) -> syntax::Config {
        syntax::Config::new()
            .case_insensitive(self.has("case_insensitive"))
            .dot_matches_new_line(self.has("dot_matches_new_line"))
            .ignore_whitespace(self.has("ignore_whitespace"))
            .multi_line(self.has("multi_line"))
            .octal(self.has("octal"))
            .swap_greed(self.has("swap_greed"))
            .unicode(self.has("unicode"))
    }

    pub fn match_kind(self) -> MatchKind {
        if self.is_longest { MatchKind::All } else { MatchKind::LeftmostFirst }
    }
}
