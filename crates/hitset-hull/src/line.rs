//! The sites beyond one separating line, and the pick among them.

use std::cmp::Reverse;

use hitset_intervals::LowestPoints;
use hitset_online::{SiteId, Sites};
use rustc_hash::FxHashMap;

use crate::Peeling;
use crate::ranking::Ranking;

/// How a site is picked from a peeling: the one step in which the two algorithms differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    LowestPoint,
    Ranked,
}

/// What a step opens.
#[derive(Debug, Default)]
pub(crate) struct Picks {
    /// By the rule.
    pub tops: Vec<SiteId>,
    /// Sites that rounding has left without a tile or a path to be charged to, and which open themselves.
    pub strays: Vec<SiteId>,
}

impl Picks {
    pub fn into_sites(mut self, sites: &Sites) -> Vec<SiteId> {
        // Of sites at one place, one will do.
        self.strays.sort_unstable_by_key(|&site| (sites.point(site).xy().map(f64::to_bits), site));
        self.strays.dedup_by_key(|site| sites.point(*site));
        [self.tops, self.strays].concat()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    /// Every site with its column, in the order of the sites.
    seats: Vec<(SiteId, u32)>,
    /// Each column's lowest site.
    columns: Vec<SiteId>,
    picker: Picker,
}

#[derive(Clone, Debug)]
enum Picker {
    /// Over every column, with the longest-lived lowest and those off the chain highest.
    LowestPoint(LowestPoints),
    /// The chain's columns, and their ranking.
    Ranked(Vec<usize>, Ranking),
}

impl Line {
    pub fn new(peeling: Peeling, rule: Rule) -> Self {
        let Peeling { mut seats, columns, chain, triangles, lifetimes } = peeling;
        seats.sort_unstable();
        let picker = match rule {
            Rule::Ranked => {
                let ranking = Ranking::new(chain.len(), &triangles);
                Picker::Ranked(chain, ranking)
            }
            Rule::LowestPoint => {
                let mut heights = vec![Reverse(0); columns.len()];
                for (column, lifetime) in chain.into_iter().zip(lifetimes) {
                    heights[column] = Reverse(lifetime);
                }
                Picker::LowestPoint(LowestPoints::new(&heights))
            }
        };
        Self { seats, columns, picker }
    }

    fn column_of(&self, site: SiteId) -> Option<usize> {
        let seat = self.seats.binary_search_by_key(&site, |&(site, _)| site).ok()?;
        Some(self.seats[seat].1 as usize)
    }

    /// Picks for a range with some sites beyond the line.
    pub fn pick(&self, beyond: &[SiteId], holds: impl Fn(SiteId) -> bool, picks: &mut Picks) {
        match &self.picker {
            Picker::LowestPoint(lowest) => {
                let columns = beyond.iter().filter_map(|&site| self.column_of(site));
                if let Some((first, last)) = columns.clone().min().zip(columns.max()) {
                    let lowest = lowest.pick(first..last + 1, |column| holds(self.columns[column]));
                    picks.tops.extend(lowest.map(|column| self.columns[column]));
                }
            }
            Picker::Ranked(chain, ranking) => {
                let site_at = |vertex: usize| self.columns[chain[vertex]];
                let (mut known, mut tops) = (FxHashMap::default(), Vec::new());
                for &site in beyond {
                    let start =
                        self.column_of(site).and_then(|column| path_start(chain, ranking, column));
                    match start.and_then(|start| {
                        ranking.top(start, &|vertex| holds(site_at(vertex)), &mut known)
                    }) {
                        Some(top) => tops.push(top),
                        None => picks.strays.push(site),
                    }
                }
                // The range's sites are connected, so they agree on one, unless a chart has rounded.
                tops.sort_unstable();
                tops.dedup();
                picks.tops.extend(tops.into_iter().map(site_at));
            }
        }
    }
}

/// The vertex at which a column's path starts. A range that holds a site off the chain holds one of its two
/// neighbours on it. They share an edge, so the deeper one's path to the root has both.
fn path_start(chain: &[usize], ranking: &Ranking, column: usize) -> Option<usize> {
    match chain.binary_search(&column) {
        Ok(vertex) => Some(vertex),
        Err(next) => (next.saturating_sub(1)..chain.len().min(next + 1))
            .max_by_key(|&vertex| ranking.path(vertex).count()),
    }
}
