//! Branch and bound, for parts that are small once their hopeless sites are set aside.

use hitset_model::Pairs;

use crate::bound::Grain;
use crate::deadline::Deadline;
use crate::part::{Part, Split};
use crate::reduce::reduce;
use crate::technique::{Allowance, Finding, Known, Technique};

/// Parts whose sets need more sites than this between them are beyond the search. It also bounds the
/// depth of the recursion.
const MOST_NEEDED: usize = 400;

/// The technique that tries to prove a cover optimal, and may find a better one on the way. Each try starts afresh,
/// since a better cover or bound leaves fewer sites to branch on.
pub(crate) struct ExactSearch;

impl Technique for ExactSearch {
    fn advance(&mut self, known: &Known, allowance: Allowance) -> Finding {
        let mut cover = known.cover.clone();
        match prove(known, &mut cover, allowance) {
            true => Finding::Optimum(cover),
            false => Finding::Cover(cover),
        }
    }
}

/// Improves `best`, which is a cover, and says whether it was proved optimal.
fn prove(known: &Known, best: &mut Vec<u32>, allowance: Allowance) -> bool {
    let (Known { part, bound, .. }, Allowance { visits, deadline, .. }) = (known, allowance);
    let (grain, best_cost) = (known.grain, part.cost_of(best));
    let room = grain.just_below(best_cost) - bound.value;
    let (mut hopeful, _) = Split::narrow(part, |site| bound.slacks[site] <= room);
    if (0..part.sets.len()).any(|set| hopeful.sets.get(set).len() < part.need(set)) {
        return true;
    }
    let taken = reduce(&mut hopeful, deadline, 1);
    if hopeful.needs.iter().map(|&need| need as usize).sum::<usize>() > MOST_NEEDED {
        return false;
    }
    let mut search = Branching {
        part: &hopeful,
        hits: hopeful.hits(),
        grain,
        best: None,
        best_cost,
        chosen: Vec::new(),
        is_decided: vec![false; hopeful.site_count()],
        visits_left: visits,
        deadline,
    };
    let all_sets = (0..).zip(hopeful.needs.iter().copied()).collect();
    let is_finished = search.branch(all_sets, part.cost_of(&taken));
    if let Some(found) = search.best {
        *best = taken.into_iter().chain(found.iter().map(|&site| hopeful.origins[site])).collect();
    }
    is_finished
}

struct Branching<'a> {
    part: &'a Part,
    hits: Pairs,
    grain: Grain,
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
        self.part.sets.of(set as usize).filter(|&site| !self.is_decided[site])
    }

    /// Searches all ways to serve some sets, each given with how many sites it lacks. False if the
    /// work or the time ran out.
    fn branch(&mut self, mut unserved: Vec<(u32, u32)>, spent: f64) -> bool {
        if unserved.is_empty() {
            if spent < self.best_cost {
                (self.best, self.best_cost) = (Some(self.chosen.clone()), spent);
            }
            return true;
        }
        let members: usize =
            unserved.iter().map(|&(set, _)| self.part.sets.get(set as usize).len()).sum();
        // Each member is read four times below.
        self.visits_left = self.visits_left.saturating_sub(4 * members + self.part.site_count());
        if self.visits_left == 0 || self.deadline.has_passed() {
            return false;
        }
        let to_spare =
            |&(set, lack): &(u32, u32)| self.undecided(set).count() as i64 - i64::from(lack);
        unserved.sort_by_cached_key(to_spare);
        if to_spare(&unserved[0]) < 0 {
            return true;
        }

        // Each set in turn takes all that its sites have left to give: a feasible dual solution.
        let (mut slacks, mut bound) = (self.part.costs.clone(), spent);
        for &(set, lack) in &unserved {
            let price = self.undecided(set).map(|site| slacks[site]).fold(f64::INFINITY, f64::min);
            self.undecided(set).for_each(|site| slacks[site] -= price);
            bound += price * f64::from(lack);
        }

        // The tightest set gets each of its sites in turn, and none of those before it.
        let mut sites: Vec<_> = self.undecided(unserved[0].0).collect();
        sites.sort_by(|&a, &b| slacks[a].total_cmp(&slacks[b]));
        let mut is_finished = true;
        for &site in &sites {
            self.is_decided[site] = true;
            if is_finished && bound + slacks[site] <= self.grain.just_below(self.best_cost) {
                let is_helped = |set: u32| self.hits.get(site).binary_search(&set).is_ok();
                let rest =
                    unserved.iter().map(|&(set, lack)| (set, lack - u32::from(is_helped(set))));
                let rest = rest.filter(|&(_, lack)| lack > 0).collect();
                self.chosen.push(site);
                is_finished = self.branch(rest, spent + self.part.costs[site]);
                self.chosen.pop();
            }
        }
        sites.iter().for_each(|&site| self.is_decided[site] = false);
        is_finished
    }
}
