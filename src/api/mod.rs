//! The public types. Each ties some of the passes together, and hides the rest.

pub mod dumps;
pub mod error;
pub mod import;
pub mod language;
pub mod listing;
pub mod transform;
pub mod translation;
pub mod views;
