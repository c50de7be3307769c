//! The kinds of heuristic that improve a component's cover, and which components each suits.
//!
//! All are the same [row weighting local search](weighting). They differ in how they raise the row weights, and in
//! whether they search the whole component, a core of its sites, or regions of it side by side.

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
use crate::technique::{ComponentState, Technique};

/// Raises one row weight at a step, and so stays near the best cover.
const RAISE_ONE: Style = Style {
    raising: Raising::One,
    first_row_weight: 4.0,
    weight_kept: 1.0,
    starts_at_the_best: true,
};
/// Raises those of all uncovered sets, and so strays far from it.
const RAISE_ALL: Style = Style {
    raising: Raising::All,
    first_row_weight: 1.0,
    weight_kept: 1.0,
    starts_at_the_best: false,
};
/// Each round has another core, so the last round's row weights suit it only in part.
const WEIGHT_KEPT_IN_CORES: f64 = 0.55;

/// The prices favour a site whose reduced cost is below this share of its cost.
const FAVOURED_REDUCED_COST: f64 = 0.1;
/// Where they favour more of the sites than this, as on a dense map, a core lacks too many good ones.
const MOST_FAVOURED: f64 = 0.25;
/// Cutting out regions reads each member a few times, which must be little beside the search in them.
const FEWEST_VISITS_FOR_REGIONS: usize = 20;

/// What a heuristic searches, and how many row weights it raises at a step.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Suits maps.
    WholeRaisingOne,
    /// These two suit sites that are many and differ in cost.
    CoreRaisingAll,
    CoreRaisingOne,
    /// Lets several threads work on one map.
    RegionsRaisingOne,
    /// Suits systems that have no geometry.
    WholeRaisingAll,
}

impl Kind {
    /// In the order in which they are first tried.
    const ALL: [Self; 5] = [
        Self::WholeRaisingOne,
        Self::CoreRaisingAll,
        Self::CoreRaisingOne,
        Self::RegionsRaisingOne,
        Self::WholeRaisingAll,
    ];

    fn technique(self, seed: u64, thresholds: &Thresholds) -> Box<dyn Technique> {
        let in_core = |raising| {
            let style = Style { raising, weight_kept: WEIGHT_KEPT_IN_CORES, ..RAISE_ALL };
            RestrictedSearch::new(Restriction::Core(thresholds.core_scale), style, seed)
        };
        let regions = Restriction::Regions(thresholds.region_size);
        match self {
            Self::WholeRaisingOne => Box::new(WholeSearch::new(RAISE_ONE, seed)),
            Self::WholeRaisingAll => Box::new(WholeSearch::new(RAISE_ALL, seed)),
            Self::CoreRaisingAll => Box::new(in_core(Raising::All)),
            Self::CoreRaisingOne => Box::new(in_core(Raising::One)),
            Self::RegionsRaisingOne => Box::new(RestrictedSearch::new(regions, RAISE_ONE, seed)),
        }
    }

    /// Whether it is worth a turn of so many visits.
    fn suits(self, state: &ComponentState, visits: usize, thresholds: &Thresholds) -> bool {
        let ComponentState { subproblem, cover, bound, .. } = state;
        match self {
            Self::WholeRaisingOne | Self::WholeRaisingAll => true,
            Self::CoreRaisingAll | Self::CoreRaisingOne => {
                let reduced_costs = bound.reduced_costs.iter().zip(&subproblem.costs);
                let favoured = reduced_costs
                    .filter(|&(reduced_cost, cost)| *reduced_cost < FAVOURED_REDUCED_COST * cost)
                    .count();
                let favoured_share = favoured as f64 / subproblem.site_count() as f64;
                state.have_prices_settled && thresholds.core_scale * favoured_share <= MOST_FAVOURED
            }
            Self::RegionsRaisingOne => {
                cover.len() >= 2 * thresholds.region_size
                    && visits >= FEWEST_VISITS_FOR_REGIONS * subproblem.sets.total()
            }
        }
    }
}
