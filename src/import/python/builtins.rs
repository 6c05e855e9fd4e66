//! The functions and methods that build the tables of a PLY lexer.

use std::rc::Rc;

use super::{Scope, Value};

/// Its keys are searched one by one.
const MAX_PAIRS: usize = 2_000;

/// From items that are pairs. A later pair replaces an earlier one with its key.
pub fn dictionary(items: Vec<Value>) -> Option<Value> {
    let mut pairs: Vec<(Value, Value)> = Vec::new();
    if items.len() > MAX_PAIRS {
        return None;
    }
    let mut places = rustc_hash::FxHashMap::default();
    for item in items {
        let Value::List(pair) = item else { return None };
        let [key, value] = &pair[..] else { return None };
        let Value::Text(text) = key else { continue };
        match *places.entry(text.clone()).or_insert(pairs.len()) {
            at if at < pairs.len() => pairs[at].1 = value.clone(),
            _ => pairs.push((key.clone(), value.clone())),
        }
    }
    Some(Value::Dictionary(Rc::new(pairs)))
}

pub fn pairs(value: &Value) -> Option<Vec<Value>> {
    match value {
        Value::Dictionary(pairs) => {
            Some(pairs.iter().cloned().map(|(a, b)| Value::list([a, b])).collect())
        }
        other => other.items(),
    }
}

pub fn joined(left: &Value, right: &Value) -> Option<Value> {
    match (left, right) {
        (Value::Text(left), Value::Text(right)) => Some(Value::text([&**left, right].concat())),
        (Value::Dictionary(_), _) => dictionary([pairs(left)?, pairs(right)?].concat()),
        // What is not known of a list leaves the rest of it useful.
        (Value::List(items), _) | (_, Value::List(items))
            if [left, right].contains(&&Value::Unknown) =>
        {
            Some(Value::List(items.clone()))
        }
        (Value::List(_), _) => Some(Value::list([left.items()?, right.items()?].concat())),
        _ => None,
    }
}

pub fn indexed(owner: &Value, index: &Value) -> Option<Value> {
    match (owner, index) {
        (Value::Dictionary(pairs), _) => {
            Some(pairs.iter().find(|pair| pair.0.is(index))?.1.clone())
        }
        (_, Value::Number(at)) => owner.items()?.get(usize::try_from(*at).ok()?).cloned(),
        _ => None,
    }
}

pub fn slice(owner: &Value, [from, to]: [Option<Value>; 2]) -> Option<Value> {
    let items = owner.items()?;
    let length = items.len() as i64;
    let place = |bound, usual| match bound {
        None => Some(usual as usize),
        Some(Value::Number(at)) => {
            Some(if at < 0 { at + length } else { at }.clamp(0, length) as usize)
        }
        _ => None,
    };
    let part = Value::list(items.get(place(from, 0)?..place(to, length)?)?.to_vec());
    Some(if owner.as_text().is_some() { Value::text(part.texts().concat()) } else { part })
}

pub fn function(name: &str, arguments: &[Value]) -> Option<Value> {
    match (name, arguments) {
        ("list" | "tuple" | "set" | "frozenset" | "sorted", [only]) if only.as_text().is_none() => {
            only.items().map(Value::list)
        }
        // A comprehension as the only argument has been spread already.
        ("list" | "tuple" | "set" | "frozenset" | "sorted", [_, _, ..] | []) => {
            Some(Value::list(arguments.to_vec()))
        }
        ("list" | "tuple" | "set", [text]) => text.items().map(Value::list),
        ("str", [text]) => Some(text.clone()),
        ("dict", [only]) => dictionary(pairs(only)?).or_else(|| dictionary(arguments.into())),
        ("dict", _) => dictionary(arguments.into()),
        ("zip", [a, b]) => Some(Value::list(
            a.items()?.into_iter().zip(b.items()?).map(|(a, b)| Value::list([a, b])),
        )),
        _ => None,
    }
}

impl Scope {
    /// The form with each `hole` replaced by the next value.
    pub(super) fn filled(&mut self, form: &str, hole: &str, values: &[Value]) -> Option<Value> {
        let mut parts = form.split(hole);
        let mut text = String::from(parts.next()?);
        for (at, part) in parts.enumerate() {
            let value = values.get(at)?.as_text()?;
            text += self.spend(value.len()).then_some(value)?;
            text += part;
        }
        Some(Value::text(text))
    }

    pub(super) fn method(
        &mut self,
        owner: &Value,
        name: &str,
        arguments: &[Value],
    ) -> Option<Value> {
        Some(match (owner, name, arguments) {
            (Value::OtherText, "lower" | "upper" | "casefold" | "strip", _) | (_, "copy", []) => {
                owner.clone()
            }
            (Value::Text(text), "lower" | "casefold", []) => Value::text(text.to_lowercase()),
            (Value::Text(text), "upper", []) => Value::text(text.to_uppercase()),
            (Value::Text(text), "strip", []) => Value::text(text.trim()),
            (Value::Text(text), "split", []) => {
                Value::list(text.split_whitespace().map(Value::text))
            }
            (Value::Text(text), "split", [Value::Text(mark)]) => {
                Value::list(text.split(&**mark).map(Value::text))
            }
            (Value::Text(form), "format", _) => self.filled(form, "{}", arguments)?,
            (Value::Text(mark), "join", _) => {
                let items = if let [only] = arguments { only.items()? } else { arguments.into() };
                self.spend(mark.len().saturating_mul(items.len())).then_some(())?;
                self.filled(&vec!["\0"; items.len()].join(mark), "\0", &items)?
            }
            (Value::Dictionary(_), "keys", []) => Value::list(owner.items()?),
            (Value::Dictionary(_), "items", []) => Value::list(pairs(owner)?),
            (Value::Dictionary(pairs), "values", []) => {
                Value::list(pairs.iter().map(|pair| pair.1.clone()))
            }
            (Value::Dictionary(_), "get", [key, usual @ ..]) if *key != Value::Unknown => {
                indexed(owner, key).or(usual.first().cloned()).unwrap_or(Value::None)
            }
            (_, "fromkeys", [keys, rest @ ..]) => {
                let value = rest.first().cloned().unwrap_or(Value::None);
                dictionary(
                    keys.items()?
                        .into_iter()
                        .map(|key| Value::list([key, value.clone()]))
                        .collect(),
                )?
            }
            (_, "escape", [Value::Text(text)]) => {
                Value::text(regex_syntax::escape(text).replace(' ', "\\ "))
            }
            _ => return None,
        })
    }
}
