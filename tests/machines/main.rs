//! The two machines, and the checker of their listings.

mod checker;
mod exactness;
mod input;
mod instructions;
mod own_code;
mod page;
#[path = "../support/mod.rs"]
mod support;

use sdtc::{Backend, Listing, Source};

fn listing(backend: Backend, text: &str) -> Listing {
    Listing::new(backend, Source::new("code", text))
}
