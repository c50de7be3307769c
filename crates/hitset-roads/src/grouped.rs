//! Items in groups, end to end in one vector.

use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct Grouped<T> {
    /// By group: where it starts. One more entry ends the last.
    starts: Vec<u32>,
    items: Vec<T>,
}

/// Puts an item into a group, and says where among all the items it comes to stand.
pub(crate) type Place<'a, T> = &'a mut dyn FnMut(u32, T) -> u32;

impl<T: Copy + Default> Grouped<T> {
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// A counting sort. `groups` has the group of each item that `fill` will place, in any order.
    pub fn sorted(
        group_count: usize,
        groups: impl Iterator<Item = u32>,
        fill: impl FnOnce(Place<T>),
    ) -> Self {
        // Each group's entry is one further on than its start will be, and moves to its end as it fills.
        let mut starts = vec![0; group_count + 2];
        groups.for_each(|group| starts[group as usize + 2] += 1);
        (2..starts.len()).for_each(|group| starts[group] += starts[group - 1]);
        let mut items = vec![T::default(); starts.pop().unwrap_or(0) as usize];
        fill(&mut |group, item| {
            let next_free = &mut starts[group as usize + 1];
            items[*next_free as usize] = item;
            *next_free += 1;
            *next_free - 1
        });
        Self { starts, items }
    }

    /// The same for items that come with their groups.
    pub fn of(group_count: usize, items: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        Self::sorted(group_count, items.clone().map(|(group, _)| group), |place| {
            items.for_each(|(group, item)| _ = place(group, item));
        })
    }

    /// Adds a group, and gives its number.
    pub fn push(&mut self, group: &[T]) -> u32 {
        self.items.extend_from_slice(group);
        self.starts.push(self.items.len() as u32);
        self.starts.len() as u32 - 2
    }

    pub fn group_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn span(&self, group: u32) -> Range<u32> {
        self.starts[group as usize]..self.starts[group as usize + 1]
    }

    #[inline]
    pub fn get(&self, group: u32) -> &[T] {
        let Range { start, end } = self.span(group);
        &self.items[start as usize..end as usize]
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    #[inline]
    pub fn item(&self, index: u32) -> T {
        self.items[index as usize]
    }
}
