//! Writes a draft as edits of the user's files, so that all that it does not change stays as it was.

use std::collections::BTreeSet;

use super::contests::Contests;
use super::draft::{Attribute, Draft, fresh, text};
use super::rules::Writer;
use super::substitute::UP_TO;
use crate::grammar::ContextFree;
use crate::grammar::ast::{Declaration, Implied, Layer, Module, Name, Rule, Setting};
use crate::grammar::translator::Definition;
use crate::text::{Span, words};

struct Editor<'a> {
    grammar: &'a ContextFree,
    writer: Writer<'a>,
    edits: Vec<(Span, String)>,
}

/// Each file but those of `std`, with the name that it had.
pub fn files(
    draft: &Draft,
    grammar: &ContextFree,
    types: &[Definition],
    conflicts: &Contests,
) -> Vec<(String, String)> {
    let up_to =
        fresh("up_to", |name| grammar.files.sources().any(|source| source.text().contains(name)));
    let rules = grammar.modules.all.iter().flat_map(|module| &module.rules);
    let is_kept = |name: &Name| draft.rules.iter().any(|it| it.name == name.text && !it.is_changed);
    let has_prec = rules
        .filter(|rule| is_kept(&rule.head))
        .flat_map(|it| &it.alternatives)
        .any(|it| it.precedence.is_some());
    let writer =
        Writer { draft, types, has_precedence: !conflicts.is_empty() || has_prec, up_to: &up_to };
    let mut editor = Editor { grammar, writer, edits: Vec::new() };
    editor.rules();
    editor.declarations(conflicts);
    editor.additions(conflicts);
    editor.edits.sort_by_key(|(span, _)| (span.start, span.end));
    editor.edits.dedup();

    let sources = grammar.files.sources().filter(|source| !source.name().starts_with("std/"));
    let edited = sources.map(|source| {
        let (mut out, mut done) = (String::new(), 0);
        let places = editor.edits.iter().map(|(span, new)| (grammar.files.locate(*span), new));
        for (place, new) in places.filter(|(place, _)| place.source().name() == source.name()) {
            out.extend([&source.text()[done..place.range().start.max(done)], new]);
            done = place.range().end.max(done);
        }
        (source.name().into(), out + &source.text()[done..])
    });
    edited.collect()
}

fn extent(module: &Module, inside: Span) -> Span {
    module.extents[module.extents.partition_point(|it| it.start <= inside.start) - 1]
}

impl<'a> Editor<'a> {
    fn modules(&self) -> impl Iterator<Item = &'a Module> + use<'a> {
        self.grammar.modules.all.iter().filter(|module| module.layer == Layer::User)
    }

    /// How many bytes follow it on its line, if those are only spaces and a comment.
    fn rest_of_line(&self, span: Span) -> Option<u32> {
        let place = self.grammar.files.locate(span);
        let rest = place.source().text()[place.range().end..].split('\n').next()?;
        (rest.trim().is_empty() || rest.trim_start().starts_with("//")).then_some(rest.len() as u32)
    }

    /// With its line, if it has that to itself, and with the empty line after a paragraph of its own.
    fn delete(&mut self, span: Span) {
        let place = self.grammar.files.locate(span);
        let (before, after) = (
            &place.source().text()[..place.range().start],
            &place.source().text()[place.range().end..],
        );
        let rest = self
            .rest_of_line(span)
            .filter(|_| place.column() == 1)
            .map_or(0, |it| after.len().min(it as usize + 1));
        let is_paragraph = rest > 0 && before.ends_with("\n\n") && after[rest..].starts_with('\n');
        self.edits.push((
            Span { end: span.end + rest as u32 + u32::from(is_paragraph), ..span },
            String::new(),
        ));
    }

    fn rules(&mut self) {
        let (draft, mut seen) = (self.writer.draft, BTreeSet::new());
        let order = draft.in_order();
        for (module, rule) in
            self.modules().flat_map(|it| it.rules.iter().map(move |rule| (it, rule)))
        {
            let head = draft
                .rules
                .iter()
                .position(|it| it.name == rule.head.text)
                .expect("each has a rule");
            let (span, is_first) = (extent(module, rule.head.span), seen.insert(head));
            let is_own = |&it: &usize| {
                draft.rules[it].origin == head && draft.rules[it].is_changed && is_first
            };
            let own = order.iter().copied().filter(is_own);
            let new = words::separated(own.map(|it| self.writer.rule(it)), "\n");
            match (draft.rules[head].is_changed, new.is_empty()) {
                (false, true) => {}
                (false, false) => self.edits.push((
                    Span::at(span.end + self.rest_of_line(span).unwrap_or(0)),
                    format!("\n{new}"),
                )),
                (true, true) => self.delete(span),
                (true, false) => {
                    let start =
                        if self.grammar.files.locate(span).column() > 1 { "\n" } else { "" };
                    self.edits.push((span, [start, &self.comments(span, rule), &new].concat()))
                }
            }
        }
    }

    /// Those between the symbols and the statements of a rule, each on a line.
    fn comments(&self, whole: Span, rule: &Rule) -> String {
        let mut taken = Vec::new();
        for alternative in &rule.alternatives {
            taken.extend(
                alternative.symbols.iter().chain(&alternative.precedence).map(|it| it.name.span),
            );
            taken.extend(alternative.statements.iter().map(|it| it.2));
        }
        taken.sort_by_key(|span| span.start);
        let (mut comments, mut done) = (String::new(), whole.start);
        for span in taken.into_iter().chain([Span::at(whole.end)]) {
            let gap = self.grammar.files.excerpt(Span { start: done, end: span.start });
            let mut rest = gap.as_str();
            while let Some(start) = rest.find('/') {
                let end = if rest[start..].starts_with("//") { "\n" } else { "*/" };
                let length =
                    rest[start..].find(end).map_or(rest.len() - start, |it| it + end.len());
                comments.extend([rest[start..start + length].trim_end(), "\n"]);
                rest = &rest[start + length..];
            }
            done = span.end;
        }
        comments
    }

    /// Takes out the nonterminals that are gone, and what the parser no longer needs.
    fn declarations(&mut self, conflicts: &Contests) {
        let rules = self.writer.draft.rules.iter();
        let mut gone =
            BTreeSet::from_iter(rules.filter(|it| it.productions.is_empty()).map(|it| &it.name));
        for (module, declaration) in
            self.modules().flat_map(|it| it.declarations.iter().map(move |own| (it, own)))
        {
            let names = match declaration {
                Declaration::Group(_, names) => &names[..],
                Declaration::Attribute(attribute) => &attribute.symbols,
                Declaration::Describe(symbol, _) if !symbol.quoted => {
                    std::slice::from_ref(&symbol.name)
                }
                Declaration::Precedence(keyword, _) if !self.writer.has_precedence => {
                    self.delete(extent(module, keyword.span));
                    continue;
                }
                Declaration::Setting(
                    setting @ (Setting::Expect | Setting::ExpectReduceReduce),
                    old,
                ) => {
                    match conflicts.counts[usize::from(*setting != Setting::Expect)] {
                        0 => self.delete(extent(module, old.span)),
                        count => self.edits.push((old.span, count.to_string())),
                    }
                    continue;
                }
                _ => continue,
            };
            let kept = Vec::from_iter(
                names.iter().map(|name| &name.text).filter(|name| !gone.contains(name)),
            );
            if kept.is_empty() {
                self.delete(extent(module, names[0].span));
                gone.extend(if let Declaration::Group(name, _) = declaration {
                    Some(&name.text)
                } else {
                    None
                });
            } else if kept.len() < names.len() {
                self.edits.push((
                    names[0].span.to(names[names.len() - 1].span),
                    words::separated(kept, " "),
                ));
            }
        }
    }

    /// They go after the root's last attribute.
    fn additions(&mut self, conflicts: &Contests) {
        let (draft, modules) = (self.writer.draft, &self.grammar.modules);
        let mut lines = Vec::new();
        for ((setting, keyword), count) in
            [(Setting::Expect, "%expect"), (Setting::ExpectReduceReduce, "%expect-rr")]
                .into_iter()
                .zip(conflicts.counts)
        {
            lines.extend(
                (count > 0 && modules.setting(setting).is_none())
                    .then(|| format!("{keyword} {count}")),
            );
        }
        let mut declared: Vec<(&Attribute, Vec<&str>)> = Vec::new();
        for rule in
            draft.in_order().into_iter().filter(|&it| draft.is_new(it)).map(|it| &draft.rules[it])
        {
            for attribute in &rule.attributes {
                match declared.iter_mut().find(|(known, _)| *known == attribute) {
                    Some((_, owners)) => owners.push(&rule.name),
                    None => declared.push((attribute, vec![&rule.name])),
                }
            }
        }
        declared
            .sort_by_key(|(attribute, _)| (!attribute.meaning.is_empty(), !attribute.is_inherited));
        lines.extend(
            declared.iter().filter_map(|(attribute, owners)| self.declaration(attribute, owners)),
        );
        let mut pieces =
            draft.productions().flat_map(|(_, it)| it.statements()).flat_map(|it| &it.right);
        if pieces.any(|piece| *piece == text(UP_TO)) {
            lines.push(format!(
                "\n// The span from one symbol to another, which may be empty.\nfn {}(first: span, last: span) -> span \
                 {{ if source(last) == \"\" {{ first }} else {{ cover(first, last) }} }}",
                self.writer.up_to
            ));
        }
        let root = &modules.all[0];
        let last = root
            .declarations
            .iter()
            .rev()
            .find_map(|it| if let Declaration::Attribute(own) = it { Some(own) } else { None });
        let (new, last) = (lines.join("\n"), last.map(|it| extent(root, it.name.span)));
        self.edits.extend(match last.map(|span| (span.end, self.rest_of_line(span))) {
            _ if lines.is_empty() => None,
            Some((end, Some(rest))) => Some((Span::at(end + rest + 1), format!("{new}\n"))),
            Some((end, None)) => Some((Span::at(end), format!("\n{new}\n"))),
            None => Some((
                Span::at(
                    root.extents
                        .first()
                        .filter(|_| !root.declarations.is_empty())
                        .map_or(0, |it| it.start),
                ),
                new + "\n",
            )),
        });
    }

    fn declaration(&self, attribute: &Attribute, owners: &[&str]) -> Option<String> {
        let Attribute { name, ty, is_inherited, implied, meaning } = attribute;
        let kind = if *is_inherited { "%inh" } else { "%syn" };
        let (start, end) = match implied {
            Some(Implied::Chain(..)) if !is_inherited => return None,
            Some(Implied::Chain(before, after)) => (format!("%chain {before} -> {after}"), ""),
            Some(Implied::Copy) => (format!("{kind} {name}"), " %copy"),
            Some(Implied::Pass) => (format!("{kind} {name}"), " %pass"),
            Some(Implied::Collect) => (format!("{kind} {name}"), " %collect"),
            None => (format!("{kind} {name}"), ""),
        };
        let comment = if meaning.is_empty() { String::new() } else { format!("  // {meaning}") };
        Some(format!(
            "{start}: {} for {}{end}{comment}",
            ty.show(self.writer.types),
            owners.join(" ")
        ))
    }
}
