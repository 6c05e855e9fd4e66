//! The arrows of a dependency graph.
//!
//! Between levels, one runs from edge to edge. Within a level it bends towards the production that
//! it belongs to: over the top for an inherited attribute, and underneath for the others.

use super::Ink;
use super::layout::Rect;
use super::pen::{Pen, Segment};

/// The room that they need over the root and under the leaves.
pub const CLEARANCE: f64 = 22.0;

#[derive(Clone, Copy)]
pub struct Place {
    pub rect: Rect,
    /// Of its node of the tree, with all the vertices.
    pub whole: Rect,
    pub ink: Ink,
}

/// For its start and its end, whether that is on a top edge.
fn edges([from, to]: &[Place; 2]) -> [bool; 2] {
    match from.rect.y == to.rect.y {
        true => [to.ink == Ink::Inherited; 2],
        false => [from.rect.y > to.rect.y, from.rect.y < to.rect.y],
    }
}

/// How far across each arrow starts and ends. Those that share an edge are spread along it, in the
/// order of their other ends.
fn anchors(arrows: &[[Place; 2]]) -> Vec<[f64; 2]> {
    let edge = |&(arrow, end): &(usize, usize)| {
        let rect = arrows[arrow][end].rect;
        (rect.x.to_bits(), rect.y.to_bits(), edges(&arrows[arrow])[end])
    };
    let heading = |&(arrow, end): &(usize, usize)| {
        let (own, other) = (arrows[arrow][end].rect, arrows[arrow][1 - end].rect);
        // An arrow within the level stays close to it, so it takes the outer place.
        (other.centre() - own.centre()) / ((other.y - own.y).abs() + 1.0)
    };
    let mut ends: Vec<(usize, usize)> =
        (0..arrows.len()).flat_map(|arrow| [(arrow, 0), (arrow, 1)]).collect();
    ends.sort_by(|a, b| edge(a).cmp(&edge(b)).then(heading(a).total_cmp(&heading(b))));
    let mut anchors = vec![[0.0; 2]; arrows.len()];
    for sharing in ends.chunk_by(|a, b| edge(a) == edge(b)) {
        for (rank, at @ &(arrow, end)) in sharing.iter().enumerate() {
            let lean = if sharing.len() == 1 { (heading(at) / 4.0).clamp(-0.2, 0.2) } else { 0.0 };
            let rect = arrows[arrow][end].rect;
            anchors[arrow][end] =
                rect.x + rect.width * ((rank as f64 + 0.7) / (sharing.len() as f64 + 0.4) + lean);
        }
    }
    anchors
}

pub fn draw(pen: &mut Pen, arrows: &[[Place; 2]]) {
    for (arrow @ [from, to], [x1, x2]) in arrows.iter().zip(anchors(arrows)) {
        let is_on_top = edges(arrow);
        let [y1, y2] = [0, 1]
            .map(|end| if is_on_top[end] { arrow[end].rect.y } else { arrow[end].rect.bottom() });
        let bulge = (14.0 + (x2 - x1).abs() * 0.08).min(CLEARANCE + 8.0);
        let bend = match is_on_top {
            [true, true] => y1 - bulge,
            [false, false] => from.whole.bottom().max(to.whole.bottom()) + bulge,
            [false, true] => (from.whole.bottom() + y2) / 2.0,
            [true, false] => (to.whole.bottom() + y1) / 2.0,
        };
        let slack = ((x2 - x1) * 0.18).clamp(-24.0, 24.0);
        let curve = Segment::Curve([[x1 + slack, bend], [x2 - slack, bend], [x2, y2]]);
        pen.path(to.ink.name(), "arrow", &[Segment::Move([x1, y1]), curve]);
    }
}
