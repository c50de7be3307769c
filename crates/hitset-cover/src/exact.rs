//! Branch and bound, for small parts.

use std::time::Instant;

use crate::part::Part;

/// Larger parts are beyond this search. It also bounds the depth of the recursion.
pub(crate) const MOST_SETS: usize = 250;

/// Improves `best`, which is a cover, and says whether it was proved optimal before the deadline.
pub(crate) fn branch_and_bound(part: &Part, best: &mut Vec<usize>, deadline: Instant) -> bool {
    let whole_costs = part.costs.iter().all(|cost| cost.fract() == 0.0);
    let (banned, chosen) = (vec![false; part.costs.len()], Vec::new());
    let mut search = Branching {
        part,
        best_cost: part.cost_of(best),
        best,
        chosen,
        banned,
        whole_costs,
        deadline,
    };
    search.branch(&(0..part.sets.len()).collect::<Vec<_>>())
}

struct Branching<'a> {
    part: &'a Part,
    best: &'a mut Vec<usize>,
    best_cost: f64,
    chosen: Vec<usize>,
    banned: Vec<bool>,
    whole_costs: bool,
    deadline: Instant,
}

impl Branching<'_> {
    fn allowed(&self, set: usize) -> impl Iterator<Item = usize> {
        self.part.sets.of(set).filter(|&site| !self.banned[site])
    }

    /// Searches all ways to hit the remaining sets. False if time ran out.
    fn branch(&mut self, unhit: &[usize]) -> bool {
        let spent = self.part.cost_of(&self.chosen);
        if unhit.is_empty() {
            if spent < self.best_cost {
                self.best_cost = spent;
                self.best.clone_from(&self.chosen);
            }
            return true;
        }
        if Instant::now() >= self.deadline {
            return false;
        }
        let mut unhit = unhit.to_vec();
        unhit.sort_by_cached_key(|&set| self.allowed(set).count());

        // Each set in turn takes all that its sites have left to give: a feasible dual solution.
        let mut slack = self.part.costs.clone();
        let mut bound = spent;
        for &set in &unhit {
            let price = self.allowed(set).map(|site| slack[site]).fold(f64::INFINITY, f64::min);
            self.allowed(set).for_each(|site| slack[site] -= price);
            bound += price;
        }
        // Whole costs add and subtract exactly. Others get a margin for their rounding.
        let margin = if self.whole_costs && self.best_cost < 1e15 { 1.0 } else { 1.0 - 1e-12 };

        let mut sites: Vec<_> = self.allowed(unhit[0]).collect();
        sites.sort_by(|&a, &b| slack[a].total_cmp(&slack[b]));
        let mut finished = true;
        for &site in &sites {
            if finished && (bound + slack[site]) * margin < self.best_cost {
                let hits = self.part.hits.get(site);
                let rest: Vec<_> = unhit
                    .iter()
                    .copied()
                    .filter(|&set| hits.binary_search(&(set as u32)).is_err())
                    .collect();
                self.chosen.push(site);
                finished = self.branch(&rest);
                self.chosen.pop();
            }
            self.banned[site] = true;
        }
        sites.iter().for_each(|&site| self.banned[site] = false);
        finished
    }
}
