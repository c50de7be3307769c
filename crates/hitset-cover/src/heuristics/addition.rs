//! Chooses the site that a local search adds for an uncovered set.
//!
//! A site that gains much may be a poor choice, since some other must go to pay for it. The best move is often to
//! shift a chosen site a little: to add one that gains little, but takes over nearly all that its neighbour
//! serves. So the few sites that gain most are each judged with the removal that would follow.

use std::cmp::Reverse;

use rand::{Rng, RngExt};

use super::removal_order::{Key, key};
use crate::scored_selection::ScoredSelection;

/// How many of a set's sites are judged with a removal. More find a better swap, and leave fewer steps.
const SHORTLISTED: usize = 8;
/// Marks the key of a site that may be added. It is the sign bit of the score, which is otherwise clear.
const ALLOWED: Key = 1 << 63;

/// A site to add, and the first to remove if cost must be saved for it.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub added: usize,
    pub removed: Option<usize>,
}

pub(super) struct Additions {
    /// The best first. A key of 0 marks an empty place.
    shortlist: [(Key, u32); SHORTLISTED],
    /// A buffer for what the site in question would take over: a chosen site and a row weight, for each set.
    shared: Vec<(u32, f64)>,
    /// By chosen site: the sum of those row weights. Otherwise 0.
    loss_reductions: Vec<f64>,
    /// A buffer for the *relieved* sites, whose loss would be reduced.
    relieved: Vec<u32>,
}

impl Additions {
    pub fn new(site_count: usize) -> Self {
        Self {
            shortlist: [(0, 0); SHORTLISTED],
            shared: Vec::new(),
            loss_reductions: vec![0.0; site_count],
            relieved: vec![0; site_count + 1],
        }
    }

    /// Lists the few unchosen sites of a set with the greatest gain for their cost.
    pub fn shortlist(
        &mut self,
        set: usize,
        selection: &mut ScoredSelection<1>,
        rng: &mut impl Rng,
    ) {
        // Many sites gain the same, and only a few of them suit a neighbour. Ties are broken afresh in each
        // step, by multiplicative hashing, so that all get their turn.
        let multiplier = rng.random::<u32>() | 1;
        let members = selection.subproblem.sets.of(set);
        selection.visits += members.len();
        self.shortlist.fill((0, 0));
        for site in members.filter(|&site| !selection.has(site)) {
            let tie_break = (site as u32 + 1).wrapping_mul(multiplier);
            let allowed = if selection.is_dirty[site] { ALLOWED } else { 0 };
            let mut entry = (allowed | key(selection.score_per_cost(site), tie_break), site as u32);
            if entry.0 > self.shortlist[SHORTLISTED - 1].0 {
                for listed in &mut self.shortlist {
                    let is_better = entry.0 > listed.0;
                    (*listed, entry) = if is_better { (entry, *listed) } else { (*listed, entry) };
                }
            }
        }
    }

    /// The best swap for a listed site. `weakest` is the chosen site that would go if no neighbour were
    /// relieved, and its loss for its cost is what a unit of cost counts. A tabu site cannot be the one to go.
    pub fn best(
        &mut self,
        weakest: Option<usize>,
        tabu: Option<usize>,
        selection: &mut ScoredSelection<1>,
        last_moved: &[u32],
    ) -> Option<Swap> {
        let least_score_per_cost = weakest.map_or(0.0, |site| selection.score_per_cost(site));
        let (costs, mut best) = (&selection.subproblem.costs, None);
        let rest_of = |site: usize| Reverse(last_moved[site]);
        // A site that may not be added is judged only if there is no other.
        let least_key = (self.shortlist[0].0 & ALLOWED).max(1);
        for (_, added) in self.shortlist.into_iter().take_while(|&(key, _)| key >= least_key) {
            let added = added as usize;
            // Removing a relieved site may lose less than removing the weakest one.
            let (mut removed, mut saving) = (weakest, 0.0);
            let relieved_count = self.sum_loss_reductions(added, selection);
            for site in self.relieved[..relieved_count].iter().map(|&site| site as usize) {
                let loss = selection.scores[site] - std::mem::take(&mut self.loss_reductions[site]);
                let own_saving = least_score_per_cost * costs[site] - loss;
                let is_better = own_saving >= saving
                    && (own_saving > saving || Some(rest_of(site)) > removed.map(rest_of));
                if is_better && Some(site) != tabu {
                    (removed, saving) = (Some(site), own_saving);
                }
            }
            let gain = selection.scores[added] - least_score_per_cost * costs[added] + saving;
            let merit = (gain, rest_of(added));
            if best.is_none_or(|(best_merit, _)| merit > best_merit) {
                best = Some((merit, Swap { added, removed }));
            }
        }
        best.map(|(_, swap)| swap)
    }

    /// Sums by how much adding a site would reduce each chosen site's loss, and returns how many are relieved.
    fn sum_loss_reductions(&mut self, added: usize, selection: &mut ScoredSelection<1>) -> usize {
        let mut count = 0;
        for &(site, row_weight) in selection.taken_over_by(added, &mut self.shared) {
            // It is written whether it is new or not, since a branch would often be mispredicted.
            self.relieved[count] = site;
            count += usize::from(self.loss_reductions[site as usize] == 0.0);
            self.loss_reductions[site as usize] += row_weight;
        }
        count
    }
}
