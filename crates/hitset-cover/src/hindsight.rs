//! The result of a search for the cheapest cover.

use hitset_model::Total;
use hitset_model::solving::Margin;

use crate::component::Component;
use crate::free::FreeSites;
use crate::technique::ComponentState;

/// The best cover found in hindsight, and a proved bound on how much better one could be.
#[derive(Clone, Debug, PartialEq)]
pub struct Hindsight {
    sites: Vec<usize>,
    cost: f64,
    lower_bound: f64,
    is_optimal: bool,
}

/// A sum of so many bounds, less its rounding margin. `costs` are those of all the sites.
pub(crate) fn surely_below(sum: f64, terms: usize, costs: &[f64]) -> f64 {
    let are_whole = costs.iter().all(|cost| cost.fract() == 0.0);
    Margin::of_sum(terms, sum).unless_whole(are_whole).lower(sum)
}

impl Hindsight {
    /// The sites that the reductions took, together with each component's cover and any free sites.
    pub(crate) fn gather(
        costs: &[f64],
        taken: &[u32],
        components: &[Component],
        free: Option<&FreeSites>,
    ) -> Self {
        let cost_of =
            |sites: &[usize]| sites.iter().map(|&site| costs[site]).collect::<Total>().value();
        let mut sites: Vec<_> = taken.iter().map(|&site| site as usize).collect();
        let mut lower_bound = cost_of(&sites);
        for component in components {
            let ComponentState { subproblem, cover, .. } = &component.state;
            sites.extend(cover.iter().map(|&site| subproblem.origins[site as usize] as usize));
            lower_bound += component.lower_bound();
        }
        sites.sort_unstable();
        if let Some(free) = free {
            sites.extend(free.needed_beside(&sites));
            sites.sort_unstable();
        }
        Self {
            cost: cost_of(&sites),
            lower_bound: surely_below(lower_bound, sites.len(), costs),
            is_optimal: components.iter().all(Component::is_solved),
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

    /// No cover costs less. Unless all costs are whole numbers, it is lowered by a rounding margin,
    /// so it stays slightly below the cost even of an optimal cover.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the cover is proved to be the cheapest.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }
}
