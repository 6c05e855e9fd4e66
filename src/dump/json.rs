//! What the JSON dumps share.

use std::fmt::Write;

use serde::Serialize;

use crate::draw::figure::is_unsafe;

/// A value as JSON in which nothing can drive a terminal.
pub fn text(value: &impl Serialize) -> String {
    let plain = serde_json::to_string(value).expect("every key is a string");
    if plain.is_ascii() && !plain.contains('\u{7f}') {
        return plain;
    }
    plain.chars().fold(String::new(), |mut safe, character| {
        match is_unsafe(character) {
            true => _ = write!(safe, "\\u{:04x}", character as u32),
            false => safe.push(character),
        }
        safe
    })
}

/// An object with a version, the `fields` that are given as JSON, and a list with an item a line.
pub fn document(
    fields: &[(&str, String)],
    list: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> String {
    let mut out = String::from("{\"version\":1,");
    fields.iter().for_each(|(name, value)| _ = write!(out, "\"{name}\":{value},"));
    _ = write!(out, "\"{list}\":[");
    for (index, item) in items.enumerate() {
        out.extend([if index > 0 { ",\n" } else { "\n" }, &text(&item)]);
    }
    out + "\n]}\n"
}
