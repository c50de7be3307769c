//! The kinds of heuristic that improve a piece's cover, and which pieces each suits.
//!
//! All are the one [local search](weighting), in different styles and on different parts of the piece.

mod addition;
mod portfolio;
mod regions;
mod removal_order;
mod restricted;
mod weighting;
mod whole;

pub(crate) use self::portfolio::Portfolio;
use self::restricted::{RestrictedSearch, Restriction};
use self::weighting::{Raising, Style};
use self::whole::WholeSearch;
use crate::Thresholds;
use crate::technique::{Known, Technique};

/// Stays near the best cover.
const CALM: Style = Style {
    raising: Raising::One,
    first_row_weight: 4.0,
    weight_kept: 1.0,
    starts_at_the_best: true,
};
/// Strays far from it.
const BRISK: Style = Style {
    raising: Raising::All,
    first_row_weight: 1.0,
    weight_kept: 1.0,
    starts_at_the_best: false,
};
/// Each round has another core, so what the last one taught holds only in part.
const WEIGHT_KEPT_IN_CORES: f64 = 0.55;

/// The prices favour a site whose reduced cost is below this share of its cost.
const FAVOURED_SLACK: f64 = 0.1;
/// Where they favour more of the sites than this, as on a dense map, a core lacks too many good ones.
const MOST_FAVOURED: f64 = 0.25;
/// Cutting out regions reads each member a few times, which must be little beside the search in them.
const FEWEST_VISITS_FOR_REGIONS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Suits maps.
    Calm,
    /// These two suit sites that are many and differ in cost.
    BriskInCore,
    CalmInCore,
    /// Lets several cores work on one map.
    CalmInRegions,
    /// Suits systems that have no geometry.
    Brisk,
}

impl Kind {
    /// In the order in which they are first tried.
    const ALL: [Self; 5] =
        [Self::Calm, Self::BriskInCore, Self::CalmInCore, Self::CalmInRegions, Self::Brisk];

    fn technique(self, seed: u64, thresholds: &Thresholds) -> Box<dyn Technique> {
        let in_core = |raising| {
            let style = Style { raising, weight_kept: WEIGHT_KEPT_IN_CORES, ..BRISK };
            RestrictedSearch::new(Restriction::Core(thresholds.core_scale), style, seed)
        };
        let regions = Restriction::Regions(thresholds.region_size);
        match self {
            Self::Calm => Box::new(WholeSearch::new(CALM, seed)),
            Self::Brisk => Box::new(WholeSearch::new(BRISK, seed)),
            Self::BriskInCore => Box::new(in_core(Raising::All)),
            Self::CalmInCore => Box::new(in_core(Raising::One)),
            Self::CalmInRegions => Box::new(RestrictedSearch::new(regions, CALM, seed)),
        }
    }

    /// Whether it is worth a turn of so many visits.
    fn suits(self, known: &Known, visits: usize, thresholds: &Thresholds) -> bool {
        let Known { part, cover, bound, .. } = known;
        match self {
            Self::Calm | Self::Brisk => true,
            Self::BriskInCore | Self::CalmInCore => {
                let slacks = bound.slacks.iter().zip(&part.costs);
                let favoured =
                    slacks.filter(|&(slack, cost)| *slack < FAVOURED_SLACK * cost).count();
                let favoured_share = favoured as f64 / part.site_count() as f64;
                known.have_prices_settled && thresholds.core_scale * favoured_share <= MOST_FAVOURED
            }
            Self::CalmInRegions => {
                cover.len() >= 2 * thresholds.region_size
                    && visits >= FEWEST_VISITS_FOR_REGIONS * part.sets.total()
            }
        }
    }
}
