//! The result of a search for the cheapest cover.

use hitset_model::Total;

use crate::free::FreeSites;
use crate::part::LARGEST_EXACT_SUM;
use crate::piece::Piece;
use crate::technique::Known;

/// The best cover found in hindsight, and a proved bound on how much better one could be.
#[derive(Clone, Debug, PartialEq)]
pub struct Hindsight {
    sites: Vec<usize>,
    cost: f64,
    lower_bound: f64,
    is_optimal: bool,
}

/// A sum of `terms` bounds, lowered by more than rounding could have raised it.
pub(crate) fn surely_below(sum: f64, terms: usize, costs: &[f64]) -> f64 {
    let is_exact = sum < LARGEST_EXACT_SUM && costs.iter().all(|cost| cost.fract() == 0.0);
    if is_exact { sum } else { sum * (1.0 - (terms + 2) as f64 * f64::EPSILON) }
}

impl Hindsight {
    /// The sites that the reductions took, together with each piece's cover and any free sites.
    pub(crate) fn gather(
        costs: &[f64],
        taken: &[u32],
        pieces: &[Piece],
        free: Option<&FreeSites>,
    ) -> Self {
        let cost_of =
            |sites: &[usize]| sites.iter().map(|&site| costs[site]).collect::<Total>().value();
        let mut sites: Vec<_> = taken.iter().map(|&site| site as usize).collect();
        let mut lower_bound = cost_of(&sites);
        for piece in pieces {
            let Known { part, cover, .. } = &piece.known;
            sites.extend(cover.iter().map(|&site| part.origins[site as usize] as usize));
            lower_bound += piece.lower_bound();
        }
        sites.sort_unstable();
        if let Some(free) = free {
            sites.extend(free.needed_beside(&sites));
            sites.sort_unstable();
        }
        Self {
            cost: cost_of(&sites),
            lower_bound: surely_below(lower_bound, sites.len(), costs),
            is_optimal: pieces.iter().all(Piece::is_solved),
            sites,
        }
    }

    /// The sites of the cover, in ascending order.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// The cover's cost.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// No cover costs less. Unless all costs are whole numbers, it is lowered by more than rounding
    /// could have raised it, so it stays a hair under the cost even of an optimal cover.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the cover is proved to be the cheapest.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }
}
