//! A selection with a score for each site, which every local search in this crate steers by.
//!
//! Each set has a *row weight* w_i. A site's score is the row weight that flipping it would affect:
//!
//! ```text
//! score_j = Σ { w_i : set i holds j, and is uncovered }              if j is not chosen: its gain
//! score_j = Σ { w_i : set i holds j, and has no site to spare }      if j is chosen: its loss
//! ```

use hitset_model::Pairs;
use hitset_model::solving::{IndexSet, Selection, TouchedRow};
use rand::{Rng, RngExt};

use crate::subproblem::Subproblem;

/// It is packed, so that it fills sixteen bytes together with the set's surplus.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct SetData {
    row_weight: f64,
    /// The XOR of the set's chosen sites. Where just one is chosen, this is that site.
    chosen_xor: u32,
}

/// Changes of score are flagged for each run of `GROUP` sites.
#[derive(Clone)]
pub(crate) struct ScoredSelection<'a, const GROUP: usize> {
    pub subproblem: &'a Subproblem,
    pub sets_by_site: &'a Pairs,
    selection: Selection<SetData>,
    /// By site.
    pub scores: Vec<f64>,
    /// By group: a set of one of its sites has become covered or uncovered. The search clears the flag.
    pub is_dirty: Vec<bool>,
    pub chosen: IndexSet,
    pub uncovered: IndexSet,
    pub cost: f64,
    /// The sum of the covered sets' weights in the objective. Those are not the row weights.
    pub covered_weight: f64,
    /// By set, for a budget. A search for a cover has none.
    objective_weights: &'a [f64],
    /// How many members have been read, which measures the work.
    pub visits: usize,
    /// This saves a division in the innermost loop.
    has_unit_costs: bool,
    /// This saves reading each set's need.
    has_unit_needs: bool,
}

impl<'a, const GROUP: usize> ScoredSelection<'a, GROUP> {
    /// The selection of some distinct sites. `row_weight` gives each set's first one.
    pub fn of(
        sites: &[u32],
        subproblem: &'a Subproblem,
        sets_by_site: &'a Pairs,
        row_weight: impl Fn(usize) -> f64,
        objective_weights: &'a [f64],
    ) -> Self {
        let (site_count, set_count) = (subproblem.site_count(), subproblem.sets.len());
        let data_of = |set| SetData { row_weight: row_weight(set), chosen_xor: 0 };
        let mut selection = Selection::with_data(site_count, &subproblem.needs, data_of);
        let mut chosen = IndexSet::new(site_count);
        for &site in sites {
            chosen.set(site as usize, true);
            let sets = sets_by_site.get(site as usize);
            selection.flip(site as usize, sets, |touched| touched.data.chosen_xor ^= site);
        }
        let mut scored = Self {
            subproblem,
            sets_by_site,
            selection,
            scores: vec![0.0; site_count],
            is_dirty: vec![true; site_count.div_ceil(GROUP)],
            chosen,
            uncovered: IndexSet::new(set_count),
            cost: subproblem.cost_of(sites),
            covered_weight: 0.0,
            objective_weights,
            visits: 0,
            has_unit_costs: subproblem.costs.iter().all(|&cost| cost == 1.0),
            has_unit_needs: subproblem.needs.iter().all(|&need| need == 1),
        };
        (0..set_count).for_each(|set| scored.count_for_the_first_time(set));
        scored
    }

    /// Adds a set to the scores. Near a cover, few sets need their members read for that.
    fn count_for_the_first_time(&mut self, set: usize) {
        let SetData { row_weight, chosen_xor } = *self.selection.data(set);
        let (members, surplus) = (self.subproblem.sets.get(set), self.selection.surplus(set));
        if surplus < 0 {
            self.uncovered.set(set, true);
            members.iter().for_each(|&site| self.scores[site as usize] += row_weight);
            return;
        }
        self.covered_weight += self.objective_weights.get(set).unwrap_or(&0.0);
        if surplus == 0 && self.subproblem.needs[set] == 1 {
            self.scores[chosen_xor as usize] += row_weight;
        } else if surplus == 0 {
            self.visits += members.len();
            chosen_among(members, self.selection.flags())
                .for_each(|site| self.scores[site] += row_weight);
        }
    }

    #[inline]
    pub fn has(&self, site: usize) -> bool {
        self.selection.has(site)
    }

    #[inline]
    pub fn score_per_cost(&self, site: usize) -> f64 {
        if self.has_unit_costs {
            self.scores[site]
        } else {
            self.scores[site] / self.subproblem.costs[site]
        }
    }

    pub fn add(&mut self, site: usize) {
        self.add_noting(site, |_| {});
    }

    /// Adds a site, and tells `note` of each chosen site whose score may have fallen. Only an addition lowers such
    /// a score.
    pub fn add_noting(&mut self, site: usize, note: impl FnMut(usize)) {
        self.cost += self.subproblem.costs[site];
        self.flip::<true>(site, note);
    }

    pub fn remove(&mut self, site: usize) {
        self.cost -= self.subproblem.costs[site];
        self.flip::<false>(site, |_| {});
    }

    #[inline]
    fn flip<const IS_ADDED: bool>(&mut self, site: usize, mut note: impl FnMut(usize)) {
        let (subproblem, sets) = (self.subproblem, self.sets_by_site.get(site));
        // A site's gain on being added is its loss on being removed, so its own score stays as it is.
        let own_score = self.scores[site];
        let sign = if IS_ADDED { -1.0 } else { 1.0 };
        self.visits += sets.len();
        self.selection.flip(site, sets, |touched| {
            let TouchedRow { row: set, surplus_with_site, data, is_chosen } = touched;
            let xor_before = data.chosen_xor;
            data.chosen_xor ^= site as u32;
            let change = sign * data.row_weight;
            let needs_one = || self.has_unit_needs || subproblem.needs[set] == 1;
            match surplus_with_site {
                // The site decides whether the set is covered, and so whether the unchosen members gain by it.
                0 => {
                    let members = subproblem.sets.get(set);
                    self.visits += members.len();
                    for other in members.iter().map(|&other| other as usize) {
                        self.scores[other] += change;
                        self.is_dirty[other / GROUP] = true;
                    }
                    // The loop above has no test for speed, so it is undone for the chosen members. With a need
                    // of 1 there are no others.
                    if !needs_one() {
                        self.visits += members.len();
                        chosen_among(members, is_chosen)
                            .for_each(|other| self.scores[other] -= change);
                    }
                    self.covered_weight -= sign * self.objective_weights.get(set).unwrap_or(&0.0);
                    self.uncovered.set(set, !IS_ADDED);
                }
                // The site is the set's only spare one, and so decides whether the chosen members would lose it.
                1 if needs_one() => {
                    let other = if IS_ADDED { xor_before } else { data.chosen_xor } as usize;
                    self.scores[other] += change;
                    note(other);
                }
                1 => {
                    let members = subproblem.sets.get(set);
                    self.visits += members.len();
                    for other in chosen_among(members, is_chosen) {
                        self.scores[other] += change;
                        note(other);
                    }
                }
                _ => {}
            }
        });
        self.scores[site] = own_score;
        self.chosen.set(site, IS_ADDED);
        self.is_dirty[site / GROUP] = true;
    }

    pub fn row_weight(&self, set: usize) -> f64 {
        self.selection.data(set).row_weight
    }

    /// Adds 1 to the row weight of an uncovered set.
    pub fn raise_row_weight(&mut self, set: usize) {
        self.selection.data_mut(set).row_weight += 1.0;
        self.visits += self.subproblem.sets.get(set).len();
        self.subproblem.sets.of(set).for_each(|site| self.scores[site] += 1.0);
    }

    /// What adding a site would take off the chosen sites' losses. For each set that would then have a site to
    /// spare, it lists each of the set's chosen sites with the row weight. The list is written into a buffer.
    #[inline]
    pub fn taken_over_by<'b>(
        &mut self,
        added: usize,
        buffer: &'b mut Vec<(u32, f64)>,
    ) -> &'b [(u32, f64)] {
        let (own_sets, selection) = (self.sets_by_site.of(added), &self.selection);
        self.visits += own_sets.len();
        if self.has_unit_needs {
            if buffer.len() < own_sets.len() {
                buffer.resize(own_sets.len(), (0, 0.0));
            }
            // Each is written whether it counts or not, since a branch would often be mispredicted.
            let mut count = 0;
            for set in own_sets {
                let SetData { row_weight, chosen_xor } = *selection.data(set);
                buffer[count] = (chosen_xor, row_weight);
                count += usize::from(selection.surplus(set) == 0);
            }
            return &buffer[..count];
        }
        buffer.clear();
        for set in own_sets.filter(|&set| selection.surplus(set) == 0) {
            let (members, row_weight) =
                (self.subproblem.sets.get(set), selection.data(set).row_weight);
            self.visits += members.len();
            buffer.extend(
                chosen_among(members, selection.flags()).map(|site| (site as u32, row_weight)),
            );
        }
        buffer
    }

    /// Makes the chosen sites exactly these.
    pub fn set_chosen(&mut self, sites: &[u32]) {
        let mut wanted = sites.to_vec();
        wanted.sort_unstable();
        let chosen_before = self.chosen.to_vec();
        for site in chosen_before {
            if wanted.binary_search(&site).is_err() {
                self.remove(site as usize);
            }
        }
        for site in wanted {
            if !self.has(site as usize) {
                self.add(site as usize);
            }
        }
    }

    /// The chosen site with the least loss for its cost, among all of them or a sample. A tabu site is returned
    /// only if there is no other.
    pub fn weakest_site(&mut self, tabu: Option<usize>, rng: &mut impl Rng) -> Option<usize> {
        /// How many are compared. More find a better one, and leave time for fewer steps.
        const TOURNAMENT: usize = 256;
        let chosen = &self.chosen;
        // A run of the list is as good as a sample, since removals keep shuffling it.
        let start = if chosen.len() > TOURNAMENT { rng.random_range(0..chosen.len()) } else { 0 };
        let first = &chosen[start..chosen.len().min(start + TOURNAMENT)];
        let wrapped = &chosen[..(TOURNAMENT - first.len()).min(start)];
        let (mut weakest, mut least) = (None, f64::INFINITY);
        for run in [first, wrapped] {
            for site in run.iter().map(|&site| site as usize) {
                let score_per_cost = self.score_per_cost(site);
                if score_per_cost <= least && Some(site) != tabu {
                    (weakest, least) = (Some(site), score_per_cost);
                }
            }
        }
        self.visits += 2 * TOURNAMENT.min(chosen.len());
        weakest.or(chosen.first().map(|&site| site as usize))
    }

    /// Recounts all that is updated step by step, and panics at a difference. Only debug builds do.
    pub fn check(&self) {
        /// Running sums may drift by this share of all that could be in them.
        const DRIFT: f64 = 1e-7;
        if !cfg!(debug_assertions) {
            return;
        }
        let Self { subproblem, selection, .. } = self;
        selection.check(|set| subproblem.sets.get(set), &subproblem.needs);
        let mut covered_weight = 0.0;
        for (set, members) in subproblem.sets.iter().enumerate() {
            let xor = chosen_among(members, selection.flags()).fold(0, |bits, site| bits ^ site);
            assert_eq!(
                selection.data(set).chosen_xor as usize,
                xor,
                "the chosen sites of set {set}"
            );
            let is_covered = selection.surplus(set) >= 0;
            assert_eq!(self.uncovered.has(set), !is_covered, "whether set {set} is uncovered");
            covered_weight +=
                self.objective_weights.get(set).filter(|_| is_covered).unwrap_or(&0.0);
        }
        assert_eq!(self.covered_weight, covered_weight, "the covered weight, whose sums are exact");

        let is_close = |kept: f64, counted: f64, most: f64| (kept - counted).abs() <= DRIFT * most;
        for (site, &is_chosen) in selection.flags().iter().enumerate() {
            assert_eq!(self.chosen.has(site), is_chosen, "whether site {site} is chosen");
            let sets = self.sets_by_site.of(site);
            let counted = sets.clone().filter(|&set| selection.surplus(set) < i32::from(is_chosen));
            let score = counted.map(|set| self.row_weight(set)).sum();
            let most = sets.map(|set| self.row_weight(set)).sum();
            assert!(is_close(self.scores[site], score, most), "the score of site {site}");
        }
        let cost = subproblem.cost_of(&self.chosen);
        assert!(is_close(self.cost, cost, subproblem.costs.iter().sum()), "the cost");
    }
}

#[inline]
fn chosen_among(members: &[u32], is_chosen: &[bool]) -> impl Iterator<Item = usize> {
    members.iter().map(|&site| site as usize).filter(|&site| is_chosen[site])
}
