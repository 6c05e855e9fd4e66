//! What the equations of a production call its symbols.

use super::ast::{Alternative, Element, ExprKind, Form, Statement};

/// What equations call the root of the tree that their production forwards to.
pub const FORWARD: &str = "forward";

/// What a name before a dot can mean. Each number is the index of a written symbol.
#[derive(PartialEq)]
pub enum Meaning {
    Head,
    Symbol(usize),
    /// `$2` for a choice such as `('+' | '-')`: whichever of these is there.
    OneOf(Vec<usize>),
    /// `$2` for any other group.
    Group,
    Unknown,
    Repeated,
}

impl Alternative {
    pub fn meaning(&self, head: &str, name: &str) -> Meaning {
        if name == "$$" || name == head {
            return Meaning::Head;
        }
        if let Some(number) = name.strip_prefix('$').and_then(|digits| digits.parse::<usize>().ok())
        {
            return self
                .elements
                .get(number.wrapping_sub(1))
                .map_or(Meaning::Unknown, Element::meaning);
        }
        let mut named =
            self.symbols.iter().enumerate().filter(|(_, it)| !it.quoted && it.name.text == name);
        match (named.next(), named.next()) {
            (None, _) => Meaning::Unknown,
            (Some((index, _)), None) => Meaning::Symbol(index),
            _ => Meaning::Repeated,
        }
    }

    pub fn name_of(&self, head: &str, symbol: usize) -> String {
        let name = &self.symbols[symbol].name.text;
        if self.meaning(head, name) == Meaning::Symbol(symbol) {
            return name.clone();
        }
        let position = self.elements.partition_point(|element| element.symbols.end <= symbol);
        match self.elements[position].meaning() {
            Meaning::Symbol(meant) if meant == symbol => format!("${}", position + 1),
            Meaning::OneOf(_) => format!("${}", position + 1),
            _ => self.symbols[symbol].spelling(),
        }
    }

    /// By symbol: those of the attributes that have an equation written for it.
    pub fn equations_for(&self, head: &str, attributes: &[&String]) -> Vec<Vec<String>> {
        let mut found = vec![Vec::new(); self.symbols.len()];
        for (_, statement, _) in &self.statements {
            if let Statement::Equation(target, _) = statement
                && let ExprKind::Field(owner, attribute) = &target.kind
                && let (ExprKind::Name(name), true) =
                    (&owner.kind, attributes.contains(&&attribute.text))
                && let Meaning::Symbol(symbol) = self.meaning(head, name)
            {
                found[symbol].push(attribute.text.clone());
            }
        }
        found
    }
}

impl Element {
    fn meaning(&self) -> Meaning {
        let is_lone =
            |choice: &Vec<Element>| matches!(choice[..], [Element { form: Form::Symbol, .. }]);
        match &self.form {
            Form::Symbol => Meaning::Symbol(self.symbols.start),
            Form::Optional(item) | Form::Repeat { item, .. } if item.symbols.len() == 1 => {
                Meaning::Symbol(item.symbols.start)
            }
            Form::Choice(choices) if choices.len() > 1 && choices.iter().all(is_lone) => {
                Meaning::OneOf(self.symbols.clone().collect())
            }
            _ if self.symbols.len() == 1 => Meaning::Symbol(self.symbols.start),
            _ => Meaning::Group,
        }
    }
}
