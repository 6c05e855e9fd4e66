//! What worked with the release c0941d4 still works. All under `frozen/` was made with that release,
//! and is never edited to make a test pass.

#[path = "frozen/client.rs"]
mod client;
#[path = "../support/mod.rs"]
mod support;

use serde_json::Value;
use support::*;

const FROZEN: &str = "tests/released/frozen";

fn copy_of_frozen() -> Folder {
    let (folder, root) = (Folder::with(&[]), repository_file(FROZEN));
    for path in files_under(&root) {
        folder.write(
            path.strip_prefix(&root).unwrap().to_str().unwrap(),
            std::fs::read(&path).unwrap(),
        );
    }
    folder
}

/// Calls `check` with the two sides of each `key: value` in a frozen file.
fn for_each_entry(file: &str, mut check: impl FnMut(&str, &str)) {
    let text = repository_text(&format!("{FROZEN}/{file}"));
    assert!(text.lines().count() > 10);
    text.lines()
        .map(|line| line.split_once(": ").unwrap())
        .for_each(|(key, value)| check(key, value));
}

fn has_word(text: &str, word: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).any(|own| own == word)
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn grammars_listings_and_commands() {
    assert_eq!(pages::follow(&format!("{FROZEN}/commands.md"), &copy_of_frozen()), 15);
}

#[test]
fn flags_and_their_values() {
    for_each_entry("flags.txt", |command, words| {
        let help = Folder::with(&[]).prints(&format!("{command} -h"), "");
        words.split(' ').for_each(|word| assert!(has_word(&help, word), "{command} {word}"));
    });
}

#[test]
fn the_names_of_the_standard_modules() {
    for_each_entry("std.txt", |module, names| {
        let text = repository_text(&format!("sdd/{module}.y"));
        let declared = text.lines().filter(|line| line.starts_with(['f', '%']));
        let heads = String::from_iter(declared.flat_map(|line| line.split_inclusive(' ').take(2)));
        names.split(' ').for_each(|name| assert!(has_word(&heads, name), "{module}: {name}"));
    });
}

/// An object may gain keys. Words for people and counts of instructions may change.
fn keeps(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().all(|(key, old)| {
            let may_change = ["message", "help", "instructions"].contains(&key.as_str());
            new.get(key).is_some_and(|new| may_change || keeps(old, new))
        }),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| keeps(old, new))
        }
        _ => old == new,
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs a POSIX shell")]
fn json_keeps_all_that_it_had() {
    let folder = copy_of_frozen();
    for_each_entry("json/commands.txt", |name, command| {
        let texts = [
            folder.read(&format!("json/{name}.json")),
            folder.run("sh", &["-c", command], "").stdout,
        ];
        let [old, new] = texts.map(|text| serde_json::from_str(&text).unwrap());
        assert!(keeps(&old, &new), "{command}\n{old}\n{new}");
    });
}
