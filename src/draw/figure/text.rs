//! A figure as an indented outline. The indentation is bounded, or else a list of statements, which
//! is as deep as it is long, would take quadratic space.

use std::fmt::Write;

use super::{Card, Figure, Tree};

/// From this many links on, a recursive list is written as a flat one.
const LONG_LIST: usize = 8;
/// At this depth the indentation starts again from the margin.
const DEEPEST: usize = 40;

enum Item {
    Node(usize),
    /// A link of a flat list, and the child of it that is the link beside it.
    Link {
        node: usize,
        neighbour: Option<(usize, &'static str)>,
    },
    List(Vec<Item>, usize),
    Neighbour(usize, &'static str),
}

impl Figure {
    pub fn text(&self) -> String {
        let mut out = String::new();
        for tree in &self.trees {
            out.push_str(if out.is_empty() { "" } else { "\n" });
            if !tree.caption.is_empty() {
                _ = writeln!(out, "{}", tree.caption);
            }
            Writer { tree, children: tree.children(), guides: Vec::new(), out: &mut out }.write();
        }
        out
    }
}

struct Writer<'a> {
    tree: &'a Tree<Card>,
    children: Vec<Vec<usize>>,
    /// For each level above the current line, whether more siblings follow there.
    guides: Vec<bool>,
    out: &'a mut String,
}

impl<'a> Writer<'a> {
    fn write(&mut self) {
        let mut waiting = vec![(self.item(0), 0, false)];
        while let Some((item, depth, has_next)) = waiting.pop() {
            self.guides.truncate(depth);
            self.guides.push(has_next);
            let inner = self.open(item);
            let last_first = inner.into_iter().rev().enumerate();
            waiting.extend(last_first.map(|(after, item)| (item, depth + 1, after > 0)));
        }
    }

    fn card(&self, node: usize) -> &'a Card {
        &self.tree.nodes[node].1
    }

    /// Writes an item's own lines, and gives what is inside it.
    fn open(&mut self, item: Item) -> Vec<Item> {
        let (node, neighbour) = match item {
            Item::Node(node) => (node, None),
            Item::Link { node, neighbour } => (node, neighbour),
            Item::Neighbour(node, side) => {
                self.heading(self.card(node), &format!("(the one {side})"));
                return Vec::new();
            }
            Item::List(links, node) => {
                self.heading(
                    self.card(node),
                    &format!("({} nested, listed in source order)", links.len()),
                );
                return links;
            }
        };
        let card = self.card(node);
        self.heading(card, &card.remark);
        for row in &card.rows {
            self.indent(["│  ", "   "]);
            let guide = if self.children[node].is_empty() { "  " } else { "│ " };
            let implied = if row.is_implied { "  (implied)" } else { "" };
            self.out.extend([guide, row.ink.mark(), &row.key, &row.value, implied, "\n"]);
            for (key, value) in row.field_keys() {
                self.indent(["│  ", "   "]);
                self.out.extend([guide, "    ", &key, value, "\n"]);
            }
        }
        let inner = self.children[node].iter().map(|&child| match neighbour {
            Some((link, side)) if link == child => Item::Neighbour(child, side),
            _ => self.item(child),
        });
        inner.collect()
    }

    fn item(&self, node: usize) -> Item {
        let links = |pick: fn(&[usize]) -> Option<&usize>| {
            let next = |&link: &usize| {
                let child = pick(&self.children[link]).copied();
                child.filter(|&child| self.card(child).heading == self.card(node).heading)
            };
            Some(std::iter::successors(Some(node), next).collect::<Vec<_>>())
                .filter(|links| links.len() >= LONG_LIST)
        };
        let flat = |links: Vec<usize>, side| -> Vec<Item> {
            let link = |at: usize| Item::Link {
                node: links[at],
                neighbour: links.get(at + 1).map(|&next| (next, side)),
            };
            (0..links.len()).map(link).collect()
        };
        match links(<[usize]>::first) {
            Some(links) => Item::List(flat(links, "above").into_iter().rev().collect(), node),
            None => links(<[usize]>::last)
                .map_or(Item::Node(node), |links| Item::List(flat(links, "below"), node)),
        }
    }

    fn heading(&mut self, card: &Card, remark: &str) {
        self.indent(["├─ ", "└─ "]);
        self.out.extend([
            card.heading.as_str(),
            if remark.is_empty() { "" } else { "  " },
            remark,
            "\n",
        ]);
    }

    /// `own` is what the innermost level gets, with and without a sibling to follow.
    fn indent(&mut self, own: [&str; 2]) {
        let levels = &self.guides[1..];
        let Some((&has_next, outer)) = levels.split_last() else { return };
        let skipped = outer.len() / DEEPEST * DEEPEST;
        if skipped > 0 {
            _ = write!(self.out, "[+{skipped}] ");
        }
        self.out.extend(outer[skipped..].iter().map(|&more| if more { "│  " } else { "   " }));
        self.out.push_str(own[usize::from(!has_next)]);
    }
}
