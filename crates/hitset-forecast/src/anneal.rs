//! Improves a [draft](crate::draft) by simulated annealing, as a whole or round one request.
//!
//! A site outside the draft joins it by the Metropolis rule. A site j inside is lifted out, and put down again by the
//! heat bath rule, at any site k that shares its sets or nowhere:
//!
//! ```text
//! P(k) ∝ exp((the penalties that k would save − cost_k) / (temperature · cost_j)),      P(nowhere) ∝ 1
//! ```

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::PlannerTuning;
use crate::budget::Work;
use crate::draft::Draft;

/// A move that is worse by this many temperatures is too unlikely to try.
const HOPELESS: f64 = 8.0;
/// The share of a repair that only warms the draft up, before the request's sites are tallied,
const WARMING: f64 = 0.2;
/// and the share after which it cools, to leave a good draft behind.
const COOLING: f64 = 0.8;
/// How many of a site's sets are followed to find its neighbours. More find a rounder region, slowly.
const SETS_FOLLOWED: usize = 4;
/// A region ends at this many sites, however few of them are in the draft.
const LARGEST_REGION: usize = 2000;

#[derive(Clone, Debug)]
pub(crate) struct Annealer {
    pub rng: ChaCha8Rng,
    pub costs: Vec<f64>,
    /// By site: the penalties that it would take over from the site that is lifted. Otherwise 0.
    taken_over: Vec<f64>,
    /// The sites that the lifted one could move to, each with its weight in the heat bath.
    choices: Vec<(u32, f64)>,
    /// By site: how often it would have been put down during this repair. Otherwise 0.
    tallies: Vec<f64>,
    is_in_region: Vec<bool>,
    visits: usize,
}

impl Annealer {
    pub fn new(costs: Vec<f64>, rng: ChaCha8Rng) -> Self {
        let (zeros, is_in_region) = (vec![0.0; costs.len()], vec![false; costs.len()]);
        Self {
            rng,
            costs,
            taken_over: zeros.clone(),
            choices: Vec::new(),
            tallies: zeros,
            is_in_region,
            visits: 0,
        }
    }

    pub fn least_cost(&self, members: &[u32]) -> f64 {
        members.iter().map(|&site| self.costs[site as usize]).fold(f64::INFINITY, f64::min)
    }

    /// Anneals the whole draft, and gives its number of sites. `progress` is told the share done.
    pub fn redraft(
        &mut self,
        draft: &mut Draft,
        work: Work,
        tuning: &PlannerTuning,
        progress: &mut dyn FnMut(f64),
    ) -> usize {
        let sites = draft.sites_in_play();
        self.anneal(draft, &sites, work, |done| {
            progress(done);
            (tuning.draft_heat + done * (tuning.draft_chill - tuning.draft_heat), false)
        });
        sites.iter().filter(|&&site| draft.is_drafted(site)).count()
    }

    /// Anneals round a request, which is one of the draft's sets, and gives how often each of its sites
    /// was in the draft.
    pub fn repair(
        &mut self,
        draft: &mut Draft,
        members: &[u32],
        work: Work,
        tuning: &PlannerTuning,
    ) -> Vec<f64> {
        let region = self.region(draft, members, tuning.repair_sites as usize);
        let heat = tuning.repair_heat;
        self.anneal(draft, &region, work, |done| {
            let cooled = ((done - COOLING) / (1.0 - COOLING)).max(0.0);
            (heat + cooled * (tuning.draft_chill.min(heat) - heat), done >= WARMING)
        });
        // Where no move was tallied, the draft itself decides.
        let tally = |&site: &u32| {
            self.tallies[site as usize] + f64::from(draft.is_drafted(site)) * f64::EPSILON
        };
        let tallies: Vec<_> = members.iter().map(tally).collect();
        for &site in &region {
            (self.tallies[site as usize], self.is_in_region[site as usize]) = (0.0, false);
        }
        tallies
    }

    /// The request's sites, and outwards from them until `drafted` of the draft's are among them.
    fn region(&mut self, draft: &mut Draft, members: &[u32], drafted: usize) -> Vec<u32> {
        let mut region = members.to_vec();
        members.iter().for_each(|&site| self.is_in_region[site as usize] = true);
        let mut found = members.iter().filter(|&&site| draft.is_drafted(site)).count();
        for next in 0.. {
            let Some(&site) = region.get(next) else { break };
            draft.tidy(site);
            if found >= drafted || region.len() >= LARGEST_REGION {
                continue;
            }
            let sets = draft.sets_of(site);
            for &set in sets.iter().step_by(sets.len().div_ceil(SETS_FOLLOWED).max(1)) {
                for &other in draft.members(set) {
                    if !std::mem::replace(&mut self.is_in_region[other as usize], true) {
                        region.push(other);
                        found += usize::from(draft.is_drafted(other));
                    }
                }
            }
        }
        region
    }

    /// `schedule` gives, for the share done, the temperature and whether to tally.
    fn anneal(
        &mut self,
        draft: &mut Draft,
        sites: &[u32],
        work: Work,
        mut schedule: impl FnMut(f64) -> (f64, bool),
    ) {
        self.visits = 0;
        let (mut sweeps, mut done, mut drafted) = (0.0, 0.0_f64, Vec::new());
        loop {
            // However small the budget, the last sweep is a cold one.
            let (temperature, is_tallied) = schedule(done.min(1.0));
            drafted.clear();
            for &site in sites {
                let (cost, gain) = (self.costs[site as usize], draft.gain(site));
                let loss = (cost - gain) / (temperature * cost);
                let is_tried =
                    !draft.is_drafted(site) && gain > cost * temperature && loss < HOPELESS;
                if is_tried && (loss <= 0.0 || self.rng.random::<f64>() < libm::exp(-loss)) {
                    self.visits += draft.flip(site);
                }
                drafted.extend(draft.is_drafted(site).then_some(site));
            }
            self.visits += sites.len();
            for &site in &drafted {
                self.move_site(draft, site, temperature, is_tallied);
            }
            if done >= 1.0 {
                return;
            }
            sweeps += 1.0;
            done = (sweeps / work.sweeps).max(self.visits as f64 / work.visits);
        }
    }

    /// Lifts a site of the draft, and puts it down again.
    fn move_site(&mut self, draft: &mut Draft, site: u32, temperature: f64, is_tallied: bool) {
        /// What weighing a site costs, beside a plain visit.
        const VISITS_PER_CHOICE: usize = 4;
        self.choices.clear();
        self.visits += draft.sets_of(site).len();
        for (members, penalty) in draft.hit_only_by(site) {
            self.visits += members.len();
            for &other in members {
                let taken_over = &mut self.taken_over[other as usize];
                if *taken_over == 0.0 {
                    self.choices.push((other, 0.0));
                }
                *taken_over += penalty;
            }
        }
        // A site may stay for the sake of sets that lack more sites still.
        if self.taken_over[site as usize] == 0.0
            && draft.gain(site) > temperature * self.costs[site as usize]
        {
            self.choices.push((site, 0.0));
        }
        self.visits += VISITS_PER_CHOICE * self.choices.len();

        // Putting it down nowhere is worth 0.
        let mut best_value = 0.0_f64;
        for (other, value) in &mut self.choices {
            let taken_over = std::mem::take(&mut self.taken_over[*other as usize]);
            let is_free = *other == site || !draft.is_drafted(*other);
            let worth = if is_free { taken_over + draft.gain(*other) } else { f64::NEG_INFINITY };
            *value = worth - self.costs[*other as usize];
            best_value = best_value.max(*value);
        }
        let scale = temperature * self.costs[site as usize];
        self.choices.retain(|&(_, value)| best_value - value < HOPELESS * scale);
        let mut total = libm::exp(-best_value / scale);
        for (_, value) in &mut self.choices {
            *value = libm::exp((*value - best_value) / scale);
            total += *value;
        }
        self.visits += 2 * VISITS_PER_CHOICE * self.choices.len();

        let (mut left, mut target) = (self.rng.random::<f64>() * total, None);
        for &(other, weight) in &self.choices {
            if is_tallied && self.is_in_region[other as usize] {
                self.tallies[other as usize] += weight / total;
            }
            left -= weight;
            target = target.or((left < 0.0).then_some(other));
        }
        if target != Some(site) {
            self.visits += target.map_or(0, |other| draft.flip(other)) + draft.flip(site);
        }
    }
}
