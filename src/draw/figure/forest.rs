//! A figure for LaTeX's package forest, which lays the trees out itself, so that they are easy to edit.

use std::fmt::Write;

use super::pen::{self, Medium};
use super::{Card, Figure, Look};
use crate::draw::tex;

/// More take minutes to compile, and deeper ones pass TeX's limits.
const MOST_NODES: usize = 600;
const DEEPEST: u32 = 60;

const SETTINGS: &str = "  for tree={font=\\ttfamily\\small, draw=outline, fill=inner-tint, rounded corners=3pt,
    inner ysep=1pt, anchor=north, parent anchor=south, child anchor=north, edge={outline}, l sep=14pt,
    if n children=0{}{calign=midpoint}},
  token/.style={draw=leaf, fill=leaf-tint}, absent/.style={dashed, fill=white}\n";

impl Figure {
    pub fn forest(&self) -> Result<String, String> {
        // An arrow has to know where the cards are.
        if !self.references().is_empty() {
            return self.picture(Medium::Tikz).file();
        }
        let nodes = || self.trees.iter().flat_map(|tree| &tree.nodes);
        if nodes().count() > MOST_NODES
            || nodes().any(|(depth, _)| *depth > DEEPEST)
            || !self.picture(Medium::Tikz).suits_latex()
        {
            return Err(pen::too_large_for_latex());
        }
        let inks = ["faint", "inherited", "synthesized", "local", "plain"];
        let shapes = ["outline", "inner-tint", "leaf", "leaf-tint"];
        let mut out =
            pen::definitions(inks.into_iter().chain(shapes)) + "\\begin{tabular}{@{}c@{}}\n";
        for tree in &self.trees {
            if !tree.caption.is_empty() {
                _ = writeln!(out, "\\textcolor{{faint}}{{{}}}\\\\", tex::code(&tree.caption));
            }
            out.extend(["\\begin{forest}\n", SETTINGS]);
            for (index, (depth, card)) in tree.nodes.iter().enumerate() {
                let next = tree.nodes.get(index + 1).map_or(0, |(depth, _)| *depth);
                let closing = "]".repeat((depth + 1 - next) as usize);
                _ = writeln!(out, "{}[{}{closing}", "  ".repeat(*depth as usize + 1), node(card));
            }
            out.push_str("\\end{forest}\\\\[2ex]\n");
        }
        Ok(tex::cropped("forest", &(out + "\\end{tabular}")))
    }
}

fn node(card: &Card) -> String {
    let inked = |ink: &str, text: &str| match text {
        "" => String::new(),
        _ => format!("\\textcolor{{{ink}}}{{{}}}", tex::typed(text)),
    };
    let remark = if card.remark.is_empty() { String::new() } else { format!(" {}", card.remark) };
    let mut content = format!("\\strut {}{}", tex::typed(&card.heading), inked("faint", &remark));
    if !card.rows.is_empty() {
        content = format!(
            "\\begin{{tabular}}[t]{{@{{}}l@{{}}}}\\multicolumn{{1}}{{@{{}}c@{{}}}}{{{content}}}"
        );
        for row in &card.rows {
            for (key, value) in row.keyed_lines() {
                let slant = if row.is_implied { "\\itshape " } else { "" };
                let key = inked(row.ink.name(), &key);
                _ = write!(content, "\\\\{{{slant}{key}{}}}", tex::typed(&value));
            }
        }
        content.push_str("\\end{tabular}");
    }
    let look = match card.look {
        Look::Inner => "",
        Look::Leaf => ", token",
        Look::Faint => ", absent",
    };
    format!("{{{content}}}{look}")
}
