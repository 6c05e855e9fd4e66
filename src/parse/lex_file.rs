//! Reads a `.l` file with lrlex, and keeps what the scanner is built from.

use cfgrammar::Spanned;
use cfgrammar::header::GrmtoolsSectionParser;
use lrlex::{
    DefaultLexerTypes, LRNonStreamingLexerDef, LexBuildError, LexFlags, LexerDef,
    StartStateOperation,
};
use regex_automata::util::syntax;
use regex_syntax::hir::HirKind;
use serde::{Deserialize, Serialize};

use crate::text::{Report, Span};

#[derive(Clone)]
pub struct LexFile {
    pub rules: Vec<LexRule>,
    pub(super) flags: RegexFlags,
    /// By start state: whether only the rules that name it apply in it.
    exclusive: Vec<bool>,
}

#[derive(Clone)]
pub struct LexRule {
    /// Missing for text that is skipped.
    pub name: Option<String>,
    pub span: Span,
    pub(super) pattern: String,
    start_states: Vec<usize>,
    pub(super) switch: Switch,
}

/// What a match does to the stack of start states.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Switch {
    Stay,
    Replace(u32),
    Push(u32),
    Pop,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct RegexFlags {
    case_insensitive: bool,
    dot_matches_new_line: bool,
    ignore_whitespace: bool,
    multi_line: bool,
    octal: bool,
    swap_greed: bool,
    unicode: bool,
}

impl LexFile {
    pub fn read(text: &str) -> Result<LexFile, Vec<Report>> {
        let header = GrmtoolsSectionParser::new(text, false).parse().ok();
        let header =
            header.and_then(|(mut keys, end)| Some((LexFlags::try_from(&mut keys).ok()?, end)));
        // lrlex counts from the end of a well-formed `%grmtools` section.
        let base = header.as_ref().map_or(0, |(_, end)| *end as u32);
        let definition = LRNonStreamingLexerDef::<DefaultLexerTypes<u32>>::from_str(text)
            .map_err(|errors| errors.iter().map(|e| report(e).shifted(base)).collect::<Vec<_>>())?;
        let rules = definition.iter_rules().map(|rule| LexRule {
            name: rule.name().map(String::from),
            span: span_of(rule.name_span()).shifted(base),
            pattern: rule.re_str().into(),
            start_states: rule.start_states().to_vec(),
            switch: match rule.target_state() {
                None => Switch::Stay,
                Some((state, StartStateOperation::ReplaceStack)) => Switch::Replace(state as u32),
                Some((state, StartStateOperation::Push)) => Switch::Push(state as u32),
                Some((_, StartStateOperation::Pop)) => Switch::Pop,
            },
        });
        // lrlex shows this field nowhere but in its debug form.
        let is_exclusive = |state| format!("{state:?}").contains("exclusive: true");
        Ok(LexFile {
            rules: rules.collect(),
            flags: RegexFlags::new(&header.map_or(lrlex::DEFAULT_LEX_FLAGS, |(flags, _)| flags)),
            exclusive: definition.iter_start_states().map(is_exclusive).collect(),
        })
    }

    /// Adds a rule, named `text`, that matches just that and wins a tie against those of the file.
    pub fn add_literal(&mut self, text: &str, span: Span) {
        let pattern = format!("(?-x:{})", regex_syntax::escape(text));
        let (name, start_states) = (Some(text.into()), Vec::new());
        self.rules.insert(0, LexRule { name, span, pattern, start_states, switch: Switch::Stay });
    }

    /// For each start state, the rules that apply in it.
    pub(super) fn rules_by_state(&self) -> impl Iterator<Item = Vec<u32>> {
        self.exclusive.iter().enumerate().map(|(state, &exclusive)| {
            let applies = |rule: &LexRule| match rule.start_states.as_slice() {
                [] => !exclusive,
                listed => listed.contains(&state),
            };
            (0..self.rules.len() as u32).filter(|&i| applies(&self.rules[i as usize])).collect()
        })
    }
}

impl LexRule {
    /// The one text that the rule matches, if there is only one.
    pub fn spelling(&self) -> Option<String> {
        match regex_syntax::parse(&self.pattern).ok()?.into_kind() {
            HirKind::Literal(literal) => String::from_utf8(literal.0.into()).ok(),
            _ => None,
        }
    }
}

impl RegexFlags {
    fn new(given: &LexFlags) -> Self {
        RegexFlags {
            case_insensitive: given.case_insensitive.unwrap_or(false),
            dot_matches_new_line: given.dot_matches_new_line.unwrap_or(true),
            ignore_whitespace: given.ignore_whitespace.unwrap_or(false),
            multi_line: given.multi_line.unwrap_or(true),
            octal: given.octal.unwrap_or(true),
            swap_greed: given.swap_greed.unwrap_or(false),
            unicode: given.unicode.unwrap_or(true),
        }
    }

    pub(super) fn config(self) -> syntax::Config {
        syntax::Config::new()
            .case_insensitive(self.case_insensitive)
            .dot_matches_new_line(self.dot_matches_new_line)
            .ignore_whitespace(self.ignore_whitespace)
            .multi_line(self.multi_line)
            .octal(self.octal)
            .swap_greed(self.swap_greed)
            .unicode(self.unicode)
    }
}

fn span_of(span: cfgrammar::Span) -> Span {
    Span::new(span.start(), span.end())
}

fn report(error: &LexBuildError) -> Report {
    let text = error.to_string();
    // A regex error spans several lines, and the last one gives the cause.
    let message = match text.rsplit_once("\nerror: ") {
        Some((_, cause)) => format!("invalid regular expression: {cause}"),
        None => text[..1].to_lowercase() + &text[1..],
    };
    // lrlex keeps the kind of its error private.
    let help = match message.contains("start state") {
        true => "a rule that starts with `<` names start states; for the character, write `[<]`",
        false => "after `%%`, each line is a regular expression, a space, and \"NAME\" or `;`",
    };
    match error.spans() {
        [first, .., last] => {
            Report::error(span_of(*last), message).note(span_of(*first), "first used here")
        }
        spans => Report::error(spans.first().copied().map(span_of).unwrap_or_default(), message)
            .help(help),
    }
}
