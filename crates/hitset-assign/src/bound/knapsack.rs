//! The continuous knapsack, of which the relaxation solves three kinds.

/// Something that can be taken, in whole or in part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub index: u32,
    pub profit: f64,
    pub size: f64,
    ratio: f64,
}

impl Item {
    /// `profit` is above 0.
    #[inline]
    pub fn new(index: u32, profit: f64, size: f64) -> Self {
        Self { index, profit, size, ratio: profit / size }
    }
}

/// The best use of some room: the first items whole, and a share of the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Filling {
    pub profit: f64,
    whole_count: usize,
    share_of_next: f64,
    /// The profit that one more unit of room would bring.
    pub price: f64,
}

impl Filling {
    /// Reorders the items so that those to take come first. It takes linear time, as in Balas and Zemel,
    /// *An Algorithm for Large Zero-One Knapsack Problems*.
    pub fn of(items: &mut [Item], mut room: f64) -> Self {
        let size_of = |items: &[Item]| items.iter().map(|item| item.size).sum::<f64>();
        let (mut start, mut end) = (0, items.len());
        if size_of(items) <= room {
            start = end;
        }
        // The items before `start` are taken, and the one that no longer fits lies before `end`.
        while start + 1 < end {
            let middle = (start + end) / 2;
            items[start..end].select_nth_unstable_by(middle - start, |one, other| {
                other.ratio.total_cmp(&one.ratio)
            });
            match size_of(&items[start..middle]) {
                size if size <= room => (start, room) = (middle, room - size),
                _ => end = middle,
            }
        }
        let profit: f64 = items[..start].iter().map(|item| item.profit).sum();
        let Some(next) = items.get(start) else {
            return Self { profit, whole_count: start, ..Self::default() };
        };
        let share_of_next = if next.size > 0.0 { (room / next.size).clamp(0.0, 1.0) } else { 1.0 };
        Self {
            profit: profit + share_of_next * next.profit,
            whole_count: start,
            share_of_next,
            price: next.ratio,
        }
    }

    /// The index and the share of each item that is taken, from the items as they were reordered.
    pub fn taken(self, items: &[Item]) -> impl Iterator<Item = (usize, f64)> {
        let shares = std::iter::repeat_n(1.0, self.whole_count).chain([self.share_of_next]);
        items.iter().map(|item| item.index as usize).zip(shares)
    }
}
