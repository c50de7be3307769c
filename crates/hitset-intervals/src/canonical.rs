//! Canonical intervals, and the lowest point of each.

use std::ops::Range;

use arrayvec::ArrayVec;

/// Cuts a span at its splitting point, the multiple of the highest power of two strictly inside
/// it, and cuts each side into canonical intervals [q·2^j, (q+1)·2^j), the largest first.
///
/// A span of one position has no splitting point, and is all on the second side.
///
/// ```
/// let [left, right] = hitset_intervals::canonical_partition(5..11);
/// assert_eq!((left, right), (vec![6..8, 5..6], vec![8..10, 10..11]));
/// ```
pub fn canonical_partition(span: Range<usize>) -> [Vec<Range<usize>>; 2] {
    if span.is_empty() {
        return Default::default();
    }
    let last = span.end - 1;
    // The ends agree in all bits above this one, so the splitting point is the last with the bits below
    // cleared.
    let level = (span.start ^ last).checked_ilog2().unwrap_or(0);
    let split = last >> level << level;
    // The splitting point is a multiple of every smaller power of two, so each side falls into the
    // powers of two that make up its length.
    let sizes =
        |length: usize| (0..=level).rev().map(|j| 1 << j).filter(move |size| length & size != 0);
    let leftwards = sizes(split - span.start).scan(split, |end, size| {
        *end -= size;
        Some(*end..*end + size)
    });
    let rightwards = sizes(span.end - split).scan(split, |start, size| {
        *start += size;
        Some(*start - size..*start)
    });
    [leftwards.collect(), rightwards.collect()]
}

/// The lowest point of every canonical interval of a row of columns, in 8 bytes a column.
#[derive(Clone, Debug)]
pub struct LowestPoints {
    /// The lowest column of the q-th interval of length 2^j is `levels[j][q]`.
    levels: Vec<Vec<u32>>,
}

impl LowestPoints {
    /// For columns with these heights. Of equals, the leftmost is the lowest.
    pub fn new<H: Ord>(heights: &[H]) -> Self {
        let mut levels = vec![(0..heights.len() as u32).collect::<Vec<_>>()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            let lower =
                |pair: &[u32]| pair.iter().copied().min_by_key(|&column| &heights[column as usize]);
            levels.push(level.chunks_exact(2).filter_map(lower).collect());
        }
        Self { levels }
    }

    /// The columns to open for an object with a span: on each side of the splitting point, the
    /// lowest point of the largest canonical interval whose lowest point the object holds.
    pub fn pick(
        &self,
        span: Range<usize>,
        holds: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = usize> {
        let lowest = |interval: &Range<usize>| {
            let level = interval.len().ilog2() as usize;
            Some(*self.levels.get(level)?.get(interval.start >> level)? as usize)
        };
        let sides = canonical_partition(span);
        let picks = sides
            .iter()
            .filter_map(|side| side.iter().filter_map(lowest).find(|&column| holds(column)));
        picks.collect::<ArrayVec<_, 2>>().into_iter()
    }
}
