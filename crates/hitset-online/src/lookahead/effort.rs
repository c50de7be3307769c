/// How much work one request gets.
pub(super) struct Effort {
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

pub(super) const THOROUGH: Effort = Effort {
    candidates: 96,
    proxies: Some(160),
    steps: 6,
    percentile: 55,
    most_compared: usize::MAX,
};
const QUICK: Effort =
    Effort { candidates: 36, proxies: None, steps: 4, percentile: 20, most_compared: 24 };

impl Effort {
    /// Up to 50,000 sites even a thorough run is over in moments. Beyond, time matters more than
    /// the last percent of sites.
    pub fn among(sites: usize) -> Self {
        if sites <= 50_000 { THOROUGH } else { QUICK }
    }
}
