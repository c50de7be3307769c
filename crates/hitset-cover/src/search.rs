use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::SetSystem;
use crate::bound::lagrangian_bound;
use crate::exact::{MOST_SETS, branch_and_bound};
use crate::local::LocalSearch;
use crate::part::Part;
use crate::reduce::reduce;

/// The best cover found in hindsight, and a proved bound on how much better one could be.
#[derive(Clone, Debug, PartialEq)]
pub struct Hindsight {
    sites: Vec<usize>,
    cost: f64,
    lower_bound: f64,
    is_optimal: bool,
}

impl Hindsight {
    /// The sites of the cover, in ascending order.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// The cover's cost.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// No cover costs less. Unless all costs are whole numbers, it is lowered by more than rounding
    /// could have raised it, so it stays a hair under the cost even of an optimal cover.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the cover is proved to be the cheapest.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }
}

/// The search for the hindsight optimum.
///
/// It shrinks the system by reductions and splits it into independent parts. Each part gets a
/// Lagrangian bound and a weighting local search, and a small one an exact search too. Memory is in
/// proportion to the sets' total size. The search ends when every part is solved or time is up; in
/// the second case the result depends on the machine's speed.
#[derive(Clone, Debug)]
pub struct Search {
    time_limit: Duration,
    seed: u64,
}

impl Default for Search {
    fn default() -> Self {
        Self { time_limit: Duration::from_secs(5), seed: 0 }
    }
}

struct Progress {
    part: Part,
    local: LocalSearch,
    best: Vec<usize>,
    bound: f64,
    is_solved: bool,
}

impl Progress {
    fn improve(&mut self, steps: usize, rng: &mut ChaCha8Rng) {
        self.local.run(&self.part, &mut self.best, steps, rng);
        self.is_solved |= self.bound >= self.part.cost_of(&self.best);
    }

    fn prove_bound(&mut self, deadline: Instant) {
        let Part { costs, .. } = &self.part;
        let bound = lagrangian_bound(&self.part, self.part.cost_of(&self.best), deadline);
        self.bound = if costs.iter().all(|&cost| cost == costs[0]) {
            self.part
                .cost_of(&self.best[..((bound / costs[0]).ceil() as usize).min(self.best.len())])
        } else if costs.iter().all(|cost| cost.fract() == 0.0) {
            bound.ceil()
        } else {
            bound
        };
    }
}

impl Search {
    /// A search of at most five seconds, with the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the time limit. A first cover and bound are always found, which takes a few passes over
    /// the system however short the limit is.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        // A century keeps the deadline within what `Instant` can hold.
        Self { time_limit: time_limit.min(Duration::from_secs(3_155_760_000)), ..self }
    }

    /// Sets the seed of the local search.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Searches.
    pub fn run(&self, system: &SetSystem) -> Hindsight {
        self.run_with_progress(system, |_| {})
    }

    /// Searches, and shows `report` the result so far about ten times a second.
    pub fn run_with_progress(
        &self,
        system: &SetSystem,
        mut report: impl FnMut(&Hindsight),
    ) -> Hindsight {
        let start = Instant::now();
        let by = |share: f64| start + self.time_limit.mul_f64(share);
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        let all_sets: Vec<_> = (0..system.sets.len()).collect();
        let describe = |site| (site, system.costs[site]);
        let whole = Part::from_sets(
            &system.sets,
            &all_sets,
            |_| true,
            describe,
            &mut vec![u32::MAX; system.costs.len()],
        );
        let (rest, taken) = reduce(whole, by(0.3));
        let begin = |part: Part| {
            let best = part.greedy_cover();
            Progress {
                local: LocalSearch::new(&part, &best),
                part,
                best,
                bound: 0.0,
                is_solved: false,
            }
        };
        let mut parts: Vec<_> = rest.components().into_iter().map(begin).collect();
        parts.sort_by_key(|progress| progress.part.sets.total());
        let mut last_report = start;
        let mut tick = |parts: &[Progress]| {
            if last_report.elapsed() >= Duration::from_millis(100) {
                report(&gather(system, &taken, parts));
                last_report = Instant::now();
            }
        };

        // Small parts go first, and leave the time that they do not need to the large ones.
        let mut size_left = rest.sets.total();
        for index in 0..parts.len() {
            let (progress, now) = (&mut parts[index], Instant::now());
            let size = progress.part.sets.total();
            let deadline = now
                + by(0.5).saturating_duration_since(now).mul_f64(size as f64 / size_left as f64);
            progress.improve(if now < by(0.5) { 256 } else { 0 }, &mut rng);
            progress.prove_bound(deadline);
            size_left -= size;
            tick(&parts);
        }
        // Each round gives the exact search twice the time, but never most of it.
        let mut exact_time = Duration::from_micros(500);
        for round in 0_u64.. {
            if parts.iter().all(|progress| progress.is_solved) || Instant::now() >= by(1.0) {
                break;
            }
            let tries_exact = round.is_power_of_two();
            for index in 0..parts.len() {
                let progress = &mut parts[index];
                let mut steps = 16 * progress.best.len();
                while steps > 0 && !progress.is_solved && Instant::now() < by(1.0) {
                    progress.improve(steps.min(1024), &mut rng);
                    steps -= steps.min(1024);
                }
                if tries_exact && !progress.is_solved && progress.part.sets.len() <= MOST_SETS {
                    let deadline =
                        by(1.0).min(Instant::now() + exact_time.min(self.time_limit / 8));
                    progress.is_solved =
                        branch_and_bound(&progress.part, &mut progress.best, deadline);
                }
                tick(&parts);
            }
            exact_time = if tries_exact { exact_time.saturating_mul(2) } else { exact_time };
        }
        gather(system, &taken, &parts)
    }
}

fn gather(system: &SetSystem, taken: &[usize], parts: &[Progress]) -> Hindsight {
    let cost_of = |sites: &[usize]| sites.iter().fold(0.0, |sum, &site| sum + system.costs[site]);
    let mut sites = taken.to_vec();
    let mut lower_bound = cost_of(taken);
    for Progress { part, best, bound, is_solved, .. } in parts {
        sites.extend(best.iter().map(|&site| part.origins[site]));
        lower_bound += if *is_solved { part.cost_of(best) } else { *bound };
    }
    sites.sort_unstable();
    let cost = cost_of(&sites);
    if cost >= 1e15 || system.costs.iter().any(|cost| cost.fract() != 0.0) {
        lower_bound *= 1.0 - (sites.len() + 2) as f64 * f64::EPSILON;
    }
    Hindsight {
        sites,
        cost,
        lower_bound,
        is_optimal: parts.iter().all(|progress| progress.is_solved),
    }
}
