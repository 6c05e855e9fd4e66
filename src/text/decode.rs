//! The one place where bytes become text.

use encoding_rs::{Encoding, WINDOWS_1252};

/// Decodes by the byte-order mark, else as UTF-8, else as Windows-1252. Lines end in `\n`.
pub fn decode(bytes: Vec<u8>) -> String {
    let text = match Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned()),
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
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
            b"\xFF\xFE\xE9\0\n\0",
            b"\xFE\xFF\0\xE9\0\n",
        ] {
            assert_eq!(decode(bytes.to_vec()), "é\n");
        }
    }
}
