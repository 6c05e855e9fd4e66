//! Tidy trees: each parent is centred over its children, and subtrees stand as close as their
//! outlines allow. Joining two outlines costs the height of the lower one, so the whole is linear.

use super::Tree;

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Rect {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn centre(&self) -> f64 {
        self.x + self.width / 2.0
    }

    pub fn right(&self) -> f64 {
        self.x + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.y + self.height
    }
}

/// The left and right edge of a subtree at each depth, deepest first.
#[derive(Default)]
struct Outline {
    edges: Vec<(f64, f64)>,
    /// Added to every edge, so that moving a subtree costs nothing.
    shift: f64,
}

impl Outline {
    /// Moves `next` to stand just right of this, takes it in, and gives the distance moved.
    fn append(&mut self, mut next: Outline, gap: f64) -> f64 {
        let facing = self.edges.iter().rev().zip(next.edges.iter().rev());
        let overlaps = facing.map(|(own, other)| own.1 + self.shift + gap - (other.0 + next.shift));
        let distance = overlaps.reduce(f64::max).unwrap_or(0.0);
        next.shift += distance;
        if next.edges.len() > self.edges.len() {
            std::mem::swap(self, &mut next);
        }
        let by = next.shift - self.shift;
        for (own, other) in self.edges.iter_mut().rev().zip(next.edges.iter().rev()) {
            *own = (own.0.min(other.0 + by), own.1.max(other.1 + by));
        }
        distance
    }
}

/// The place of each node, with the tree's top left corner at the origin, and the tree's size.
pub fn tidy<T>(tree: &Tree<T>, sizes: &[Size], gap: Size) -> (Vec<Rect>, Size) {
    let children = tree.children();
    // Each node's centre: first from its parent's, and then from the root's.
    let mut centres = vec![0.0; sizes.len()];
    let mut finished: Vec<Outline> = Vec::new();
    for (node, own) in children.iter().enumerate().rev() {
        let mut outline = Outline::default();
        for &child in own {
            centres[child] = outline.append(finished.pop().unwrap_or_default(), gap.width);
        }
        spread_leaves(own, &children, sizes, &mut centres);
        let middle = own.last().map_or(0.0, |&last| centres[last] / 2.0);
        own.iter().for_each(|&child| centres[child] -= middle);
        outline.shift -= middle;
        let half = sizes[node].width / 2.0;
        outline.edges.push((-half - outline.shift, half - outline.shift));
        finished.push(outline);
    }
    let tops = level_tops(tree, sizes, &centres, gap.height);
    for (node, parent) in tree.parents().into_iter().enumerate().skip(1) {
        centres[node] += centres[parent];
    }

    let lefts = || centres.iter().zip(sizes).map(|(centre, size)| centre - size.width / 2.0);
    let origin = lefts().fold(0.0, f64::min);
    let rects: Vec<Rect> = (lefts().zip(sizes).zip(&tree.nodes))
        .map(|((left, &Size { width, height }), &(depth, _))| Rect {
            x: left - origin,
            y: tops[depth as usize],
            width,
            height,
        })
        .collect();
    let extent = |edge: fn(&Rect) -> f64| rects.iter().map(edge).fold(0.0, f64::max);
    let size = Size { width: extent(Rect::right), height: extent(Rect::bottom) };
    (rects, size)
}

/// Leaves between two subtrees would crowd against the left one, so they share the room there.
fn spread_leaves(siblings: &[usize], children: &[Vec<usize>], sizes: &[Size], centres: &mut [f64]) {
    let mut first = 0;
    for last in (1..siblings.len()).filter(|&at| !children[siblings[at]].is_empty()) {
        let run = &siblings[first..=last];
        let between = |pair: &[usize]| (sizes[pair[0]].width + sizes[pair[1]].width) / 2.0;
        let taken: f64 = run.windows(2).map(between).sum();
        let gap = (centres[siblings[last]] - centres[run[0]] - taken) / (last - first) as f64;
        run.windows(2).for_each(|pair| centres[pair[1]] = centres[pair[0]] + between(pair) + gap);
        first = last;
    }
}

/// A level whose nodes are far from their parents gets more room above it, for the branches to slope.
fn level_tops<T>(tree: &Tree<T>, sizes: &[Size], offsets: &[f64], gap: f64) -> Vec<f64> {
    // The height of each, and the farthest that a node of it is from its parent.
    let mut levels: Vec<(f64, f64)> = Vec::new();
    for ((&(depth, _), size), offset) in tree.nodes.iter().zip(sizes).zip(offsets) {
        levels.resize(levels.len().max(depth as usize + 1), (0.0, 0.0));
        let (height, reach) = &mut levels[depth as usize];
        (*height, *reach) = (height.max(size.height), reach.max(offset.abs()));
    }
    let below = |bottom: &mut f64, &(height, reach): &(f64, f64)| {
        let top = (*bottom + (reach / 8.0).clamp(gap, gap + 50.0)).round();
        *bottom = top + height;
        Some(top)
    };
    levels.iter().scan(-gap, below).collect()
}

/// By node: where its branches fork. That is below its whole level, so that they cross no taller node.
pub fn forks<T>(tree: &Tree<T>, rects: &[Rect]) -> Vec<f64> {
    let mut bottoms = vec![0.0_f64; rects.len()];
    for (&(depth, _), rect) in tree.nodes.iter().zip(rects) {
        bottoms[depth as usize] = bottoms[depth as usize].max(rect.bottom());
    }
    tree.nodes.iter().map(|&(depth, _)| bottoms[depth as usize]).collect()
}

/// Puts blocks side by side, starting a new row when one is full. Gives their corners, and the
/// size of the whole.
pub fn in_rows(blocks: &[Size], gap: f64) -> (Vec<(f64, f64)>, Size) {
    const ROW_WIDTH: f64 = 960.0;
    let (mut x, mut y, mut whole) = (0.0, 0.0, Size::default());
    let corners = blocks.iter().map(|block| {
        if x > 0.0 && x + block.width > whole.width.max(ROW_WIDTH) {
            (x, y) = (0.0, whole.height + gap);
        }
        whole = Size {
            width: whole.width.max(x + block.width),
            height: whole.height.max(y + block.height),
        };
        x += block.width + gap;
        (x - block.width - gap, y)
    });
    (corners.collect(), whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_keep_apart_and_parents_are_centred() {
        let mut random = fastrand::Rng::with_seed(1);
        let gap = Size { width: 10.0, height: 20.0 };
        for _ in 0..300 {
            let mut nodes = vec![(0, ())];
            for _ in 0..random.usize(..60) {
                let deepest: u32 = nodes[nodes.len() - 1].0 + 1;
                nodes.push((deepest.saturating_sub(random.u32(..3)).max(1), ()));
            }
            let size =
                |_| Size { width: random.u8(5..120).into(), height: random.u8(5..60).into() };
            let sizes: Vec<Size> = nodes.iter().map(size).collect();
            let tree = Tree { caption: String::new(), nodes };
            let (rects, whole) = tidy(&tree, &sizes, gap);
            for (node, children) in tree.children().iter().enumerate() {
                let rect = rects[node];
                assert!(rect.x > -1e-6 && rect.right() <= whole.width);
                let level = (node + 1..rects.len()).filter(|&other| rects[other].y == rect.y);
                level.for_each(|other| assert!(rects[other].x > rect.right() + gap.width - 1e-6));
                if let (Some(&first), Some(&last)) = (children.first(), children.last()) {
                    let middle = (rects[first].centre() + rects[last].centre()) / 2.0;
                    assert!((middle - rect.centre()).abs() < 1e-6);
                    assert!(rects[first].y >= rect.bottom() + gap.height);
                }
            }
        }
    }
}
