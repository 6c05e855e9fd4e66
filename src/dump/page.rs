//! The page of `sdtc explore`: one HTML file with its style, its script and the evaluation in it.
//! `model.js` describes the data.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use super::code::Code;
use super::inspection::{Inspection, Need, NodeId, Role, StepId};
use super::roots::roots;
use super::{Answer, Filter, MOST_ITEMS, json};
use crate::backend::Backend;
use crate::draw::figure::{aligned, visible};
use crate::eval::Product;
use crate::grammar::translator::bnf::Symbol;
use crate::grammar::translator::outline::Input;
use crate::text::xml::Xml;

const TEMPLATE: &str = include_str!("../../web/explorer/page.html");
const STYLE: &str = include_str!("../../web/explorer/page.css");
/// Each comes after those that it imports.
const MODULES: [&str; 8] = [
    include_str!("../../web/explorer/dom.js"),
    include_str!("../../web/explorer/model.js"),
    include_str!("../../web/explorer/panes.js"),
    include_str!("../../web/explorer/layout.js"),
    include_str!("../../web/explorer/drawing.js"),
    include_str!("../../web/explorer/saving.js"),
    include_str!("../../web/explorer/tree.js"),
    include_str!("../../web/explorer/main.js"),
];

const LONGEST_VALUE: usize = 110;
/// Of a value in the tree.
const LONGEST_ROW: usize = 32;
const LONGEST_LINE: usize = 400;
const NONE: i64 = -1;

#[derive(Serialize)]
struct Data<'a> {
    source: &'a str,
    symbols: Vec<String>,
    values: Vec<String>,
    productions: Vec<String>,
    statements: Vec<Value>,
    nodes: Vec<[i64; 5]>,
    /// Of the nodes in forwards: what each is, and any text that the forward has made for it.
    forwards: BTreeMap<NodeId, (&'static str, Option<&'a str>)>,
    referents: BTreeMap<StepId, Vec<NodeId>>,
    steps: Vec<Vec<i64>>,
    /// By the index of a value.
    fields: BTreeMap<i64, Vec<(String, String)>>,
    part: [u32; 3],
    failures: Vec<StepId>,
    scopes: Vec<Value>,
    listings: Vec<Listing>,
    messages: Vec<Value>,
}

#[derive(Serialize)]
struct Listing {
    title: &'static str,
    lines: Vec<(String, i64, i64)>,
}

impl Inspection<'_> {
    /// Of the filter, it takes the lines.
    pub fn page(&self, filter: &Filter) -> Answer {
        if self.nodes.len() + self.steps.len() > MOST_ITEMS / 2 {
            return Err("the program is too large for one page; `sdtc dump` can show a part of it, with --line".into());
        }
        let script = MODULES.map(without_imports).join("\n");
        // Without a `<`, nothing in the data can end its element.
        let data = json::text(&self.data(filter)?).replace('<', "\\u003c");
        let title =
            Xml(&visible(self.source.name().rsplit(['/', '\\']).next().unwrap_or_default()))
                .to_string();
        // The template is cut once, so that no text of the user's is taken for a part of it.
        let parts = TEMPLATE.split("{{").flat_map(|part| part.split("}}")).map(|part| match part {
            "title" => &title,
            "style" => STYLE,
            "script" => &script,
            "data" => &data,
            fixed => fixed,
        });
        Ok(parts.collect())
    }

    fn data(&self, filter: &Filter) -> Answer<Data<'_>> {
        let (bnf, code) = (&self.outline.bnf, self.code());
        let units = utf16_offsets(self.source.text());
        let lines = filter.bytes(self.source)?;
        let [start, end] =
            [lines.start, lines.end].map(|it| units[(it as usize).min(units.len() - 1)]);
        let part = [roots(self, filter, lines)?[0], start, end + u32::from(filter.lines.is_none())];
        let nodes = self.nodes.iter().zip(0..).map(|(node, id)| {
            let symbol = match node.symbol {
                Symbol::Nonterminal(index) => index,
                Symbol::Token(index) => bnf.nonterminals.len() + index,
            };
            let [start, end] =
                [node.span.start, node.span.end].map(|offset| units[offset as usize].into());
            [
                symbol as i64,
                if id == 0 { NONE } else { node.parent.into() },
                start,
                end,
                node.production.map_or(NONE, i64::from),
            ]
        });
        let messages = self.diagnostics.iter().map(|message| {
            let (place, text) = (message.location(), visible(message.message()));
            let [start, end] = [place.range().start, place.range().end].map(|offset| units.get(offset));
            json!({ "severity": message.severity().to_string(), "text": text, "line": place.line(), "start": start, "end": end })
        });
        let forwards = self.nodes.iter().zip(0..).filter_map(|(node, id)| {
            let role = match node.role {
                Role::Written => return None,
                Role::Forward => "root",
                Role::InForward => "inner",
                Role::StandsFor(_) => "stand-in",
            };
            Some((id, (role, self.made_texts.get(&id).copied())))
        });
        let referents = (0..self.steps.len() as StepId).map(|step| (step, self.referents(step)));
        let (numbers, statements) = self.page_statements();
        let mut fields = BTreeMap::new();
        let (steps, values) = self.page_steps(&numbers, &mut fields);
        Ok(Data {
            source: self.source.text(),
            symbols: bnf.nonterminals.iter().chain(&bnf.tokens).map(|name| visible(name)).collect(),
            values,
            productions: (0..bnf.productions.len()).map(|index| bnf.show(index)).collect(),
            statements,
            nodes: nodes.collect(),
            forwards: forwards.collect(),
            referents: referents.filter(|(_, nodes)| !nodes.is_empty()).collect(),
            steps,
            fields,
            part,
            failures: (0..self.steps.len() as StepId)
                .filter(|&step| self.failure(step).is_some())
                .collect(),
            scopes: self.page_scopes(code.as_ref()),
            listings: self.page_listings(code.as_ref()),
            messages: messages.collect(),
        })
    }

    /// The steps, and their values, each of which is stored once. So are the `fields` of a record.
    fn page_steps(
        &self,
        statements: &[usize],
        fields: &mut BTreeMap<i64, Vec<(String, String)>>,
    ) -> (Vec<Vec<i64>>, Vec<String>) {
        let mut known: FxHashMap<(String, Vec<(String, String)>), i64> = FxHashMap::default();
        let steps = self.steps.iter().zip(0..).map(|(step, id)| {
            let brief = self.record(id, LONGEST_ROW);
            let long = (
                self.value(id, LONGEST_VALUE),
                self.record(id, LONGEST_VALUE).unwrap_or_default().1,
            );
            let brief = brief.unwrap_or_else(|| match long.0.len() <= LONGEST_ROW {
                true => long.clone(),
                false => (self.value(id, LONGEST_ROW), Vec::new()),
            });
            let [value, brief] = [long, brief].map(|text| {
                let next = known.len() as i64;
                *known.entry(text).or_insert(next)
            });
            let inputs = self.needs_by_input(id).into_iter().flat_map(|(input, need)| match need {
                Need::Step(used) => [input as i64, i64::from(used)],
                Need::Given(node, _) => [input as i64, !i64::from(node)],
            });
            [step.node.into(), statements[id as usize] as i64, step.owner.into(), value, brief]
                .into_iter()
                .chain(inputs)
                .collect()
        });
        let steps = steps.collect();
        let mut values = vec![String::new(); known.len()];
        for ((value, own), index) in known {
            values[index as usize] = value;
            fields.extend((!own.is_empty()).then_some((index, own)));
        }
        (steps, values)
    }

    /// The statements that ran, and for each step the index of its own.
    fn page_statements(&self) -> (Vec<usize>, Vec<Value>) {
        let (mut known, mut statements) = (FxHashMap::default(), Vec::new());
        let numbers = self.steps.iter().zip(0..).map(|(step, id)| {
            *known.entry((step.production, step.instance.statement, step.name)).or_insert_with(|| {
                let inputs = step.statement.inputs.iter().map(|&(input, _)| {
                    let given = match input {
                        Input::Given(_, given) => given.name(),
                        Input::Attribute(of_items) => &self.outline.attribute(self.production(id), of_items).name,
                        Input::Let(_) => "",
                    };
                    (self.outline.show(self.production(id), input), given)
                });
                statements.push(json!({
                    "kind": step.kind, "name": step.name, "target": self.target(id), "text": step.statement.text,
                    "origin": self.origin(step.statement), "isImplied": step.statement.is_implied, "meaning": self.meaning(id),
                    "inputs": inputs.collect::<Vec<_>>(),
                }));
                statements.len() - 1
            })
        });
        (numbers.collect(), statements)
    }

    fn page_scopes(&self, code: Option<&Code>) -> Vec<Value> {
        let mut lines = Vec::new();
        for scope in self.scopes(code) {
            let line = |depth: u32, name: &str, details: &str, step: StepId| {
                let (is_heading, nodes) =
                    (depth == scope.depth, [scope.nodes.start, scope.nodes.end]);
                json!({ "depth": depth, "name": name, "details": details, "isHeading": is_heading, "step": step, "nodes": nodes })
            };
            lines.push(line(
                scope.depth,
                &format!("scope {}", scope.id),
                &format!("  {}", scope.extent()),
                scope.step,
            ));
            let cells = scope.symbols.iter().map(|symbol| {
                let brackets =
                    if symbol.r#type.contains('[') { String::new() } else { symbol.brackets() };
                let details = symbol.details.values().cloned().collect::<Vec<_>>().join("  ");
                let place =
                    symbol.address.clone().filter(|_| !symbol.is_function).unwrap_or(details);
                [&symbol.name, &symbol.kind, &(symbol.r#type.clone() + &brackets), &place]
                    .map(|cell| visible(cell))
                    .to_vec()
            });
            let table: Vec<Vec<String>> =
                std::iter::once(vec![String::new(); 4]).chain(cells).collect();
            for ((row, text), symbol) in
                table.iter().zip(aligned(&table)).skip(1).zip(&scope.symbols)
            {
                let details = text.get(row[0].len()..).unwrap_or_default();
                lines.push(line(scope.depth + 1, &row[0], details, symbol.step));
            }
        }
        lines
    }

    fn page_listings(&self, code: Option<&Code>) -> Vec<Listing> {
        let tidy = |line: &str| {
            visible(&crate::text::words::shortened(line, LONGEST_LINE).replace('\t', "    "))
        };
        if let Some(Product::Text(text, stretches)) = &self.product {
            let (makers, mut end) = (self.readout.borrow().makers(), 0);
            let line = |line: &str| {
                end += line.len();
                let start = (end - line.trim_start().len()) as u32;
                let stretch =
                    stretches.get(stretches.partition_point(|stretch| stretch.end <= start));
                let maker = stretch.and_then(|stretch| makers.get(stretch.draft as usize));
                let (step, node) = maker
                    .map_or((NONE, NONE), |it| (it.step.into(), self.ids[it.node as usize].into()));
                (tidy(line.trim_end_matches('\n')), step, node)
            };
            let lines: Vec<_> = text.split_inclusive('\n').map(line).collect();
            return Vec::from_iter(
                (!lines.is_empty()).then_some(Listing { title: "Output", lines }),
            );
        }
        let listing = |(backend, lines): (Backend, Vec<super::code::Line>)| Listing {
            title: if backend == Backend::Tac {
                "Three-address code (.gic)"
            } else {
                "EWVM code (.vm)"
            },
            lines: (lines.into_iter())
                .map(|(text, maker)| {
                    let (step, node) =
                        maker.map_or((NONE, NONE), |(step, node)| (step.into(), node.into()));
                    (tidy(&text), step, node)
                })
                .collect(),
        };
        code.into_iter().flat_map(|code| code.listings(self)).map(listing).collect()
    }
}

/// The modules are joined into one, where their names are in sight without imports.
fn without_imports(module: &str) -> String {
    let mut parts = module.split("\nimport ");
    let start = parts.next().unwrap_or_default();
    parts.fold(start.into(), |text, part| text + part.split_once(';').map_or("", |(_, rest)| rest))
}

/// By byte: its offset as JavaScript counts.
fn utf16_offsets(text: &str) -> Vec<u32> {
    let (mut offsets, mut units) = (Vec::with_capacity(text.len() + 1), 0);
    for character in text.chars() {
        offsets.extend(std::iter::repeat_n(units, character.len_utf8()));
        units += character.len_utf16() as u32;
    }
    offsets.push(units);
    offsets
}
