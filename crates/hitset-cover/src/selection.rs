//! Some chosen sites, and what adding or removing each site would gain or lose.

use hitset_model::Pairs;
use rand::{Rng, RngExt};

use crate::part::Part;

/// A subset of 0..n with constant-time insertion, removal and random access.
#[derive(Clone)]
pub(crate) struct Subset {
    pub items: Vec<u32>,
    positions: Vec<u32>,
}

impl Subset {
    fn new(count: usize) -> Self {
        Self { items: Vec::new(), positions: vec![0; count] }
    }

    fn contains(&self, item: usize) -> bool {
        self.items.get(self.positions[item] as usize) == Some(&(item as u32))
    }

    fn insert(&mut self, item: usize) {
        self.positions[item] = self.items.len() as u32;
        self.items.push(item as u32);
    }

    fn remove(&mut self, item: usize) {
        let position = self.positions[item];
        self.items.swap_remove(position as usize);
        if let Some(&moved) = self.items.get(position as usize) {
            self.positions[moved as usize] = position;
        }
    }
}

#[derive(Clone, Copy)]
struct SetState {
    /// What each site that the set lacks counts in the scores.
    row_weight: f64,
    /// Its chosen sites less its need.
    surplus: i32,
    /// The XOR of its chosen sites: the one such site, when there is one.
    hitter: u32,
}

/// Changes are flagged for each run of `GROUP` sites.
#[derive(Clone)]
pub(crate) struct Selection<'a, const GROUP: usize> {
    pub part: &'a Part,
    pub hits: &'a Pairs,
    /// By site: the row weights of the sets that choosing it would help, or that dropping it would harm.
    pub scores: Vec<f64>,
    pub is_chosen: Vec<bool>,
    /// By group: set when one of its sites' sets is served or ceases to be. The user clears it.
    pub is_stirred: Vec<bool>,
    pub chosen: Subset,
    pub unserved: Subset,
    pub cost: f64,
    /// The prizes of the served sets.
    pub won: f64,
    /// By set, or none at all.
    prizes: &'a [f64],
    /// A count of the members read, which measures work.
    pub visits: usize,
    sets: Vec<SetState>,
    /// Spares a division in the innermost loop.
    has_unit_costs: bool,
    /// Spares a look at each set's need.
    has_unit_needs: bool,
}

impl<'a, const GROUP: usize> Selection<'a, GROUP> {
    /// The selection of some distinct sites. `row_weight` gives each set's first one.
    pub fn of(
        sites: &[u32],
        part: &'a Part,
        hits: &'a Pairs,
        row_weight: impl Fn(usize) -> f64,
        prizes: &'a [f64],
    ) -> Self {
        let (site_count, set_count) = (part.site_count(), part.sets.len());
        let state = |set| SetState {
            row_weight: row_weight(set),
            surplus: -(part.needs[set] as i32),
            hitter: 0,
        };
        let mut selection = Self {
            part,
            hits,
            scores: vec![0.0; site_count],
            is_chosen: vec![false; site_count],
            is_stirred: vec![true; site_count.div_ceil(GROUP)],
            chosen: Subset::new(site_count),
            unserved: Subset::new(set_count),
            cost: part.cost_of(sites),
            won: 0.0,
            prizes,
            visits: 0,
            has_unit_costs: part.costs.iter().all(|&cost| cost == 1.0),
            has_unit_needs: part.needs.iter().all(|&need| need == 1),
            sets: (0..set_count).map(state).collect(),
        };
        for site in sites.iter().map(|&site| site as usize) {
            selection.chosen.insert(site);
            selection.is_chosen[site] = true;
            for set in hits.of(site) {
                selection.sets[set].surplus += 1;
                selection.sets[set].hitter ^= site as u32;
            }
        }
        (0..set_count).for_each(|set| selection.enter_in_books(set));
        selection
    }

    /// Counts a set for the first time. Near a cover, few sets need their members read.
    fn enter_in_books(&mut self, set: usize) {
        let SetState { row_weight, surplus, hitter } = self.sets[set];
        if surplus < 0 {
            self.unserved.insert(set);
            self.part.sets.of(set).for_each(|site| self.scores[site] += row_weight);
            return;
        }
        self.won += self.prizes.get(set).unwrap_or(&0.0);
        match surplus {
            0 if self.needs_one(set) => self.scores[hitter as usize] += row_weight,
            0 => self.shift_chosen(set, row_weight, &mut |_| {}),
            _ => {}
        }
    }

    #[inline]
    fn needs_one(&self, set: usize) -> bool {
        self.has_unit_needs || self.part.needs[set] == 1
    }

    /// Score for cost.
    #[inline]
    pub fn worth(&self, site: usize) -> f64 {
        if self.has_unit_costs {
            self.scores[site]
        } else {
            self.scores[site] / self.part.costs[site]
        }
    }

    pub fn add(&mut self, site: usize) {
        self.add_noting(site, |_| {});
    }

    /// Adds a site, and tells `note` of each other chosen site whose score may have fallen. Only an addition
    /// lowers such a score.
    pub fn add_noting(&mut self, site: usize, note: impl FnMut(usize)) {
        self.chosen.insert(site);
        self.cost += self.part.costs[site];
        self.flip::<true>(site, note);
    }

    pub fn remove(&mut self, site: usize) {
        self.chosen.remove(site);
        self.cost -= self.part.costs[site];
        self.flip::<false>(site, |_| {});
    }

    #[inline]
    fn flip<const IS_ADDED: bool>(&mut self, site: usize, mut note: impl FnMut(usize)) {
        // What the site gains on being added is what it loses on being removed.
        let (own_score, sign) = (self.scores[site], if IS_ADDED { -1.0 } else { 1.0 });
        self.is_chosen[site] = false;
        self.visits += self.hits.get(site).len();
        for set in self.hits.of(site) {
            let state = &mut self.sets[set];
            let hitter_before = state.hitter;
            state.hitter ^= site as u32;
            state.surplus += if IS_ADDED { 1 } else { -1 };
            let other_hitter = if IS_ADDED { hitter_before } else { state.hitter };
            let (surplus_with_site, change) =
                (state.surplus + i32::from(!IS_ADDED), sign * state.row_weight);
            match surplus_with_site {
                // The site makes the difference, so only without it would the others help.
                0 => {
                    self.shift_unchosen(set, change);
                    self.won -= sign * self.prizes.get(set).unwrap_or(&0.0);
                    if IS_ADDED { self.unserved.remove(set) } else { self.unserved.insert(set) }
                }
                // The site is the one to spare, so only without it are the others needed.
                1 if self.needs_one(set) => {
                    self.scores[other_hitter as usize] += change;
                    note(other_hitter as usize);
                }
                1 => self.shift_chosen(set, change, &mut note),
                _ => {}
            }
        }
        (self.scores[site], self.is_chosen[site]) = (own_score, IS_ADDED);
        self.is_stirred[site / GROUP] = true;
    }

    #[inline]
    fn shift_unchosen(&mut self, set: usize, change: f64) {
        self.visits += self.part.sets.get(set).len();
        for site in self.part.sets.of(set) {
            self.scores[site] += change;
            self.is_stirred[site / GROUP] = true;
        }
        // With a need of 1 no other member is chosen, which spares the loop above a test.
        if !self.needs_one(set) {
            self.shift_chosen(set, -change, &mut |_| {});
        }
    }

    fn shift_chosen(&mut self, set: usize, change: f64, note: &mut impl FnMut(usize)) {
        self.visits += self.part.sets.get(set).len();
        for site in self.part.sets.of(set).filter(|&site| self.is_chosen[site]) {
            self.scores[site] += change;
            note(site);
        }
    }

    /// What each site that a set lacks counts in the scores.
    pub fn row_weight(&self, set: usize) -> f64 {
        self.sets[set].row_weight
    }

    /// Adds 1 to the row weight of an unserved set.
    pub fn raise_row_weight(&mut self, set: usize) {
        self.sets[set].row_weight += 1.0;
        self.visits += self.part.sets.get(set).len();
        self.part.sets.of(set).for_each(|site| self.scores[site] += 1.0);
    }

    /// What adding a site would take off the chosen sites' scores: for each set that would then have a site to
    /// spare, each of its chosen sites with its row weight. They are written into some room, which grows as needed.
    #[inline]
    pub fn taken_over_by<'r>(
        &mut self,
        added: usize,
        room: &'r mut Vec<(u32, f64)>,
    ) -> &'r [(u32, f64)] {
        let own_sets = self.hits.of(added);
        self.visits += own_sets.len();
        if self.has_unit_needs {
            if room.len() < own_sets.len() {
                room.resize(own_sets.len(), (0, 0.0));
            }
            // Each is written whether it counts or not, since a branch would often be mispredicted.
            let mut count = 0;
            for SetState { row_weight, surplus, hitter } in own_sets.map(|set| self.sets[set]) {
                room[count] = (hitter, row_weight);
                count += usize::from(surplus == 0);
            }
            return &room[..count];
        }
        room.clear();
        for set in own_sets.filter(|&set| self.sets[set].surplus == 0) {
            self.visits += self.part.sets.get(set).len();
            let chosen = self.part.sets.of(set).filter(|&site| self.is_chosen[site]);
            room.extend(chosen.map(|site| (site as u32, self.sets[set].row_weight)));
        }
        room
    }

    /// Makes the chosen sites exactly these.
    pub fn set_chosen(&mut self, sites: &[u32]) {
        let mut wanted = sites.to_vec();
        wanted.sort_unstable();
        for site in self.chosen.items.clone() {
            if wanted.binary_search(&site).is_err() {
                self.remove(site as usize);
            }
        }
        for site in wanted {
            if !self.is_chosen[site as usize] {
                self.add(site as usize);
            }
        }
    }

    /// The chosen site that is worth least, of all or of an even sample.
    /// A spared site is given only if there is no other.
    pub fn least_worth(&mut self, spared: Option<usize>, rng: &mut impl Rng) -> Option<usize> {
        /// How many are compared. More find a better one, and leave fewer steps.
        const TOURNAMENT: usize = 256;
        let chosen = &self.chosen.items;
        // A run of the list is as good as a sample, since removals keep shuffling it.
        let start = if chosen.len() > TOURNAMENT { rng.random_range(0..chosen.len()) } else { 0 };
        let first = &chosen[start..chosen.len().min(start + TOURNAMENT)];
        let wrapped = &chosen[..(TOURNAMENT - first.len()).min(start)];
        let (mut best, mut least) = (None, f64::INFINITY);
        for run in [first, wrapped] {
            for site in run.iter().map(|&site| site as usize) {
                let worth = self.worth(site);
                if worth <= least && Some(site) != spared {
                    (best, least) = (Some(site), worth);
                }
            }
        }
        self.visits += 2 * TOURNAMENT.min(chosen.len());
        best.or(chosen.first().map(|&site| site as usize))
    }

    /// Recounts all that is kept up step by step, and panics at a difference. Only debug builds do.
    pub fn check_books(&self) {
        /// Running sums may drift by this share of all that could be in them.
        const DRIFT: f64 = 1e-7;
        if !cfg!(debug_assertions) {
            return;
        }
        let is_close = |kept: f64, counted: f64, most: f64| (kept - counted).abs() <= DRIFT * most;
        let mut won = 0.0;
        for (set, state) in self.sets.iter().enumerate() {
            let chosen = self.part.sets.of(set).filter(|&site| self.is_chosen[site]);
            let surplus = chosen.clone().count() as i32 - self.part.needs[set] as i32;
            assert_eq!(state.surplus, surplus, "the surplus of set {set}");
            assert_eq!(state.hitter, chosen.fold(0, |bits, site| bits ^ site as u32), "set {set}");
            assert_eq!(self.unserved.contains(set), surplus < 0, "whether set {set} is unserved");
            won += self.prizes.get(set).filter(|_| surplus >= 0).unwrap_or(&0.0);
        }
        for (site, &is_chosen) in self.is_chosen.iter().enumerate() {
            assert_eq!(self.chosen.contains(site), is_chosen, "whether site {site} is chosen");
            let states = self.hits.of(site).map(|set| self.sets[set]);
            let counted = states.clone().filter(|state| state.surplus < i32::from(is_chosen));
            let score = counted.map(|state| state.row_weight).sum();
            let most = states.map(|state| state.row_weight).sum();
            assert!(is_close(self.scores[site], score, most), "the score of site {site}");
        }
        let cost = self.part.cost_of(&self.chosen.items);
        assert!(is_close(self.cost, cost, self.part.costs.iter().sum()), "the cost");
        assert_eq!(self.won, won, "the weight won, whose sums are exact");
    }
}
