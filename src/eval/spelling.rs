//! A short text as one number, which is quicker to hash, compare and test than its bytes.

/// Its bytes, lowest first, and then a 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Short(u64);

/// Equal texts have equal spellings.
#[derive(Clone, Copy)]
pub enum Spelling<'a> {
    Short(Short),
    Long(&'a str),
}

const EACH_BYTE: u64 = u64::MAX / 255;

impl Short {
    pub const MAX_LENGTH: usize = 7;

    /// Of the first `length` of the bytes.
    #[inline(always)]
    pub fn new(bytes: [u8; 8], length: usize) -> Short {
        let end = 1 << (8 * length);
        Short(u64::from_le_bytes(bytes) & (end - 1) | end)
    }

    /// Whether it is ASCII without a capital.
    #[inline(always)]
    pub fn is_plain_lowercase(self) -> bool {
        // Adding sets the top bit of each ASCII byte that is at least that letter.
        let at_least = |letter: u8| self.0.wrapping_add(EACH_BYTE * u64::from(0x80 - letter));
        (self.0 | at_least(b'A') & !at_least(b'Z' + 1)) & (EACH_BYTE * 0x80) == 0
    }
}

impl<'a> From<&'a str> for Spelling<'a> {
    fn from(text: &'a str) -> Self {
        if text.len() > Short::MAX_LENGTH {
            return Spelling::Long(text);
        }
        let mut bytes = [0; 8];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Spelling::Short(Short::new(bytes, text.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_text_is_known_by_its_own_bytes_alone() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let [(a, m), (b, n)] = [(); 2].map(|()| {
                let byte = |()| *random.choice(b"\0\x01@AZ[az\x7f\x80\xff").unwrap();
                ([(); 8].map(byte), random.usize(..=Short::MAX_LENGTH))
            });
            assert_eq!(Short::new(a, m) == Short::new(b, n), a[..m] == b[..n]);
            let is_plain = a[..m].iter().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
            assert_eq!(Short::new(a, m).is_plain_lowercase(), is_plain, "{:?}", &a[..m]);
        }
    }
}
