//! Nested symbol tables, with lookups that do not depend on how deep the nesting is.
//!
//! In each tree of scopes one path from the root is open, and each name has a stack of its
//! declarations on that path. A lookup first opens the path to its scope. Evaluation is depth
//! first, so a scope is opened and closed about once.

use rustc_hash::FxHashMap;

use super::spelling::{Short, Spelling};
use crate::grammar::translator::value::Value;

pub type ScopeId = usize;
type NameId = usize;
/// A depth and an entry.
type Declaration = (usize, Value);

const HIDDEN: Declaration = (usize::MAX, 0);

#[derive(Default)]
pub struct Scopes {
    scopes: Vec<Scope>,
    trees: Vec<ScopeTree>,
    /// By name, across all trees.
    names: Vec<Name>,
    /// By name: the last of its visible declarations, or `HIDDEN`. Most lookups need no other, and
    /// these stay in the cache when there are many names.
    innermost: Vec<Declaration>,
    /// The scope of each entry, in the order of their declaration.
    declarations: Vec<u32>,
    name_bytes: usize,
}

struct Scope {
    tree: usize,
    parent: Option<ScopeId>,
    depth: usize,
    entries: Vec<(NameId, Value)>,
}

#[derive(Default)]
struct ScopeTree {
    /// The open scope at each depth.
    open: Vec<ScopeId>,
    short_names: FxHashMap<Short, NameId>,
    long_names: FxHashMap<Box<str>, NameId>,
}

impl ScopeTree {
    #[inline(always)]
    fn find(&self, name: Spelling) -> Option<NameId> {
        match name {
            Spelling::Short(short) => self.short_names.get(&short).copied(),
            Spelling::Long(text) => self.long_names.get(text).copied(),
        }
    }

    fn add(&mut self, name: Spelling, id: NameId) {
        match name {
            Spelling::Short(short) => self.short_names.insert(short, id),
            Spelling::Long(text) => self.long_names.insert(text.into(), id),
        };
    }
}

struct Name {
    text: Box<str>,
    /// Its declarations in open scopes, outermost first.
    visible: Vec<Declaration>,
}

impl Name {
    fn innermost(&self) -> Declaration {
        self.visible.last().copied().unwrap_or(HIDDEN)
    }
}

impl Scopes {
    pub fn new_scope(&mut self, parent: Option<ScopeId>) -> ScopeId {
        let (tree, depth) = match parent {
            Some(parent) => (self.scopes[parent].tree, self.scopes[parent].depth + 1),
            None => {
                self.trees.push(ScopeTree::default());
                (self.trees.len() - 1, 0)
            }
        };
        self.scopes.push(Scope { tree, parent, depth, entries: Vec::new() });
        self.scopes.len() - 1
    }

    /// Gives the entry that the scope has for this name already, and then changes nothing.
    pub fn declare(&mut self, scope: ScopeId, text: &str, value: Value) -> Option<Value> {
        self.open(scope);
        let Scope { tree, depth, .. } = self.scopes[scope];
        let (tree, spelling) = (&mut self.trees[tree], text.into());
        let name = tree.find(spelling).unwrap_or_else(|| {
            self.name_bytes += 2 * text.len();
            tree.add(spelling, self.names.len());
            self.names.push(Name { text: text.into(), visible: Vec::new() });
            self.innermost.push(HIDDEN);
            self.names.len() - 1
        });
        let visible = &mut self.names[name].visible;
        match visible.binary_search_by_key(&depth, |&(depth, _)| depth) {
            Ok(found) => return Some(visible[found].1),
            Err(position) => visible.insert(position, (depth, value)),
        }
        self.innermost[name] = self.names[name].innermost();
        self.scopes[scope].entries.push((name, value));
        self.declarations.push(scope as u32);
        None
    }

    /// The innermost declaration, and whether it is in this very scope.
    #[inline(always)]
    pub fn lookup(&mut self, scope: ScopeId, name: Spelling) -> Option<(Value, bool)> {
        self.open(scope);
        let Scope { tree, depth, .. } = self.scopes[scope];
        let name = self.trees[tree].find(name)?;
        let (found_at, value) = match self.innermost[name] {
            innermost if innermost.0 <= depth => innermost,
            _ => {
                let visible = &self.names[name].visible;
                *visible[..visible.partition_point(|&(at, _)| at <= depth)].last()?
            }
        };
        Some((value, found_at == depth))
    }

    /// About how much memory they take.
    pub fn bytes(&self) -> usize {
        256 * (self.scopes.len() + self.declarations.len()) + self.name_bytes
    }

    pub fn count(&self) -> usize {
        self.scopes.len()
    }

    pub fn parent(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scopes[scope].parent
    }

    pub fn declarations(&self) -> &[u32] {
        &self.declarations
    }

    /// Its own entries, in the order of their declaration.
    pub fn entries(&self, scope: ScopeId) -> impl Iterator<Item = (&str, Value)> {
        self.scopes[scope].entries.iter().map(|&(name, value)| (&*self.names[name].text, value))
    }

    pub fn visible_names(&self, scope: ScopeId) -> impl Iterator<Item = &str> {
        let outwards = std::iter::successors(Some(scope), |&scope| self.parent(scope));
        outwards.flat_map(|scope| self.entries(scope).map(|(name, _)| name))
    }

    #[inline]
    fn is_open(&self, scope: ScopeId) -> bool {
        let Scope { tree, depth, .. } = self.scopes[scope];
        self.trees[tree].open.get(depth) == Some(&scope)
    }

    #[inline]
    fn open(&mut self, scope: ScopeId) {
        if !self.is_open(scope) {
            self.open_path_to(scope);
        }
    }

    #[inline(never)]
    fn open_path_to(&mut self, scope: ScopeId) {
        let outwards = std::iter::successors(Some(scope), |&scope| self.parent(scope));
        let closed: Vec<ScopeId> = outwards.take_while(|&scope| !self.is_open(scope)).collect();
        let open = &mut self.trees[self.scopes[scope].tree].open;
        for left in open.drain(self.scopes[scope].depth + 1 - closed.len()..).rev() {
            for &(name, _) in &self.scopes[left].entries {
                self.names[name].visible.pop();
                self.innermost[name] = self.names[name].innermost();
            }
        }
        for &entered in closed.iter().rev() {
            let Scope { depth, entries, .. } = &self.scopes[entered];
            for &(name, value) in entries {
                self.names[name].visible.push((*depth, value));
                self.innermost[name] = (*depth, value);
            }
            open.push(entered);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lookups_in_any_order_agree_with_walking_outwards() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut scopes = Scopes::default();
        let mut model: Vec<(Option<usize>, FxHashMap<&str, Value>)> = Vec::new();
        for step in 0..20_000 {
            let name = ["a", "b", "a\0", "seventh", "the eighth"][random.usize(..5)];
            if model.is_empty() || random.usize(..20) == 0 {
                let parent = random.choice(0..model.len()).filter(|_| random.usize(..30) > 0);
                assert_eq!(scopes.new_scope(parent), model.len());
                model.push((parent, FxHashMap::default()));
            }
            let scope = random.usize(..model.len());
            if random.usize(..10) == 0 {
                assert_eq!(scopes.declare(scope, name, step), model[scope].1.get(name).copied());
                model[scope].1.entry(name).or_insert(step);
            }
            let mut outwards = std::iter::successors(Some(scope), |&scope| model[scope].0);
            let wanted = outwards.find_map(|at| Some((*model[at].1.get(name)?, at == scope)));
            assert_eq!(scopes.lookup(scope, name.into()), wanted);
        }
    }
}
