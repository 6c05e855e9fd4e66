//! A checked grammar as plain data: its attributes, its statements, and what each of them uses.
//! The analyses, the views and the evaluation on demand all work from this.

use serde::{Deserialize, Serialize};

use super::bnf::{Bnf, Symbol};
use super::{Bytecode, Ty};
use crate::text::{Report, SourceMap, Span};

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Outline {
    pub bnf: Bnf,
    /// By nonterminal and slot. The inherited ones come first.
    pub attributes: Vec<Vec<Attribute>>,
    /// By production.
    pub actions: Vec<Actions>,
    /// In the order of their numbers. The run-time routines are not among them.
    pub functions: Vec<Function>,
    /// The slot of the start symbol's `%output`.
    pub output: Option<usize>,
    /// One routine for each statement. It takes the values of the statement's inputs.
    pub bytecode: Bytecode,
    /// Why the class is not the next simpler one, at the place in the grammar.
    pub why_not_simpler: Option<Report>,
    pub warnings: Vec<Report>,
    /// What `%verifies` says of a source that has no errors.
    pub verified: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Function {
    pub name: String,
    pub declared_at: Span,
    pub is_standard: bool,
    pub parameters: Vec<Ty>,
    pub result: Ty,
    pub has_effect: bool,
    /// Its first op.
    pub entry: u32,
}

#[derive(Serialize, Deserialize)]
pub struct Attribute {
    pub name: String,
    pub is_inherited: bool,
    pub ty: Ty,
    pub declared_at: Span,
    /// For that of a list: which of the symbols in the list it is about.
    pub member: Option<usize>,
    /// For the start of a chain through a list: the attribute that each item hands to the next.
    pub handed_on: Option<String>,
    /// For a circular one: the function that gives its first value.
    pub start: Option<usize>,
}

/// An attribute of one symbol of a production. Place 0 is the head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Occurrence {
    pub place: usize,
    /// Its index among the attributes of that symbol.
    pub slot: usize,
}

/// All that one production computes.
#[derive(Serialize, Deserialize)]
pub struct Actions {
    /// By place: what equations call the symbol, or each of those in the list.
    pub names: Vec<Vec<String>>,
    /// The written ones in their order, and then the implied ones.
    pub statements: Vec<Statement>,
    /// By place and slot: the equation for an attribute that this production defines.
    pub equations: Vec<Vec<Option<usize>>>,
    /// The order of the translation scheme.
    pub events: Vec<Event>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Event {
    Run(usize),
    /// The symbol at this place, which may be a token.
    Visit(usize),
}

#[derive(Serialize, Deserialize)]
pub struct Statement {
    pub target: Target,
    /// Each once, with where it is first used.
    pub inputs: Vec<(Input, Span)>,
    /// Every place where its text names an input.
    pub mentions: Vec<(Input, Span)>,
    /// What it can read through references: a nonterminal, and a slot or else its span.
    pub follows: Vec<(usize, Option<usize>)>,
    /// For an implied equation, its production's.
    pub span: Span,
    /// As it was written or as it is implied, without its `;`. It may have several lines.
    pub text: String,
    pub is_implied: bool,
    /// How many symbols stand before its action.
    pub position: usize,
    pub has_effect: bool,
    /// Whether it can enter a name in a scope.
    pub declares: bool,
    /// Whether it has an effect, or the output or an effect needs it.
    pub is_live: bool,
    /// Its routine's first op.
    pub entry: u32,
}

#[derive(Serialize, Deserialize)]
pub enum Target {
    Attribute(Occurrence),
    /// A `let`, with its pattern as it was written.
    Let(String, Ty),
    /// It is there for its effect.
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Input {
    Attribute(Occurrence),
    /// The `let` with this index among the statements.
    Let(usize),
    /// What the parser knows of the symbol at a place.
    Given(usize, Given),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Given {
    Text,
    Line,
    Span,
    /// A reference to it.
    Node,
}

impl Attribute {
    /// Whether it holds expression trees, which is so by its name and its type.
    pub fn is_tree(&self) -> bool {
        self.member.is_none()
            && matches!(self.ty, Ty::Defined(_))
            && ["tree", "node", "ast"].contains(&self.name.as_str())
    }
}

impl Statement {
    pub fn takes_reference(&self) -> bool {
        self.inputs.iter().any(|(input, _)| matches!(input, Input::Given(_, Given::Node)))
    }
}

impl Given {
    pub fn name(self) -> &'static str {
        match self {
            Given::Text => "text",
            Given::Line => "line",
            Given::Span => "span",
            Given::Node => "node",
        }
    }
}

impl Outline {
    /// A token has none.
    pub fn attributes_of(&self, symbol: Symbol) -> &[Attribute] {
        match symbol {
            Symbol::Nonterminal(nonterminal) => &self.attributes[nonterminal],
            Symbol::Token(_) => &[],
        }
    }

    /// Without those of lists.
    pub fn declared_attributes(&self) -> impl Iterator<Item = &Attribute> + Clone {
        self.attributes.iter().flatten().filter(|attribute| attribute.member.is_none())
    }

    /// Its own comment, or else that of another declaration of its name and type.
    pub fn meaning(&self, attribute: &Attribute, files: &SourceMap) -> String {
        let is_alike = |it: &&Attribute| (&it.name, &it.ty) == (&attribute.name, &attribute.ty);
        let alike = [attribute].into_iter().chain(self.declared_attributes().filter(is_alike));
        let mut comments = alike.map(|it| files.locate(it.declared_at).comment());
        comments.find(|comment| !comment.is_empty()).unwrap_or_default()
    }

    pub fn attribute(&self, production: usize, occurrence: Occurrence) -> &Attribute {
        let symbol = self.bnf.productions[production].symbol(occurrence.place);
        &self.attributes_of(symbol)[occurrence.slot]
    }

    pub fn show_attribute(&self, production: usize, occurrence: Occurrence) -> String {
        self.show(production, Input::Attribute(occurrence))
    }

    /// As in `E1.code`, `NUM.text`, or the pattern of a `let`.
    pub fn show(&self, production: usize, input: Input) -> String {
        let actions = &self.actions[production];
        match input {
            Input::Attribute(occurrence) => {
                let Attribute { name, member, .. } = self.attribute(production, occurrence);
                let symbol = &actions.names[occurrence.place][member.unwrap_or(0)];
                if name == "&" { format!("&{symbol}") } else { format!("{symbol}.{name}") }
            }
            Input::Given(place, Given::Node) => format!("&{}", actions.names[place][0]),
            Input::Given(place, given) => format!("{}.{}", actions.names[place][0], given.name()),
            Input::Let(statement) => match &actions.statements[statement].target {
                Target::Let(pattern, _) => pattern.clone(),
                _ => String::new(),
            },
        }
    }
}

impl Actions {
    /// The statement of this production that gives an input its value, if one does.
    pub fn provider(&self, input: Input) -> Option<usize> {
        match input {
            Input::Attribute(Occurrence { place, slot }) => self.equations[place][slot],
            Input::Let(statement) => Some(statement),
            Input::Given(..) => None,
        }
    }

    /// What a statement uses, with each `let` replaced by what that uses.
    pub fn sources(&self, statement: usize) -> Vec<(Input, Span)> {
        let mut found = self.statements[statement].inputs.clone();
        let mut next = 0;
        while let Some(&(input, _)) = found.get(next) {
            if let Input::Let(inner) = input {
                for &used in &self.statements[inner].inputs {
                    if found.iter().all(|known| known.0 != used.0) {
                        found.push(used);
                    }
                }
            }
            next += 1;
        }
        found.retain(|(input, _)| !matches!(input, Input::Let(_)));
        found
    }

    /// Its equations, each with the attribute that it defines.
    pub fn defined(&self) -> impl Iterator<Item = (usize, Occurrence)> {
        self.statements.iter().enumerate().filter_map(|(index, statement)| match statement.target {
            Target::Attribute(target) => Some((index, target)),
            _ => None,
        })
    }
}
