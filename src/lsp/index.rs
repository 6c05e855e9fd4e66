//! What a grammar's files declare, as far as their text tells.

use std::path::Path;

use super::words::{Word, items, words};
use crate::host::files::extension;
use crate::text::Span;
use crate::{Location, Source};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Attribute,
    Field,
    Function,
    /// A record, a variant, a case, a pattern or a global.
    Other,
    Group,
    Nonterminal,
    Token,
}

pub struct Entry {
    pub kind: Kind,
    pub name: String,
    pub place: Location,
    /// Its declaration on one line, with its type and without its body.
    pub summary: String,
    /// The symbols and groups that have an attribute, or that are in a group.
    members: Vec<String>,
}

/// Of entries with one name, the one in the earlier file comes first.
#[derive(Default)]
pub struct Index(pub Vec<Entry>);

impl Index {
    pub fn of(files: &[Source]) -> Index {
        let mut index = Index::default();
        for file in files {
            match extension(Path::new(file.name())).eq_ignore_ascii_case("l") {
                true => index.add_lex_rules(file),
                false => items(&words(file.text())).for_each(|item| index.add_item(file, item)),
            }
        }
        index
    }

    pub fn named<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Entry> {
        self.0.iter().filter(move |entry| entry.name == name)
    }

    /// The symbol that `E` or `E1` stands for.
    pub fn symbol(&self, written: &str) -> Option<&Entry> {
        let bare = written.trim_end_matches(|it: char| it.is_ascii_digit()).len();
        let names = (bare..=written.len()).rev().map(|end| &written[..end]);
        let mut entries = names.flat_map(|name| self.named(name));
        entries.find(|entry| matches!(entry.kind, Kind::Nonterminal | Kind::Token))
    }

    pub fn attributes_of(&self, symbol: &str) -> Vec<&Entry> {
        let mut names = vec![symbol];
        let is_among = |entry: &Entry, names: &[&str]| {
            entry.members.iter().any(|it| names.contains(&it.as_str()))
        };
        while let Some(group) = self.0.iter().find(|entry| {
            entry.kind == Kind::Group
                && !names.contains(&entry.name.as_str())
                && is_among(entry, &names)
        }) {
            names.push(&group.name);
        }
        self.0.iter().filter(|it| it.kind == Kind::Attribute && is_among(it, &names)).collect()
    }

    fn add_lex_rules(&mut self, file: &Source) {
        for number in 1..=file.line_of(file.text().len() as u32) {
            let span = file.trimmed_line(number);
            let line = file.slice(span);
            let Some((before, name)) = line.strip_suffix('"').and_then(|it| it.rsplit_once('"'))
            else {
                continue;
            };
            if !line.starts_with("// ") {
                let place =
                    file.locate(Span::new(before.len() + 1, line.len() - 1).shifted(span.start));
                let (name, summary) = (name.into(), one_line(line));
                self.0.push(Entry { kind: Kind::Token, name, place, summary, members: Vec::new() });
            }
        }
    }

    fn add_item(&mut self, file: &Source, item: &[Word]) {
        let text = |words: &[Word]| match words {
            [] => String::new(),
            [first, ..] => one_line(file.slice(first.span.to(words[words.len() - 1].span))),
        };
        let until = |ends: &[&str]| {
            item.iter().position(|it| ends.contains(&it.text)).unwrap_or(item.len())
        };
        let mut add = |kind, name: Option<&Word>, summary: String, members: &[Word]| {
            let Some(name) = name.filter(|name| name.is_name()) else { return };
            let members = members.iter().map(|member| member.text.into()).collect();
            let place = file.locate(name.span);
            self.0.push(Entry { kind, name: name.text.into(), place, summary, members });
        };
        let name = item.get(1);
        match item[0].text {
            "%syn" | "%inh" => {
                let (declared, members) = item.split_at(until(&["for"]));
                add(Kind::Attribute, name, text(declared), members);
            }
            "%chain" => {
                let (declared, members) = item.split_at(until(&["for"]));
                let ty = text(declared.get(5..).unwrap_or_default());
                for (class, name) in [("%inh", name), ("%syn", declared.get(3))] {
                    let summary = format!("{class} {}: {ty}", name.map_or("", |it| it.text));
                    add(Kind::Attribute, name, summary, members);
                }
            }
            "%group" => add(Kind::Group, name, text(item), item.get(2..).unwrap_or_default()),
            "fn" | "%routine" => add(Kind::Function, name, text(&item[..until(&["{", "`"])]), &[]),
            "%pattern" | "%global" => add(Kind::Other, name, text(item), &[]),
            "%record" | "%variant" => {
                add(Kind::Other, name, text(item), &[]);
                let owner = name.map_or("", |name| name.text);
                let inside = item.get(until(&["{"]) + 1..until(&["}"])).unwrap_or_default();
                let kind = if item[0].text == "%record" { Kind::Field } else { Kind::Other };
                for part in parts(inside) {
                    add(kind, part.first(), format!("{owner} {{ {} }}", text(part)), &[]);
                }
            }
            head if item[0].starts_item => add(Kind::Nonterminal, item.first(), head.into(), &[]),
            _ => {}
        }
    }
}

/// What is between the commas that are in no brackets, up to a bracket that closes the list.
pub fn parts<'w, 'a>(list: &'w [Word<'a>]) -> Vec<&'w [Word<'a>]> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (index, word) in list.iter().enumerate() {
        match word.text {
            "(" | "[" => depth += 1,
            ")" | "]" if depth == 0 => return [parts, vec![&list[start..index]]].concat(),
            ")" | "]" => depth -= 1,
            "," if depth == 0 => parts.push(&list[std::mem::replace(&mut start, index + 1)..index]),
            _ => {}
        }
    }
    [parts, vec![&list[start..]]].concat()
}

pub fn one_line(text: &str) -> String {
    let code = text.lines().map(|line| line.split_once("// ").map_or(line, |(code, _)| code));
    Vec::from_iter(code.flat_map(str::split_whitespace)).join(" ")
}
