//! Characters that word processors and PDFs put in place of plain ones.

const LOOKALIKES: &[(&str, &str, &str)] = &[
    ("“”„‟″«»", "a curly quote", "\""),
    ("‘’‚‛′´", "a curly apostrophe", "'"),
    ("–", "an en dash", "-"),
    ("—―", "an em dash", "-"),
    ("−", "a typeset minus sign", "-"),
    ("‐‑‒\u{ad}", "a typeset hyphen", "-"),
    ("×∗", "a typeset multiplication sign", "*"),
    ("÷⁄∕", "a typeset division sign", "/"),
    ("≤", "a typeset comparison", "<="),
    ("≥", "a typeset comparison", ">="),
    ("…", "an ellipsis", ".."),
    ("ˆ", "a typeset circumflex", "^"),
    ("ﬁ", "a ligature", "fi"),
    ("ﬂ", "a ligature", "fl"),
    ("ﬀ", "a ligature", "ff"),
];

fn find(character: char) -> Option<(&'static str, &'static str)> {
    let found = LOOKALIKES.iter().find(|(characters, ..)| characters.contains(character));
    found.map(|&(_, name, plain)| (name, plain))
}

/// Names the character, and what to type in its place.
pub fn advice(character: char) -> Option<String> {
    let (name, plain) = find(character)?;
    Some(format!("`{character}` is {name}, as pasted from a PDF; type `{plain}` in its place"))
}

pub fn is_quote(character: char) -> bool {
    matches!(find(character), Some((_, "\"" | "'")))
}

/// No-break spaces and the like, which the user cannot tell from a space or cannot see at all.
pub fn is_unusual_space(character: char) -> bool {
    !character.is_ascii() && character.is_whitespace()
        || "\u{200b}\u{2060}\u{feff}".contains(character)
}
