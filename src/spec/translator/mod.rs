//! A grammar once it is checked and compiled: all that evaluation needs, and nothing else.

mod bytecode;
mod forms;
mod primitives;
mod types;
pub mod value;

use serde::{Deserialize, Serialize};

pub use bytecode::{Bytecode, Op, Register};
pub use forms::{FORMS, Form};
pub use primitives::{PRIMITIVES, Primitive};
pub use types::{Case, Definition, Shape, Ty};

use crate::parse::Syntax;
use crate::text::{SourceMap, Span};

#[derive(Serialize, Deserialize)]
pub struct Translator {
    pub syntax: Syntax,
    pub bytecode: Bytecode,
    pub definitions: Vec<Definition>,
    /// The types that comparing and printing are done at, by the number in the bytecode.
    pub types: Vec<Ty>,
    pub output: Option<Output>,
    pub has_inherited: bool,
    pub defaults: Defaults,
    /// The grammar's own text, to show an equation that fails.
    pub files: SourceMap,
}

/// The attribute of the start symbol that is the result.
#[derive(Serialize, Deserialize)]
pub struct Output {
    pub register: Register,
    pub ty: Ty,
    pub declared_at: Span,
}

/// What `%backend` and `%checks` say.
#[derive(Serialize, Deserialize)]
pub struct Defaults {
    pub prefers_tac: bool,
    pub checks: bool,
}
