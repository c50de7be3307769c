//! What some sites really cost and reach, by the system's own numbers and not the grid's.

use hitset_model::Total;

use super::problem::Problem;

/// Some sites, as far as a curve needs to know them.
#[derive(Clone, Copy, Default)]
pub(super) struct Find {
    pub weight: f64,
    pub site_count: usize,
    pub cost: f64,
}

impl Find {
    pub fn beats(&self, other: &Self) -> bool {
        (self.weight, -self.cost) > (other.weight, -other.cost)
    }
}

/// The books of some chosen sites. A change takes one visit to each of its site's sets.
pub(super) struct Accounts<'a> {
    problem: &'a Problem,
    pub is_chosen: Vec<bool>,
    /// By set: its need less its chosen sites.
    pub lacks: Vec<i32>,
    site_count: usize,
    cost: Total,
    weight: Total,
}

impl<'a> Accounts<'a> {
    /// No site is chosen yet.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            is_chosen: vec![false; problem.part.site_count()],
            lacks: problem.part.needs.iter().map(|&need| need as i32).collect(),
            site_count: 0,
            cost: Total::default(),
            weight: Total::default(),
        }
    }

    /// Chooses a site, or ceases to. Gives the weight on the grid of the sets that this serves or leaves.
    pub fn flip(&mut self, site: usize) -> f64 {
        let (problem, is_added) = (self.problem, !self.is_chosen[site]);
        let sign = if is_added { 1 } else { -1 };
        self.is_chosen[site] = is_added;
        self.site_count = self.site_count.wrapping_add_signed(sign as isize);
        self.cost.add(f64::from(sign) * problem.true_costs[site]);
        let mut on_the_grid = 0.0;
        for set in problem.hits.of(site) {
            self.lacks[set] -= sign;
            // Either the site has just completed the set, or the set now lacks just that one.
            if self.lacks[set] == i32::from(!is_added) {
                self.weight.add(f64::from(sign) * problem.true_weights[set]);
                on_the_grid += problem.weights[set];
            }
        }
        on_the_grid
    }

    pub fn keeps(&self, limit: f64) -> bool {
        if self.problem.limits_cost {
            self.cost.value() <= limit
        } else {
            self.site_count as f64 <= limit
        }
    }

    pub fn find(&self) -> Find {
        Find { weight: self.weight.value(), site_count: self.site_count, cost: self.cost.value() }
    }
}
