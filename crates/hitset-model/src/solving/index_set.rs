//! A sparse set of small numbers, with insertion, removal and random access in constant time.

use std::ops::Deref;

const ABSENT: u32 = u32::MAX;

/// Some of the numbers below a count. It reads as a slice of them, in no particular order.
#[derive(Clone, Debug)]
pub struct IndexSet {
    items: Vec<u32>,
    /// By number: its position among the items, or `ABSENT`.
    positions: Vec<u32>,
}

impl IndexSet {
    /// None of the numbers below `count`.
    pub fn new(count: usize) -> Self {
        Self { items: Vec::new(), positions: vec![ABSENT; count] }
    }

    /// Whether it holds a number.
    #[inline]
    pub fn has(&self, item: usize) -> bool {
        self.positions[item] != ABSENT
    }

    /// Inserts a number or removes it, unless that is done already.
    #[inline]
    pub fn set(&mut self, item: usize, is_held: bool) {
        if self.has(item) == is_held {
            return;
        }
        if is_held {
            self.positions[item] = self.items.len() as u32;
            self.items.push(item as u32);
            return;
        }
        let position = std::mem::replace(&mut self.positions[item], ABSENT);
        self.items.swap_remove(position as usize);
        if let Some(&moved) = self.items.get(position as usize) {
            self.positions[moved as usize] = position;
        }
    }
}

impl Deref for IndexSet {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.items
    }
}
