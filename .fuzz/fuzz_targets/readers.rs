//! Gives each input to the reader for files with the extension in `READER`.
#![no_main]

#[path = "../../tests/support/readers.rs"]
mod readers;

use std::sync::LazyLock;

static READER: LazyLock<readers::Reader> =
    LazyLock::new(|| readers::Reader::new(&std::env::var("READER").expect("READER is not set")));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| READER.read(bytes));
