//! Rewrites the pattern of a lex rule in the syntax of the regex crates.
//!
//! Those have no lookahead, so each becomes a group whose name tells the scanner what it is.

use regex_automata::util::syntax;
use rustc_hash::FxHashMap;

use super::Flags;
use crate::text::{Report, Span, words};

const MAX_BYTES: usize = 1 << 20;
const MAX_PART_DEPTH: usize = 50;
const AHEAD: &str = "__ahead";
const NOT_AHEAD: &str = "__not_ahead";

/// Whether the lookahead that a group stands for is to match, if it stands for one.
pub fn lookahead(group: &str) -> Option<bool> {
    (group.starts_with(AHEAD) || group.starts_with(NOT_AHEAD)).then(|| group.starts_with(AHEAD))
}

pub fn has_lookahead(pattern: &str) -> bool {
    [AHEAD, NOT_AHEAD].iter().any(|name| pattern.contains(&format!("(?<{name}")))
}

pub(super) struct Rewriter<'a> {
    pub flags: Flags,
    pub parts: &'a FxHashMap<&'a str, (&'a str, Span)>,
    pub span: Span,
    /// After a start state, lrlex leaves `\B` and `\b` to the regex crates.
    pub has_start_state: bool,
}

#[derive(Default)]
struct Output {
    text: String,
    /// For each open group, whether it is a lookahead.
    groups: Vec<bool>,
    open_classes: usize,
}

impl Rewriter<'_> {
    pub fn rewrite(&self, written: &str) -> Result<String, Report> {
        let mut out = Output::default();
        // To lrlex, each token is the start of the text.
        self.append(written.strip_prefix("\\A").unwrap_or(written), &mut out, 0)?;
        let cause = match syntax::parse_with(&out.text, &self.flags.config()) {
            Ok(_) => return Ok(out.text),
            Err(regex_syntax::Error::Parse(error)) => error.kind().to_string(),
            Err(regex_syntax::Error::Translate(error)) => error.kind().to_string(),
            Err(other) => other.to_string(),
        };
        Err(Report::error(self.span, format!("invalid regular expression: {cause}"))
            .help("a backslash makes a character stand for itself, as in `\\(` and `\\+`"))
    }

    fn append(&self, mut rest: &str, out: &mut Output, depth: usize) -> Result<(), Report> {
        let error = |message: &str| Report::error(self.span, message);
        while let Some(next) = rest.chars().next() {
            if out.text.len() > MAX_BYTES {
                return Err(error("with its named parts, this pattern is longer than 1 MiB"));
            }
            let mut taken = next.len_utf8();
            match next {
                '\\' => {
                    rest = self.escape(&rest[1..], &mut out.text);
                    continue;
                }
                '[' => {
                    out.open_classes += 1;
                    taken = ["[^]", "[]"]
                        .iter()
                        .find(|it| rest.starts_with(*it))
                        .map_or(1, |it| it.len());
                }
                ']' => out.open_classes = out.open_classes.saturating_sub(1),
                _ if out.open_classes > 0 => {}
                '(' if rest.starts_with("(?<=") || rest.starts_with("(?<!") => {
                    return Err(error("a pattern cannot look behind").help(
                        "`^` and `\\b` look one character back; for more, use a start state",
                    ));
                }
                '(' if rest.starts_with("(?=") || rest.starts_with("(?!") => {
                    if out.groups.iter().filter(|&&is_lookahead| is_lookahead).count() > 1 {
                        return Err(error("lookaheads nest only two deep"));
                    }
                    let name = if rest.starts_with("(?=") { AHEAD } else { NOT_AHEAD };
                    out.text += &format!("(?<{name}{}>", out.text.len());
                    out.groups.push(true);
                    rest = &rest[3..];
                    continue;
                }
                '(' => out.groups.push(false),
                ')' => _ = out.groups.pop(),
                '{' => {
                    if let Some((name, after)) =
                        rest[1..].split_once('}').filter(|it| is_name(it.0))
                    {
                        if depth == MAX_PART_DEPTH {
                            return Err(error(&format!("the part `{name}` is defined by itself")));
                        }
                        out.text += "(?:";
                        self.append(self.part(name)?, out, depth + 1)?;
                        out.text += ")";
                        rest = after;
                        continue;
                    }
                }
                _ => {}
            }
            out.text += &rest[..taken];
            rest = &rest[taken..];
        }
        Ok(())
    }

    fn part(&self, name: &str) -> Result<&str, Report> {
        self.parts.get(name).map(|&(pattern, _)| pattern).ok_or_else(|| {
            Report::error(self.span, format!("there is no named part {}", words::quoted(name)))
                .help("define it before `%%`, as in `DIGIT [0-9]`; for a brace, write `\\{`")
                .suggest(name, self.parts.keys().copied())
        })
    }

    /// As in lex, a backslash before a character without a meaning of its own is dropped. Gives the rest.
    fn escape<'t>(&self, rest: &'t str, out: &mut String) -> &'t str {
        let Some(escaped) = rest.chars().next() else {
            out.push('\\');
            return rest;
        };
        let (mut own, after) = rest.split_at(escaped.len_utf8());
        let braced = after.find('}').filter(|_| after.starts_with('{')).map(|end| &rest[..end + 2]);
        let has_meaning = match escaped {
            ' ' => {
                out.push_str("\\x20");
                return after;
            }
            'b' if self.flags.has("posix_escapes") && !self.has_start_state => {
                out.push_str("\\x08");
                return after;
            }
            'b' => {
                let is_kind = |whole: &&str| !self.parts.contains_key(&whole[2..whole.len() - 1]);
                own = braced.filter(is_kind).unwrap_or(own);
                true
            }
            'B' => self.has_start_state,
            'p' | 'P' | 'x' | 'u' | 'U' if braced.is_some() => {
                own = braced.unwrap_or(own);
                true
            }
            'x' | 'u' | 'U' => after.starts_with(|digit: char| digit.is_ascii_hexdigit()),
            _ => {
                regex_syntax::is_meta_character(escaped)
                    || "0123456789afnrtvpPdDsSwWAz".contains(escaped)
            }
        };
        out.extend([if has_meaning { "\\" } else { "" }, own]);
        &rest[own.len()..]
    }
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}
