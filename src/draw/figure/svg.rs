//! A figure as SVG. All text is monospaced, so that its size is known without the font.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Rect, Size};
use super::{Card, Figure, Ink, Look, Row, Tree};
use crate::text::xml::Xml;

pub const CHARACTER: f64 = 7.25;
pub const LINE: f64 = 16.0;
pub const HEADING: f64 = 24.0;
const HEADING_CHARACTER: f64 = 7.85;
const PADDING: f64 = 9.0;
const MARGIN: f64 = 16.0;
const CAPTION: f64 = 26.0;
const TREE_GAP: f64 = 40.0;

const STYLE: &str = "\
text{font-family:'DejaVu Sans Mono',Menlo,Consolas,monospace;font-size:12px;fill:#1c2430;white-space:pre}
.heading{font-size:13px;font-weight:bold;text-anchor:middle}
.remark{font-weight:normal}
.middle{text-anchor:middle}
.badge{font-size:11px;font-weight:bold;fill:#fff;text-anchor:middle}
.implied{font-style:italic;fill-opacity:.72}
path{fill:none}
.branch{stroke:#8b95a3;stroke-width:1.2}
.dotted{stroke:#9aa3b0;stroke-width:1.2;stroke-dasharray:1.5 3.5;stroke-linecap:round}
.rule{stroke:#d3d9e1}
.inner{fill:#f8fafc;stroke:#8b95a3}
.leaf{fill:#e8f6ec;stroke:#4e9a68}
.absent{fill:#fff;stroke:#b3bbc6;stroke-dasharray:3 3}
";

const INKS: [Ink; 4] = [Ink::Inherited, Ink::Synthesized, Ink::Local, Ink::Faint];

impl Ink {
    pub(super) fn class(self) -> &'static str {
        match self {
            Ink::Inherited => "inherited",
            Ink::Synthesized => "synthesized",
            Ink::Local => "local",
            Ink::Plain => "plain",
            Ink::Faint => "faint",
        }
    }
}

/// A coordinate, to the nearest half of a pixel.
pub struct Px(pub f64);

impl std::fmt::Display for Px {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let halves = (self.0 * 2.0).round() as i64;
        f.write_str(if halves < 0 { "-" } else { "" })?;
        f.write_str(itoa::Buffer::new().format(halves.abs() / 2))?;
        f.write_str(if halves % 2 == 0 { "" } else { ".5" })
    }
}

/// A picture that is being drawn, and where its trees' nodes go.
pub struct Canvas {
    pub out: String,
    /// By tree, and then by node.
    pub places: Vec<Vec<Rect>>,
}

impl Canvas {
    /// Lays the trees out, and draws their captions and the legend. `clearance` is room above and
    /// below each tree.
    pub fn new<T>(
        title: &str,
        trees: &[Tree<T>],
        legend: &[(&str, &str)],
        size_of: impl Fn(&T) -> Size,
        gap: Size,
        clearance: f64,
    ) -> Canvas {
        let above =
            |tree: &Tree<T>| clearance + if tree.caption.is_empty() { 0.0 } else { CAPTION };
        let (mut places, blocks): (Vec<_>, Vec<_>) = (trees.iter())
            .map(|tree| {
                let sizes: Vec<Size> = tree.nodes.iter().map(|(_, node)| size_of(node)).collect();
                let (rects, size) = layout::tidy(tree, &sizes, gap);
                let width = size.width.max(text_width(&tree.caption));
                (rects, Size { width, height: above(tree) + size.height + clearance })
            })
            .unzip();
        let (corners, whole) = layout::in_rows(&blocks, TREE_GAP);
        let legend_width: f64 =
            legend.iter().map(|(_, text)| text_width(text) + 3.0 * CHARACTER).sum();
        let width = whole.width.max(legend_width - 3.0 * CHARACTER) + 2.0 * MARGIN;
        let height =
            whole.height + 2.0 * MARGIN + if legend.is_empty() { 0.0 } else { CAPTION + 4.0 };

        let mut out = opening(title, Px(width.ceil()), Px(height.ceil()));
        for (((tree, rects), (x, y)), block) in
            trees.iter().zip(&mut places).zip(corners).zip(blocks)
        {
            let slack = block.width - rects.iter().map(Rect::right).fold(0.0, f64::max);
            let x = x + (width - whole.width) / 2.0;
            for rect in rects {
                (rect.x, rect.y) = (rect.x + x + slack / 2.0, rect.y + y + MARGIN + above(tree));
            }
            if !tree.caption.is_empty() {
                label(&mut out, "faint", x, y + MARGIN + 12.0, &tree.caption);
            }
        }
        let mut x = MARGIN;
        for (class, text) in legend {
            label(&mut out, class, x, height - MARGIN, text);
            x += text_width(text) + 3.0 * CHARACTER;
        }
        Canvas { out, places }
    }

    pub fn finish(self) -> String {
        self.out + "</svg>\n"
    }
}

pub fn opening(title: &str, width: Px, height: Px) -> String {
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" xml:space=\"preserve\">\n<title>{}</title>\n<style>\n{STYLE}",
        Xml(title)
    );
    INKS.iter().for_each(|ink| _ = writeln!(out, ".{}{{fill:{}}}", ink.class(), ink.colour()));
    out + "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
}

pub fn text_width(text: &str) -> f64 {
    text.width() as f64 * CHARACTER
}

pub fn label(out: &mut String, class: &str, x: f64, y: f64, text: &str) {
    _ = writeln!(
        out,
        "<text class=\"{class}\" x=\"{}\" y=\"{}\">{}</text>",
        Px(x),
        Px(y),
        Xml(text)
    );
}

pub fn frame(out: &mut String, look: &str, rect: Rect, radius: u8) {
    let [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(Px);
    _ = writeln!(
        out,
        "<rect {look} x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"/>"
    );
}

pub fn branches<T>(out: &mut String, class: &str, tree: &Tree<T>, rects: &[Rect], forks: &[f64]) {
    for ((children, parent), &fork) in tree.children().iter().zip(rects).zip(forks) {
        if children.is_empty() {
            continue;
        }
        let (x, fork) = (Px(parent.centre()), Px(fork));
        _ = write!(out, "<path class=\"{class}\" d=\"M{x} {}V{fork}", Px(parent.bottom()));
        for child in children.iter().map(|&child| rects[child]) {
            _ = write!(out, "M{x} {fork}L{} {}", Px(child.centre()), Px(child.y));
        }
        out.push_str("\"/>\n");
    }
}

impl Figure {
    pub fn svg(&self) -> String {
        let rows =
            || self.trees.iter().flat_map(|tree| &tree.nodes).flat_map(|(_, card)| &card.rows);
        let gap = if rows().next().is_some() {
            Size { width: 16.0, height: 32.0 }
        } else {
            Size { width: 12.0, height: 26.0 }
        };
        let mut canvas = Canvas::new(&self.title, &self.trees, &legend(rows), Card::size, gap, 0.0);
        for (tree, rects) in self.trees.iter().zip(&canvas.places) {
            branches(&mut canvas.out, "branch", tree, rects, &layout::forks(tree, rects));
            tree.nodes
                .iter()
                .zip(rects)
                .for_each(|((_, card), &rect)| card.draw(&mut canvas.out, rect));
        }
        canvas.finish()
    }
}

/// Explains the inks that these rows use: a class, and its words.
pub fn legend<'a, I: Iterator<Item = &'a Row>>(
    rows: impl Fn() -> I,
) -> Vec<(&'static str, &'static str)> {
    let kinds = [
        (Ink::Inherited, "↓ inherited"),
        (Ink::Synthesized, "↑ synthesized"),
        (Ink::Local, "let or effect"),
    ];
    let used = kinds.into_iter().filter(|&(ink, _)| rows().any(|row| row.ink == ink));
    let implied =
        rows().any(|row| row.is_implied).then_some(("implied", "italic: an implied equation"));
    used.map(|(ink, words)| (ink.class(), words)).chain(implied).collect()
}

impl Card {
    pub fn size(&self) -> Size {
        let remark = if self.remark.is_empty() { 0 } else { self.remark.width() + 1 };
        let mut size = Size {
            width: (self.heading.width() + remark) as f64 * HEADING_CHARACTER,
            height: HEADING,
        };
        for row in &self.rows {
            for (index, line) in row.lines().into_iter().enumerate() {
                size.width = size.width.max(row.indent(index) + text_width(line));
                size.height += LINE;
            }
        }
        size.height += if self.rows.is_empty() { 0.0 } else { 8.0 };
        Size { width: (size.width + 2.0 * PADDING).max(28.0).ceil(), ..size }
    }

    pub fn draw(&self, out: &mut String, rect: Rect) {
        let (look, ink) = match self.look {
            Look::Inner => ("class=\"inner\"", ""),
            Look::Leaf => ("class=\"leaf\"", ""),
            Look::Faint => ("class=\"absent\"", " faint"),
        };
        frame(
            out,
            look,
            rect,
            if self.look == Look::Leaf && self.rows.is_empty() { 12 } else { 5 },
        );
        let (x, y) = (Px(rect.centre()), Px(rect.y + 16.5));
        _ = write!(out, "<text class=\"heading{ink}\" x=\"{x}\" y=\"{y}\">{}", Xml(&self.heading));
        if !self.remark.is_empty() {
            _ = write!(out, "<tspan class=\"remark faint\"> {}</tspan>", Xml(&self.remark));
        }
        out.push_str("</text>\n");
        let mut y = rect.y + HEADING;
        if !self.rows.is_empty() {
            _ = writeln!(
                out,
                "<path class=\"rule\" d=\"M{} {}H{}\"/>",
                Px(rect.x + 0.5),
                Px(y),
                Px(rect.right() - 0.5)
            );
        }
        for row in &self.rows {
            let slant = if row.is_implied { "implied" } else { "" };
            let value_ink = if row.ink == Ink::Faint { "faint" } else { slant };
            for (index, text) in row.lines().into_iter().enumerate() {
                y += LINE;
                if index > 0 {
                    label(out, slant, rect.x + PADDING + row.indent(index), y, text);
                    continue;
                }
                _ = writeln!(
                    out,
                    "<text class=\"{value_ink}\" x=\"{}\" y=\"{}\"><tspan class=\"{}\">{}{}</tspan>{}</text>",
                    Px(rect.x + PADDING),
                    Px(y),
                    row.ink.class(),
                    row.ink.mark(),
                    Xml(&row.key),
                    Xml(text)
                );
            }
        }
    }
}

impl Row {
    /// Where that line of the value starts. Later ones stand clear of the opening quote or bracket.
    fn indent(&self, line: usize) -> f64 {
        text_width(self.ink.mark()) + text_width(&self.key) + if line > 0 { CHARACTER } else { 0.0 }
    }
}
