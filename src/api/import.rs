//! The grammars of other tools, in the notation.

use super::language::notation;
use crate::import::{self, MAX_FILES};
use crate::{Diagnostic, Error, Source};

/// What [`import`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The text of `grammar.y`.
    pub grammar: String,
    /// The text of `lexer.l`.
    pub lexer: String,
    /// A warning for each thing that was left out or changed. Any errors are those that the two files
    /// still have, such as a limit that they pass.
    pub notes: Vec<Diagnostic>,
}

/// Reads a grammar and its lexer, if it has one: Yacc or Bison with flex, grmtools, PLY, or BNF and EBNF.
///
/// ```
/// let imported = sdtc::import(&[sdtc::Source::new("handout.txt", "S → ( S ) S | ε")])?;
/// assert!(imported.grammar.contains("S : '(' S ')' S | %empty ;"));
/// # Ok::<(), sdtc::Error>(())
/// ```
pub fn import(sources: &[Source]) -> Result<Imported, Error> {
    if !(1..=MAX_FILES).contains(&sources.len()) {
        return Err(Error::request(format!("an import takes from 1 to {MAX_FILES} files")));
    }
    let import::Converted { grammar, lexer, notes } =
        import::import(&notation(), sources).map_err(Error::Invalid)?;
    Ok(Imported { grammar, lexer, notes })
}
