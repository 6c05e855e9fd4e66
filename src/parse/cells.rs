//! A large table of numbers, which a built-in language reads in place from its image.

use std::borrow::Cow;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub struct Cells(Cow<'static, [[u8; 4]]>);

impl Cells {
    #[inline]
    pub fn get(&self, index: usize) -> u32 {
        u32::from_le_bytes(self.0[index])
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl From<Vec<u32>> for Cells {
    fn from(numbers: Vec<u32>) -> Cells {
        Cells(numbers.into_iter().map(u32::to_le_bytes).collect())
    }
}

impl Serialize for Cells {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.as_flattened())
    }
}

impl<'de: 'static> Deserialize<'de> for Cells {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Cells, D::Error> {
        Ok(Cells(Cow::Borrowed(<&[u8]>::deserialize(deserializer)?.as_chunks().0)))
    }
}
