//! The one place where bytes become text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How DOS marked the end of a file.
const CONTROL_Z: char = '\x1a';

/// Decodes by the byte-order mark, else as UTF-8, else as Windows-1252. Lines end in `\n`.
pub fn decode(bytes: Vec<u8>) -> String {
    let mut text = match evident_encoding(&bytes) {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(before) = text.trim_end_matches('\n').strip_suffix(CONTROL_Z) {
        text.truncate(before.trim_end_matches(CONTROL_Z).len());
    }
    text
}

/// Whether a text that starts so is decoded as UTF-16.
pub fn is_utf16(start: &[u8]) -> bool {
    evident_encoding(start).is_some_and(|encoding| !encoding.is_ascii_compatible())
}

fn evident_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes))
}

/// Mostly Latin text in UTF-16 has a zero in every other byte, which no other text has.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes[..bytes.len().min(256)].as_chunks::<2>().0;
    let is_mostly_zero = |half: usize| {
        2 * units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0).count() > units.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(half, _)| is_mostly_zero(half))
        .map(|(_, it)| it)
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_usual_encoding_gives_the_same_text() {
        for bytes in [
            "é\n".as_bytes(),
            b"\xEF\xBB\xBF\xC3\xA9\r\n",
            b"\xE9\r",
            b"\xE9\r\n\x1A",
            b"\xE9\0\n\0",
            b"\xFF\xFE\xE9\0\n\0",
            b"\xFE\xFF\0\xE9\0\n",
        ] {
            assert_eq!(decode(bytes.to_vec()), "é\n");
        }
    }
}
