//! Decides how each private scalar's cell comes to be.

use rustc_hash::FxHashSet;

use super::code::{Argument, Code, Item};
use crate::ir::Addr;

/// Drops each store of zero in a cell that is still as the frame was made. That is so at its first
/// mention in the text, unless `may_repeat` says that later text can run before it.
pub fn drop_zeros(items: &mut Vec<Item>, may_repeat: impl Fn(&Item) -> bool) {
    let mut mentioned = FxHashSet::default();
    let mut kept = 0;
    for index in 0..items.len() {
        let item = items[index];
        let is_first = item.cell().is_some_and(|cell| mentioned.insert(cell));
        let is_zero = |last: &Item| (last.name, last.argument) == ("pushi", Argument::Number(0));
        if is_first
            && item.name == Code::STORE
            && !may_repeat(&item)
            && items[..kept].last().is_some_and(is_zero)
        {
            kept -= 1;
        } else {
            items[kept] = item;
            kept += 1;
        }
    }
    items.truncate(kept);
}

/// Where the function starts by assigning a name, the value that it computes can stay as the name's
/// cell. This does that, and gives the index after the last such store. `top` must end up last.
pub fn keep_first_values(
    items: &mut [Item],
    top: Option<Addr>,
    is_read: impl Fn(Addr) -> bool,
) -> usize {
    let mut mentioned = FxHashSet::default();
    let (mut depth, mut end, mut before) = (0, 0, "");
    for (index, item) in items.iter_mut().enumerate().take_while(|(_, item)| !item.is_boundary()) {
        let is_first = item.cell().is_some_and(|cell| mentioned.insert(cell));
        // Without its store, a `read` could meet the `pop` of a return, and then need no input. And a
        // call's result that stays for good looks like one that was forgotten.
        let is_needed = !item.cell().is_some_and(&is_read) || matches!(before, "call" | "pop");
        let is_kept = is_first && item.name == Code::STORE && depth == 1 && !is_needed;
        before = item.name;
        depth += item.growth();
        if is_kept {
            (item.name, end) = (Code::KEEP, index + 1);
        }
        if top.is_some() && item.cell() == top {
            break;
        }
    }
    end
}

/// The names that need a cell from the start, in the order of their first mention.
pub fn remaining(items: &[Item]) -> Vec<Addr> {
    let mut mentioned = FxHashSet::default();
    let firsts = items.iter().filter(|item| item.cell().is_some_and(|cell| mentioned.insert(cell)));
    firsts.filter(|item| item.name != Code::KEEP).filter_map(Item::cell).collect()
}
