//! From a file to something that can be run.

use std::path::Path;

use super::failure::{Done, Failure};
use super::files;
use super::reader::Reader;
use crate::machine::Limits;
use crate::{Backend, Diagnostic, Listing, Output};

/// Where a program is to run.
#[derive(Clone, Copy)]
pub struct Setting {
    /// `None` leaves that to the file or its language.
    pub backend: Option<Backend>,
    pub limits: Limits,
}

pub enum Opened {
    Code(Box<Listing>),
    /// The result of a grammar that gives no code.
    Text(String),
}

impl Setting {
    /// `held` is the kind of code in the file. If it is a source, `warn` gets its warnings.
    pub fn open(
        &self,
        path: &Path,
        held: Option<Backend>,
        reader: &Reader,
        warn: impl FnOnce(&[Diagnostic]),
    ) -> Done<Opened> {
        let asked = self.backend.or(self.limits.is_ewvm_page.then_some(Backend::Ewvm));
        if self.limits.is_ewvm_page && held.or(asked) == Some(Backend::Tac) {
            let message = "--ewvm-limits is for EWVM code, not for three-address code";
            return Err(Failure::Call(message.into()));
        }
        if held.zip(asked).is_some_and(|(held, asked)| held != asked) {
            return Err(Failure::Call(format!(
                "`{}` is code for the other back end",
                path.display()
            )));
        }
        let source = files::read(path)?;
        if let Some(held) = held {
            return Ok(Opened::Code(Listing::new(held, source).into()));
        }
        let language = reader.language_of(path, &source)?;
        let translation = language.translate(&source, &reader.options)?;
        warn(&translation.warnings);
        Ok(match translation.output {
            Output::Text(text) => Opened::Text(text),
            Output::Listing(listing) => {
                check_machine(&listing, asked)?;
                Opened::Code(listing.into())
            }
            Output::Program(program) => {
                let backend = asked.unwrap_or(language.default_backend());
                Opened::Code(program.emit_with_storage(backend)?.into())
            }
        })
    }
}

/// For the listing of a grammar that builds its code as text.
pub fn check_machine(listing: &Listing, asked: Option<Backend>) -> Done {
    match asked.filter(|&asked| asked != listing.backend()) {
        Some(other) => Err(Failure::Call(format!(
            "this grammar writes `.{}` code as text, so it cannot give `.{}` code",
            listing.backend().extension(),
            other.extension()
        ))),
        None => Ok(()),
    }
}
