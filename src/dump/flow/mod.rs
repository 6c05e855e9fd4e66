//! The basic blocks of three-address code, and the control-flow graph of each function.

mod blocks;

use std::fmt::Write;

use serde::Serialize;

use super::{Answer, Filter, Format, json};
use crate::backend::gic;
use crate::draw::figure::chart::{self, Chart};
use crate::draw::figure::{Card, Ink, Look, Row, visible};
use crate::ir::{NO_LINE, Op, Program, TOP_LEVEL};
use crate::text::words;
use crate::text::xml::Xml;

/// More would take minutes to draw, and could not be read.
const MOST_DRAWN: usize = 20_000;
const LONGEST_LINE: usize = 60;

#[derive(Serialize)]
struct Function {
    /// As in the listing. `None` for the top level.
    name: Option<String>,
    /// In the order of the listing. The first is where it starts.
    blocks: Vec<Block>,
}

#[derive(Serialize)]
struct Block {
    /// Counted from 1 in each function.
    id: usize,
    /// The first and the last line of the source that it has code from.
    lines: Option<[u32; 2]>,
    instructions: Vec<String>,
    successors: Vec<Edge>,
    reachable: bool,
}

#[derive(Clone, Copy, Serialize)]
struct Edge {
    /// `None` leaves the function.
    block: Option<usize>,
    /// The outcome of the test that it is taken on.
    when: Option<bool>,
    /// It closes a loop.
    back: bool,
}

/// The filter's names and lines choose functions. A run-time routine is shown only by name or in full.
pub fn dump(program: &Program, filter: &Filter, format: Format) -> Answer {
    let printer = gic::printer(program);
    let own_names = || program.functions.iter().skip(1).map(|it| program.operands.text_of(it.name));
    if let Some(unknown) = filter.symbols.iter().find(|name| !own_names().any(|own| own == *name)) {
        let hint =
            words::closest(unknown, own_names()).map(|near| format!("; did you mean `{near}`?"));
        return Err(format!("the program has no function `{unknown}`{}", hint.unwrap_or_default()));
    }
    let chosen = (TOP_LEVEL..).zip(&program.functions).filter(|&(id, function)| {
        let own = function.body.iter().filter(|it| !matches!(it.op, Op::Define { .. }));
        let mut lines = own.map(|instruction| instruction.line);
        let is_wanted = match filter.symbols.is_empty() {
            true => id == TOP_LEVEL || filter.is_full || lines.clone().any(|line| line != NO_LINE),
            false => filter.has_symbol(program.operands.text_of(function.name)),
        };
        is_wanted
            && (id == TOP_LEVEL || !function.body.is_empty())
            && filter.lines.as_ref().is_none_or(|wanted| lines.any(|line| wanted.contains(&line)))
    });
    let mut functions: Vec<Function> =
        chosen.map(|(_, function)| blocks::of(function, &printer)).collect();
    if functions.is_empty() {
        return Err("no code is left of that part of the program".into());
    }
    if format == Format::Json {
        return Ok(json::document(&[], "functions", functions.iter()));
    }
    let longest = if filter.is_full || format == Format::Text { usize::MAX } else { LONGEST_LINE };
    let blocks = functions.iter_mut().flat_map(|function| &mut function.blocks);
    for line in blocks.flat_map(|block| &mut block.instructions) {
        *line = visible(&words::shortened(line, longest));
    }
    let count: usize = functions.iter().map(|function| function.blocks.len()).sum();
    match format {
        Format::Svg | Format::Latex if count > MOST_DRAWN => Err(format!(
            "{count} blocks are too many for one picture; choose a function with --symbol or --line"
        )),
        Format::Svg | Format::Latex => {
            chart::picture(format.medium(), "Control-flow graph", functions.iter().map(chart))
                .file()
        }
        Format::Dot => Ok(dot(&functions)),
        Format::Text | Format::Json | Format::Markdown => Ok(text(&functions)),
    }
}

impl Function {
    fn title(&self) -> String {
        self.name
            .as_deref()
            .map_or("top level".into(), |name| format!("function {}", visible(name)))
    }
}

impl Block {
    /// What follows its name.
    fn remark(&self) -> String {
        let lines = match self.lines {
            Some([first, last]) if first < last => format!("lines {first}-{last}"),
            Some([only, _]) => format!("line {only}"),
            None => String::new(),
        };
        match (self.reachable, lines.is_empty()) {
            (true, _) => lines,
            (false, true) => "unreachable".into(),
            (false, false) => lines + ", unreachable",
        }
    }
}

impl Edge {
    fn target(&self) -> String {
        self.block.map_or("exit".into(), |id| format!("B{id}"))
    }
}

fn cards(function: &Function) -> impl Iterator<Item = Card> {
    let blocks = function.blocks.iter().map(|block| Card {
        id: None,
        look: if block.reachable { Look::Inner } else { Look::Faint },
        heading: format!("B{}", block.id),
        remark: block.remark(),
        rows: (block.instructions.iter())
            .map(|line| {
                let ink = if line.ends_with(':') { Ink::Faint } else { Ink::Plain };
                Row::new(ink, String::new(), line.clone())
            })
            .collect(),
    });
    let [entry, exit] = ["entry", "exit"].map(|end| Card::new(Look::Leaf, end.into()));
    [entry].into_iter().chain(blocks).chain([exit])
}

fn chart(function: &Function) -> Chart {
    let entry = chart::Edge { from: 0, to: 1, when: None, is_back: false };
    let edges = function.blocks.iter().flat_map(|from| {
        from.successors.iter().map(|&Edge { block, when, back }| chart::Edge {
            from: from.id,
            to: block.unwrap_or(function.blocks.len() + 1),
            when,
            // What is never reached has had no search, so it follows the order of the text.
            is_back: back || !from.reachable && block.is_some_and(|to| to <= from.id),
        })
    });
    let edges = [entry].into_iter().chain(edges).collect();
    Chart { caption: function.title(), cards: cards(function).collect(), edges, is_text: true }
}

fn text(functions: &[Function]) -> String {
    let mut out = String::new();
    for function in functions {
        _ = writeln!(out, "{}{}", if out.is_empty() { "" } else { "\n" }, function.title());
        for block in &function.blocks {
            _ = writeln!(out, "  {}", format!("B{}  {}", block.id, block.remark()).trim_end());
            block.instructions.iter().for_each(|line| _ = writeln!(out, "      {line}"));
            let edges = block.successors.iter().map(|edge| {
                let outcome = edge.when.map(|when| format!(" if {when}")).unwrap_or_default();
                format!("{}{outcome}{}", edge.target(), if edge.back { " (back)" } else { "" })
            });
            _ = writeln!(out, "    -> {}", Vec::from_iter(edges).join(", "));
        }
    }
    out
}

fn dot(functions: &[Function]) -> String {
    // Graphviz gives a backslash a meaning, and refuses a very long run of text.
    let label = |text: &str| Xml(&words::shortened(text, 2_000).replace('\\', "\\\\")).to_string();
    let mut out = String::from(
        "// Control-flow graph.\ndigraph {\n  graph [fontname=\"monospace\", fontsize=11];\n  \
         node [fontname=\"monospace\", fontsize=11, shape=box, style=rounded, height=0.3];\n  \
         edge [fontname=\"monospace\", fontsize=10];\n",
    );
    for (number, function) in functions.iter().enumerate() {
        _ = writeln!(
            out,
            "  subgraph cluster{number} {{\n    label=<{}>;",
            label(&function.title())
        );
        for end in ["entry", "exit"] {
            _ = writeln!(out, "    f{number}{end} [shape=oval, label=\"{end}\"];");
        }
        _ = writeln!(out, "    f{number}entry -> f{number}B1;");
        for block in &function.blocks {
            let dashes = if block.reachable { "" } else { "style=\"rounded,dashed\", " };
            _ = write!(
                out,
                "    f{number}B{0} [{dashes}label=<<b>B{0}</b> {1}<br/>",
                block.id,
                block.remark()
            );
            for line in &block.instructions {
                _ = write!(out, "{}<br align=\"left\"/>", label(line));
            }
            out.push_str(">];\n");
            for edge in &block.successors {
                let outcome = edge.when.map(|when| when.to_string()).unwrap_or_default();
                let back = if edge.back { ", style=bold" } else { "" };
                let (from, to) = (block.id, edge.target());
                _ = writeln!(
                    out,
                    "    f{number}B{from} -> f{number}{to} [label=\"{outcome}\"{back}];"
                );
            }
        }
        out.push_str("  }\n");
    }
    out + "}\n"
}
