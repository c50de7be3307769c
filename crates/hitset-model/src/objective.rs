//! What a choice of sites is meant to achieve.

/// What makes one choice of sites better than another, and which choices are allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Objective {
    /// The least cost at which every request that can be is covered. Its bound is a cost that no
    /// cover is below.
    CheapestCover,
    /// The most weight that at most so many new sites cover. Its bound is a weight that none are above.
    MostWeightWithSites(usize),
    /// The same for new sites that cost at most so much together.
    MostWeightWithBudget(f64),
}
