//! The protocol's ways to name a file and a place in it.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::Source;
use crate::text::Span;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

pub fn path_of(uri: &Uri) -> PathBuf {
    let path = percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
    // Windows has a slash before the drive.
    path.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&path).into()
}

/// A path that is not absolute is that of a file inside the binary.
pub fn uri_of(path: &Path) -> Option<Uri> {
    let text =
        path.to_str().filter(|_| path.is_absolute())?.replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(text.trim_start_matches('/'), ESCAPED)).parse().ok()
}

/// Columns count UTF-16 units.
pub fn range_of(source: &Source, span: Span) -> Range {
    let position = |offset: u32| {
        let line = source.line_of(offset);
        let before = source.slice(Span { start: source.line_span(line).start, end: offset });
        Position::new(line - 1, before.encode_utf16().count() as u32)
    };
    Range::new(position(span.start), position(span.end))
}

pub fn offset_of(source: &Source, position: Position) -> u32 {
    let line = source.line_span(position.line.saturating_add(1));
    let mut units = 0;
    let mut characters = source.slice(line).char_indices();
    let found = characters.find(|(_, character)| {
        units += character.len_utf16() as u32;
        units > position.character
    });
    found.map_or(line.end, |(at, _)| line.start + at as u32)
}
