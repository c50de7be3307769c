//! Ids that can be looked up by their text.

use std::hash::BuildHasher;
use std::sync::OnceLock;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::Texts;

/// Where each of some [`Texts`] first stands.
#[derive(Clone, Debug, Default)]
struct Positions(HashTable<u32>);

impl Positions {
    fn with_capacity(capacity: usize) -> Self {
        Self(HashTable::with_capacity(capacity))
    }

    fn of(texts: &Texts) -> Self {
        let mut positions = Self::with_capacity(texts.len());
        for index in 0..texts.len() {
            positions.first_like(texts, index);
        }
        positions
    }

    /// The first position with the same text as this one, which is recorded if there is no other.
    fn first_like(&mut self, texts: &Texts, index: usize) -> usize {
        let (index, text) = (index as u32, texts.get(index));
        let hash = |&other: &u32| FxBuildHasher.hash_one(texts.get(other as usize));
        let entry = self.0.entry(hash(&index), |&other| texts.get(other as usize) == text, hash);
        *entry.or_insert(index).get() as usize
    }

    #[inline]
    fn find(&self, texts: &Texts, text: &str) -> Option<usize> {
        let is_it = |&index: &u32| texts.get(index as usize) == text;
        self.0.find(FxBuildHasher.hash_one(text), is_it).map(|&index| index as usize)
    }
}

/// Distinct strings, numbered from 0 in the order in which they came.
#[derive(Clone, Debug, Default)]
pub struct Dictionary {
    texts: Texts,
    positions: Positions,
}

impl Dictionary {
    /// The strings, by number.
    #[inline]
    pub fn texts(&self) -> &Texts {
        &self.texts
    }

    /// A string's number, if it has one.
    #[inline]
    pub fn find(&self, text: &str) -> Option<usize> {
        self.positions.find(&self.texts, text)
    }

    /// A string's number, which is the next free one if the string is new.
    #[inline]
    pub fn number(&mut self, text: &str) -> usize {
        self.find(text).unwrap_or_else(|| {
            self.texts.push(text);
            self.positions.first_like(&self.texts, self.texts.len() - 1)
        })
    }
}

/// The ids of some sites or requests, in order.
#[derive(Clone, Debug, Default)]
pub struct Ids {
    texts: Texts,
    are_row_numbers: bool,
    /// Built on the first lookup, which plans with shapes never make.
    positions: OnceLock<Positions>,
    first_of_count: OnceLock<Option<u64>>,
    first_repeat: OnceLock<Option<[usize; 2]>>,
}

impl Ids {
    /// Ids that someone has given.
    pub fn new(texts: Texts) -> Self {
        Self { texts, ..Self::default() }
    }

    /// The ids of rows that have none of their own. Each is its row's number, so none is repeated.
    pub fn of_rows(numbers: Texts) -> Self {
        Self { are_row_numbers: true, first_repeat: None.into(), ..Self::new(numbers) }
    }

    /// The ids 1, 2, 3, … of so many rows.
    pub fn numbered(count: usize) -> Self {
        let mut numbers = Texts::with_room(count);
        (1..=count).for_each(|number| numbers.push(itoa::Buffer::new().format(number)));
        Self::of_rows(numbers)
    }

    /// The ids, by position.
    #[inline]
    pub fn texts(&self) -> &Texts {
        &self.texts
    }

    /// Whether the rows had no ids of their own.
    pub fn are_row_numbers(&self) -> bool {
        self.are_row_numbers
    }

    /// The first position with an id.
    pub fn find(&self, id: &str) -> Option<usize> {
        self.positions.get_or_init(|| Positions::of(&self.texts)).find(&self.texts, id)
    }

    /// Whether an id is among these.
    pub fn has(&self, id: &str) -> bool {
        self.find(id).is_some()
    }

    /// The two positions of the first id that is repeated, if one is.
    pub fn first_repeat(&self) -> Option<[usize; 2]> {
        *self.first_repeat.get_or_init(|| {
            // The table is not kept, since most plans never look an id up.
            let mut positions = Positions::with_capacity(self.texts.len());
            let with_first = |index| [positions.first_like(&self.texts, index), index];
            (0..self.texts.len()).map(with_first).find(|[first, index]| first != index)
        })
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
}

impl<S: AsRef<str>> FromIterator<S> for Ids {
    fn from_iter<I: IntoIterator<Item = S>>(ids: I) -> Self {
        Self::new(ids.into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::Ids;

    #[test]
    fn ids_count_only_if_every_one_is_spelled_as_its_number() {
        let first_of = |ids: &[&str]| Ids::from_iter(ids).first_of_count();
        assert_eq!(first_of(&["0", "1"]), Some(0));
        assert_eq!(first_of(&["9", "10", "11"]), Some(9));
        for ids in [&[][..], &["07", "08"], &["+1", "2"], &["1", "2", "4"], &["1", "2.0"]] {
            assert_eq!(first_of(ids), None, "{ids:?}");
        }
    }
}
