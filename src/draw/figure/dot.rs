//! A figure as input for Graphviz.

use std::fmt::{self, Write};

use super::pen::colour;
use super::{Card, Figure, Look, references};
use crate::text::xml::Xml;

/// Text in an HTML-like label, where Graphviz still gives a backslash a meaning.
pub struct Label<'a>(pub &'a str);

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Graphviz refuses a run of text that is longer than its buffer, and one that is empty.
        const LONGEST: usize = 2_000;
        let text = crate::text::words::shortened(self.0, LONGEST).replace('\\', "\\\\");
        Xml(if text.is_empty() { " " } else { &text }).fmt(f)
    }
}

pub(super) fn opening(title: &str, settings: &str) -> String {
    format!(
        "// {title}.\ndigraph {{\n  graph [fontname=\"monospace\", fontsize=11, {settings}];\n  \
         node [fontname=\"monospace\", fontsize=11, shape=box, style=\"rounded,filled\", height=0.3, width=0.3];\n"
    )
}

impl Figure {
    pub fn dot(&self) -> String {
        let mut out = opening(&self.title, "ordering=out, ranksep=0.35");
        out.push_str("  edge [arrowhead=none, color=\"#8b95a3\"];\n");
        let mut first = 0;
        for (number, tree) in self.trees.iter().enumerate() {
            if !tree.caption.is_empty() {
                _ = writeln!(
                    out,
                    "  subgraph cluster{number} {{\n  label=<{}>; color=\"#d3d9e1\";",
                    Label(&tree.caption)
                );
            }
            for (node, ((_, card), parent)) in tree.nodes.iter().zip(tree.parents()).enumerate() {
                card.dot(&mut out, &format!("n{}", first + node));
                if node > 0 {
                    _ = writeln!(out, "  n{} -> n{};", first + parent, first + node);
                }
            }
            out.push_str(if tree.caption.is_empty() { "" } else { "  }\n" });
            first += tree.nodes.len();
        }
        for (from, _, to) in self.references() {
            out += &reference(&format!("n{from}"), to);
        }
        out + "}\n"
    }
}

pub(super) fn reference(from: &str, to: impl fmt::Display) -> String {
    let colour = colour(references::INK);
    format!(
        "  {from} -> n{to} [constraint=false, style=dashed, arrowhead=normal, color=\"#{colour}\"];\n"
    )
}

impl Card {
    pub(super) fn dot(&self, out: &mut String, id: &str) {
        let look = match self.look {
            Look::Inner => "color=\"#8b95a3\", fillcolor=\"#f8fafc\"",
            Look::Leaf => "color=\"#4e9a68\", fillcolor=\"#e8f6ec\"",
            Look::Faint => "color=\"#b3bbc6\", style=\"rounded,dashed\"",
        };
        _ = write!(out, "  {id} [{look}, label=<<b>{}</b>", Label(&self.heading));
        if !self.remark.is_empty() {
            _ = write!(out, " <font color=\"#{}\">{}</font>", colour("faint"), Label(&self.remark));
        }
        out.push_str(if self.rows.is_empty() { "" } else { "<br/>" });
        for row in &self.rows {
            let [open, close] = if row.is_implied { ["<i>", "</i>"] } else { ["", ""] };
            for (key, line) in row.keyed_lines() {
                out.push_str(open);
                match key.trim() {
                    "" => out.push_str(&key),
                    _ => {
                        _ = write!(
                            out,
                            "<font color=\"#{}\">{}</font>",
                            colour(row.ink.name()),
                            Label(&key)
                        )
                    }
                }
                _ = write!(out, "{}{close}<br align=\"left\"/>", Label(&line));
            }
        }
        out.push_str(">];\n");
    }
}
