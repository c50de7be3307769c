//! The technique that searches a piece among the sites that its prices favour, and in regions side by side.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::regions::{Region, core};
use super::weighting::{Position, Style, Weighting};
use crate::deadline::Deadline;
use crate::in_parallel;
use crate::part::retain_at;
use crate::reduce::implied_sets;
use crate::technique::{Allowance, Finding, Known, Technique};

/// The range of the core's size, in covers. A narrow core is searched quickly, and a broad one may
/// hold what the narrow one lacks, so each round draws its own.
const CORE_BREADTHS: [f64; 2] = [5.0, 16.0];
/// A search that has long found nothing may lack a site that the prices dislike. After this many rounds without
/// gain, the broadest core is twice as broad.
const IDLE_ROUNDS_TO_DOUBLE: f64 = 4.0;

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
    idle_rounds: u32,
    rng: ChaCha8Rng,
}

impl RestrictedSearch {
    pub fn new(restriction: Restriction, style: Style, seed: u64) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Self { restriction, style, row_weights: Vec::new(), idle_rounds: 0, rng }
    }

    fn regions(&mut self, known: &Known) -> Vec<Region> {
        match self.restriction {
            Restriction::Core(scale) => {
                let [narrowest, broadest] = CORE_BREADTHS;
                let broadest =
                    broadest * (1.0 + f64::from(self.idle_rounds) / IDLE_ROUNDS_TO_DOUBLE);
                // Evenly on a scale of logarithms.
                let breadth =
                    scale * narrowest * libm::pow(broadest / narrowest, self.rng.random());
                vec![core(known, breadth, &mut self.rng)]
            }
            Restriction::Regions(size) => super::regions::divided(known, size, &mut self.rng),
        }
    }

    /// The region's best cover, and its sets with their row weights, in the numbers of the piece.
    fn search(
        &self,
        region: Region,
        visits: usize,
        seed: u64,
        deadline: Deadline,
    ) -> (Vec<u32>, Vec<(u32, f64)>) {
        let Region { mut part, cover, mut sets } = region;
        if matches!(self.restriction, Restriction::Core(_)) {
            let is_implied = implied_sets(&part.sets, &part.needs, part.site_count(), deadline, 1);
            part.retain_sets(|set| !is_implied[set]);
            retain_at(&mut sets, |set| !is_implied[set]);
        }
        let row_weight = |&set: &u32| self.row_weights[set as usize];
        let (hits, start) =
            (part.hits(), Position::at(cover, sets.iter().map(row_weight).collect()));
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let end = Weighting::new(&part, &hits, &start, self.style).run(visits, deadline, &mut rng);
        let cover = end.cover.into_iter().map(|site| part.origins[site as usize]).collect();
        (cover, sets.into_iter().zip(end.row_weights).collect())
    }
}

impl Technique for RestrictedSearch {
    fn advance(&mut self, known: &Known, allowance: Allowance) -> Finding {
        let Allowance { visits, threads, deadline } = allowance;
        self.row_weights = self.style.row_weights(&known.part, &self.row_weights);
        let regions = self.regions(known);
        let tasks: Vec<_> = regions.into_iter().map(|region| (region, self.rng.random())).collect();
        let results = in_parallel(tasks, threads, |(region, seed)| {
            let share = region.cover.len() as f64 / known.cover.len() as f64;
            self.search(region, (share * visits as f64) as usize, seed, deadline)
        });
        let mut cover = Vec::new();
        for (sites, row_weights) in results {
            cover.extend(sites);
            row_weights.into_iter().for_each(|(set, own)| self.row_weights[set as usize] = own);
        }
        let has_gained = known.part.cost_of(&cover) < known.cost();
        self.idle_rounds = if has_gained { 0 } else { self.idle_rounds + 1 };
        Finding::Cover(cover)
    }
}
