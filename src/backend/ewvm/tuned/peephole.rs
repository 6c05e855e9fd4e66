//! Shortens runs of two instructions.

use super::code::{Argument, Code, Item};
use crate::ir::Addr;

/// `is_safe` says whether an instruction cannot fail, so that its name shows in no error.
pub fn shorten(
    items: &mut Vec<Item>,
    is_safe: impl Fn(&Item) -> bool,
    is_read: impl Fn(Addr) -> bool,
) {
    let mut kept = 0;
    for index in 0..items.len() {
        let mut item = items[index];
        let before = items[..kept].last().map(|before| (before.name, before.argument));
        // After `read`, a `pop` would mean that the input may have ended.
        if item.name == Code::STORE
            && !item.cell().is_some_and(&is_read)
            && !matches!(before, Some(("read", _)))
        {
            item = Item { name: "pop", argument: Argument::Number(1), ..item };
        }
        let joined = match (before, item.name, item.argument) {
            (Some(("swap", _)), "add" | "mul" | "fadd" | "fmul" | "equal", _) => Some(item),
            (Some(("swap", _)), name, _) if is_safe(&item) => {
                mirrored(name).map(|name| Item { name, ..item })
            }
            (Some(("pop", Argument::Number(first))), "pop", Argument::Number(second)) => {
                Some(Item { argument: Argument::Number(first + second), ..item })
            }
            _ => None,
        };
        kept += usize::from(joined.is_none());
        items[kept - 1] = joined.unwrap_or(item);
    }
    items.truncate(kept);
}

fn mirrored(comparison: &str) -> Option<&'static str> {
    const PAIRS: [[&str; 2]; 4] =
        [["inf", "sup"], ["infeq", "supeq"], ["finf", "fsup"], ["finfeq", "fsupeq"]];
    PAIRS.iter().find_map(|pair| Some(pair[1 - pair.iter().position(|&own| own == comparison)?]))
}
