//! Notices requests that close in on one spot, where halving wastes fewer sites than a heuristic.

use std::collections::VecDeque;

use crate::{FiniteSet, SiteId, Turn};

/// How many of the latest ranges are compared. Over a long stream every site gathers some strikes, so
/// only recent ones are a sign of a chase.
const REMEMBERED: usize = 16;
/// A site is chased if this many of them hold it. Fewer would take ordinary overlaps for a chase, and
/// more lets an adversary waste more sites first.
const RANGES_OF_A_CHASE: usize = 3;
/// The share of a range's sites that must be chased.
const SHARE_OF_A_CHASE: f64 = 0.9;
/// Among fewer sites that happens by chance, and little can be wasted.
const FEWEST_CHASED: usize = 8;

/// The latest ranges that were served freely, the oldest first.
#[derive(Debug)]
pub(crate) struct Chase<O: FiniteSet>(VecDeque<O::Range>);

impl<O: FiniteSet> Chase<O> {
    pub fn new() -> Self {
        Self(VecDeque::new())
    }

    pub fn remember(&mut self, range: &O::Range) {
        if self.0.len() == REMEMBERED {
            self.0.pop_front();
        }
        self.0.push_back(range.clone());
    }

    /// The middle of the range's sites, if the heuristic's wish and nearly all of them are chased.
    pub fn middle_if_chased(&self, wish: SiteId, turn: &Turn<O>) -> Option<SiteId> {
        let (range, open) = (turn.range(), turn.open());
        let is_chased = |site: SiteId| {
            let mut holders = self.0.iter().rev().filter(|earlier| open.lies_in(&site, earlier));
            holders.nth(RANGES_OF_A_CHASE - 1).is_some()
        };
        if turn.recorded().is_some() || turn.is_backup() || !is_chased(wish) {
            return None;
        }
        let middle = open.middle_site_in(range)?;
        let (mut count, mut chased) = (0, 0);
        open.for_each_site_in(range, |site| {
            count += 1;
            chased += usize::from(is_chased(site));
        });
        (count >= FEWEST_CHASED && chased as f64 >= SHARE_OF_A_CHASE * count as f64)
            .then_some(middle)
    }
}
