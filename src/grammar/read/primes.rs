//! Tells the prime of `T'` from the quote of `E'+'T`, which no lex rule can.

use rustc_hash::FxHashSet;

/// Stands for a prime in the text that is scanned. `notation.l` takes it as part of a name.
pub const MARK: char = '\u{1}';

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The texts to try, in order: with the primes of the file's own heads marked, with none, and with
/// all, for a head that another module has.
pub fn readings(text: &str) -> impl Iterator<Item = String> {
    let outside_comments =
        text.split("/*").map(|part| part.split_once("*/").map_or(part, |it| it.1));
    let lines = outside_comments.flat_map(str::lines).filter_map(|line| line.split("//").next());
    let pieces = lines.flat_map(|line| line.split([';', '}', '%']));
    let pieces = Vec::from_iter(pieces.filter(|piece| !piece.trim().is_empty()).chain([""]));
    let heads = FxHashSet::from_iter(pieces.windows(2).filter_map(|pair| head(pair[0], pair[1])));
    (0..3).map(move |attempt| {
        marked(text, |name| attempt == 2 || attempt == 0 && heads.contains(name))
    })
}

/// The name with primes that a rule starts with. Its sign may be on the `next` line.
fn head<'a>(text: &'a str, next: &str) -> Option<&'a str> {
    let text = text.trim_start();
    let after = text.strip_prefix(is_in_name)?.trim_start_matches(is_in_name).strip_prefix('\'')?;
    let after = after.trim_start_matches('\'');
    let is_quoted_sign = after.trim_start_matches([':', '=', '-', '>', '→']).starts_with('\'');
    let rest = if after.trim().is_empty() { next } else { after }.trim_start();
    let has_sign = [":", "->", "→"].iter().any(|sign| rest.starts_with(sign));
    (has_sign && !is_quoted_sign).then(|| &text[..text.len() - after.len()])
}

fn marked(text: &str, is_name: impl Fn(&str) -> bool) -> String {
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(quote) = rest.find('\'') {
        let start = rest[..quote].trim_end_matches(is_in_name).len();
        let is_quoted = start == 0 && out.ends_with('\'');
        let most = rest.len() - rest[quote..].trim_start_matches('\'').len();
        let end = (quote + 1..=most)
            .rev()
            .find(|&end| start < quote && !is_quoted && is_name(&rest[start..end]));
        out += &rest[..end.map_or(most, |_| quote)];
        out.extend((quote..end.unwrap_or(quote)).map(|_| MARK));
        rest = &rest[end.unwrap_or(most)..];
    }
    out + rest
}
