//! What a choice of sites is meant to achieve.

use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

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
    /// The least cost at which a share of all the weight is covered, from 0 to 1. Its bound is a cost
    /// that no such sites are below.
    CheapestReaching(f64),
    /// The least travel, for as much weight as the sites can cover. Its bound is a value that no sites
    /// which cover as much are below.
    LeastTravel {
        /// How the trips are summed up.
        measure: Measure,
        /// The most new sites.
        max_sites: Option<usize>,
        /// The most that they may cost together. It does not go with `max_sites`.
        budget: Option<f64>,
    },
}

/// How the trips of all requests become one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The longest trip, as in the p-center problem.
    Worst,
    /// The weighted mean, as in the p-median problem.
    Mean,
    /// The weighted sum, and what the new sites cost if they were given costs, as in the warehouse problem.
    Total,
}

impl Measure {
    /// `worst`, `mean` or `total`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Worst => "worst",
            Self::Mean => "mean",
            Self::Total => "total",
        }
    }
}

impl FromStr for Measure {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let known = [Self::Worst, Self::Mean, Self::Total].into_iter();
        let mut named = known.filter(|own| own.as_str() == text);
        named.next().ok_or_else(|| Error::new(ErrorKind::Value, "expected worst, mean or total"))
    }
}

impl Objective {
    /// The least weight that counts as a share of a total. It is slightly less than their product, which
    /// rounding may have raised: 90% of 10 requests are 9.
    pub fn weight_for(share: f64, total_weight: f64) -> f64 {
        const ROUNDING: f64 = 1e-13;
        share * total_weight * if share < 1.0 { 1.0 - ROUNDING } else { 1.0 }
    }
}
