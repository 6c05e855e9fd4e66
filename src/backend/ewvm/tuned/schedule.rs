//! Keeps values on the operand stack that would otherwise be stored and pushed again.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::code::{Code, Item};
use crate::backend::ewvm::usage::Usage;
use crate::ir::Addr;

/// Finds the statements of the form `x = x ...`, each as the indices of its push and its store.
fn updates(items: &[Item]) -> Vec<(Addr, usize, usize)> {
    let (mut found, mut depth, mut open) = (Vec::new(), 0, None);
    for (index, item) in items.iter().enumerate() {
        let first = open.filter(|&first: &usize| items[first].argument == item.argument);
        match (item.name, item.cell(), first) {
            (Code::PUSH, Some(_), _) if depth == 0 => open = Some(index),
            (Code::STORE, Some(cell), Some(first)) if depth == 1 => {
                found.push((cell, first, index))
            }
            (_, _, Some(_)) => open = None,
            _ => {}
        }
        depth += item.growth();
        open = open.filter(|_| depth > 0 && !item.is_boundary());
    }
    found
}

/// Chooses the names that take turns in the frame's last cell, where `x = x + 1` is `pushi 1; add`.
/// Their lifetimes must not overlap. All of them go by the first one's name afterwards.
pub fn use_top_cell(
    items: &mut [Item],
    weight: impl Fn(&Item) -> u64,
    lifetime: impl Fn(Addr) -> Option<Range<u32>>,
) -> Vec<Addr> {
    let updates = updates(items);
    let mut gains: BTreeMap<u32, u64> = BTreeMap::new();
    updates
        .iter()
        .for_each(|&(cell, _, at)| *gains.entry(cell.0).or_default() += weight(&items[at]));
    let mut ranked = Vec::from_iter(gains);
    ranked.sort_by_key(|&(_, gain)| std::cmp::Reverse(gain));

    // By start: the end of a lifetime, and whose it is.
    let mut taken: BTreeMap<u32, (u32, Addr)> = BTreeMap::new();
    for cell in ranked.into_iter().map(|(cell, _)| Addr(cell)) {
        let Some(life) = lifetime(cell) else { continue };
        if taken.range(..life.end).next_back().is_none_or(|(_, &(end, _))| end <= life.start) {
            taken.insert(life.start, (life.end, cell));
        }
    }
    let chosen: Vec<Addr> = taken.into_values().map(|(_, cell)| cell).collect();
    let places: FxHashMap<Addr, usize> = chosen.iter().copied().zip(0..).collect();
    for (_, push, store) in updates.into_iter().filter(|(cell, ..)| places.contains_key(cell)) {
        (items[push].name, items[store].name) = (Code::TAKE, Code::PUT);
    }
    for item in
        items.iter_mut().filter(|item| item.cell().is_some_and(|it| places.contains_key(&it)))
    {
        item.argument = super::code::Argument::Cell(chosen[0]);
    }
    chosen
}

/// Leaves a temporary where it was computed, if it is on top again, or just below, at its last use.
/// Its one store and all its reads must lie in one run, with no use of the frame's last cell on top.
pub fn keep_temporaries(items: &mut [Item], usage: &Usage, is_temp: impl Fn(Addr) -> bool) {
    // The stores that could still be left out, in order: each with its index and the reads to come.
    let mut stored: Vec<(Addr, usize, u8)> = Vec::new();
    let mut places: FxHashMap<Addr, usize> = FxHashMap::default();
    let mut depth = 0;
    for index in 0..items.len() {
        let item = items[index];
        match (item.name, item.cell()) {
            (Code::STORE, Some(cell)) if depth == 1 && is_temp(cell) => {
                let used = usage.get(cell);
                if used.writes == 1 && (1..u8::MAX).contains(&used.reads) {
                    places.insert(cell, stored.len());
                    stored.push((cell, index, used.reads));
                }
            }
            (Code::PUSH, Some(cell)) => {
                let place = places.get(&cell).copied().unwrap_or(usize::MAX);
                if let Some((_, store, reads)) = stored.get_mut(place).filter(|it| it.0 == cell) {
                    *reads -= 1;
                    if *reads == 0 && depth <= 1 {
                        items[*store].name = Code::KEEP;
                        items[index].name = if depth == 0 { Code::FETCH } else { "swap" };
                        stored.truncate(place);
                    }
                }
            }
            (Code::TAKE, _) => stored.clear(),
            _ if item.is_boundary() => stored.clear(),
            _ => {}
        }
        depth +=
            item.growth() + i64::from(item.name == Code::TAKE) - i64::from(item.name == Code::PUT);
    }
}
