//! The symbol tables, nested as their scopes are.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::code::{Address, Code};
use super::inspection::{NodeId, StepId};
use super::{Answer, Filter, Format, Inspection, json, overlaps};
use crate::draw::figure::{self, Card, Figure, Ink, Look, Row, Tree, visible};
use crate::eval::readout::Entry;
use crate::ir::Addr;
use crate::text::{Diagnostic, Span};

/// A scope, with where it lies in the tree.
#[derive(Serialize)]
pub struct Scope<'a> {
    pub id: usize,
    parent: Option<usize>,
    /// The symbol whose production made it.
    symbol: &'a str,
    lines: [u32; 2],
    pub symbols: Vec<Symbol>,
    #[serde(skip)]
    pub depth: u32,
    #[serde(skip)]
    pub step: StepId,
    #[serde(skip)]
    pub nodes: Range<NodeId>,
}

#[derive(Serialize)]
pub struct Symbol {
    pub name: String,
    pub kind: String,
    pub r#type: String,
    pub dimensions: Vec<i64>,
    pub line: u32,
    column: u32,
    pub address: Option<String>,
    gic_name: Option<String>,
    pub details: BTreeMap<String, String>,
    #[serde(skip)]
    pub step: StepId,
    #[serde(skip)]
    pub is_function: bool,
}

impl<'a> Inspection<'a> {
    pub(super) fn scopes(&self, code: Option<&Code>) -> Vec<Scope<'a>> {
        let addresses = code.map(Code::addresses).unwrap_or_default();
        let readout = self.readout.borrow();
        let scopes = readout.tables.iter().enumerate().map(|(index, table)| {
            let step = self.step(table.step as StepId);
            let whole = self.node(step.node);
            // In a list, the earlier items have scopes of their own.
            let own = self
                .children(step.node)
                .map(|child| self.node(child))
                .find(|child| child.symbol != whole.symbol);
            let span =
                Span { start: own.unwrap_or(whole).span.start.min(whole.span.end), ..whole.span };
            Scope {
                id: index + 1,
                parent: table.parent.map(|parent| parent + 1),
                symbol: self.symbol(step.node),
                lines: [span.start, span.end.saturating_sub(1).max(span.start)]
                    .map(|offset| self.source.line_of(offset)),
                symbols: table.entries.iter().map(|entry| self.listed(entry, &addresses)).collect(),
                depth: table.depth,
                step: table.step as StepId,
                nodes: if table.parent.is_none() { step.node } else { step.owner }..whole.after,
            }
        });
        scopes.collect()
    }

    fn listed(&self, entry: &Entry, addresses: &FxHashMap<Addr, Address>) -> Symbol {
        let Address { on_ewvm, in_gic } =
            entry.addr.and_then(|addr| addresses.get(&addr)).cloned().unwrap_or_default();
        let (line, column) = self.positions.line_and_column(entry.span.start);
        Symbol {
            name: entry.name.clone(),
            kind: entry.kind.clone(),
            r#type: entry.ty.clone(),
            dimensions: entry.dimensions.clone(),
            line,
            column,
            address: on_ewvm,
            gic_name: in_gic,
            details: entry.details.iter().filter(|(_, value)| !value.is_empty()).cloned().collect(),
            step: entry.step as StepId,
            is_function: entry.is_function,
        }
    }

    /// A warning, if the grammar is why there are none.
    pub fn lack_of_tables(&self) -> Vec<Diagnostic> {
        let help = "keep the names in a scope from `newscope()`, in an attribute or a `let`";
        self.grammar_warning(
            self.readout.borrow().tables.is_empty(),
            "this grammar made no symbol table",
            help,
        )
    }

    pub fn symbols(&self, filter: &Filter, format: Format) -> Answer {
        let scopes = self.chosen_scopes(filter)?;
        let figure = || {
            let tree = |scopes: &[Scope]| Tree {
                caption: String::new(),
                nodes: scopes.iter().map(|scope| (scope.depth, scope.card())).collect(),
            };
            Figure {
                title: self.title("The symbol tables"),
                trees: scopes.chunk_by(|_, next| next.depth > 0).map(tree).collect(),
            }
        };
        format.write(|| json::document(&[], "scopes", scopes.iter()), figure)
    }

    /// Those that reach the chosen lines and have the chosen names, and the scopes around them.
    fn chosen_scopes(&self, filter: &Filter) -> Answer<Vec<Scope<'a>>> {
        let (mut scopes, lines) = (self.scopes(self.code().as_ref()), filter.bytes(self.source)?);
        let mut is_kept = vec![false; scopes.len() + 1];
        for scope in scopes.iter_mut().rev() {
            scope.symbols.retain(|symbol| filter.has_symbol(&symbol.name));
            let [first, last] = scope.lines.map(|line| self.source.line_span(line));
            let is_on_lines = scope.depth == 0 || overlaps(first.to(last), lines);
            is_kept[scope.id] |=
                is_on_lines && (filter.symbols.is_empty() || !scope.symbols.is_empty());
            is_kept[scope.parent.unwrap_or(0)] |= is_kept[scope.id];
        }
        scopes.retain(|scope| is_kept[scope.id]);
        match scopes.is_empty() && !filter.symbols.is_empty() {
            true => Err(format!("no scope there declares `{}`", filter.symbols.join("` or `"))),
            false => Ok(scopes),
        }
    }
}

impl Scope<'_> {
    /// As in `Block, lines 3-7`.
    pub fn extent(&self) -> String {
        match self.lines {
            [first, last] if first == last => format!("{}, line {first}", self.symbol),
            [first, last] => format!("{}, lines {first}-{last}", self.symbol),
        }
    }

    fn card(&self) -> Card {
        let mut extra: Vec<&String> =
            self.symbols.iter().flat_map(|symbol| symbol.details.keys()).collect();
        extra.sort_unstable();
        extra.dedup();
        let headings = ["name", "kind", "type", "dimensions"]
            .into_iter()
            .chain(extra.iter().map(|name| name.as_str()))
            .chain(["line", "address", "in .gic"]);
        let cells = |symbol: &Symbol| {
            let own = [
                symbol.name.clone(),
                symbol.kind.clone(),
                symbol.r#type.clone(),
                symbol.brackets(),
            ];
            let details =
                extra.iter().map(|&name| symbol.details.get(name).cloned().unwrap_or_default());
            let renamed = symbol.gic_name.clone().filter(|name| *name != symbol.name);
            let places = [Some(symbol.line.to_string()), symbol.address.clone(), renamed]
                .map(Option::unwrap_or_default);
            own.into_iter().chain(details).chain(places).map(|cell| visible(&cell)).collect()
        };
        let table: Vec<Vec<String>> = std::iter::once(headings.map(String::from).collect())
            .chain(self.symbols.iter().map(cells))
            .collect();
        let lines =
            figure::aligned(&table).into_iter().enumerate().filter(|_| !self.symbols.is_empty());
        Card {
            id: None,
            look: if self.symbols.is_empty() { Look::Faint } else { Look::Inner },
            heading: format!("scope {}", self.id),
            remark: self.extent(),
            rows: lines
                .map(|(index, line)| {
                    Row::new(if index == 0 { Ink::Faint } else { Ink::Plain }, String::new(), line)
                })
                .collect(),
        }
    }
}

impl Symbol {
    /// As in `[2][3]`.
    pub fn brackets(&self) -> String {
        self.dimensions.iter().map(|size| format!("[{size}]")).collect()
    }
}
