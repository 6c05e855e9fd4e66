//! Works out the constants of a Python file: texts, lists and dictionaries.
//!
//! Nothing is run. No function of the file is called, nothing is imported, and whatever is not
//! understood has the value `Unknown`. So a file of any version of Python can be read, which a
//! strict parser would not allow.

mod builtins;
mod expressions;
mod statements;
pub mod syntax;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use statements::Flow;

/// A unit is a token that is read, or an item or a byte that is copied.
const MAX_WORK: usize = 20_000_000;
const MAX_NESTING: usize = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Unknown,
    None,
    Number(i64),
    Text(Rc<str>),
    /// A text that is none of those in the file.
    OtherText,
    /// Also a tuple or a set.
    List(Rc<Vec<Value>>),
    Dictionary(Rc<Vec<(Value, Value)>>),
}

impl Value {
    pub fn text(text: impl AsRef<str>) -> Value {
        Value::Text(text.as_ref().into())
    }

    fn list(items: impl IntoIterator<Item = Value>) -> Value {
        Value::List(Rc::new(items.into_iter().collect()))
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Value::Text(text) = self { Some(text) } else { None }
    }

    /// What a `for` goes through.
    pub fn items(&self) -> Option<Vec<Value>> {
        match self {
            Value::Text(text) => Some(text.chars().map(|it| Value::text(it.to_string())).collect()),
            Value::List(items) => Some(items.to_vec()),
            Value::Dictionary(pairs) => Some(pairs.iter().map(|pair| pair.0.clone()).collect()),
            _ => None,
        }
    }

    /// Those of its items that are texts.
    pub fn texts(&self) -> Vec<String> {
        self.items().iter().flatten().filter_map(Value::as_text).map(String::from).collect()
    }

    fn size(&self) -> usize {
        match self {
            Value::Text(text) => text.len(),
            Value::List(items) => items.len(),
            Value::Dictionary(pairs) => pairs.len(),
            _ => 0,
        }
    }

    /// The number of items at all levels. `None` if they nest deeper than any table needs.
    fn weight(&self, depth: usize) -> Option<usize> {
        let inner =
            |item: &Value| if item.as_text().is_some() { Some(1) } else { item.weight(depth + 1) };
        match self {
            _ if depth > MAX_NESTING => None,
            Value::List(items) => items.iter().map(|item| Some(1 + inner(item)?)).sum(),
            Value::Dictionary(pairs) => pairs.iter().map(|pair| inner(&pair.1)).sum(),
            other => Some(other.size()),
        }
    }

    /// Only what can be a key is compared.
    fn is(&self, other: &Value) -> bool {
        matches!(self, Value::Text(_) | Value::Number(_) | Value::None) && self == other
    }

    fn truth(&self) -> Option<bool> {
        match self {
            Value::Unknown => None,
            Value::Number(number) => Some(*number != 0),
            other => Some(*other == Value::OtherText || other.size() > 0),
        }
    }
}

/// All files and classes share one set of names, so `self.tokens` and `lexer.tokens` are `tokens`.
#[derive(Default)]
pub struct Scope {
    pub names: FxHashMap<String, Value>,
    /// Those of the rule that is being followed.
    pub call: Option<Call>,
    work: usize,
    depth: usize,
}

#[derive(Default)]
pub struct Call {
    /// The name of the parameter, whose fields are the locals `.type` and `.value`.
    pub token: String,
    pub locals: FxHashMap<String, Value>,
    /// What a condition that is not known is taken to be.
    pub guess: bool,
    /// The last call of `begin`, `push_state` or `pop_state`, with its argument.
    pub switch: Option<(String, Value)>,
}

impl Scope {
    pub fn get(&self, name: &str) -> Value {
        let local = self.call.as_ref().and_then(|call| call.locals.get(name));
        local.or(self.names.get(name)).cloned().unwrap_or_default()
    }

    fn set(&mut self, name: &str, value: Value) {
        match &mut self.call {
            Some(call) => _ = call.locals.insert(name.into(), value),
            // A number is likely a counter, which changes as the lexer runs.
            None if matches!(value, Value::Unknown | Value::None | Value::Number(_)) => {}
            None => _ = self.names.insert(name.into(), value),
        }
    }

    /// Says whether there is work left.
    fn spend(&mut self, units: usize) -> bool {
        self.work = self.work.saturating_add(units + 1);
        !self.is_exhausted()
    }

    pub fn is_exhausted(&self) -> bool {
        self.work > MAX_WORK
    }
}
