//! Many short lists in one vector.

/// A list of numbers for each key, all in one vector.
pub struct Lists {
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    pub fn with_capacity(keys: usize, items: usize) -> Lists {
        let mut starts = Vec::with_capacity(keys + 1);
        starts.push(0);
        Lists { starts, items: Vec::with_capacity(items) }
    }

    /// Adds the list of the next key.
    #[inline]
    pub fn push(&mut self, items: impl Iterator<Item = usize>) {
        items.for_each(|item| self.items.push(item as u32));
        self.starts.push(self.items.len() as u32);
    }

    /// For lists of keys: by key, the keys that list it.
    pub fn reversed(&self) -> Lists {
        let keys = self.starts.len() - 1;
        let pairs =
            (0..keys).flat_map(|key| self.slice(key).iter().map(move |&item| (item, key as u32)));
        Lists::collect(keys, pairs)
    }

    /// Each pair is a key and an item.
    pub fn of_pairs(keys: usize, pairs: &[(u32, u32)]) -> Lists {
        Lists::collect(keys, pairs.iter().copied())
    }

    fn collect(keys: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Lists {
        let mut starts = vec![0; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key as usize + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut items = vec![0; total as usize];
        pairs.for_each(|(key, item)| {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Lists { starts, items }
    }

    #[inline]
    pub fn slice(&self, key: usize) -> &[u32] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }

    #[inline]
    pub fn get(&self, key: usize) -> impl ExactSizeIterator<Item = usize> {
        self.slice(key).iter().map(|&item| item as usize)
    }
}
