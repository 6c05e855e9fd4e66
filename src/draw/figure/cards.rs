//! A figure as a picture: its cards, their branches, the captions and the legend.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Rect, Size};
use super::pen::{Medium, Pen, Picture, Segment};
use super::{Card, Figure, Ink, Look, Row, Tree, references};

pub const CHARACTER: f64 = 7.25;
pub const LINE: f64 = 16.0;
pub const HEADING: f64 = 24.0;
const HEADING_CHARACTER: f64 = 7.85;
const PADDING: f64 = 9.0;
pub const MARGIN: f64 = 16.0;
const CAPTION: f64 = 26.0;
const TREE_GAP: f64 = 40.0;

/// A picture that is being drawn, and where its trees' nodes go.
pub struct Canvas {
    pub pen: Pen,
    pub size: Size,
    /// By tree, and then by node.
    pub places: Vec<Vec<Rect>>,
}

impl Canvas {
    /// Lays the trees out, and draws their captions and the legend. `clearance` is room above and
    /// below each tree.
    pub fn new<T>(
        medium: Medium,
        trees: &[Tree<T>],
        legend: &[(&'static str, &str)],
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

        let mut pen = Pen::new(medium);
        for (((tree, rects), (x, y)), block) in
            trees.iter().zip(&mut places).zip(corners).zip(blocks)
        {
            let slack = block.width - rects.iter().map(Rect::right).fold(0.0, f64::max);
            let x = x + (width - whole.width) / 2.0;
            for rect in rects {
                (rect.x, rect.y) = (rect.x + x + slack / 2.0, rect.y + y + MARGIN + above(tree));
            }
            if !tree.caption.is_empty() {
                pen.label(&["faint"], [x, y + MARGIN + 12.0], &tree.caption);
            }
        }
        let mut x = MARGIN;
        for (class, text) in legend {
            pen.label(&[class], [x, height - MARGIN], text);
            x += text_width(text) + 3.0 * CHARACTER;
        }
        Canvas { pen, size: Size { width, height }, places }
    }
}

pub fn text_width(text: &str) -> f64 {
    text.width() as f64 * CHARACTER
}

pub fn branches<T>(
    pen: &mut Pen,
    style: &'static str,
    tree: &Tree<T>,
    rects: &[Rect],
    forks: &[f64],
) {
    for ((children, parent), &fork) in tree.children().iter().zip(rects).zip(forks) {
        if children.is_empty() {
            continue;
        }
        let fork = [parent.centre(), fork];
        let mut segments = vec![Segment::Move([fork[0], parent.bottom()]), Segment::Line(fork)];
        for child in children.iter().map(|&child| rects[child]) {
            segments.extend([Segment::Move(fork), Segment::Line([child.centre(), child.y])]);
        }
        pen.path("outline", style, &segments);
    }
}

impl Figure {
    pub fn picture(&self, medium: Medium) -> Picture {
        let rows =
            || self.trees.iter().flat_map(|tree| &tree.nodes).flat_map(|(_, card)| &card.rows);
        let gap = if rows().next().is_some() {
            Size { width: 16.0, height: 32.0 }
        } else {
            Size { width: 12.0, height: 26.0 }
        };
        let Canvas { mut pen, size, places } =
            Canvas::new(medium, &self.trees, &legend(rows), Card::size, gap, 0.0);
        for (tree, rects) in self.trees.iter().zip(&places) {
            branches(&mut pen, "", tree, rects, &layout::forks(tree, rects));
            tree.nodes.iter().zip(rects).for_each(|((_, card), &rect)| card.draw(&mut pen, rect));
        }
        let cards = self.trees.iter().flat_map(|tree| &tree.nodes).map(|(_, card)| card);
        let placed = Vec::from_iter(cards.zip(places.concat()));
        for (from, row, to) in self.references() {
            let (card, rect) = placed[from];
            let lines_above: usize =
                card.rows[..row].iter().map(|row| row.keyed_lines().len()).sum();
            references::draw(
                &mut pen,
                rect,
                rect.y + HEADING + (lines_above as f64 + 0.75) * LINE,
                placed[to].1,
            );
        }
        pen.finish(&self.title, size)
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
    let reference = rows()
        .any(|row| !row.referents.is_empty())
        .then_some((references::INK, "dashed arrow: a reference"));
    used.map(|(ink, words)| (ink.name(), words)).chain(implied).chain(reference).collect()
}

impl Card {
    pub fn size(&self) -> Size {
        let remark = if self.remark.is_empty() { 0 } else { self.remark.width() + 1 };
        let mut size = Size {
            width: (self.heading.width() + remark) as f64 * HEADING_CHARACTER,
            height: HEADING,
        };
        for (key, line) in self.rows.iter().flat_map(Row::keyed_lines) {
            size.width = size.width.max(text_width(&key) + text_width(&line));
            size.height += LINE;
        }
        size.height += if self.rows.is_empty() { 0.0 } else { 8.0 };
        Size { width: (size.width + 2.0 * PADDING).max(28.0).ceil(), ..size }
    }

    pub fn draw(&self, pen: &mut Pen, rect: Rect) {
        let (colours, style, ink) = match self.look {
            Look::Inner => (["inner-tint", "outline"], "", ""),
            Look::Leaf => (["leaf-tint", "leaf"], "", ""),
            Look::Faint => (["paper", "outline"], "dashes", "faint"),
        };
        let is_round = self.look == Look::Leaf && self.rows.is_empty();
        pen.frame(colours, style, rect, if is_round { 12.0 } else { 5.0 });
        let remark =
            if self.remark.is_empty() { String::new() } else { format!(" {}", self.remark) };
        let heading = [("", &*self.heading), ("faint", &remark)];
        pen.text(&["heading", ink], [rect.centre(), rect.y + 16.5], &heading, "");
        let mut y = rect.y + HEADING;
        if !self.rows.is_empty() {
            let rule = [Segment::Move([rect.x + 0.5, y]), Segment::Line([rect.right() - 0.5, y])];
            pen.path("hairline", "", &rule);
        }
        for row in &self.rows {
            let slant = if row.is_implied { "implied" } else { "" };
            let style = if row.ink == Ink::Faint { "faint" } else { slant };
            for (key, line) in row.keyed_lines() {
                y += LINE;
                let runs = [(row.ink.name(), &*key), ("", &line)];
                pen.text(&[style], [rect.x + PADDING, y], &runs, &row.hint);
            }
        }
    }
}
