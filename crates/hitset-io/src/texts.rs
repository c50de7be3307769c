//! Users' short strings: decoded, kept in one allocation, and found again.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use encoding_rs::WINDOWS_1252;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Bytes as UTF-8 or, where they are not that, as Windows-1252, which is the only owned case.
#[inline]
pub(crate) fn text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// Strings end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    all: String,
    ends: Vec<usize>,
}

impl Texts {
    /// With room for some short texts.
    pub fn with_room(count: usize) -> Self {
        const USUAL_BYTES: usize = 8;
        Self { all: String::with_capacity(USUAL_BYTES * count), ends: Vec::with_capacity(count) }
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.all.push_str(text);
        self.ends.push(self.all.len());
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// All of them, with nothing between.
    pub fn joined(&self) -> &str {
        &self.all
    }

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

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// Where each of some [`Texts`] first stands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions(HashTable<u32>);

impl Positions {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(HashTable::with_capacity(capacity))
    }

    pub fn of(texts: &Texts) -> Self {
        let mut positions = Self::with_capacity(texts.len());
        for index in 0..texts.len() {
            positions.first_like(texts, index);
        }
        positions
    }

    /// The first position with the same text as this one, which is recorded if there is no other.
    pub fn first_like(&mut self, texts: &Texts, index: usize) -> usize {
        let (index, text) = (index as u32, texts.get(index));
        let hash = |&other: &u32| FxBuildHasher.hash_one(texts.get(other as usize));
        let entry = self.0.entry(hash(&index), |&other| texts.get(other as usize) == text, hash);
        *entry.or_insert(index).get() as usize
    }

    #[inline]
    pub fn find(&self, texts: &Texts, text: &str) -> Option<usize> {
        let is_it = |&index: &u32| texts.get(index as usize) == text;
        self.0.find(FxBuildHasher.hash_one(text), is_it).map(|&index| index as usize)
    }
}

/// Distinct strings, numbered in the order in which they came.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dictionary {
    pub texts: Texts,
    positions: Positions,
}

impl Dictionary {
    #[inline]
    pub fn find(&self, text: &str) -> Option<usize> {
        self.positions.find(&self.texts, text)
    }

    #[inline]
    pub fn number(&mut self, text: &str) -> usize {
        self.find(text).unwrap_or_else(|| {
            self.texts.push(text);
            self.positions.first_like(&self.texts, self.texts.len() - 1)
        })
    }
}

/// A file's ids in order, which can also be looked up.
#[derive(Debug, Default)]
pub(crate) struct Ids {
    pub texts: Texts,
    /// The file has no column of ids.
    pub are_row_numbers: bool,
    /// Built on the first lookup, which plans with shapes never make.
    positions: OnceLock<Positions>,
    first_of_count: OnceLock<Option<u64>>,
}

impl Ids {
    pub fn new(texts: Texts, are_row_numbers: bool) -> Self {
        Self { texts, are_row_numbers, ..Self::default() }
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.positions.get_or_init(|| Positions::of(&self.texts)).find(&self.texts, id)
    }

    /// The first id, if they are whole numbers that count up from it. They then need not be looked up.
    pub fn first_of_count(&self) -> Option<u64> {
        *self.first_of_count.get_or_init(|| {
            let first = u64::from(self.texts.iter().next()?.parse::<u32>().ok()?);
            let mut digits = itoa::Buffer::new();
            let is_in_step = |(id, number): (&str, u64)| id == digits.format(number);
            self.texts.iter().zip(first..).all(is_in_step).then_some(first)
        })
    }

    pub fn has(&self, id: &str) -> bool {
        self.find(id).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::{Ids, Texts};

    #[test]
    fn ids_count_only_if_every_one_is_spelled_as_its_number() {
        let first_of = |ids: &[&str]| {
            let mut texts = Texts::default();
            ids.iter().for_each(|id| texts.push(id));
            Ids::new(texts, false).first_of_count()
        };
        assert_eq!(first_of(&["0", "1"]), Some(0));
        assert_eq!(first_of(&["9", "10", "11"]), Some(9));
        for ids in [&[][..], &["07", "08"], &["+1", "2"], &["1", "2", "4"], &["1", "2.0"]] {
            assert_eq!(first_of(ids), None, "{ids:?}");
        }
    }
}
