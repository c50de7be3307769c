//! Pairs of a request and a site, packed as one list for each request.

use std::ops::Range;

/// Lists of numbers, end to end in one vector, with or without a value for each pair. This is the
/// compressed sparse row form of a matrix.
///
/// A list is usually a request and its items are sites. The [transpose](Self::transposed) lists each
/// site's requests. A pair takes 4 bytes, or 12 with its value, and a list takes 8 more.
///
/// # Panics
/// A method that is given a list's number panics like indexing if there is no such list.
///
/// ```
/// let mut pairs = hitset_model::Pairs::new();
/// pairs.push([0, 2]);
/// pairs.push([2]);
/// assert_eq!(pairs.transposed(3).get(2), [0, 1]);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Pairs {
    /// By list: where it starts. One more entry ends the last.
    starts: Vec<usize>,
    items: Vec<u32>,
    /// Beside the items, if the pairs have values.
    values: Option<Vec<f64>>,
}

impl Default for Pairs {
    fn default() -> Self {
        Self::new()
    }
}

impl Pairs {
    /// What an item is renumbered to in order to [drop](Self::retain) it.
    pub const DROPPED: u32 = u32::MAX;

    /// No lists yet. The pairs will have no values.
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new(), values: None }
    }

    /// No lists yet. Each pair will have a value, which is NaN if it is pushed without one.
    pub fn with_values() -> Self {
        Self { values: Some(Vec::new()), ..Self::new() }
    }

    /// Makes room for exactly so many more lists and pairs.
    pub fn reserve(&mut self, lists: usize, pairs: usize) {
        self.starts.reserve_exact(lists);
        self.items.reserve_exact(pairs);
        self.values.iter_mut().for_each(|values| values.reserve_exact(pairs));
    }

    /// How many lists there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there are no lists.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many pairs there are, which is the lengths of all lists together.
    #[inline]
    pub fn total(&self) -> usize {
        self.items.len()
    }

    /// Adds a list.
    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.end_list();
    }

    /// Adds a list whose items each have a value. The values are dropped unless the pairs are
    /// [with values](Self::with_values).
    #[inline]
    pub fn push_valued(&mut self, list: impl IntoIterator<Item = (u32, f64)>) {
        for (item, value) in list {
            self.items.push(item);
            self.values.iter_mut().for_each(|values| values.push(value));
        }
        self.end_list();
    }

    /// Adds a list of the items that are kept, under their new numbers.
    #[inline]
    pub fn push_some(
        &mut self,
        list: &[u32],
        is_kept: impl Fn(u32) -> bool,
        renumbered: impl Fn(u32) -> u32,
    ) {
        let start = self.items.len();
        self.items.extend_from_slice(list);
        // Each is written whether it is kept or not, since a branch would often be mispredicted.
        let (room, mut count) = (&mut self.items[start..], 0);
        for &item in list {
            room[count] = item;
            count += usize::from(is_kept(item));
        }
        room[..count].iter_mut().for_each(|item| *item = renumbered(*item));
        self.items.truncate(start + count);
        self.end_list();
    }

    #[inline]
    fn end_list(&mut self) {
        self.starts.push(self.items.len());
        if let Some(values) = &mut self.values {
            values.resize(self.items.len(), f64::NAN);
        }
    }

    #[inline]
    fn span(&self, list: usize) -> Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }

    /// A list's items.
    #[inline]
    pub fn get(&self, list: usize) -> &[u32] {
        &self.items[self.span(list)]
    }

    /// A list's items, as indices.
    #[inline]
    pub fn of(&self, list: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.get(list).iter().map(|&item| item as usize)
    }

    /// The values of a list's items, if the pairs have values.
    #[inline]
    pub fn values(&self, list: usize) -> Option<&[f64]> {
        self.values.as_ref().map(|values| &values[self.span(list)])
    }

    /// Every list's items, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|list| self.get(list))
    }

    /// For each number below `item_count`, how many lists hold it.
    ///
    /// # Panics
    /// Like indexing, if an item is not below `item_count`.
    pub fn counts(&self, item_count: usize) -> Vec<u32> {
        let mut counts = vec![0; item_count];
        self.items.iter().for_each(|&item| counts[item as usize] += 1);
        counts
    }

    /// For each number below `item_count`, the lists that hold it, in order and with any values.
    ///
    /// # Panics
    /// Like indexing, if an item is not below `item_count`.
    pub fn transposed(&self, item_count: usize) -> Self {
        let mut starts = vec![0; item_count + 1];
        for (item, holders) in self.counts(item_count).into_iter().enumerate() {
            starts[item + 1] = starts[item] + holders as usize;
        }
        let (mut items, mut next_free) = (vec![0; self.total()], starts.clone());
        for list in 0..self.len() {
            for item in self.of(list) {
                items[next_free[item]] = list as u32;
                next_free[item] += 1;
            }
        }
        let values = self.values.as_ref().map(|values| {
            let (mut moved, mut next_free) = (vec![0.0; values.len()], starts.clone());
            for (&item, &value) in self.items.iter().zip(values) {
                moved[next_free[item as usize]] = value;
                next_free[item as usize] += 1;
            }
            moved
        });
        Self { starts, items, values }
    }

    /// Keeps some of the lists, and gives each item its new number or [drops](Self::DROPPED) it. It
    /// works in place, since a copy would double the memory.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool, renumbered: impl Fn(u32) -> u32) {
        let (mut starts, mut length) = (vec![0], 0);
        for list in (0..self.len()).filter(|&list| is_kept(list)) {
            for position in self.starts[list]..self.starts[list + 1] {
                let item = renumbered(self.items[position]);
                self.items[length] = item;
                if let Some(values) = &mut self.values {
                    values[length] = values[position];
                }
                length += usize::from(item != Self::DROPPED);
            }
            starts.push(length);
        }
        self.starts = starts;
        self.items.truncate(length);
        self.items.shrink_to_fit();
        if let Some(values) = &mut self.values {
            values.truncate(length);
            values.shrink_to_fit();
        }
    }
}
