//! Takes the nonterminals of lists out of a trace, so that it has only what the user wrote.

use rustc_hash::{FxHashMap, FxHashSet};

use super::demand::Step;
use super::nodes::{Instance, NodeIndex, Nodes};
use crate::grammar::translator::outline::{Input, Outline, Target};

pub struct Hidden<'a> {
    pub outline: &'a Outline,
    pub nodes: &'a Nodes,
}

impl Hidden<'_> {
    pub fn is_list(&self, node: NodeIndex) -> bool {
        self.outline.bnf.lists[self.outline.bnf.productions[self.nodes.production(node)].head]
    }

    /// Whether it defines an attribute of a list.
    pub fn is_for_list(&self, instance: Instance) -> bool {
        let Target::Attribute(target) = self.nodes.statement(self.outline, instance).target else {
            return false;
        };
        self.nodes.child(instance.node, target.place).is_some_and(|owner| self.is_list(owner))
    }

    /// Each symbol below a node, as the node whose body has it and its place there.
    pub fn children(self, node: NodeIndex) -> impl Iterator<Item = (NodeIndex, usize)> {
        let mut waiting = vec![(node, 1)];
        std::iter::from_fn(move || {
            loop {
                let (above, place) = waiting.pop()?;
                if place <= self.outline.bnf.productions[self.nodes.production(above)].body.len() {
                    waiting.push((above, place + 1));
                    match self.nodes.child(above, place).filter(|&child| self.is_list(child)) {
                        Some(list) => waiting.push((list, 1)),
                        None => return Some((above, place)),
                    }
                }
            }
        })
    }

    /// Drops the steps that define a list's attributes. An item that inherits one is given the
    /// statement that the value comes from.
    pub fn drop_steps(&self, steps: &mut Vec<Step>) {
        if !self.outline.bnf.lists.contains(&true) {
            return;
        }
        let (mut origins, mut shown) = (FxHashMap::default(), FxHashSet::default());
        for step in steps.iter_mut() {
            let origin = self.copied(step.instance).and_then(|from| origins.get(&from));
            step.origin = origin.copied().unwrap_or(step.instance);
            match self.is_for_list(step.instance) {
                true => _ = origins.insert(step.instance, step.origin),
                false => _ = shown.insert(step.origin),
            }
        }
        steps.retain(|step| {
            let is_notable = step.outcome.is_err()
                || self.nodes.statement(self.outline, step.instance).has_effect;
            !self.is_for_list(step.instance) || is_notable && !shown.contains(&step.instance)
        });
    }

    /// The step whose value a list's production hands down as it is.
    fn copied(&self, instance: Instance) -> Option<Instance> {
        let [(input @ Input::Attribute(from), _)] =
            self.nodes.statement(self.outline, instance).inputs[..]
        else {
            return None;
        };
        let is_inherited =
            || self.outline.attribute(self.nodes.production(instance.node), from).is_inherited;
        let provider = self.nodes.provider(self.outline, instance.node, input);
        provider.filter(|_| self.is_list(instance.node) && from.place == 0 && is_inherited())
    }
}
