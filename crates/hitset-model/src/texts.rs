//! Many short strings in one allocation.

/// Strings end to end, numbered from 0.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    all: String,
    ends: Vec<usize>,
}

impl Texts {
    /// None yet, with room for some short ones.
    pub fn with_room(count: usize) -> Self {
        const USUAL_BYTES: usize = 8;
        Self { all: String::with_capacity(USUAL_BYTES * count), ends: Vec::with_capacity(count) }
    }

    /// Adds one.
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.all.push_str(text);
        self.ends.push(self.all.len());
    }

    /// How many there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// All of them, with nothing between.
    #[inline]
    pub fn joined(&self) -> &str {
        &self.all
    }

    /// One of them.
    ///
    /// # Panics
    /// Like indexing, if there is none at the index.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.all[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    /// Whether there is a text at an index, and it has these bytes.
    #[inline(always)]
    pub fn has_at(&self, index: usize, bytes: &[u8]) -> bool {
        let Some(&end) = self.ends.get(index) else { return false };
        let own =
            &self.all.as_bytes()[index.checked_sub(1).map_or(0, |before| self.ends[before])..end];
        // Ids are short, and differ at their ends, so a loop from there beats a call to compare them.
        own.len() == bytes.len() && own.iter().zip(bytes).rev().all(|(a, b)| a == b)
    }

    /// Each in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Texts {
    fn from_iter<I: IntoIterator<Item = S>>(all: I) -> Self {
        let mut texts = Self::default();
        all.into_iter().for_each(|text| texts.push(text.as_ref()));
        texts
    }
}
