//! Graphs that are no trees.
//!
//! Each card stands in a row below all that lead to it, loops aside. An edge to the next row is drawn
//! straight there. The others run in lanes: those that go up on the left, and the rest on the right.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Card;
use super::cards::{MARGIN, text_width};
use super::layout::{Rect, Size};
use super::pen::{Medium, Pen, Picture, Segment};

const CAPTION: f64 = 30.0;
const COLUMN_GAP: f64 = 26.0;
const ROW_GAP: f64 = 30.0;
const LANE: f64 = 11.0;
/// Between the level stretches of two edges in one gap between rows.
const TRACK: f64 = 7.0;
/// Only this many lanes are searched for the innermost free one.
const NEAR_LANES: usize = 32;
const LABEL_ROOM: f64 = 40.0;

pub struct Chart {
    pub caption: String,
    /// The first is where it starts.
    pub cards: Vec<Card>,
    /// Those that leave one card follow each other.
    pub edges: Vec<Edge>,
    /// The cards are in the order of a text, whose last part leads nowhere.
    pub is_text: bool,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// The outcome of a test, which gives it its colour and its label.
    pub when: Option<bool>,
    /// It need not lead downwards. The other edges make no circle.
    pub is_back: bool,
}

struct Node {
    card: Card,
    row: usize,
    rect: Rect,
}

struct Arrow {
    from: usize,
    to: usize,
    when: Option<bool>,
    /// Counted outwards from 1, and negative on the left. Zero for an edge to the next row.
    lane: i64,
    /// Its place among the level stretches below the row that it leaves, and above the one it enters.
    tracks: [usize; 2],
}

struct Drawing {
    nodes: Vec<Node>,
    arrows: Vec<Arrow>,
    /// By row: its top and its bottom.
    rows: Vec<[f64; 2]>,
    /// Where the blocks start and end across the page.
    sides: [f64; 2],
    right: f64,
    bottom: f64,
}

/// They stand side by side.
pub fn picture(medium: Medium, title: &str, charts: impl IntoIterator<Item = Chart>) -> Picture {
    let (mut pen, mut left, mut bottom) = (Pen::new(medium), MARGIN, 0.0f64);
    for Chart { caption, cards, edges, is_text } in charts {
        let drawing = Drawing::new(cards, edges, is_text, left);
        pen.label(&["faint"], [left, MARGIN + 12.0], &caption);
        drawing.draw(&mut pen);
        bottom = bottom.max(drawing.bottom);
        left = drawing.right.max(left + text_width(&caption)) + 3.0 * MARGIN;
    }
    pen.finish(title, Size { width: left - 2.0 * MARGIN, height: bottom + 2.0 * MARGIN })
}

impl Drawing {
    fn new(cards: Vec<Card>, edges: Vec<Edge>, is_text: bool, left: f64) -> Drawing {
        let nodes =
            cards.into_iter().map(|card| Node { card, row: 0, rect: Rect::default() }).collect();
        let is_back = Vec::from_iter(edges.iter().map(|edge| edge.is_back));
        let arrow = |Edge { from, to, when, .. }| Arrow { from, to, when, lane: 0, tracks: [0; 2] };
        let arrows = edges.into_iter().map(arrow).collect();
        let mut drawing =
            Drawing { nodes, arrows, rows: Vec::new(), sides: [0.0; 2], right: 0.0, bottom: 0.0 };
        drawing.choose_rows(&is_back, is_text);
        let lanes = [true, false].map(|is_left| drawing.choose_lanes(is_left));
        drawing.place(left + lanes[0] * LANE);
        drawing.right = drawing.sides[1] + lanes[1] * LANE;
        drawing
    }

    fn choose_rows(&mut self, is_back: &[bool], is_text: bool) {
        let (mut waiting_for, mut targets) =
            (vec![0; self.nodes.len()], vec![Vec::new(); self.nodes.len()]);
        let arrows = || self.arrows.iter().zip(is_back);
        // Where the text is in the order of the rows, what follows a loop there stands below it.
        let is_in_order =
            is_text && arrows().all(|(arrow, &is_back)| is_back || arrow.from < arrow.to);
        for (arrow, &is_back) in arrows().filter(|(_, is_back)| is_in_order || !**is_back) {
            let below = if is_back { arrow.from + 1 } else { arrow.to };
            waiting_for[below] += 1;
            targets[arrow.from].push(below);
        }
        let mut ready: Vec<usize> =
            (0..self.nodes.len()).rev().filter(|&it| waiting_for[it] == 0).collect();
        while let Some(node) = ready.pop() {
            // With nothing leading to it, it stands below what comes before it in the text.
            if node > 0 && self.nodes[node].row == 0 {
                self.nodes[node].row = self.nodes[node - 1].row + 1;
            }
            for &target in &targets[node] {
                self.nodes[target].row = self.nodes[target].row.max(self.nodes[node].row + 1);
                waiting_for[target] -= 1;
                ready.extend((waiting_for[target] == 0).then_some(target));
            }
        }
    }

    /// Gives how many lanes that side has. Edges to one block from above share a lane.
    fn choose_lanes(&mut self, is_left: bool) -> f64 {
        let rows = |arrow: &Arrow| [arrow.from, arrow.to].map(|node| self.nodes[node].row);
        let is_on_side = |[from, to]: [usize; 2]| if is_left { to <= from } else { to > from + 1 };
        // Each with the gaps between rows that it ends and starts in.
        let mut spans: Vec<(usize, usize, usize, usize)> = (self.arrows.iter().zip(0..))
            .filter(|(arrow, _)| is_on_side(rows(arrow)))
            .map(|(arrow, index)| {
                let [leaves, enters] = [rows(arrow)[0] + 1, rows(arrow)[1]];
                (leaves.max(enters), arrow.to, leaves.min(enters), index)
            })
            .collect();
        spans.sort_unstable();
        // By lane: where the last edge in it ends. Short edges come first, and so lie inside.
        let mut ends: Vec<usize> = Vec::new();
        let mut earliest: BinaryHeap<Reverse<(usize, usize)>> = BinaryHeap::new();
        for shared in spans.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (end, _, start, _) = shared[0];
            let near = ends.iter().take(NEAR_LANES).position(|&other| other < start);
            while earliest.peek().is_some_and(|&Reverse((end, lane))| ends[lane] != end) {
                earliest.pop();
            }
            let far = earliest.peek().filter(|it| it.0.0 < start).map(|it| it.0.1);
            let lane = near.or(far).unwrap_or(ends.len());
            ends.resize(ends.len().max(lane + 1), 0);
            ends[lane] = end;
            earliest.push(Reverse((end, lane)));
            for &(.., index) in shared {
                self.arrows[index].lane = (lane as i64 + 1) * if is_left { -1 } else { 1 };
            }
        }
        ends.len() as f64 + 0.5
    }

    fn place(&mut self, left: f64) {
        let count = self.nodes.iter().map(|node| node.row + 1).max().unwrap_or(0);
        // By row: the level stretches below it and above it.
        let mut tracks = vec![[0; 2]; count];
        let mut entered = vec![[None; 2]; self.nodes.len()];
        for arrow in self.arrows.iter_mut().filter(|arrow| arrow.lane != 0) {
            let mut next = |node: usize, side: usize| {
                tracks[self.nodes[node].row][side] += 1;
                tracks[self.nodes[node].row][side]
            };
            let leaves = next(arrow.from, 0);
            let way_in = &mut entered[arrow.to][usize::from(arrow.lane > 0)];
            arrow.tracks = [leaves, *way_in.get_or_insert_with(|| next(arrow.to, 1))];
        }
        let (mut widths, mut heights) = (vec![-COLUMN_GAP; count], vec![0.0f64; count]);
        for node in &mut self.nodes {
            let size = node.card.size();
            node.rect = Rect {
                x: widths[node.row] + COLUMN_GAP,
                y: 0.0,
                width: size.width,
                height: size.height,
            };
            widths[node.row] = node.rect.right();
            heights[node.row] = heights[node.row].max(size.height);
        }
        let mut y = MARGIN + CAPTION;
        for (height, [below, above]) in heights.into_iter().zip(tracks) {
            y += above as f64 * TRACK;
            self.rows.push([y, y + height]);
            self.bottom = y + height + below as f64 * TRACK;
            y += height + ROW_GAP + below as f64 * TRACK;
        }
        let widest = widths.iter().copied().fold(0.0, f64::max);
        for node in &mut self.nodes {
            node.rect.x += left + (widest - widths[node.row]) / 2.0;
            node.rect.y = self.rows[node.row][0];
        }
        self.sides = [left, left + widest];
    }

    /// Where across a block an arrow meets it: towards the side of its other end.
    fn port(&self, arrow: &Arrow, own: usize, other: usize) -> f64 {
        let (rect, other) = (self.nodes[own].rect, self.nodes[other].rect);
        let lean = match arrow.lane {
            0 => ((other.centre() - rect.centre()) / 2.0 / rect.width).clamp(-0.25, 0.25),
            lane => 0.36 * lane.signum() as f64,
        };
        rect.centre() + lean * rect.width
    }

    fn draw(&self, pen: &mut Pen) {
        for (index, arrow) in self.arrows.iter().enumerate() {
            let (from, to) = (&self.nodes[arrow.from], &self.nodes[arrow.to]);
            let mut start = self.port(arrow, arrow.from, arrow.to);
            // The two edges of a test follow each other, and must not leave from one point.
            let before = index
                .checked_sub(1)
                .map(|it| &self.arrows[it])
                .filter(|it| it.from == arrow.from && it.when.is_some());
            if let Some(other) = before.map(|it| self.port(it, it.from, it.to))
                && (other - start).abs() < LABEL_ROOM
            {
                start = other + LABEL_ROOM.copysign(from.rect.centre() - other);
            }
            let [x1, y1, x2, y2] =
                [start, from.rect.bottom(), self.port(arrow, arrow.to, arrow.from), to.rect.y];
            let below = self.rows[from.row][1] + 12.0;
            let mut way = vec![Segment::Move([x1, y1])];
            if arrow.lane == 0 {
                let (top, bend) = (below - 12.0, (below - 12.0 + y2) / 2.0);
                way.extend([
                    Segment::Line([x1, top]),
                    Segment::Curve([[x1, bend], [x2, bend], [x2, y2]]),
                ]);
            } else {
                let across = self.sides[usize::from(arrow.lane > 0)] + arrow.lane as f64 * LANE;
                let [leaves, enters] = arrow.tracks.map(|track| track as f64 * TRACK);
                let (out, back) = (below + leaves, y2 - 7.0 - enters);
                way.extend(
                    [[x1, out], [across, out], [across, back], [x2, back], [x2, y2]]
                        .map(Segment::Line),
                );
            }
            let outcome = arrow.when.map(|when| if when { "true" } else { "false" });
            pen.path(outcome.unwrap_or("faint"), "arrow", &way);
            outcome.inspect(|it| pen.label(&["small", it], [x1 + 4.0, y1 + 11.0], it));
        }
        self.nodes.iter().for_each(|node| node.card.draw(pen, node.rect));
    }
}
