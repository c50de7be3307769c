//! Branch and bound, for a component that is small once reduced-cost fixing has removed most of its sites.
//!
//! With a bound L and reduced costs r, a cover that has site j costs at least L + r_j. So a cheaper cover than the
//! incumbent has no site for which that passes the cutoff. At each node, a greedy dual solution gives the bound, and
//! the search branches on the sites of the uncovered set that has the fewest to spare.

use hitset_model::Pairs;
use hitset_model::solving::Deadline;

use crate::bound::{Bound, CostStep};
use crate::reduce::reduce;
use crate::subproblem::{Requirement, Split, Subproblem};
use crate::technique::{Allowance, ComponentState, Finding, Technique};

/// Subproblems whose sets need more sites than this between them are beyond the search. It also bounds the
/// depth of the recursion.
const MOST_NEEDED: usize = 400;

/// The technique that tries to prove a cover optimal, and may find a better one on the way. Each try starts afresh,
/// since a better cover or bound leaves fewer sites to branch on.
pub(crate) struct ExactSearch;

impl Technique for ExactSearch {
    fn advance(&mut self, state: &ComponentState, allowance: Allowance) -> Finding {
        let mut cover = state.cover.clone();
        match prove(state, &mut cover, allowance) {
            true => Finding::Optimum(cover),
            false => Finding::Cover(cover),
        }
    }
}

/// Improves `best`, which is a cover, and says whether it was proved optimal.
fn prove(state: &ComponentState, best: &mut Vec<u32>, allowance: Allowance) -> bool {
    let ComponentState { subproblem, bound, cost_step, .. } = state;
    let best_cost = subproblem.cost_of(best);
    let terms = subproblem.sets.len() + subproblem.site_count();
    let gap = cost_step.cutoff(best_cost, terms) - bound.value;
    let (mut remaining, _) = Split::narrow(subproblem, |site| bound.reduced_costs[site] <= gap);
    if (0..subproblem.sets.len()).any(|set| remaining.sets.get(set).len() < subproblem.need(set)) {
        return true;
    }
    let taken = reduce(&mut remaining, allowance.deadline, 1);
    if remaining.needs.iter().map(|&need| need as usize).sum::<usize>() > MOST_NEEDED {
        return false;
    }
    let mut search = Branching {
        subproblem: &remaining,
        sets_by_site: remaining.sets_by_site(),
        cost_step: *cost_step,
        terms,
        best: None,
        best_cost,
        chosen: Vec::new(),
        is_decided: vec![false; remaining.site_count()],
        visits_left: allowance.visits,
        deadline: allowance.deadline,
    };
    let all_sets = remaining.requirements().collect();
    let is_finished = search.branch(all_sets, subproblem.cost_of(&taken));
    if let Some(found) = search.best {
        *best =
            taken.into_iter().chain(found.iter().map(|&site| remaining.origins[site])).collect();
    }
    is_finished
}

struct Branching<'a> {
    subproblem: &'a Subproblem,
    sets_by_site: Pairs,
    cost_step: CostStep,
    /// The most terms that a node's bound has.
    terms: usize,
    best: Option<Vec<usize>>,
    best_cost: f64,
    chosen: Vec<usize>,
    /// By site: chosen, or ruled out.
    is_decided: Vec<bool>,
    visits_left: usize,
    deadline: Deadline<'a>,
}

impl Branching<'_> {
    fn undecided(&self, set: u32) -> impl Iterator<Item = usize> {
        self.subproblem.sets.of(set as usize).filter(|&site| !self.is_decided[site])
    }

    /// Searches all ways to give some sets the sites that they still need. It returns false if the work or the
    /// time ran out.
    fn branch(&mut self, mut uncovered: Vec<Requirement>, spent: f64) -> bool {
        if uncovered.is_empty() {
            if spent < self.best_cost {
                (self.best, self.best_cost) = (Some(self.chosen.clone()), spent);
            }
            return true;
        }
        if !self.pay_for_node(&uncovered) {
            return false;
        }
        let to_spare =
            |own: &Requirement| self.undecided(own.set).count() as i64 - i64::from(own.need);
        uncovered.sort_by_cached_key(to_spare);
        if to_spare(&uncovered[0]) < 0 {
            return true;
        }
        let Bound { value: bound, reduced_costs } = self.greedy_dual(&uncovered, spent);

        // The tightest set gets each of its sites in turn, and none of those that it has had before.
        let mut sites: Vec<_> = self.undecided(uncovered[0].set).collect();
        sites.sort_by(|&a, &b| reduced_costs[a].total_cmp(&reduced_costs[b]));
        let mut is_finished = true;
        for &site in &sites {
            self.is_decided[site] = true;
            let cutoff = self.cost_step.cutoff(self.best_cost, self.terms);
            if is_finished && bound + reduced_costs[site] <= cutoff {
                self.chosen.push(site);
                let still_uncovered = self.left_by(site, &uncovered);
                is_finished = self.branch(still_uncovered, spent + self.subproblem.costs[site]);
                self.chosen.pop();
            }
        }
        sites.iter().for_each(|&site| self.is_decided[site] = false);
        is_finished
    }

    /// Counts a node's work, and says whether there is still work and time for it.
    fn pay_for_node(&mut self, uncovered: &[Requirement]) -> bool {
        const READS_OF_EACH_MEMBER: usize = 4;
        let sets = &self.subproblem.sets;
        let members: usize = uncovered.iter().map(|own| sets.get(own.set as usize).len()).sum();
        let visits = READS_OF_EACH_MEMBER * members + self.subproblem.site_count();
        self.visits_left = self.visits_left.saturating_sub(visits);
        self.visits_left > 0 && !self.deadline.has_passed()
    }

    /// The bound of a feasible dual solution, in which each set in turn gets the highest price that keeps its
    /// sites' reduced costs at 0 or more. The margin for its rounding is in the cutoff.
    fn greedy_dual(&self, uncovered: &[Requirement], spent: f64) -> Bound {
        let (mut reduced_costs, mut value) = (self.subproblem.costs.clone(), spent);
        for &Requirement { set, need } in uncovered {
            let price =
                self.undecided(set).map(|site| reduced_costs[site]).fold(f64::INFINITY, f64::min);
            self.undecided(set).for_each(|site| reduced_costs[site] -= price);
            value += price * f64::from(need);
        }
        Bound { value, reduced_costs }
    }

    /// What some sets still need once a site is chosen.
    fn left_by(&self, site: usize, uncovered: &[Requirement]) -> Vec<Requirement> {
        let sets_of_site = self.sets_by_site.get(site);
        let left = uncovered.iter().map(|&Requirement { set, need }| {
            let is_helped = sets_of_site.binary_search(&set).is_ok();
            Requirement { set, need: need - u32::from(is_helped) }
        });
        left.filter(|own| own.need > 0).collect()
    }
}
