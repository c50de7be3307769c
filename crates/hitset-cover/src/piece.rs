//! One independent piece of a search: its best cover and bound so far, and the steps that improve them.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::bound::{Bound, Grain};
use crate::deadline::Deadline;
use crate::exact::prove;
use crate::greedy::greedy_cover;
use crate::local;
use crate::part::{Part, retain_at};
use crate::reduce::implied_sets;
use crate::regions::{Region, core};
use crate::relaxation::Relaxation;

/// The range of the core's size, in covers. A narrow core is searched quickly, and a broad one may
/// hold what the narrow one lacks, so each round draws its own.
const CORE_BREADTHS: [f64; 2] = [5.0, 16.0];
/// The same for a piece that is cut into many regions. Its prices are rougher, and it gets fewer rounds.
const BROAD_CORE_BREADTHS: [f64; 2] = [9.0, 23.0];
/// The share of a set's stake that the next search starts with. It spares each search learning afresh
/// which sets are hard, and still lets old lessons fade.
const STAKE_KEPT: f64 = 0.55;

/// A piece's lower bound, and what raises it.
pub(crate) struct Prover {
    relaxation: Relaxation,
    pub bound: Bound,
    grain: Grain,
    /// The last advance gained next to nothing.
    pub has_stalled: bool,
}

impl Prover {
    pub fn new(part: &Part) -> Self {
        let relaxation = Relaxation::new(part, 1.0);
        let bound = Bound::polished(part, &relaxation.prices, true);
        Self { relaxation, bound, grain: Grain::of(part), has_stalled: false }
    }

    pub fn value(&self) -> f64 {
        self.grain.round_up(self.bound.value)
    }

    pub fn advance(&mut self, part: &Part, visits: usize, deadline: Deadline) {
        /// Prices wander for this many passes before a lack of progress means anything.
        const SETTLING_PASSES: usize = 300;
        const LEAST_PROGRESS: f64 = 1e-4;
        self.relaxation.advance(part, None, visits, deadline);
        let bound = Bound::polished(part, &self.relaxation.prices, false);
        self.has_stalled = self.relaxation.passes >= SETTLING_PASSES
            && bound.value <= self.bound.value * (1.0 + LEAST_PROGRESS);
        if bound.value > self.bound.value {
            self.bound = bound;
        }
    }
}

pub(crate) struct Piece {
    pub part: Part,
    pub cover: Vec<u32>,
    pub prover: Prover,
    pub is_proved_by_search: bool,
    /// The rounds since the cover last got cheaper.
    pub idle_rounds: u32,
    /// By set: how much the searches so far have come to mind missing it.
    stakes: Vec<f64>,
    rng: ChaCha8Rng,
}

/// A region to improve, with what it takes to do so on any thread.
pub(crate) struct Attempt {
    region: Region,
    /// By set of the region.
    stakes: Vec<f64>,
    pub visits: usize,
    seed: u64,
}

/// What attempts came to, in the numbers of their piece.
#[derive(Clone, Default)]
pub(crate) struct Outcome {
    pub cover: Vec<u32>,
    pub stakes: Vec<(u32, f64)>,
}

impl Piece {
    pub fn new(part: Part, seed: u64) -> Self {
        let (cover, prover) = (greedy_cover(&part), Prover::new(&part));
        Self {
            stakes: vec![0.0; part.sets.len()],
            part,
            cover,
            prover,
            is_proved_by_search: false,
            idle_rounds: 0,
            rng: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    pub fn cost(&self) -> f64 {
        self.part.cost_of(&self.cover)
    }

    pub fn lower_bound(&self) -> f64 {
        /// The bound and the cost are sums in different orders.
        const ROUNDING: f64 = 1e-9;
        debug_assert!(
            self.prover.value() <= self.cost() * (1.0 + ROUNDING),
            "a cover beats its bound"
        );
        if self.is_proved_by_search { self.cost() } else { self.prover.value().min(self.cost()) }
    }

    pub fn is_solved(&self) -> bool {
        self.lower_bound() >= self.cost()
    }

    /// Tries to prove the cover optimal, and may find a better one on the way.
    pub fn try_exactly(&mut self, visits: usize, deadline: Deadline) {
        if !self.is_solved() {
            self.is_proved_by_search =
                prove(&self.part, &self.prover.bound, &mut self.cover, visits, deadline);
            debug_assert!(self.part.is_covered_by(&self.cover), "the exact search gave no cover");
        }
    }

    /// Regions that together make up the piece, and share some visits by their sizes.
    pub fn attempts(&mut self, region_size: usize, core_scale: f64, visits: usize) -> Vec<Attempt> {
        let [narrowest, broadest] =
            if self.cover.len() > 2 * region_size { BROAD_CORE_BREADTHS } else { CORE_BREADTHS };
        // A search that has long found nothing may lack a site that the prices dislike.
        const IDLE_ROUNDS_TO_DOUBLE: f64 = 4.0;
        let broadest = broadest * (1.0 + f64::from(self.idle_rounds) / IDLE_ROUNDS_TO_DOUBLE);
        // Evenly on a scale of logarithms.
        let breadth = core_scale * narrowest * libm::pow(broadest / narrowest, self.rng.random());
        let core = core(&self.part, &self.cover, &self.prover.bound.slacks, breadth, &mut self.rng);

        let regions = core.divided(region_size, &mut self.rng);
        let attempt = |region: Region| {
            let share = region.cover.len() as f64 / self.cover.len() as f64;
            let stake = |&set: &u32| 1.0 + STAKE_KEPT * self.stakes[set as usize];
            Attempt {
                stakes: region.sets.iter().map(stake).collect(),
                region,
                visits: (share * visits as f64) as usize,
                seed: self.rng.random(),
            }
        };
        regions.into_iter().map(attempt).collect()
    }

    /// Takes a cover, unless it costs more, and the stakes either way.
    pub fn offer(&mut self, Outcome { cover, stakes }: Outcome) {
        debug_assert!(
            self.part.is_covered_by(&cover),
            "the regions' covers do not cover their piece"
        );
        stakes.into_iter().for_each(|(set, stake)| self.stakes[set as usize] = stake);
        let (cost, cost_before) = (self.part.cost_of(&cover), self.cost());
        self.idle_rounds = if cost < cost_before { 0 } else { self.idle_rounds + 1 };
        if cost <= cost_before {
            self.cover = cover;
        }
    }
}

impl Attempt {
    pub fn run(self, deadline: Deadline) -> Outcome {
        let (Region { mut part, mut cover, mut sets }, mut stakes) = (self.region, self.stakes);
        if !deadline.has_passed() {
            let is_implied = implied_sets(&part.sets, &part.needs, part.site_count(), deadline, 1);
            part.retain_sets(|set| !is_implied[set]);
            retain_at(&mut sets, |set| !is_implied[set]);
            retain_at(&mut stakes, |set| !is_implied[set]);
            let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
            cover = local::improve(&part, cover, &mut stakes, self.visits, deadline, &mut rng);
        }
        let cover = cover.into_iter().map(|site| part.origins[site as usize]).collect();
        Outcome { cover, stakes: sets.into_iter().zip(stakes).collect() }
    }
}
