//! The technique that searches a component in a core of its sites, or in regions side by side.

use hitset_model::in_parallel;
use hitset_model::solving::Deadline;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::regions::{Region, core};
use super::weighting::{Position, Style, Weighting};
use crate::reduce::dominated_sets;
use crate::subproblem::retain_at;
use crate::technique::{Allowance, ComponentState, Finding, Technique};

/// The range of the core's size, in covers. A narrow core is searched quickly, and a broad one may
/// hold what the narrow one lacks, so each round draws its own.
const CORE_BREADTHS: [f64; 2] = [5.0, 16.0];
/// A search that has long found nothing may lack a site whose reduced cost is high. After this many rounds without
/// gain, the broadest core is twice as broad.
const STALLED_ROUNDS_TO_DOUBLE: f64 = 4.0;

/// What a search leaves out.
#[derive(Clone, Copy)]
pub(super) enum Restriction {
    /// The sites outside a core, whose size is scaled by this.
    Core(f64),
    /// The moves across the borders of regions, which have about so many of the cover's sites each.
    Regions(usize),
}

pub(super) struct RestrictedSearch {
    restriction: Restriction,
    style: Style,
    /// By set: what its row weight has grown to.
    row_weights: Vec<f64>,
    rounds_without_gain: u32,
    rng: ChaCha8Rng,
}

impl RestrictedSearch {
    pub fn new(restriction: Restriction, style: Style, seed: u64) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Self { restriction, style, row_weights: Vec::new(), rounds_without_gain: 0, rng }
    }

    fn regions(&mut self, state: &ComponentState) -> Vec<Region> {
        match self.restriction {
            Restriction::Core(scale) => {
                let [narrowest, broadest] = CORE_BREADTHS;
                let broadest = broadest
                    * (1.0 + f64::from(self.rounds_without_gain) / STALLED_ROUNDS_TO_DOUBLE);
                // Evenly on a scale of logarithms.
                let breadth =
                    scale * narrowest * libm::pow(broadest / narrowest, self.rng.random());
                vec![core(state, breadth, &mut self.rng)]
            }
            Restriction::Regions(size) => super::regions::divided(state, size, &mut self.rng),
        }
    }

    /// The region's best cover, and its sets with their row weights, in the numbers of the component.
    fn search(
        &self,
        region: Region,
        visits: usize,
        seed: u64,
        deadline: Deadline,
    ) -> (Vec<u32>, Vec<(u32, f64)>) {
        let Region { mut subproblem, cover, mut sets } = region;
        if matches!(self.restriction, Restriction::Core(_)) {
            let is_dominated = dominated_sets(
                &subproblem.sets,
                &subproblem.needs,
                subproblem.site_count(),
                deadline,
                1,
            );
            subproblem.retain_sets(|set| !is_dominated[set]);
            retain_at(&mut sets, |set| !is_dominated[set]);
        }
        let row_weight = |&set: &u32| self.row_weights[set as usize];
        let (sets_by_site, start) =
            (subproblem.sets_by_site(), Position::at(cover, sets.iter().map(row_weight).collect()));
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let end = Weighting::new(&subproblem, &sets_by_site, &start, self.style)
            .run(visits, deadline, &mut rng);
        let cover = end.cover.into_iter().map(|site| subproblem.origins[site as usize]).collect();
        (cover, sets.into_iter().zip(end.row_weights).collect())
    }
}

impl Technique for RestrictedSearch {
    fn advance(&mut self, state: &ComponentState, allowance: Allowance) -> Finding {
        let Allowance { visits, threads, deadline } = allowance;
        self.row_weights = self.style.row_weights(&state.subproblem, &self.row_weights);
        let regions = self.regions(state);
        let tasks: Vec<_> = regions.into_iter().map(|region| (region, self.rng.random())).collect();
        let results = in_parallel(tasks, threads, |(region, seed)| {
            let share = region.cover.len() as f64 / state.cover.len() as f64;
            self.search(region, (share * visits as f64) as usize, seed, deadline)
        });
        let mut cover = Vec::new();
        for (sites, row_weights) in results {
            cover.extend(sites);
            row_weights.into_iter().for_each(|(set, own)| self.row_weights[set as usize] = own);
        }
        let has_gained = state.subproblem.cost_of(&cover) < state.cost();
        self.rounds_without_gain = if has_gained { 0 } else { self.rounds_without_gain + 1 };
        Finding::Cover(cover)
    }
}
