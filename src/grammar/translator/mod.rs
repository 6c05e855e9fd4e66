//! A grammar once it is checked and compiled: a `Translator` to run it, and an `Outline` to look
//! into it. A built-in language loads its outline only if that is asked for.

pub mod bnf;
mod bytecode;
mod class;
mod forms;
pub mod forward;
pub mod outline;
mod primitives;
mod types;
pub mod value;

use serde::{Deserialize, Serialize};

pub use bytecode::{Bytecode, Op, Operand, Register, header};
pub use class::Class;
pub use forms::{FORMS, Form};
pub use primitives::{PRIMITIVES, Primitive};
pub use types::{Case, Definition, Shape, Ty};

use crate::parse::Syntax;
use crate::text::{Deferred, Report, SourceMap, Span};

#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct Translator {
    pub syntax: Syntax,
    pub class: Class,
    /// Missing unless the grammar is S- or L-attributed.
    pub one_pass: Option<OnePass>,
    pub definitions: Vec<Definition>,
    /// The types that comparing and printing are done at, by the number in the bytecode.
    pub types: Vec<Ty>,
    /// The texts that forwards have and the source has not.
    pub made_texts: Vec<String>,
    pub output: Option<Output>,
    pub defaults: Defaults,
    /// The grammar's own text, to show an equation that fails.
    pub files: Deferred<SourceMap>,
}

/// The live statements, with one routine for each production.
#[derive(Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
pub struct OnePass {
    pub bytecode: Bytecode,
    /// For each production, its first op.
    pub entries: Vec<u32>,
    /// Where the root's routine leaves the output, counted from the end of its header.
    pub output: Option<Register>,
}

/// The attribute of the start symbol that is the result.
#[derive(Serialize, Deserialize)]
pub struct Output {
    pub ty: Ty,
    pub declared_at: Span,
    /// The warning for a `%backend` beside a text, which each translation repeats.
    pub idle_backend: Option<Report>,
}

/// What `%backend`, `%output ... as` and `%checks` say.
#[derive(Serialize, Deserialize)]
pub struct Defaults {
    pub prefers_tac: bool,
    pub is_listing: bool,
    pub checks: bool,
}
