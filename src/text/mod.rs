//! Source text, places in it, and messages about those places.

pub mod clock;
mod decode;
mod deferred;
mod diagnostic;
pub mod lookalikes;
pub mod number;
mod report;
mod source;
pub mod words;
pub mod xml;

pub use decode::{decode, is_utf16};
pub use deferred::Deferred;
pub use diagnostic::{Diagnostic, Location, Severity};
pub use report::{Kind as ReportKind, Report};
pub use source::{MAX_BYTES, Source, SourceMap, Span};
