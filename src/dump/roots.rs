//! Where in the tree the part that a filter chooses starts.

use super::inspection::{Inspection, NodeId};
use super::{Answer, Filter, overlaps};
use crate::text::Span;

/// The outermost nodes of the chosen symbols on the chosen lines; or, if no symbols are chosen, the
/// smallest subtree that has all that is on those lines.
pub fn roots(of: &Inspection, filter: &Filter, lines: Span) -> Answer<Vec<NodeId>> {
    let on_lines =
        filter.lines.as_ref().map_or(String::new(), |lines| match lines.start() == lines.end() {
            true => format!(" on line {}", lines.start()),
            false => format!(" on lines {} to {}", lines.start(), lines.end()),
        });
    if filter.symbols.is_empty() && filter.lines.is_none() {
        return Ok(vec![0]);
    }
    let mut tokens = (0..of.nodes.len() as NodeId).filter(|&node| {
        of.is_token(node) && of.is_written(node) && overlaps(of.node(node).span, lines)
    });
    if filter.symbols.is_empty() {
        let first = tokens.next().ok_or_else(|| format!("there is no token{on_lines}"))?;
        let last = tokens.next_back().unwrap_or(first);
        let mut covering = of.outwards(first).skip_while(|&node| of.node(node).after <= last);
        let smallest = covering.next().unwrap_or(0);
        return Ok(vec![
            covering.take_while(|&node| of.children(node).count() == 1).last().unwrap_or(smallest),
        ]);
    }
    // A node that starts on an earlier line counts only if no other does.
    let outermost = |is_wanted: &dyn Fn(Span) -> bool| {
        let (mut roots, mut node) = (Vec::new(), 0);
        while let Some(next) = of.nodes.get(node as usize) {
            let is_root = filter.has_symbol(of.symbol(node)) && is_wanted(next.span);
            roots.extend(is_root.then_some(node));
            node = if is_root { next.after } else { node + 1 };
        }
        Some(roots).filter(|roots| !roots.is_empty())
    };
    let innermost = || {
        let mut around = of.outwards(tokens.next()?);
        around.find(|&node| filter.has_symbol(of.symbol(node))).map(|node| vec![node])
    };
    outermost(&|span| overlaps(Span::at(span.start), lines))
        .or_else(innermost)
        .ok_or_else(|| format!("the tree has no `{}`{on_lines}", filter.symbols.join("` or `")))
}
