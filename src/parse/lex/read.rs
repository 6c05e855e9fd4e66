//! Reads a lex file, line by line. The format includes all of lrlex's.

use rustc_hash::FxHashMap;

use super::pattern::{Rewriter, is_name};
use super::{LexFile, LexRule, StartState, Switch, lints};
use crate::text::{Report, Span, lookalikes, words};

const MAX_RULES: usize = 5_000;
const MAX_START_STATES: usize = 200;
const RULE_HELP: &str =
    "after `%%`, each line is a regular expression, a space, and \"NAME\" or `;`";

struct Reader<'a> {
    text: &'a str,
    base: u32,
    file: LexFile,
    parts: FxHashMap<&'a str, (&'a str, Span)>,
}

impl LexFile {
    /// Its spans start at `base`.
    pub fn read(text: &str, base: u32) -> Result<LexFile, Vec<Report>> {
        Reader::of(text, base).map(Reader::finish)
    }

    /// Reads a file that goes on from another, with its flags, states and named parts. Its own rules win ties.
    pub fn read_after(first: (&str, u32), text: &str, base: u32) -> Result<LexFile, Vec<Report>> {
        let mut reader = Reader { text, base, ..Reader::of(first.0, first.1)? };
        let (earlier, flags) = (std::mem::take(&mut reader.file.rules), reader.file.flags);
        reader.read()?;
        let own_flags = std::mem::replace(&mut reader.file.flags, flags);
        if own_flags.is_longest != flags.is_longest {
            let message = "`%longest` would also change the rules of the language that is extended";
            let error = Report::error(Span::at(base), message);
            return Err(vec![error.help("remove it, and put the longer of two choices first")]);
        }
        for pattern in reader.file.rules.iter_mut().filter_map(|rule| rule.pattern.as_mut()) {
            *pattern = own_flags.imposed(pattern, flags);
        }
        reader.file.rules.extend(earlier);
        Ok(reader.finish())
    }
}

impl<'a> Reader<'a> {
    fn of(text: &'a str, base: u32) -> Result<Self, Vec<Report>> {
        let mut reader = Reader { text, base, file: LexFile::default(), parts: Default::default() };
        reader.read().map(|()| reader)
    }

    fn read(&mut self) -> Result<(), Vec<Report>> {
        let body = self.header().map_err(|error| vec![error])?;
        let mut errors = Vec::new();
        let mut lines = body.split('\n');
        let first_rule = lines.by_ref().map(str::trim).find_map(|line| {
            let after_mark = line.strip_prefix("%%");
            errors.extend(after_mark.is_none().then(|| self.declaration(line).err()).flatten());
            after_mark.map(str::trim_start)
        });
        let Some(first_rule) = first_rule else {
            let error = Report::error(Span::at(self.base), "the lex file has no `%%` line");
            return Err(vec![error.help(RULE_HELP)]);
        };
        let mut lines = std::iter::once(first_rule).chain(lines).filter(|it| !it.trim().is_empty());
        for line in lines.by_ref().take_while(|line| line.trim_end() != "%%") {
            if let Err(error) = self.rule_or_comment(line.trim_end()) {
                let help = line.chars().find_map(lookalikes::advice).or(error.help);
                errors.push(Report { help, ..error });
            }
            if self.file.rules.len() + errors.len() > MAX_RULES {
                let message = format!("the lex file has more than {MAX_RULES} rules");
                return Err(vec![Report::error(self.span(line), message)]);
            }
        }
        let message = "nothing can follow the second `%%`";
        errors.extend(lines.next().map(|line| Report::error(self.span(line), message)));
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Of a slice of the text.
    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len()).shifted(self.base)
    }

    fn is_own(&self, span: Span) -> bool {
        self.span(self.text).range().contains(&span.range().start)
    }

    /// Gives what follows the `%grmtools` section, which only comments can stand before.
    fn header(&mut self) -> Result<&'a str, Report> {
        let mut top = self.text.trim_start();
        while top.starts_with("//") {
            top = top.trim_start_matches(|c| c != '\n').trim_start();
        }
        let Some(rest) = top.strip_prefix("%grmtools") else { return Ok(top) };
        let section = rest.trim_start().strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (items, body) = section.ok_or_else(|| {
            Report::error(self.span(&top[..9]), "`%grmtools` needs its flags between `{` and `}`")
        })?;
        for item in items.split(',').map(str::trim).filter(|item| !item.is_empty()) {
            let span = self.span(item);
            match self.file.flags.set(item, span) {
                Some(error) if error.is_error() => return Err(error),
                warning => self.file.warnings.extend(warning),
            }
        }
        Ok(body)
    }

    fn declaration(&mut self, line: &'a str) -> Result<(), Report> {
        let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (names, span) = (Vec::from_iter(rest.split_whitespace()), self.span(keyword));
        match (keyword, keyword.to_ascii_lowercase().as_bytes(), &names[..]) {
            (_, [] | [b'/', b'/', ..], _) => {}
            ("%longest", _, []) => self.file.flags.is_longest = true,
            ("%indent", _, &[a, b, c]) if a != b && b != c && a != c => {
                let named = |name: &str| (name.trim_matches(['"', '\'']).into(), self.span(name));
                self.file.layout = Some([a, b, c].map(named));
            }
            ("%indent", ..) => {
                let error = Report::error(span, "`%indent` needs the names of three tokens");
                return Err(error.help("write `%indent NL INDENT DEDENT`"));
            }
            (_, [b'%', kind @ (b's' | b'x'), ..], [_, ..]) => {
                names.iter().try_for_each(|name| self.add_state(name, *kind == b'x'))?
            }
            (name, _, [_, ..]) if is_name(name) => {
                let hidden = self.parts.insert(name, (trimmed(rest.trim_start()), span));
                if let Some((_, first)) = hidden.filter(|(_, at)| self.is_own(*at)) {
                    return Err(Report::repeated(name, span, first));
                }
            }
            _ => {
                let message = format!("unknown declaration {}", words::quoted(keyword));
                return Err(Report::error(span, message).help(
                    "before `%%` stand `%s`, `%x`, `%indent`, `%longest`, and named parts such as `DIGIT [0-9]`",
                ));
            }
        }
        Ok(())
    }

    fn add_state(&mut self, name: &str, is_exclusive: bool) -> Result<(), Report> {
        let (span, states) = (self.span(name), &mut self.file.states);
        if let Some(first) = states.iter().find(|state| state.name == name) {
            return Err(Report::repeated(name, span, first.span));
        } else if !is_name(name) {
            return Err(Report::error(
                span,
                format!("{} cannot name a start state", words::quoted(name)),
            ));
        } else if states.len() > MAX_START_STATES {
            return Err(Report::error(
                span,
                format!("there are more than {MAX_START_STATES} start states"),
            ));
        }
        states.push(StartState { name: name.into(), span, is_exclusive });
        Ok(())
    }

    fn rule_or_comment(&mut self, line: &'a str) -> Result<(), Report> {
        let comment = line.trim_start().strip_prefix("//");
        if comment.is_some() && self.file.flags.has("allow_wholeline_comments") {
            return Ok(());
        }
        let (before, action) = line.rsplit_once(char::is_whitespace).unwrap_or((line, &line[..0]));
        let action = self.action(action);
        // `//[^\n ;` is a rule with a slip in it.
        let is_prose = comment.is_some_and(|text| action.is_err() || text.starts_with(' '));
        let written = trimmed(before);
        match action.and_then(|rule| self.with_pattern(rule, written)) {
            Ok(rule) => {
                let doubt = if is_prose { lints::comment_as_rule } else { lints::flex_quotes };
                let doubts = [doubt, lints::plain_b].map(|it| it(written, self.span(written)));
                self.file.warnings.extend(doubts.into_iter().flatten());
                self.file.rules.push(rule);
            }
            Err(_) if is_prose => {}
            Err(error) => {
                let quotes = lints::flex_quotes(written, error.span).and_then(|it| it.help);
                return Err(Report { help: quotes.or(error.help), ..error });
            }
        }
        Ok(())
    }

    /// Reads `"NAME"` or `;`, with any change of state before it.
    fn action(&self, action: &str) -> Result<LexRule, Report> {
        let (switch, name) = match action.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
            None => (Switch::Stay, action),
            Some((target, name)) => {
                let state = self.state(target.trim_start_matches(['+', '-']))? as u32;
                match target.chars().next() {
                    Some('+') => (Switch::Push(state), name),
                    Some('-') => (Switch::Pop, name),
                    _ => (Switch::Replace(state), name),
                }
            }
        };
        let inside = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
        let Some(name) = inside('"').or(inside('\'')).or((name == ";").then(|| &name[..0])) else {
            let message = "a rule ends with a token's name in quotes, or with `;`";
            let help = match action.ends_with('}') || action.len() > 1 && action.ends_with(';') {
                true => "for a flex file, use `sdtc grammar import`",
                false => RULE_HELP,
            };
            return Err(Report::error(self.span(action), message).help(help));
        };
        let token = Some(name.into()).filter(|_| !name.is_empty());
        Ok(LexRule { switch, ..LexRule::plain(token, self.span(name), String::new()) })
    }

    fn with_pattern(&self, rule: LexRule, written: &str) -> Result<LexRule, Report> {
        let span = self.span(written);
        if written.is_empty() || written.starts_with(char::is_whitespace) {
            let error = Report::error(span, "a rule starts at the start of its line");
            return Err(error.help("for a space, write `[ ]`"));
        }
        let (start_states, pattern) = match written.strip_prefix('<') {
            Some(rest) if written != "<<EOF>>" => match rest.split_once('>') {
                Some(("*", pattern)) => ((0..self.file.states.len()).collect(), pattern),
                Some((names, pattern)) => {
                    let states = names.split(',').map(|name| self.state(name.trim()));
                    (states.collect::<Result<Vec<_>, _>>()?, pattern)
                }
                None => {
                    return Err(self
                        .state(rest)
                        .err()
                        .unwrap_or(Report::error(span, "this `<` has no `>`")));
                }
            },
            _ => (Vec::new(), written),
        };
        let has_start_state = !start_states.is_empty();
        let rewriter =
            Rewriter { flags: self.file.flags, parts: &self.parts, span, has_start_state };
        let pattern = (pattern != "<<EOF>>").then(|| rewriter.rewrite(pattern)).transpose()?;
        Ok(LexRule { pattern, start_states, ..rule })
    }

    fn state(&self, name: &str) -> Result<usize, Report> {
        let known = || self.file.states.iter().map(|state| state.name.as_str());
        known().position(|known| known == name).ok_or_else(|| {
            let error = Report::error(self.span(name), format!("there is no start state {}", words::quoted(name)));
            error.help(match is_name(name) {
                true => format!("declare it before `%%`, as in `%x {name}`"),
                false => "a rule that starts with `<` names start states; for the character, write `\\<`".into(),
            })
            .suggest(name, known())
        })
    }

    fn finish(mut self) -> LexFile {
        if let Some([(_, span), ..]) = self.file.layout {
            self.file.rules.push(LexRule::plain(None, span, "\\n[\\x20\\t]*".into()));
        }
        self.file.warnings.extend(lints::states_never_entered(&self.file));
        self.file
    }
}

/// Without the space at its end, unless a backslash keeps that.
fn trimmed(pattern: &str) -> &str {
    let bare = pattern.trim_end();
    let is_escaped = (bare.len() - bare.trim_end_matches('\\').len()) % 2 == 1;
    let kept =
        pattern[bare.len()..].chars().next().filter(|_| is_escaped).map_or(0, char::len_utf8);
    &pattern[..bare.len() + kept]
}
