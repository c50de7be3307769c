//! The heuristic's fitted constants. `cargo xtask bench fit lookahead` fits them.

/// Lengths are in radii of a typical request, and weights in sites that stand in for demand.
#[derive(Clone, Copy, Debug)]
pub struct LookaheadTuning {
    /// Scales the smallest size planned for. Less guards against small requests, and crowds sites.
    pub shrink: f64,
    /// Scales the largest. More spreads sites out, and leaves gaps that small requests fall into.
    pub stretch: f64,
    /// The weight of the even spread for each unit of area, which is about five sites to a range.
    /// More trusts the sites less as a sign of where people live.
    pub spread: f64,
    /// The spread ends at this squared distance from any site. More plans for sea and desert.
    pub inland: f64,
    /// A request is evidence of demand round it: a place's weight grows by this over its squared
    /// distance. More keeps a site near its request, as the obvious rule does.
    pub pull: f64,
    /// Added to that squared distance. More evens the pull out.
    pub pull_width: f64,
    /// The weight that is as likely as not to take a site of its own. Less fears slivers more, at
    /// the price of serving less demand now.
    pub sliver: f64,
}

impl Default for LookaheadTuning {
    fn default() -> Self {
        Self {
            shrink: 0.9,
            stretch: 1.05,
            spread: 1.7,
            inland: 4.0,
            pull: 2.2,
            pull_width: 4.5,
            sliver: 4.5,
        }
    }
}
