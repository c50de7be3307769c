//! Lists of numbers, end to end in one vector.

/// Marks a number that has no counterpart.
pub(crate) const NONE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Lists {
    /// By list: where it starts. One more entry ends the last.
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    pub fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The lengths of all lists together.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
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
        self.starts.push(self.items.len());
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }

    #[inline]
    pub fn of(&self, index: usize) -> impl Iterator<Item = usize> + Clone {
        self.get(index).iter().map(|&item| item as usize)
    }

    /// For each number below `count`, how many lists hold it.
    pub fn counts(&self, count: usize) -> Vec<u32> {
        let mut counts = vec![0; count];
        self.items.iter().for_each(|&item| counts[item as usize] += 1);
        counts
    }

    /// For each number below `count`, the lists that hold it, in order.
    pub fn transposed(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        for (item, holders) in self.counts(count).into_iter().enumerate() {
            starts[item + 1] = starts[item] + holders as usize;
        }
        let (mut items, mut next_free) = (vec![0; self.items.len()], starts.clone());
        for list in 0..self.len() {
            for item in self.of(list) {
                items[next_free[item]] = list as u32;
                next_free[item] += 1;
            }
        }
        Self { starts, items }
    }

    /// Keeps some of the lists, and gives each item its new number or drops it for [`NONE`]. It works
    /// in place, since a copy would double the memory.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool, renumbered: impl Fn(u32) -> u32) {
        let (mut starts, mut length) = (vec![0], 0);
        for list in (0..self.len()).filter(|&list| is_kept(list)) {
            for position in self.starts[list]..self.starts[list + 1] {
                let item = renumbered(self.items[position]);
                self.items[length] = item;
                length += usize::from(item != NONE);
            }
            starts.push(length);
        }
        self.starts = starts;
        self.items.truncate(length);
        self.items.shrink_to_fit();
    }
}

/// Keeps the values at some positions.
pub(crate) fn retain_at<T>(values: &mut Vec<T>, is_kept: impl Fn(usize) -> bool) {
    let mut positions = 0..;
    values.retain(|_| positions.next().is_some_and(&is_kept));
}
