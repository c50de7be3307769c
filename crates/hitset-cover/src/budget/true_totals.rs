//! What some sites really cost and reach, by the system's own numbers and not by the grid's.

use hitset_model::Total;
use hitset_model::solving::Selection;

use super::problem::Problem;

/// What a curve needs to know of some sites.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub weight: f64,
    pub site_count: usize,
    pub cost: f64,
}

impl Totals {
    /// Whether these sites reach more, or as much for less.
    pub fn beats(&self, other: &Self) -> bool {
        (self.weight, -self.cost) > (other.weight, -other.cost)
    }
}

/// A selection with exact sums of its cost and its covered weight. A flip takes one visit to each of its site's sets.
pub(super) struct TrueTotals<'a> {
    problem: &'a Problem,
    pub selection: Selection,
    site_count: usize,
    cost: Total,
    weight: Total,
}

impl<'a> TrueTotals<'a> {
    /// No site is chosen yet.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            selection: Selection::empty(problem.subproblem.site_count(), &problem.subproblem.needs),
            site_count: 0,
            cost: Total::default(),
            weight: Total::default(),
        }
    }

    /// Adds a site or removes it. It returns the weight, on the grid, of the sets that this covers or uncovers.
    pub fn flip(&mut self, site: usize) -> f64 {
        let (problem, is_added) = (self.problem, !self.selection.has(site));
        let sign = if is_added { 1.0 } else { -1.0 };
        self.site_count = if is_added { self.site_count + 1 } else { self.site_count - 1 };
        self.cost.add(sign * problem.true_costs[site]);
        let mut on_the_grid = 0.0;
        self.selection.flip(site, problem.sets_by_site.get(site), |touched| {
            if touched.surplus_with_site == 0 {
                self.weight.add(sign * problem.true_weights[touched.row]);
                on_the_grid += problem.weights[touched.row];
            }
        });
        on_the_grid
    }

    pub fn keeps(&self, limit: f64) -> bool {
        if self.problem.limits_cost {
            self.cost.value() <= limit
        } else {
            self.site_count as f64 <= limit
        }
    }

    pub fn totals(&self) -> Totals {
        Totals { weight: self.weight.value(), site_count: self.site_count, cost: self.cost.value() }
    }
}
