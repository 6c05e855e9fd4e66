//! Finds the rules and states of a lex file that cannot do what they seem to.

use super::{LexFile, LexRule, Switch};
use crate::text::{Report, Span, words};

pub(super) fn comment_as_rule(written: &str, span: Span) -> Option<Report> {
    let has_syntax = written.contains(['[', '\\', '*']);
    let warning =
        Report::warning(span, "this line ends as a rule does, so it is one, and no comment");
    (!has_syntax).then(|| warning.help("end the comment with a word"))
}

/// In flex, `":="` matches `:=`. A rule for strings has something between its quotes that varies.
pub(super) fn flex_quotes(written: &str, span: Span) -> Option<Report> {
    let stateless = written.strip_prefix('<').and_then(|rest| rest.split_once('>'));
    let (inside, _) = stateless.map_or(written, |it| it.1).strip_prefix('"')?.split_once('"')?;
    let is_syntax = |opener| inside.len() > 2 && inside.contains(opener);
    if inside.is_empty()
        || ['[', '(', '{', '\\'].into_iter().any(is_syntax)
        || ["[^", ".*", ".+"].iter().any(|varying| inside.contains(varying))
    {
        return None;
    }
    let plain = regex_syntax::escape(inside).replace('<', "\\<");
    let warning = Report::warning(span, "unlike in flex, these quotes match quotes in the input");
    Some(warning.help(format!(
        "to match {} alone, write {} without quotes; for a quote, write `\\\"`",
        words::quoted(inside),
        words::quoted(&plain)
    )))
}

/// lrlex has this quirk, and lex files may rely on it.
pub(super) fn plain_b(written: &str, span: Span) -> Option<Report> {
    let has_one = !written.starts_with('<') && written.replace("\\\\", "").contains("\\B");
    let warning = Report::warning(span, "in a rule without a start state, `\\B` is the letter B");
    has_one
        .then(|| warning.help("for a place that is no edge of a word, start the rule with `<*>`"))
}

pub(super) fn states_never_entered(file: &LexFile) -> Vec<Report> {
    let entered = file.states_reached(vec![0], |_| true);
    let others = file.states.iter().enumerate().filter(|(state, _)| !entered.contains(state));
    let warnings = others.map(|(_, state)| {
        let name = &state.name;
        let message = format!("no rule enters the start state `{name}`, so its rules never apply");
        Report::warning(state.span, message)
            .help(format!("put `<{name}>` or `<+{name}>` just before a rule's \"NAME\" or `;`"))
    });
    warnings.collect()
}

impl LexFile {
    /// A `%x` state that the scanner is in after the token, unless it can be in a state of another kind.
    pub fn exclusive_state_after(&self, token: &str) -> Option<&str> {
        self.states.iter().find(|state| state.is_exclusive)?;
        let own = self.rules.iter().filter(|rule| rule.name.as_deref() == Some(token));
        let after = own.flat_map(|rule| {
            let states = (0..self.states.len()).filter(|&state| self.applies(rule, state));
            states.map(|state| rule.state_after(state))
        });
        let reached = self.states_reached(after.collect(), |rule| rule.name.is_none());
        let first = &self.states[*reached.first()?].name;
        reached.iter().all(|&state| self.states[state].is_exclusive).then_some(first)
    }

    fn states_reached(&self, mut waiting: Vec<usize>, by: impl Fn(&LexRule) -> bool) -> Vec<usize> {
        let mut reached = Vec::new();
        while let Some(state) = waiting.pop() {
            if !reached.contains(&state) {
                reached.push(state);
                let rules = self.rules.iter().filter(|rule| by(rule) && self.applies(rule, state));
                waiting.extend(rules.map(|rule| rule.state_after(state)));
            }
        }
        reached
    }
}

impl LexRule {
    /// A pop is taken to lead to the first state.
    fn state_after(&self, state: usize) -> usize {
        match self.switch {
            Switch::Stay => state,
            Switch::Replace(next) | Switch::Push(next) => next as usize,
            Switch::Pop => 0,
        }
    }
}
