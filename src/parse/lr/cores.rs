//! The LR(0) states, with how lookaheads flow through each.

use rustc_hash::FxHashMap;

use super::cfg::{Cfg, Firsts, Symbol};
use super::{MAX_STATES, Tokens, TooLarge};

/// In all the states together.
const MAX_ITEMS: usize = 5_000_000;

/// A production, and how much of its body has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item(u32, u32);

impl Item {
    pub fn production(self) -> usize {
        self.0 as usize
    }

    pub fn dot(self) -> usize {
        self.1 as usize
    }
}

/// Items that always have the same lookaheads share a slot: one for each item of the kernel, and then
/// one for all the productions of each predicted nonterminal.
pub struct Core {
    pub kernel: Vec<Item>,
    pub predicted: Vec<usize>,
    /// By slot.
    pub feeds: Vec<Feed>,
    pub edges: Vec<Edge>,
    /// The productions that end here, in order, each with its slot.
    pub reductions: Vec<(usize, usize)>,
}

/// Where the lookaheads of a slot come from.
#[derive(Clone)]
pub struct Feed {
    /// Those that it has however the state was reached.
    pub own: Tokens,
    /// The items of the kernel whose lookaheads it has too.
    pub kernel: Vec<usize>,
}

pub struct Edge {
    pub symbol: Symbol,
    pub to: u32,
    /// For each item of the kernel there, its slot here.
    pub slots: Box<[u32]>,
}

impl Feed {
    pub fn tokens(&self, kernel: &[Tokens]) -> Tokens {
        let mut tokens = self.own.clone();
        self.kernel.iter().for_each(|&item| _ = tokens.or(&kernel[item]));
        tokens
    }
}

impl Core {
    pub fn slot_tokens(&self, kernel: &[Tokens]) -> Vec<Tokens> {
        self.feeds.iter().map(|feed| feed.tokens(kernel)).collect()
    }
}

/// In breadth-first order.
pub fn cores(cfg: &Cfg) -> Result<Vec<Core>, TooLarge> {
    let (alternatives, firsts) = (cfg.alternatives(), Firsts::of(cfg));
    let mut kernels = vec![vec![Item(cfg.productions.len() as u32, 0)]];
    let mut numbers: FxHashMap<Vec<Item>, u32> = FxHashMap::default();
    let (mut cores, mut item_count) = (Vec::new(), 0);
    while let Some(kernel) = kernels.get_mut(cores.len()).map(std::mem::take) {
        let (core, mut moves) = close(cfg, &alternatives, &firsts, kernel);
        item_count += moves.len() + core.feeds.iter().map(|feed| feed.kernel.len()).sum::<usize>();
        moves.sort_unstable_by_key(|&(on, item, _)| (matches!(on, Symbol::Token(_)), on, item));
        let edges = moves.chunk_by(|a, b| a.0 == b.0).map(|moves| {
            let kernel = Vec::from_iter(moves.iter().map(|&(_, item, _)| item));
            let to = *numbers.entry(kernel).or_insert_with_key(|kernel| {
                kernels.push(kernel.clone());
                kernels.len() as u32 - 1
            });
            Edge { symbol: moves[0].0, to, slots: moves.iter().map(|it| it.2 as u32).collect() }
        });
        cores.push(Core { edges: edges.collect(), ..core });
        if kernels.len() > MAX_STATES {
            return Err(TooLarge(MAX_STATES, "LR(0) states"));
        } else if item_count > MAX_ITEMS {
            return Err(TooLarge(MAX_ITEMS, "items in its LR(0) states"));
        }
    }
    Ok(cores)
}

/// Gives the core without its edges, and each item that can move on: its symbol, what it becomes, and its slot.
fn close(
    cfg: &Cfg,
    alternatives: &[Vec<usize>],
    firsts: &Firsts,
    kernel: Vec<Item>,
) -> (Core, Vec<(Symbol, Item, usize)>) {
    let feed = |kernel| Feed { own: cfg.no_tokens(), kernel };
    let mut feeds = Vec::from_iter((0..kernel.len()).map(|item| feed(vec![item])));
    let mut items = Vec::from_iter(kernel.iter().copied().zip(0..));
    let (mut predicted, mut slots) = (Vec::new(), FxHashMap::default());
    let (mut moves, mut reductions) = (Vec::new(), Vec::new());
    // Each is a slot, and one that gets all of its lookaheads.
    let mut heirs: Vec<(usize, usize)> = Vec::new();
    while let Some((item, slot)) = items.pop() {
        let Some((&next, rest)) = cfg.body(item.production())[item.dot()..].split_first() else {
            reductions.push((item.production(), slot));
            continue;
        };
        moves.push((next, Item(item.0, item.1 + 1), slot));
        let Symbol::Nonterminal(child) = next else { continue };
        let own = *slots.entry(child).or_insert_with(|| {
            items.extend(alternatives[child].iter().map(|&it| (Item(it as u32, 0), feeds.len())));
            predicted.push(child);
            feeds.push(feed(Vec::new()));
            feeds.len() - 1
        });
        heirs.extend(firsts.add(rest, &mut feeds[own].own).then_some((slot, own)));
    }
    spread(&mut feeds, &heirs);
    reductions.sort_unstable();
    (Core { kernel, predicted, feeds, edges: Vec::new(), reductions }, moves)
}

fn spread(feeds: &mut [Feed], heirs: &[(usize, usize)]) {
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &(from, to) in heirs {
            let Ok([from, to]) = feeds.get_disjoint_mut([from, to]) else { continue };
            let known = to.kernel.len();
            to.kernel.extend(&from.kernel);
            to.kernel.sort();
            to.kernel.dedup();
            has_grown |= to.own.or(&from.own) || to.kernel.len() > known;
        }
    }
}
