use std::cmp::Reverse;

use hitset_intervals::{Columns, LowestPoints};
use hitset_online::SiteId;

use crate::Peeling;
use crate::ranking::Ranking;

/// How a site is picked from a peeling: the one step in which the two algorithms differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    LowestPoint,
    Ranked,
}

/// The sites beyond one separating line, ready to be picked from.
#[derive(Clone, Debug)]
pub(crate) enum Line {
    /// Every column, with the longest-lived lowest and those off the chain highest.
    LowestPoint(Columns, LowestPoints),
    /// The chain only.
    Ranked(Columns, Ranking),
}

impl Line {
    pub fn new(peeling: Peeling, rule: Rule) -> Self {
        let Peeling { columns, chain, triangles, lifetimes } = peeling;
        match rule {
            Rule::Ranked => {
                Self::Ranked(columns.keep(&chain), Ranking::new(chain.len(), &triangles))
            }
            Rule::LowestPoint => {
                let mut heights = vec![Reverse(0); columns.sites().len()];
                for (column, lifetime) in chain.into_iter().zip(lifetimes) {
                    heights[column] = Reverse(lifetime);
                }
                Self::LowestPoint(columns, LowestPoints::new(&heights))
            }
        }
    }

    /// Picks for a range whose sites beyond the line run from `first` to `last` along it.
    pub fn pick(&self, [first, last]: [f64; 2], holds: impl Fn(SiteId) -> bool) -> Vec<SiteId> {
        match self {
            Self::LowestPoint(columns, lowest) => {
                let site = |column: usize| columns.sites()[column];
                lowest
                    .pick(columns.between(first, last), |column| holds(site(column)))
                    .map(site)
                    .collect()
            }
            Self::Ranked(chain, ranking) => {
                // A range that holds a site off the chain holds one of its two neighbours on it.
                // They share an edge, so the deeper one's path to the root has both.
                let at = chain.between(first, first);
                let neighbours =
                    if at.is_empty() { at.start.saturating_sub(1)..at.start + 1 } else { at };
                let start = neighbours
                    .filter(|&v| v < chain.sites().len())
                    .max_by_key(|&v| ranking.path(v).count());
                let path = start
                    .into_iter()
                    .flat_map(|vertex| ranking.path(vertex))
                    .map(|v| chain.sites()[v]);
                path.filter(|&site| holds(site)).last().into_iter().collect()
            }
        }
    }
}
