//! Finds the expression trees: the values of the attributes with a tree's name that are not part of
//! another such value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Readout, Typed};
use crate::grammar::translator::outline::{Occurrence, Target};
use crate::grammar::translator::value::Value;
use crate::grammar::translator::{Shape, Ty};
use crate::text::Span;

const LONGEST_TYPE: usize = 40;

pub struct Expression {
    pub span: Span,
    /// Each with its depth, in preorder.
    pub nodes: Vec<(u32, Operation)>,
}

/// An operator or an operand.
pub struct Operation {
    pub label: String,
    /// Empty if the tree has no types.
    pub ty: String,
}

/// A node's type, by its number, and the node.
type Identity = (u32, Value);

/// Trees may share their subtrees, so their size has no bound but this.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, nodes: usize) -> Option<()> {
        self.0.checked_sub(nodes).map(|left| self.0 = left)
    }
}

fn identity((value, ty): Typed) -> Identity {
    (if let Ty::Defined(number) = ty { *number } else { u32::MAX }, value)
}

/// The type inside a list or an option, or else the type itself.
fn item_type(ty: &Ty) -> &Ty {
    match ty {
        Ty::Compound(Shape::List | Shape::Option, item) => &item[0],
        _ => ty,
    }
}

impl<'a> Readout<'a> {
    fn tree_types(&self) -> Vec<&'a Ty> {
        let named =
            self.trace.outline.attributes.iter().flatten().filter(|attribute| attribute.is_tree());
        named.map(|attribute| &attribute.ty).collect()
    }

    pub fn has_trees(&self) -> bool {
        !self.tree_types().is_empty()
    }

    /// The trees that have an operator and that `is_wanted`, in the order of the source. `None` if
    /// they have more than `most` nodes.
    pub fn expressions(
        &mut self,
        longest_label: usize,
        most: usize,
        is_wanted: impl Fn(Span) -> bool,
    ) -> Option<Vec<Expression>> {
        let types = self.tree_types();
        let mut roots = self.roots(&types, &mut Budget(8 * most))?;
        roots.retain(|&(span, _)| is_wanted(span));
        roots.sort_by_key(|(span, root)| (span.start, std::cmp::Reverse(span.end), root.0));
        let mut budget = Budget(most);
        let mut expressions = Vec::new();
        for (span, root) in roots {
            let (mut nodes, mut waiting) = (Vec::new(), vec![(0, root)]);
            while let Some((depth, node)) = waiting.pop() {
                nodes.push((depth, self.operation(node, &types, longest_label)));
                let operands = self.operands(node, &types, &mut budget)?;
                waiting.extend(operands.into_iter().rev().map(|operand| (depth + 1, operand)));
            }
            expressions.extend((nodes.len() > 1).then_some(Expression { span, nodes }));
        }
        Some(expressions)
    }

    /// Each with the span of the widest node that has it as an attribute.
    fn roots(&self, types: &[&'a Ty], budget: &mut Budget) -> Option<Vec<(Span, Typed<'a>)>> {
        let (trace, outline) = (&self.trace, self.trace.outline);
        let mut held: FxHashMap<Identity, (Span, Typed)> = FxHashMap::default();
        let mut inner: FxHashSet<Identity> = FxHashSet::default();
        for (index, step) in trace.steps.iter().enumerate() {
            let Target::Attribute(target @ Occurrence { place, .. }) =
                trace.nodes.statement(outline, step.instance).target
            else {
                continue;
            };
            let attribute = outline.attribute(trace.nodes.production(step.instance.node), target);
            let Some(tree) = self.typed(index).filter(|_| attribute.is_tree()) else { continue };
            let span = trace.span(step.instance.node, place);
            let known = held.entry(identity(tree)).or_insert((span, tree));
            if span.range().len() > known.0.range().len() {
                known.0 = span;
            }
            let mut waiting = vec![tree];
            while let Some(node) = waiting.pop() {
                let operands = self.operands(node, types, budget)?;
                waiting.extend(
                    operands.into_iter().filter(|&operand| inner.insert(identity(operand))),
                );
            }
        }
        Some(
            held.into_iter()
                .filter(|(tree, _)| !inner.contains(tree))
                .map(|(_, root)| root)
                .collect(),
        )
    }

    /// The trees in a list, in an option, or in a value that is one.
    fn trees_in(&self, (value, ty): Typed<'a>, budget: &mut Budget) -> Option<Vec<Typed<'a>>> {
        let is_list = matches!(ty, Ty::Compound(Shape::List, _));
        budget.spend(if is_list { crate::eval::heap::length(value) } else { 1 })?;
        Some(match ty {
            Ty::Compound(Shape::List, item) => {
                self.evaluator().heap.items(value).map(|tree| (tree, &item[0])).collect()
            }
            Ty::Compound(..) => self.fields((value, ty))?.values,
            _ => vec![(value, ty)],
        })
    }

    fn operands(
        &self,
        node: Typed<'a>,
        types: &[&'a Ty],
        budget: &mut Budget,
    ) -> Option<Vec<Typed<'a>>> {
        let fields =
            self.fields(node)?.values.into_iter().filter(|(_, ty)| types.contains(&item_type(ty)));
        Some(fields.map(|field| self.trees_in(field, budget)).collect::<Option<Vec<_>>>()?.concat())
    }

    /// Of the fields that are not trees, the first is the label and the second the type. One that is
    /// a `type`, or is named so, is the type wherever it stands.
    fn operation(&mut self, node: Typed<'a>, types: &[&'a Ty], longest_label: usize) -> Operation {
        let Some(fields) = self.fields(node) else {
            return Operation { label: String::new(), ty: String::new() };
        };
        let is_named_type =
            |index: usize| fields.names.get(index).is_some_and(|name| name == "type");
        let own = fields
            .values
            .iter()
            .enumerate()
            .filter(|(_, (_, ty))| **ty != Ty::Span && !types.contains(&item_type(ty)));
        let (typing, others): (Vec<_>, Vec<_>) =
            own.partition(|&(index, (_, ty))| **ty == Ty::Type || is_named_type(index));
        let label = others
            .first()
            .map_or(fields.case.into(), |&(_, &field)| self.label(field, longest_label));
        let ty =
            typing.first().or(others.get(1)).map(|&(_, &field)| self.label(field, LONGEST_TYPE));
        Operation { label, ty: ty.unwrap_or_default() }
    }
}
