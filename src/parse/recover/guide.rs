//! What is kept of a grammar only for the sake of its syntax errors.

use serde::{Deserialize, Serialize};

use super::mistakes::Mistake;
use crate::parse::lr::{Automaton, Cfg};
use crate::text::words;

/// The usual names of nonterminals, whole or cut short, by what a message calls them.
const FAMILIAR: &[(&str, &[&str])] = &[
    ("a statement", &["statement", "stmt", "stat", "stm"]),
    ("an expression", &["expression", "expr", "exp", "expressao"]),
    ("a declaration", &["declaration", "decl", "declaracao"]),
    ("a command", &["command", "cmd", "comando"]),
    ("an instruction", &["instruction", "instr", "instrucao"]),
    ("a type", &["type", "tipo"]),
    ("a parameter", &["parameter", "param"]),
    ("a definition", &["definition", "def"]),
    ("a function", &["function", "func", "funcao"]),
    ("a pattern", &["pattern"]),
];

const VAGUE: &[&str] = &["item", "part", "piece", "element", "thing"];

#[derive(Serialize, Deserialize)]
pub struct Guide {
    pub cfg: Cfg,
    /// By state: the production and the dot of each item of its kernel.
    pub(super) kernels: Vec<Vec<(usize, usize)>>,
    /// By nonterminal.
    pub(super) nouns: Vec<Noun>,
    pub(super) mistakes: Vec<Mistake>,
    /// The productions that are there to report an error, in order. No message suggests them.
    pub refused: Vec<usize>,
}

/// What messages call a nonterminal.
#[derive(Serialize, Deserialize)]
pub enum Noun {
    Known(String),
    /// Made of its name, which may mean little to the author of a source.
    Guessed(String),
    None,
}

impl Guide {
    pub fn new(automaton: &Automaton, nouns: Vec<Noun>, mistakes: Vec<Mistake>) -> Guide {
        let kernel = |state| automaton.kernel(state).iter().map(|it| (it.production(), it.dot()));
        let kernels = (0..automaton.state_count()).map(|state| kernel(state).collect()).collect();
        Guide { cfg: automaton.cfg.clone(), kernels, nouns, mistakes, refused: Vec::new() }
    }

    pub(super) fn is_refused(&self, production: usize) -> bool {
        self.refused.binary_search(&production).is_ok()
    }
}

impl Noun {
    /// `Stmt` is "a statement", and `FieldGroup` "a field group".
    pub fn of(name: &str) -> Noun {
        if let Some(noun) = familiar(&name.to_lowercase()) {
            return Noun::Known(noun.into());
        }
        if name.len() < 4
            || VAGUE.contains(&&*name.to_lowercase())
            || !name.chars().all(|it| it.is_alphabetic() || it == '_')
        {
            return Noun::None;
        }
        let (mut spaced, mut previous) = (String::new(), '_');
        for letter in name.chars() {
            if letter.is_uppercase() && previous.is_lowercase() {
                spaced.push('_');
            }
            spaced.extend(letter.to_lowercase());
            previous = letter;
        }
        let in_full =
            |word| familiar(word).and_then(|noun| noun.rsplit(' ').next()).unwrap_or(word);
        let noun = words::separated(spaced.split('_').map(in_full), " ");
        let article = if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" };
        Noun::Guessed(format!("{article} {noun}"))
    }

    pub(super) fn text(&self) -> Option<&str> {
        match self {
            Noun::Known(text) | Noun::Guessed(text) => Some(text),
            Noun::None => None,
        }
    }
}

fn familiar(name: &str) -> Option<&'static str> {
    FAMILIAR.iter().find(|(_, names)| names.contains(&name)).map(|&(noun, _)| noun)
}
