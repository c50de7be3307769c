//! A queue that gives items nearly in the order of their costs, as Dial's buckets do.
//!
//! Within a bucket they come in any order. So a search may improve a junction that it has passed on already,
//! and then passes it on again. Its results stay exact, and it takes half the time that a heap would.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The ticks in a bucket, which are 1.2 seconds or 20 metres. Most edges are longer.
const WIDTH: u32 = 1 << 11;
/// So many buckets are kept in a ring. Items that lie further ahead wait in a heap.
const RING: u32 = 1 << 10;
const END: u32 = u32::MAX;

pub(crate) struct Queue<T> {
    /// The number of the bucket that is being emptied.
    bucket: u32,
    /// What is left of one pass over that. Items that join it meanwhile wait for the next pass, which bounds
    /// the work as in Bellman and Ford's algorithm.
    in_hand: Vec<(u32, T)>,
    /// By bucket of the ring: the first entry of its list.
    firsts: Vec<u32>,
    /// Each has its cost, its item and the next entry of its list.
    entries: Vec<(u32, T, u32)>,
    first_free: u32,
    count_in_ring: usize,
    far: BinaryHeap<Reverse<(u32, T)>>,
}

impl<T: Copy + Ord> Queue<T> {
    pub fn new() -> Self {
        Self {
            bucket: 0,
            in_hand: Vec::new(),
            firsts: vec![END; RING as usize],
            entries: Vec::new(),
            first_free: END,
            count_in_ring: 0,
            far: BinaryHeap::new(),
        }
    }

    pub fn clear(&mut self) {
        (self.bucket, self.first_free, self.count_in_ring) = (0, END, 0);
        self.in_hand.clear();
        self.firsts.fill(END);
        self.entries.clear();
        self.far.clear();
    }

    /// No item that is still to come costs less than this.
    #[inline]
    pub fn floor(&self) -> u32 {
        self.bucket * WIDTH
    }

    /// The cost must not be below the [floor](Self::floor).
    #[inline]
    pub fn push(&mut self, cost: u32, item: T) {
        if cost / WIDTH - self.bucket >= RING {
            return self.far.push(Reverse((cost, item)));
        }
        let first = &mut self.firsts[(cost / WIDTH % RING) as usize];
        let entry = (cost, item, *first);
        match self.entries.get_mut(self.first_free as usize) {
            Some(free) => {
                *first = std::mem::replace(&mut self.first_free, std::mem::replace(free, entry).2)
            }
            None => {
                *first = self.entries.len() as u32;
                self.entries.push(entry);
            }
        }
        self.count_in_ring += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(u32, T)> {
        self.in_hand.pop().or_else(|| self.start_next_pass())
    }

    fn start_next_pass(&mut self) -> Option<(u32, T)> {
        if self.count_in_ring == 0 {
            self.bucket = self.far.peek()?.0.0 / WIDTH;
        }
        loop {
            while self.far.peek().is_some_and(|Reverse((cost, _))| cost / WIDTH == self.bucket) {
                self.in_hand.extend(self.far.pop().map(|Reverse(entry)| entry));
            }
            let mut next = std::mem::replace(&mut self.firsts[(self.bucket % RING) as usize], END);
            while let Some((cost, item, after)) = self.entries.get_mut(next as usize) {
                self.in_hand.push((*cost, *item));
                let freed = std::mem::replace(&mut next, *after);
                *after = std::mem::replace(&mut self.first_free, freed);
                self.count_in_ring -= 1;
            }
            match self.in_hand.pop() {
                None => self.bucket += 1,
                found => return found,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn every_item_comes_once_and_none_below_the_floor() {
        let (mut random, mut queue) = (hitset_testkit::rng(3), Queue::new());
        for longest_step in [WIDTH / 4, 10 * WIDTH, 3 * RING * WIDTH] {
            let (mut waiting, mut pushed) = (vec![(0, 0)], 1);
            queue.clear();
            queue.push(0, 0);
            while let Some(entry @ (cost, _)) = queue.pop() {
                assert!(waiting.iter().all(|&(other, _)| other >= queue.floor()));
                waiting.swap_remove(waiting.iter().position(|&other| other == entry).unwrap());
                for item in (pushed..2000).take(2) {
                    waiting.push((cost + random.random_range(0..longest_step), item));
                    queue.push(waiting[waiting.len() - 1].0, item);
                    pushed += 1;
                }
            }
            assert!(waiting.is_empty() && pushed == 2000);
        }
    }
}
