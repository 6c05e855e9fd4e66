//! Cuts a grammar's text into words. Unlike the real reader it takes any text, since a file is
//! half typed whenever completion is asked for.

use crate::text::Span;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
    /// How many braces it is in. A brace is outside its own pair.
    pub depth: usize,
    /// It is the first word of a declaration or of a rule.
    pub starts_item: bool,
}

impl Word<'_> {
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|first: char| first.is_alphabetic() || "_$".contains(first))
    }

    pub fn is_quoted(&self) -> bool {
        self.text.starts_with(['\'', '"'])
    }
}

/// What can follow the head of a rule. `::=` starts with the first.
const ARROWS: [&str; 3] = [":", "->", "→"];

/// Comments are left out, and so is the text around the holes of an `f"..."`.
pub fn words(text: &str) -> Vec<Word<'_>> {
    let mut words: Vec<Word> = Vec::new();
    // For each open brace, whether it is a hole in a text.
    let mut braces: Vec<bool> = Vec::new();
    let (mut at, mut is_in_format, mut is_in_rules) = (0, false, false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if is_in_format {
            let length = format_length(rest);
            if rest[..length].ends_with('{') {
                braces.push(true);
            }
            (at, is_in_format) = (at + length, false);
            continue;
        }
        let skipped = match first {
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
            'f' if rest.starts_with("f\"") => 2,
            '}' if braces.pop() == Some(true) => 1,
            _ => rest.len() - rest.trim_start().len(),
        };
        if skipped > 0 {
            (at, is_in_format) = (at + skipped, matches!(first, 'f' | '}'));
            continue;
        }
        let span = Span::new(
            at,
            at + word_length(rest, first, braces.is_empty() || starts_line(text, at)),
        );
        let mut word = Word { text: &text[span.range()], span, depth: 0, starts_item: false };
        let after = text[span.end as usize..].trim_start();
        let is_head =
            is_in_rules && word.is_name() && ARROWS.iter().any(|it| after.starts_with(it));
        let is_declaration =
            !is_in_rules && (word.text == "fn" || first == '%' && word.text != "%");
        // At the start of a line, it closes what has been left open.
        if (is_head || is_declaration) && (braces.is_empty() || starts_line(text, at)) {
            word.starts_item = !["%copy", "%pass", "%collect", "%circular"].contains(&word.text);
            braces.clear();
        }
        words.push(Word { depth: braces.len(), ..word });
        braces.extend((first == '{').then_some(false));
        is_in_rules |= word.text == "%%";
        at = span.end as usize;
    }
    words
}

fn starts_line(text: &str, at: usize) -> bool {
    at == 0 || text[..at].ends_with('\n')
}

fn word_length(rest: &str, first: char, may_declare: bool) -> usize {
    let name_from = |start: usize| {
        let length = rest[start..].find(|it: char| !it.is_alphanumeric() && it != '_');
        length.map_or(rest.len(), |length| start + length)
    };
    match first {
        _ if ["%%", "$$", "->", ".."].iter().any(|pair| rest.starts_with(pair)) => 2,
        '%' if may_declare => name_from(1),
        '$' => name_from(1),
        '\'' | '"' => {
            let mut is_escaped = false;
            let end = rest[1..].find(|it| {
                let is_end = it == '\n' || it == first && !is_escaped;
                is_escaped = it == '\\' && !is_escaped;
                is_end
            });
            end.map_or(rest.len(), |end| end + 2)
        }
        _ if first.is_alphanumeric() || first == '_' => {
            let mut end = name_from(0);
            while rest[end..].strip_prefix('\'').is_some_and(|after| !closes_sign(after)) {
                end = name_from(end + 1);
            }
            end
        }
        _ => first.len_utf8(),
    }
}

/// Whether a quote before this opens a token, as in `E'+'T`, and so is no prime.
fn closes_sign(after: &str) -> bool {
    let rest = after.trim_start_matches(|it: char| it.is_ascii_punctuation() && it != '\'');
    rest.len() < after.len() && rest.starts_with('\'')
}

/// Up to and with the brace that opens a hole, the closing quote, or the end of the line.
fn format_length(rest: &str) -> usize {
    let mut characters = rest.char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '{' if characters.next_if(|(_, next)| *next == '{').is_some() => {}
            '{' | '"' | '\n' => return at + 1,
            _ => {}
        }
    }
    rest.len()
}

/// Its declarations and its rules.
pub fn items<'w, 'a>(words: &'w [Word<'a>]) -> impl Iterator<Item = &'w [Word<'a>]> {
    words.chunk_by(|_, next| !next.starts_item)
}

pub fn used_modules<'a>(words: &[Word<'a>]) -> Vec<&'a str> {
    let names = items(words).filter(|item| item[0].text == "%use").flat_map(|item| &item[1..]);
    names.filter(|name| name.is_quoted()).map(|name| name.text.trim_matches('"')).collect()
}
