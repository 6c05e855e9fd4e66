//! Transition diagrams as the textbooks draw them: from left to right, a column for each distance
//! from the start, and a double circle for a state that accepts.

use super::cards::{MARGIN, text_width};
use super::layout::{Rect, Size};
use super::pen::{Medium, Pen, Picture, Point, Segment};
use crate::text::words;

const RADIUS: f64 = 15.0;
const ROW: f64 = 92.0;
const START: f64 = 34.0;
const LOOP: f64 = 34.0;
const CAPTION: f64 = 22.0;
const LONGEST_LABEL: usize = 40;

/// It starts in state 0, and the states are numbered breadth first.
pub struct Diagram {
    pub caption: String,
    pub accepts: Vec<bool>,
    /// In the order of the states that they leave.
    pub edges: Vec<(usize, String, usize)>,
}

/// One below the other.
pub fn picture(medium: Medium, title: &str, diagrams: &[Diagram]) -> Picture {
    let (mut pen, mut size) = (Pen::new(medium), Size { width: 0.0, height: MARGIN });
    for diagram in diagrams {
        let [right, bottom] = diagram.draw(&mut pen, size.height);
        size = Size { width: size.width.max(right + MARGIN), height: bottom + MARGIN };
    }
    pen.finish(title, size)
}

fn towards(from: Point, to: Point, distance: f64) -> Point {
    let length = (to[0] - from[0]).hypot(to[1] - from[1]);
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * distance / length)
}

impl Diagram {
    /// The centres of the states, with the first row at height 0.
    fn places(&self, labels: &[String]) -> Vec<Point> {
        let count = self.accepts.len();
        let mut columns = vec![usize::MAX; count];
        columns[0] = 0;
        self.edges
            .iter()
            .for_each(|&(from, _, to)| columns[to] = columns[to].min(columns[from] + 1));
        // By column: the room between it and the one before.
        let mut gaps = vec![44.0_f64; count + 1];
        gaps[0] = START;
        for (&(from, _, to), label) in self.edges.iter().zip(labels) {
            let (width, column) = (text_width(label), columns[from].max(columns[to]));
            if from == to {
                gaps[column..=column + 1].iter_mut().for_each(|gap| *gap = gap.max(width / 2.0));
            } else {
                gaps[column] = gaps[column].max(width + 28.0);
            }
        }
        let (mut x, mut places) = (MARGIN - RADIUS, Vec::new());
        for (column, gap) in columns.chunk_by(|a, b| a == b).zip(gaps) {
            x += gap + 2.0 * RADIUS;
            places.extend((0..column.len()).map(|row| [x, row as f64 * ROW]));
        }
        places
    }

    /// Gives its lower right corner.
    fn draw(&self, pen: &mut Pen, top: f64) -> Point {
        let labels =
            Vec::from_iter(self.edges.iter().map(|it| words::shortened(&it.1, LONGEST_LABEL)));
        let mut places = self.places(&labels);
        let has_loop = self.edges.iter().any(|&(from, _, to)| from == to && places[to][1] == 0.0);
        let first_row = top + CAPTION + RADIUS + if has_loop { LOOP + 6.0 } else { 0.0 };
        places.iter_mut().for_each(|place| place[1] += first_row);
        let mut corner = [MARGIN + text_width(&self.caption), top];
        let mut reach = |[x, y]: Point| corner = [corner[0].max(x), corner[1].max(y)];

        pen.label(&["faint"], [MARGIN, top + 12.0], &self.caption);
        let entry =
            [Segment::Move([MARGIN, first_row]), Segment::Line([places[0][0] - RADIUS, first_row])];
        pen.path("plain", "arrow", &entry);
        let mut spots = Vec::new();
        for &(from, _, to) in &self.edges {
            let (a, b) = (places[from], places[to]);
            let is_next = a[0] < b[0];
            let controls = if from == to {
                [-1.0, 1.0].map(|side| [a[0] + side * 24.0, a[1] - RADIUS - LOOP])
            } else {
                // All but an edge to the next column bend to their left, and so miss the one that comes back.
                let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
                let bend = if is_next { 0.0 } else { (24.0 + dx.hypot(dy) / 8.0) / dx.hypot(dy) };
                [0.25, 0.75]
                    .map(|part| [a[0] + dx * part + dy * bend, a[1] + dy * part - dx * bend])
            };
            let [start, end] = [towards(a, controls[0], RADIUS), towards(b, controls[1], RADIUS)];
            pen.path(
                "plain",
                "arrow",
                &[Segment::Move(start), Segment::Curve([controls[0], controls[1], end])],
            );
            let [x, y] = [0, 1]
                .map(|it| (start[it] + end[it] + 3.0 * (controls[0][it] + controls[1][it])) / 8.0);
            spots.push([x, y + if from == to || is_next && a[1] == b[1] { -6.0 } else { 4.0 }]);
        }
        for (spot, label) in spots.into_iter().zip(&labels) {
            pen.label(&["middle", "halo", "synthesized"], spot, label);
            reach([spot[0] + text_width(label) / 2.0, spot[1] + 6.0]);
        }
        for (state, (&[x, y], &accepts)) in places.iter().zip(&self.accepts).enumerate() {
            for radius in [RADIUS, RADIUS - 3.5].into_iter().take(1 + usize::from(accepts)) {
                let rect = Rect {
                    x: x - radius,
                    y: y - radius,
                    width: 2.0 * radius,
                    height: 2.0 * radius,
                };
                pen.frame(
                    [if accepts { "leaf-tint" } else { "inner-tint" }, "plain"],
                    "",
                    rect,
                    radius,
                );
            }
            pen.label(&["middle"], [x, y + 4.0], &state.to_string());
            reach([x + RADIUS, y + RADIUS]);
        }
        corner
    }
}
