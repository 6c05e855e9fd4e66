//! Writes lists, options and groups as the notation does.

use crate::grammar::ast::{Element, Form};

/// Each symbol of the elements, with the signs that stand before and after it.
pub fn spelt<'e>(elements: impl IntoIterator<Item = &'e Element>, names: &[String]) -> Vec<String> {
    let mut speller = Speller { names, texts: Vec::new(), opening: String::new() };
    elements.into_iter().for_each(|element| speller.element(element));
    speller.texts
}

pub fn of_element(element: &Element, names: &[String]) -> String {
    spelt([element], names).join(" ")
}

/// As a list of at least one item.
pub fn of_list(item: &Element, separator: Option<&Element>, names: &[String]) -> String {
    let sign = separator.map_or("+".into(), |it| format!(" ++ {}", of_element(it, names)));
    of_element(item, names) + &sign
}

struct Speller<'a> {
    names: &'a [String],
    texts: Vec<String>,
    /// What waits for the next symbol.
    opening: String,
}

impl Speller<'_> {
    fn element(&mut self, element: &Element) {
        match &element.form {
            Form::Symbol => self
                .texts
                .push(std::mem::take(&mut self.opening) + &self.names[element.symbols.start]),
            Form::Choice(choices) => {
                self.opening += "(";
                for (index, choice) in choices.iter().enumerate() {
                    self.opening += if index > 0 { "| " } else { "" };
                    self.opening += if choice.is_empty() { "%empty " } else { "" };
                    choice.iter().for_each(|inner| self.element(inner));
                }
                let rest = std::mem::take(&mut self.opening);
                self.close(&if rest.is_empty() {
                    ")".into()
                } else {
                    format!(" {})", rest.trim_end())
                });
            }
            Form::Optional(inner) => {
                self.element(inner);
                self.close("?");
            }
            Form::Repeat { item, separator, can_be_empty } => {
                self.element(item);
                let sign = if *can_be_empty { "*" } else { "+" };
                self.close(&separator.as_ref().map_or(sign.into(), |_| format!(" {sign}{sign}")));
                separator.iter().for_each(|it| self.element(it));
            }
        }
    }

    fn close(&mut self, signs: &str) {
        self.texts.last_mut().expect("each element has a symbol").push_str(signs);
    }
}
