//! The protocol's ways to name a file and a place in it.

use std::path::{self, Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::Source;
use crate::text::Span;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

/// Columns count UTF-16 units.
#[derive(Clone, Copy, Deserialize)]
pub struct Position {
    line: u32,
    character: u32,
}

/// It is absolute only for a file on disk. Editors differ in what they escape, so any text is taken.
pub fn path_of(uri: &str) -> PathBuf {
    without_dots(Path::new(&path_text(uri, cfg!(windows))))
}

fn path_text(uri: &str, is_windows: bool) -> String {
    let decoded = |text| percent_decode_str(text).decode_utf8_lossy();
    let (scheme, rest) = uri.split_once(':').unwrap_or(("", uri));
    if !scheme.eq_ignore_ascii_case("file") {
        // A query tells versions of a file apart. It goes first, so that the extension stays last.
        let (path, query) = rest.split_once(['?', '#']).unwrap_or((rest, ""));
        return format!("({scheme}{}){}", query.replace('/', ""), decoded(path));
    }
    let rest = if is_windows { decoded(rest).replace('\\', "/") } else { decoded(rest).into() };
    let rest = rest.strip_prefix("//localhost/").map_or(rest.clone(), |path| format!("/{path}"));
    let path = rest.trim_start_matches('/');
    let has_host = !matches!(rest.len() - path.len(), 0 | 1 | 3);
    match path.as_bytes() {
        [drive, b':', ..] if is_windows => {
            format!("{}{}", drive.to_ascii_uppercase() as char, path[1..].replace('/', "\\"))
        }
        _ if is_windows && has_host => format!(r"\\{}", path.replace('/', "\\")),
        _ if rest.len() - path.len() == 2 => format!("(file)/{path}"),
        _ => format!("/{path}"),
    }
}

/// A path that is not absolute is that of a file inside the binary, or of none.
pub fn uri_of(path: &Path) -> Option<String> {
    Some(uri_text(path.to_str().filter(|_| path.is_absolute())?, cfg!(windows)))
}

fn uri_text(path: &str, is_windows: bool) -> String {
    let path = if is_windows { path.replace('\\', "/") } else { path.into() };
    let start = if is_windows && path.starts_with("//") { "file://" } else { "file:///" };
    format!("{start}{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}

/// For a path on the command line.
pub fn absolute(path: &Path) -> PathBuf {
    without_dots(&path::absolute(path).unwrap_or_else(|_| path.into()))
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// The same for all the ways to one file, which links and case can make.
pub fn identity(path: &Path) -> PathBuf {
    path.is_absolute().then(|| path.canonicalize().ok()).flatten().unwrap_or_else(|| path.into())
}

pub fn range_of(source: &Source, span: Span) -> Value {
    let position = |offset: u32| {
        let line = source.line_of(offset);
        let before = source.slice(Span { start: source.line_span(line).start, end: offset });
        json!({ "line": line - 1, "character": before.encode_utf16().count() })
    };
    json!({ "start": position(span.start), "end": position(span.end) })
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

#[cfg(test)]
mod tests {
    use super::{path_text, uri_text};

    #[test]
    fn windows_has_drives_and_shares() {
        for (uri, path) in [
            ("file:///c%3A/Jo%C3%A3o/a%20b.y", r"C:\João\a b.y"),
            ("file:///C:/João/[1] #2.y", r"C:\João\[1] #2.y"),
            (r"file://c:\a\b.y", r"C:\a\b.y"),
            ("file://server/share/a.y", r"\\server\share\a.y"),
            ("file:////server/share/a.y", r"\\server\share\a.y"),
            ("file://localhost/d:/a.y", r"D:\a.y"),
        ] {
            assert_eq!(path_text(uri, true), path);
            assert_eq!(path_text(&uri_text(path, true), true), path);
        }
        assert_eq!(uri_text(r"\\server\share\a b.y", true), "file://server/share/a%20b.y");
    }

    #[test]
    fn only_a_local_file_has_an_absolute_path() {
        for (uri, path) in [
            ("file:/a/b%20c.y", "/a/b c.y"),
            ("FILE://localhost/a.y", "/a.y"),
            ("file://elsewhere/a.y", "(file)/elsewhere/a.y"),
            ("git:/a/b.y?ref=x/y", "(gitref=xy)/a/b.y"),
            ("untitled:Untitled-1", "(untitled)Untitled-1"),
        ] {
            assert_eq!(path_text(uri, false), path);
        }
    }
}
