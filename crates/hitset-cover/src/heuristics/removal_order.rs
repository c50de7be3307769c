//! The chosen sites in the order in which a local search would remove them.
//!
//! It is a tournament tree. A change at a leaf climbs only while it changes the winner, which is a step or two
//! on average. The tree's keys may be too low, but never too high, so a rise need not be reported: it is
//! noticed when that site wins.

use crate::subproblem::NONE;

/// A site's score for its cost and what breaks a tie, as one number that orders by both.
pub(super) type Key = u64;

pub(super) fn key(score_per_cost: f64, tie_break: u32) -> Key {
    // Floats that are not negative are ordered as their bits are.
    u64::from((score_per_cost as f32).abs().to_bits()) << 32 | u64::from(tie_break)
}

#[derive(Clone, Copy, PartialEq)]
struct Node {
    key: Key,
    site: u32,
}

const VACANT: Node = Node { key: Key::MAX, site: NONE };

pub(super) struct RemovalOrder {
    /// The root is node 1, the children of node i are 2i and 2i + 1, and the second half are the leaves.
    nodes: Vec<Node>,
    vacant_leaves: Vec<u32>,
    /// By site: its leaf, or `NONE`.
    leaves: Vec<u32>,
    outdated: Vec<u32>,
    is_outdated: Vec<bool>,
}

impl RemovalOrder {
    pub fn new(site_count: usize) -> Self {
        Self {
            nodes: vec![VACANT; 2],
            vacant_leaves: vec![1],
            leaves: vec![NONE; site_count],
            outdated: Vec::new(),
            is_outdated: vec![false; site_count],
        }
    }

    pub fn insert(&mut self, site: usize) {
        if self.vacant_leaves.is_empty() {
            self.double();
        }
        self.leaves[site] = self.vacant_leaves.pop().unwrap_or(NONE);
        self.nodes[self.leaves[site] as usize].site = site as u32;
        self.outdate(site);
    }

    pub fn remove(&mut self, site: usize) {
        let leaf = std::mem::replace(&mut self.leaves[site], NONE);
        self.set_leaf(leaf, VACANT);
        self.vacant_leaves.push(leaf);
    }

    /// Takes note that a site's key may have fallen.
    #[inline]
    pub fn outdate(&mut self, site: usize) {
        if !std::mem::replace(&mut self.is_outdated[site], true) {
            self.outdated.push(site as u32);
        }
    }

    /// The site with the least key, apart from a tabu one.
    pub fn first(&mut self, tabu: Option<usize>, key_of: impl Fn(usize) -> Key) -> Option<usize> {
        while let Some(site) = self.outdated.pop() {
            self.is_outdated[site as usize] = false;
            let (leaf, key) = (self.leaves[site as usize], key_of(site as usize));
            if leaf != NONE && key < self.nodes[leaf as usize].key {
                self.set_leaf(leaf, Node { key, site });
            }
        }
        while self.nodes[1].key != VACANT.key {
            let (winner, site) = (self.nodes[1], self.nodes[1].site as usize);
            let key = if Some(site) == tabu { VACANT.key } else { key_of(site) };
            if key == winner.key {
                return Some(site);
            }
            self.set_leaf(self.leaves[site], Node { key, ..winner });
            if Some(site) == tabu {
                self.outdate(site);
            }
        }
        None
    }

    #[inline]
    fn set_leaf(&mut self, leaf: u32, mut winner: Node) {
        let mut node = leaf as usize;
        self.nodes[node] = winner;
        while node > 1 {
            winner = lesser(winner, self.nodes[node ^ 1]);
            node /= 2;
            if self.nodes[node] == winner {
                break;
            }
            self.nodes[node] = winner;
        }
    }

    /// Makes the tree anew, with twice the leaves.
    fn double(&mut self) {
        let old_leaves = self.nodes.split_off(self.nodes.len() / 2);
        let leaf_count = 2 * old_leaves.len() as u32;
        self.nodes = vec![VACANT; 2 * leaf_count as usize];
        self.vacant_leaves = (leaf_count + leaf_count / 2..2 * leaf_count).rev().collect();
        for (node, leaf) in old_leaves.into_iter().zip(leaf_count..) {
            self.leaves[node.site as usize] = leaf;
            self.set_leaf(leaf, node);
        }
    }
}

#[inline]
fn lesser(first: Node, second: Node) -> Node {
    if second.key < first.key { second } else { first }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn the_first_site_is_the_one_that_a_scan_finds() {
        const SITES: usize = 70;
        let (mut rng, mut order) = (hitset_testkit::rng(1), RemovalOrder::new(SITES));
        let mut keys: [Option<Key>; SITES] = [None; SITES];
        for _ in 0..5000 {
            let (site, key) = (rng.random_range(0..SITES), Some(rng.random_range(0..40)));
            match keys[site] {
                None => order.insert(site),
                Some(_) if key < keys[site] => order.outdate(site),
                Some(_) => {}
            }
            keys[site] = key;
            if rng.random_bool(0.4) {
                order.remove(site);
                keys[site] = None;
            }
            let first = order.first(None, |site| keys[site].unwrap_or(0));
            assert_eq!(first.and_then(|site| keys[site]), keys.iter().flatten().min().copied());
            let second = order.first(first, |site| keys[site].unwrap_or(0));
            let others = (0..SITES).filter(|&site| Some(site) != first);
            assert_eq!(
                second.and_then(|site| keys[site]),
                others.filter_map(|site| keys[site]).min()
            );
        }
    }
}
