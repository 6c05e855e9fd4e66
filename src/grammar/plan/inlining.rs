//! Chooses which functions are compiled in place of their calls.
//!
//! A typical function has one short usual case, and long ones for conversions and errors. Its tests
//! and its short branches stand in place of a call, and each long branch becomes a routine of its own.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::grammar::translator::Primitive;
use crate::grammar::typed::{Expr, ExprKind, Function, Local, Operation, Pattern};

/// In these sizes each expression counts one, and each op that it makes this many more.
const OP: usize = 8;
const CALL: usize = 2 * OP;
/// The most that stands in place of a call, with all that is in place of its own calls.
const LARGEST_BODY: usize = 64 * OP;
const LARGEST_BRANCH: usize = 40 * OP;

/// A function, or a branch of one.
pub struct Routine<'a> {
    pub parameters: Vec<Local>,
    pub body: &'a Expr,
}

pub struct Inlining<'a> {
    /// The functions by their numbers, and then the branches that are set apart.
    pub routines: Vec<Routine<'a>>,
    /// By function, for those that are compiled in place. In their bodies, only calls of a lower
    /// rank are, so recursion ends.
    ranks: Vec<Option<Rank>>,
    sizes: Vec<usize>,
    branches: FxHashMap<*const Expr, usize>,
}

pub type Rank = usize;

impl<'a> Inlining<'a> {
    /// Leaves every call as it is.
    pub fn none(functions: &'a [Function]) -> Self {
        let routine = |function: &'a Function| Routine {
            parameters: (0..function.parameters).collect(),
            body: &function.body,
        };
        Inlining {
            routines: functions.iter().map(routine).collect(),
            ranks: vec![None; functions.len()],
            sizes: vec![CALL; functions.len()],
            branches: FxHashMap::default(),
        }
    }

    pub fn of(functions: &'a [Function]) -> Self {
        let mut inlining = Inlining::none(functions);
        for (rank, number) in callees_first(functions).into_iter().enumerate() {
            let mut long_branches = Vec::new();
            let size = inlining.size(&functions[number].body, &mut long_branches);
            if size <= LARGEST_BODY {
                (inlining.ranks[number], inlining.sizes[number]) = (Some(rank), size);
                for body in long_branches {
                    inlining.branches.insert(body, inlining.routines.len());
                    inlining.routines.push(Routine { parameters: free_locals(body), body });
                }
            }
        }
        inlining
    }

    pub fn rank(&self, function: usize) -> Option<Rank> {
        self.ranks[function]
    }

    /// The routine of a branch that is set apart.
    pub fn routine_of(&self, branch: &Expr) -> Option<usize> {
        self.branches.get(&std::ptr::from_ref(branch)).copied()
    }

    /// What it comes to without its long branches, which are added to `long`.
    fn size(&self, expr: &'a Expr, long: &mut Vec<&'a Expr>) -> usize {
        let mut size = 1 + match &expr.kind {
            ExprKind::Apply(Operation::Call(function), _) => self.sizes[*function],
            ExprKind::Apply(Operation::Join, parts) => OP * parts.len().saturating_sub(1),
            ExprKind::Apply(..) | ExprKind::If(_) => OP,
            ExprKind::Match(_, arms) => arms.iter().map(|arm| OP * tests(&arm.pattern)).sum(),
            ExprKind::For(..) => 5 * OP,
            _ => 0,
        };
        expr.for_each_part(|part, is_branch| {
            let (known, own) = (long.len(), self.size(part, long));
            size += if is_branch && (own > LARGEST_BRANCH || is_complaint(part)) {
                long.truncate(known);
                long.push(part);
                CALL
            } else {
                own
            };
        });
        size
    }
}

fn tests(pattern: &Pattern) -> usize {
    match pattern {
        Pattern::Any | Pattern::Bind(_) => 0,
        Pattern::Word(_) | Pattern::Text(_) => 1,
        Pattern::Case(family, _, fields) => {
            usize::from(family.is_tagged()) + fields.iter().map(tests).sum::<usize>()
        }
        Pattern::Either(choices) => choices.iter().map(tests).sum(),
    }
}

/// Whether it is sure to report something. Such code seldom runs, so it is kept small.
pub fn is_complaint(expr: &Expr) -> bool {
    use Primitive::{Help, Note, ReportError, ReportWarning};
    match &expr.kind {
        ExprKind::Apply(Operation::Primitive(ReportError | ReportWarning | Note | Help), _) => true,
        ExprKind::Block(lets, tail) => {
            lets.iter().any(|(_, value)| is_complaint(value)) || is_complaint(tail)
        }
        _ => false,
    }
}

/// The names that it uses and does not bind itself.
fn free_locals(expr: &Expr) -> Vec<Local> {
    let (mut used, mut bound) = (BTreeSet::new(), BTreeSet::new());
    let mut bind = |pattern: &Pattern| pattern.for_each_name(&mut |local| _ = bound.insert(local));
    expr.walk(&mut |part| match &part.kind {
        ExprKind::Local(local) => _ = used.insert(*local),
        ExprKind::Block(lets, _) => lets.iter().for_each(|(pattern, _)| bind(pattern)),
        ExprKind::Match(_, arms) => arms.iter().for_each(|arm| bind(&arm.pattern)),
        ExprKind::For(pattern, ..) => bind(pattern),
        _ => {}
    });
    used.difference(&bound).copied().collect()
}

/// Each function after those that it calls, but for recursion.
fn callees_first(functions: &[Function]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; functions.len()]);
    // Each with whether its callees have had their turn.
    let mut waiting: Vec<(usize, bool)> = (0..functions.len()).map(|at| (at, false)).collect();
    while let Some((number, is_ready)) = waiting.pop() {
        if is_ready {
            order.push(number);
        } else if !std::mem::replace(&mut is_seen[number], true) {
            waiting.push((number, true));
            functions[number].body.walk(&mut |part| {
                if let ExprKind::Apply(Operation::Call(callee), _) = part.kind {
                    waiting.push((callee, false));
                }
            });
        }
    }
    order
}
