//! How far the heuristic looks for one request.

use crate::Effort;

pub(super) struct Scope {
    /// The most sites of the range that are looked at.
    pub candidates: usize,
    /// The most sites round the range that stand in for demand. With `None`, half the candidates do,
    /// which saves a search.
    pub proxies: Option<usize>,
    /// The steps from the middle of the even spread to its edge.
    pub steps: usize,
    /// The largest size to plan for, as a percentile of the recent ones. It sets how far to look.
    pub percentile: usize,
    /// Slivers are weighed only if no more places than this are unserved: that work is quadratic.
    pub most_compared: usize,
}

pub(super) const THOROUGH: Scope = Scope {
    candidates: 96,
    proxies: Some(160),
    steps: 6,
    percentile: 55,
    most_compared: usize::MAX,
};
const QUICK: Scope =
    Scope { candidates: 36, proxies: None, steps: 4, percentile: 20, most_compared: 24 };

/// Up to the first count of sites even a thorough run is over in moments. From the second on, time
/// matters more than the last percent of sites.
const THOROUGH_UP_TO: f64 = 50_000.0;
const QUICK_FROM: f64 = 200_000.0;
/// Its multiples spread more evenly over [0, 1) than any other number's.
const GOLDEN_FRACTION: f64 = 0.618_033_988_749_895;

impl Scope {
    /// Between the two counts, the share of requests that get a thorough look falls evenly, so one
    /// more site changes next to nothing. `turn` counts the requests that have needed a site.
    pub fn of(effort: Effort, sites: usize, turn: u64) -> Self {
        let thorough_share = match effort {
            Effort::Quick => 0.0,
            Effort::Normal => (QUICK_FROM - sites as f64) / (QUICK_FROM - THOROUGH_UP_TO),
            Effort::Best => 1.0,
        };
        if (turn as f64 * GOLDEN_FRACTION).fract() < thorough_share { THOROUGH } else { QUICK }
    }
}
