//! The dashed arrows from a value to the nodes that it refers to.

use rustc_hash::FxHashMap;

use super::cards::HEADING;
use super::layout::Rect;
use super::pen::{Pen, Segment};
use super::{Figure, Row};

pub const INK: &str = "reference";
/// How far one swings out past the sides of its ends.
const SWING: f64 = 18.0;

impl Figure {
    /// Each from a card to a card, by their numbers through all the trees, with the row that it leaves.
    pub(super) fn references(&self) -> Vec<(usize, usize, usize)> {
        let cards =
            || self.trees.iter().flat_map(|tree| &tree.nodes).map(|(_, card)| card).enumerate();
        let numbers = FxHashMap::from_iter(cards().map(|(number, card)| (card.id, number)));
        let rows = cards()
            .flat_map(|(from, card)| card.rows.iter().enumerate().map(move |row| (from, row)));
        let all = rows.flat_map(|(from, (index, Row { referents, .. }))| {
            referents.iter().map(move |&id| (from, index, id))
        });
        all.filter_map(|(from, row, id)| Some((from, row, *numbers.get(&Some(id))?))).collect()
    }
}

/// It leaves by a side at that height, and ends at a side of the heading of `to`.
pub fn draw(pen: &mut Pen, from: Rect, y: f64, to: Rect) {
    let side = |rect: Rect, sign: f64| rect.centre() + sign * rect.width / 2.0;
    let heading = if to.centre() < from.centre() { -1.0 } else { 1.0 };
    let room = (side(to, -heading) - side(from, heading)) * heading;
    let (arrival, reach) = if room > 0.0 { (-heading, room / 2.0) } else { (heading, SWING) };
    let ([x1, x2], y2) = ([side(from, heading), side(to, arrival)], to.y + HEADING / 2.0);
    let outermost = heading * (heading * x1).max(heading * x2) + heading * reach;
    let [c1, c2] = if arrival == heading {
        [outermost; 2]
    } else {
        [x1 + heading * reach, x2 - heading * reach]
    };
    pen.path(
        INK,
        "pointer",
        &[Segment::Move([x1, y]), Segment::Curve([[c1, y], [c2, y2], [x2, y2]])],
    );
}
