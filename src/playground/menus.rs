//! What the page offers, taken from the library's own lists.

use std::fmt::Debug;

use serde_json::{Value, json};
use strum::{EnumMessage, VariantArray};

use super::files::BuiltIn;
use crate::{Dump, DumpFormat, Error, Filter, View, ViewFormat};

pub fn menus(built_in: &[BuiltIn]) -> Value {
    let language = |own: &BuiltIn| json!({ "name": own.name, "grammar": own.grammar });
    let dump = |dump: &Dump| {
        let folded = Filter { folds_chains: true, ..Filter::default() };
        let mut choice = choice(dump);
        choice["folds"] = dump.check(&folded, DumpFormat::Text).is_ok().into();
        choice
    };
    json!({
        "languages": Vec::from_iter(built_in.iter().map(language)),
        "dumps": Vec::from_iter(Dump::VARIANTS.iter().map(dump)),
        "dumpFormats": Vec::from_iter(DumpFormat::VARIANTS.iter().map(choice)),
        "views": Vec::from_iter(View::VARIANTS.iter().map(choice)),
        "viewFormats": Vec::from_iter(ViewFormat::VARIANTS.iter().map(choice)),
    })
}

pub fn chosen<T: VariantArray + Debug + Copy>(wanted: &str) -> Result<T, Error> {
    let found = T::VARIANTS.iter().find(|variant| name(variant) == wanted);
    found.copied().ok_or_else(|| Error::request(format!("there is no `{wanted}`")))
}

fn choice(variant: &(impl EnumMessage + Debug)) -> Value {
    json!({ "name": name(variant), "about": variant.get_documentation() })
}

/// As the command line spells it: `FirstFollow` is `first-follow`.
fn name(variant: &impl Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars() {
        if letter.is_uppercase() && !name.is_empty() {
            name.push('-');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}
