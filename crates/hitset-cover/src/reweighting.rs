//! Online hitting set for any sets, by multiplicative weights and randomized rounding.
//!
//! It keeps a fractional cover x, which starts at 0. For a set S that no open site hits, each member grows as
//!
//! ```text
//! x_j ← (x_j + 1/|S|)·exp(t / cost_j) − 1/|S|,      with the least t ≥ 0 at which Σ_{j in S} x_j ≥ 1
//! ```
//!
//! and site j is then open with the probability 1 − exp(−level·x_j). If that opens no member, the cheapest one opens
//! and the level rises by 1.

use std::marker::PhantomData;

use hitset_model::solving::Margin;
use hitset_online::{Algorithm, Error, FiniteSet, Guarantee, SiteId, SiteSet, Turn};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::system::{checked_costs, checked_set};

/// The fractional cover and its rounding.
#[derive(Debug)]
struct Weights {
    fractions: Vec<f64>,
    /// A site has stayed closed through all its coins with probability e^−exposure.
    exposures: Vec<f64>,
    /// Sites are exposed up to this times their fraction. It stands in for ln m.
    level: f64,
    /// By site: for how long its fraction has grown, over its cost.
    growth_times: Vec<f64>,
    longest_growth: f64,
    /// For how long fractions have grown, in all.
    time: f64,
    /// The cost of the sites that were opened.
    spent: f64,
    /// No running sum above has more terms than this.
    term_count: usize,
    rng: ChaCha8Rng,
}

impl Weights {
    fn new(sites: usize, seed: u64) -> Self {
        Self {
            fractions: vec![0.0; sites],
            exposures: vec![0.0; sites],
            level: 1.0,
            growth_times: vec![0.0; sites],
            longest_growth: 0.0,
            time: 0.0,
            spent: 0.0,
            term_count: 0,
            rng: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    /// The sites to open for an unhit set, given with their costs.
    fn serve(&mut self, members: &[(usize, f64)]) -> Vec<usize> {
        let Some(&(cheapest, least_cost)) = members.iter().min_by(|a, b| a.1.total_cmp(&b.1))
        else {
            return Vec::new();
        };
        if least_cost == 0.0 {
            return vec![cheapest];
        }
        self.term_count += members.len();
        self.raise(members, least_cost);
        let mut opened = Vec::new();
        for &(site, cost) in members {
            let exposure = self.level * self.fractions[site];
            let extra = exposure - std::mem::replace(&mut self.exposures[site], exposure);
            // Only the new exposure gets a coin, so all of a site's coins together fail with
            // e^−exposure.
            if self.rng.random::<f64>() < -libm::expm1(-extra) {
                opened.push(site);
                self.spent += cost;
            }
        }
        if opened.is_empty() {
            // The exposures sum to at least the level, so this happens with a chance of at most
            // e^−level.
            self.level += 1.0;
            opened.push(cheapest);
            self.spent += least_cost;
        }
        opened
    }

    /// How many times the optimum the opened sites cost at most, whatever the coins did.
    ///
    /// Whenever fractions grew, a site of the optimum was among them, and no site's has grown for longer
    /// than its cost times `longest_growth`. So the optimum is at least the time over `longest_growth`.
    fn ratio(&self) -> f64 {
        if self.spent == 0.0 {
            return 1.0;
        }
        // The relative errors of the three sums add up.
        let ratio = self.spent / (self.time / self.longest_growth);
        Margin::of_sum(3 * self.term_count, ratio).raise(ratio)
    }

    /// Multiplies each member's fraction plus 1/|set| by e^(t/cost), for the t that makes the
    /// fractions sum to 1.
    fn raise(&mut self, members: &[(usize, f64)], least_cost: f64) {
        /// The fractions are to sum to 1, and the seeds beside them do too.
        const TARGET: f64 = 2.0;
        const CLOSE_ENOUGH: f64 = 1e-9;
        const MOST_STEPS: usize = 100;
        let seed = 1.0 / members.len() as f64;
        let total: f64 = members.iter().map(|&(site, _)| self.fractions[site]).sum();
        if total >= 1.0 {
            return;
        }
        // The sum is convex in t and too large at this start, so Newton's method descends to the root.
        let mut t = libm::log(1.0 + members.len() as f64);
        for _ in 0..MOST_STEPS {
            let (mut sum, mut slope) = (0.0, 0.0);
            for &(site, cost) in members {
                let grown = (self.fractions[site] + seed) * libm::exp(t * least_cost / cost);
                (sum, slope) = (sum + grown, slope + grown * least_cost / cost);
            }
            if sum - TARGET < CLOSE_ENOUGH {
                break;
            }
            // A step on the logarithm, which is convex too, is exact when all costs are equal.
            t -= libm::log(sum / TARGET) * sum / slope;
        }
        let time = t.max(0.0) * least_cost;
        self.time += time;
        for &(site, cost) in members {
            self.fractions[site] += (self.fractions[site] + seed) * libm::expm1(time / cost);
            self.growth_times[site] += time / cost;
            self.longest_growth = self.longest_growth.max(self.growth_times[site]);
        }
    }
}

/// The method of [`Reweighting`] on a plain set system, whose sites are numbers from 0.
///
/// ```
/// let mut online = hitset_cover::Reweighter::new(vec![1.0, 5.0, 2.0], 0)?;
/// assert_eq!(online.serve([1])?, [1]);
/// assert!(online.serve([0, 1])?.is_empty());
/// # Ok::<(), hitset_cover::Error>(())
/// ```
#[derive(Debug)]
pub struct Reweighter {
    costs: Vec<f64>,
    is_open: Vec<bool>,
    weights: Weights,
}

impl Reweighter {
    /// For sites with these costs. The same seed and sets give the same run.
    pub fn new(costs: Vec<f64>, seed: u64) -> Result<Self, Error> {
        let costs = checked_costs(costs)?;
        Ok(Self {
            is_open: vec![false; costs.len()],
            weights: Weights::new(costs.len(), seed),
            costs,
        })
    }

    /// Makes sure that a set has an open member, and returns the sites opened for it: none if it is
    /// hit already, or empty.
    pub fn serve(&mut self, members: impl IntoIterator<Item = usize>) -> Result<Vec<usize>, Error> {
        let members = checked_set(members, self.costs.len())?;
        if members.iter().any(|&site| self.is_open[site]) {
            return Ok(Vec::new());
        }
        let opened = self
            .weights
            .serve(&members.iter().map(|&site| (site, self.costs[site])).collect::<Vec<_>>());
        opened.iter().for_each(|&site| self.is_open[site] = true);
        Ok(opened)
    }

    /// Each site's share in the fractional cover, whose cost is at most 2·ln(n + 1) times the optimum.
    pub fn fractions(&self) -> &[f64] {
        &self.weights.fractions
    }
}

/// `reweighting`: online hitting set for any ranges or lists, and for sites with costs.
///
/// An unserved range multiplies its sites' fractional weights, cheap ones fastest, until they sum
/// to 1. Fresh coins then open each site with a probability that follows its weight times a level.
/// If none comes up, the cheapest site is opened and the level rises by one.
///
/// - **Preconditions:** none. The number m of requests need not be known.
/// - **Ratio:** (2·ln(n + 1) + 1)·(ln m + 3) expected, for a stream that does not depend on its
///   choices. Which of that stream's requests it is shown may depend on them. Where requests need up
///   to K sites, the second factor is 2·ln m + 2K + 1. For the run in hand, against any stream,
///   it is at most 2·ln(n + 1) times what was spent over the fractions' cost.
/// - **Time and memory:** a few passes over the sites of each unserved range; 24 bytes a site.
/// - **Source:** Alon, Awerbuch, Azar, Buchbinder and Naor, *The Online Set Cover Problem*, in its
///   randomized form.
/// - **Departures:** weights grow continuously, so the optimum need not be guessed, and the level
///   rises with each failure, so m need not be.
///
/// ```
/// use hitset_cover::{Lean, Range, Reweighting, Sites, Solver};
///
/// let sites = Sites::plane([(0.0, 0.0), (1.0, 0.0)])?.with_costs(vec![1e6, 1.0])?;
/// let mut solver = Solver::new(sites, Lean::new(Reweighting::new(0)));
/// assert_eq!(solver.serve(&Range::disk(0.0, 0.0, 2.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_cover::Error>(())
/// ```
#[derive(Debug)]
pub struct Reweighting<O = SiteSet> {
    seed: u64,
    weights: Option<Weights>,
    greatest_need: usize,
    sites: PhantomData<fn(&O)>,
}

impl Reweighting {
    /// The algorithm for shapes. The same seed and requests give the same run.
    pub fn new(seed: u64) -> Self {
        Self::with_seed(seed)
    }
}

impl<O: FiniteSet> Reweighting<O> {
    /// The algorithm for any form of range.
    pub fn with_seed(seed: u64) -> Self {
        Self { seed, weights: None, greatest_need: 1, sites: PhantomData }
    }
}

impl<O: FiniteSet> Algorithm<O> for Reweighting<O> {
    fn name(&self) -> &str {
        "reweighting"
    }

    fn propose(&mut self, turn: &mut Turn<O>) -> Result<(), Error> {
        let open = turn.open();
        let mut members = Vec::new();
        open.for_each_site_in(turn.range(), |site| members.push((site.index(), open.cost(&site))));
        members.retain(|&(site, _)| !open.is_open(&SiteId::new(site)));
        self.greatest_need = self.greatest_need.max(turn.need());
        // The coins must not depend on the index's order.
        members.sort_unstable_by_key(|&(site, _)| site);
        let weights =
            self.weights.get_or_insert_with(|| Weights::new(open.site_count(), self.seed));
        turn.pick(weights.serve(&members).into_iter().map(SiteId::new));
        Ok(())
    }

    fn guarantee(&self, open: &O) -> Guarantee {
        let per_level = 2.0 * libm::log(open.site_count() as f64 + 1.0) + 1.0;
        // The expected level is at most a constant plus a multiple of ln m.
        let (formula, level, per_log) = match self.greatest_need {
            1 => ("O(log n log m) expected".to_owned(), 3.0, 1.0),
            need => (format!("O(log n (log m + {need})) expected"), 2.0 * need as f64 + 1.0, 2.0),
        };
        Guarantee::new(formula)
            .with_ratio(self.weights.as_ref().map_or(1.0, Weights::ratio))
            .with_expected_ratio(per_level * level, per_level * per_log)
    }

    fn backs_up(&self) -> bool {
        true
    }

    fn uses_costs(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use hitset_testkit::{optimum, rng};

    use super::*;

    /// Each set is some of the sites that are still closed, so the stream adapts to the coins.
    #[test]
    fn the_ratio_of_a_run_is_true_and_within_what_the_fractions_prove() {
        const SITES: usize = 14;
        let (mut rng, mut tightest) = (rng(1), f64::INFINITY);
        for seed in 0..400 {
            let spread = [1.0, 10.0, 1e40][seed as usize % 3];
            let costs: Vec<_> = (0..SITES).map(|_| libm::pow(spread, rng.random())).collect();
            let (mut online, mut sets) =
                (Reweighter::new(costs.clone(), seed).unwrap(), Vec::new());
            for _ in 0..=seed % 20 {
                let closed =
                    (0..SITES).filter(|&site| !online.is_open[site] && rng.random_bool(0.6));
                sets.push(closed.collect::<Vec<_>>());
                online.serve(sets[sets.len() - 1].iter().copied()).unwrap();
            }
            let Weights { fractions, spent, longest_growth, .. } = &online.weights;
            let fractional: f64 = fractions.iter().zip(&costs).map(|(x, cost)| x * cost).sum();
            let (log, ratio) = (libm::log(SITES as f64 + 1.0), online.weights.ratio());
            assert!(*longest_growth <= log * 1.000_001, "{seed}");
            assert!(ratio <= 2.0 * log * spent / fractional * 1.000_01, "{seed}");
            tightest = tightest.min(ratio * optimum(&costs, &sets) / spent);
        }
        assert!((1.0..1.001).contains(&tightest), "{tightest}");
    }
}
