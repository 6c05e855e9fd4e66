//! Gives each production that has a `=>` the tree that it forwards to.

mod parser;
mod sentence;

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::resolved::{Grammar, Symbol};
use super::translator::forward::{Forward, Graft, GraftKind};
use crate::parse::Syntax;
use crate::text::{Report, Span};
use parser::{Parser, Tree};
use sentence::Leaf;

/// Of one forward, with those inside it written out. The passes over it recurse, so that bounds their depth.
const MAX_GRAFTS: usize = 2_000;

/// Gives the texts that the forwards make.
pub fn resolve(grammar: &mut Grammar, syntax: &Syntax, reports: &mut Vec<Report>) -> Vec<String> {
    let mut sentences = Vec::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        if let (Some(written), true) =
            (&production.written.forward, production.head < grammar.expansion.named)
        {
            match sentence::of(grammar, syntax, production, written) {
                Ok(words) => sentences.push((index, words)),
                Err(error) => reports.push(error),
            }
        }
    }
    let mut trees = FxHashMap::default();
    match Parser::new(grammar, &sentences) {
        Ok(None) => {}
        Ok(Some(parser)) => {
            for (index, words) in sentences {
                trees.extend(
                    parser.parse(index, words).map(|it| (index, it)).map_err(|it| reports.push(it)),
                );
            }
        }
        Err(error) => reports.push(error),
    }
    let mut texts = Vec::new();
    for index in (0..grammar.productions.len()).filter(|index| trees.contains_key(index)) {
        let (forward, open) = (Forward::default(), vec![index]);
        let mut planter = Planter { grammar, trees: &trees, forward, open, texts: &mut texts };
        match planter.root() {
            Ok(root) => {
                let (forward, own) = (planter.forward, &mut grammar.productions[index]);
                (own.forwards_to, own.plain.forward) = (Some(root), forward);
            }
            Err(error) => reports.push(error),
        }
    }
    texts
}

/// Writes out the tree of one production.
struct Planter<'a> {
    grammar: &'a Grammar<'a>,
    trees: &'a FxHashMap<usize, Tree>,
    forward: Forward,
    /// That production, and then those whose forwards are being written out inside it.
    open: Vec<usize>,
    texts: &'a mut Vec<String>,
}

/// What the body of a production stands for, where a forward uses it and it has a forward itself.
struct Bindings<'a> {
    body: &'a [Tree],
    outer: Option<&'a Bindings<'a>>,
    /// How many productions are open in `outer`.
    open: usize,
    /// Where each symbol has first been planted.
    places: Vec<Cell<Option<usize>>>,
}

/// The places of the user's text in a subtree, or else the text that the forward has made for it.
type Content = Result<[usize; 2], String>;

impl Planter<'_> {
    fn root(&mut self) -> Result<usize, Report> {
        let tree = &self.trees[&self.open[0]];
        // A child that is all of its forward needs no tree.
        if let Tree::Leaf(Leaf::Own(place)) = *tree {
            return Ok(place);
        }
        let (root, _) = self.plant(tree, None)?;
        self.forward.grafts[0].covers = [0, 0];
        // What has none of the user's text is about the same as its parent.
        for index in 0..self.forward.grafts.len() {
            let Graft { kind: GraftKind::Node { places, .. }, covers, .. } =
                self.forward.grafts[index].clone()
            else {
                continue;
            };
            for child in places[1..].iter().filter_map(|place| place.checked_sub(root)) {
                let child = &mut self.forward.grafts[child];
                child.covers = if child.text > 0 { covers } else { child.covers };
            }
        }
        Ok(root)
    }

    fn plant(
        &mut self,
        tree: &Tree,
        bindings: Option<&Bindings>,
    ) -> Result<(usize, Content), Report> {
        let own = &self.grammar.productions[self.open[0]];
        let (production, body) = match (tree, bindings) {
            (&Tree::Leaf(Leaf::Own(place)), Some(bound)) => {
                let inner = self.open.split_off(bound.open);
                let planted = self.plant(&bound.body[place - 1], bound.outer)?;
                self.open.extend(inner);
                bound.places[place - 1].update(|first| first.or(Some(planted.0)));
                return Ok(planted);
            }
            (&Tree::Leaf(Leaf::Own(place)), None) => {
                let (symbol, content) = (own.symbol(place), Ok([place; 2]));
                if self.forward.shared.contains(&place) {
                    let again = self.add(symbol, GraftKind::Again(place))?;
                    return self.fill(again, content);
                }
                self.forward
                    .shared
                    .extend(matches!(symbol, Symbol::Nonterminal(_)).then_some(place));
                return Ok((place, content));
            }
            (Tree::Leaf(Leaf::Made(token, text)), _) => {
                let place = self.add(Symbol::Token(*token), GraftKind::Token)?;
                return self.fill(place, Err(text.clone()));
            }
            (Tree::Node(production, body), _) => (*production, body),
        };
        let place = self.add(self.grammar.productions[production].symbol(0), GraftKind::Token)?;
        let places = vec![Cell::new(None); body.len()];
        let inner = Bindings { body, outer: bindings, open: self.open.len(), places };
        let mut forwarded = None;
        if let Some(tree @ Tree::Node(..)) = self.trees.get(&production) {
            self.enter(production)?;
            forwarded = Some(self.plant(tree, Some(&inner))?);
            self.open.pop();
        }
        let (mut places, mut content) = (vec![place], Err(String::new()));
        for (child, first) in body.iter().zip(&inner.places) {
            let (at, own) = match first.get() {
                Some(at) => (at, self.content(at)),
                None => self.plant(child, bindings)?,
            };
            places.push(at);
            content = joined(content, own);
        }
        places.extend(forwarded.map(|(root, _)| root));
        self.graft(place).kind = GraftKind::Node { production, places };
        self.fill(place, content)
    }

    fn enter(&mut self, production: usize) -> Result<(), Report> {
        let Some(first) = self.open.iter().position(|&open| open == production) else {
            self.open.push(production);
            return Ok(());
        };
        let (grammar, mut circle) = (self.grammar, self.open[first..].to_vec());
        let earliest = (0..circle.len()).min_by_key(|&at| circle[at]).unwrap_or_default();
        circle.rotate_left(earliest);
        let shown = |index: usize| grammar.show(&grammar.productions[index]);
        let links = circle.iter().zip(circle.iter().cycle().skip(1));
        let notes =
            links.map(|(&own, &next)| (self.span(own), format!("this uses `{}`", shown(next))));
        let message = format!(
            "the forward of `{}` never ends, as it comes back to that production",
            shown(circle[0])
        );
        let error = Report::error(self.span(circle[0]), message)
            .help("a forward is written out when the grammar is checked, so it cannot recurse");
        Err(Report { notes: notes.filter(|_| circle.len() > 1).collect(), ..error })
    }

    fn span(&self, production: usize) -> Span {
        let written = self.grammar.productions[production].written;
        written.forward.as_ref().map_or(written.span, |forward| forward.span)
    }

    fn first_place(&self) -> usize {
        self.grammar.productions[self.open[0]].body.len() + 1
    }

    fn graft(&mut self, place: usize) -> &mut Graft {
        let index = place - self.first_place();
        &mut self.forward.grafts[index]
    }

    fn add(&mut self, symbol: Symbol, kind: GraftKind) -> Result<usize, Report> {
        if self.forward.grafts.len() == MAX_GRAFTS {
            let message =
                format!("written out, the tree of this forward has more than {MAX_GRAFTS} nodes");
            return Err(Report::error(self.span(self.open[0]), message));
        }
        self.forward.grafts.push(Graft { symbol, kind, covers: [0, 0], text: 0 });
        Ok(self.first_place() + self.forward.grafts.len() - 1)
    }

    fn fill(&mut self, place: usize, content: Content) -> Result<(usize, Content), Report> {
        match &content {
            Ok(covers) => self.graft(place).covers = *covers,
            Err(text) => {
                let index =
                    self.texts.iter().position(|known| known == text).unwrap_or(self.texts.len());
                self.texts.extend((index == self.texts.len()).then(|| text.clone()));
                self.graft(place).text = u8::try_from(index + 1).map_err(|_| {
                    let message = format!(
                        "the forwards have more than {} different texts of their own",
                        u8::MAX
                    );
                    Report::error(self.span(self.open[0]), message)
                })?;
            }
        }
        Ok((place, content))
    }

    fn content(&self, place: usize) -> Content {
        match place.checked_sub(self.first_place()).map(|index| &self.forward.grafts[index]) {
            None => Ok([place; 2]),
            Some(Graft { text: 0, covers, .. }) => Ok(*covers),
            Some(made) => Err(self.texts[usize::from(made.text) - 1].clone()),
        }
    }
}

fn joined(left: Content, right: Content) -> Content {
    match (left, right) {
        (Ok(left), Ok(right)) => Ok([left[0].min(right[0]), left[1].max(right[1])]),
        (Ok(only), _) | (_, Ok(only)) => Ok(only),
        (Err(left), Err(right)) if left.is_empty() || right.is_empty() => Err(left + &right),
        (Err(left), Err(right)) => Err(format!("{left} {right}")),
    }
}
