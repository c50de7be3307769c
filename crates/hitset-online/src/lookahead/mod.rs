//! The heuristic for shapes, which needs no forecast.
//!
//! It imagines demand at places p round the request. Each has a weight w_p, and a chance u_p that a request there is still
//! unserved, which opening site s would lower to u_p(s). The candidates with the greatest gain are shortlisted, and of those
//! the one with the greatest relief for its cost opens:
//!
//! ```text
//! gain(s)   = 1 + Σ_p w_p·(u_p − u_p(s))
//! needed(u) = Σ_p w_p·u_p / (sliver + Σ_q nearness(p, q)·w_q·u_q)
//! relief(s) = 1 + needed(u) − needed(u(s))
//! ```
//!
//! `needed` estimates how many more sites the unserved demand will take, since demand that lies together takes about one.

mod demand;
mod lens;
mod scope;
mod tuning;

use arrayvec::ArrayVec;
use hitset_geom::with_common_shape;

use self::demand::{Demand, FINALISTS, Reach};
use self::lens::Lens;
use self::scope::{Scope, THOROUGH};
pub use self::tuning::LookaheadTuning;
use crate::{Algorithm, Bounds, Effort, Error, Point, Range, SiteId, Sites, Turn};

const CANDIDATES: usize = THOROUGH.candidates;
/// How many recent sizes are remembered. More are steadier, and slower to follow a change.
const MEMORY: usize = 48;
/// Recent sizes count as within these multiples of the one in hand. Wider would blur the survey.
const SIZE_LIMITS: [f64; 2] = [0.125, 3.0];
/// The smallest size to plan for, as a percentile of the recent ones. A lower one lets rare tiny requests count.
const LOW_PERCENTILE: usize = 7;

/// The heuristic behind `auto`: open the site that leaves the least work for the requests to come.
///
/// It guesses those requests. Their centres are the sites nearby and an even spread between them,
/// thickest near the request in hand. Their shape is this request's, and their sizes are those of
/// the smaller requests that recently needed a site. The few candidates that would serve the most of
/// that demand are then compared by what they leave unserved, where a sliver counts for more than
/// its area, because it will take a site of its own. With costs, gain is weighed against price.
///
/// - **Preconditions:** none. A half-plane or a bottomless rectangle gets its deepest site.
/// - **Ratio:** none. Put it in a [`Guarded`](crate::Guarded) for one.
/// - **Time and memory:** it samples a bounded number of sites for each request, whatever the range
///   holds, and fewer with less [`Effort`] or among very many sites. It learns only from requests that open
///   a site, so a replay restores it exactly.
/// - **Source:** this project. The constants are fitted to the towns and airports of 19 countries
///   under several orders, shapes and sizes, and to uniform sites.
///
/// ```
/// use hitset_online::{Lookahead, Range, Sites, Solver};
///
/// // The site nearest the centre would serve none of the others.
/// let sites = Sites::plane([(0.0, 0.0), (0.9, 0.0), (1.5, 0.2), (1.6, -0.2), (1.7, 0.0)])?;
/// let mut solver = Solver::new(sites, Lookahead::new());
/// assert_eq!(solver.serve(&Range::disk(0.0, 0.0, 1.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lookahead {
    /// The oldest first.
    sizes: ArrayVec<f64, MEMORY>,
    /// The same, the smallest first.
    sorted_sizes: ArrayVec<f64, MEMORY>,
    effort: Effort,
    tuning: LookaheadTuning,
    /// How many requests it has been asked about.
    turns: u64,
}

struct Candidate {
    site: SiteId,
    at: [f32; 2],
    merit: f64,
}

impl Lookahead {
    /// The heuristic, with nothing learned yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how thoroughly it looks round each request.
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// For the program that fits the constants.
    #[doc(hidden)]
    pub fn with_tuning(self, tuning: LookaheadTuning) -> Self {
        Self { tuning, ..self }
    }

    fn remember(&mut self, size: f64) {
        let rank = |sorted: &[f64], size: f64| sorted.partition_point(|&other| other < size);
        if self.sizes.is_full() {
            let oldest = self.sizes.remove(0);
            self.sorted_sizes.remove(rank(&self.sorted_sizes, oldest));
        }
        self.sizes.push(size);
        self.sorted_sizes.insert(rank(&self.sorted_sizes, size), size);
    }

    /// The sizes to plan for, in units of the request in hand. Small requests are the ones that
    /// slip through later on, so the plan is for them.
    fn reach(&self, size: f64, percentile: usize) -> Reach {
        let quantile = |percent: usize| {
            let other = self.sorted_sizes[(self.sorted_sizes.len() - 1) * percent / 100];
            (other / size).clamp(SIZE_LIMITS[0], SIZE_LIMITS[1]) as f32
        };
        let LookaheadTuning { shrink, stretch, .. } = self.tuning;
        Reach::new(shrink as f32 * quantile(LOW_PERCENTILE), stretch as f32 * quantile(percentile))
    }

    #[inline(always)]
    fn choose(&self, turn: &Turn, lens: &Lens) -> Option<SiteId> {
        let sites = turn.sites();
        let scope = Scope::of(self.effort, sites.len(), self.turns);
        let mut candidates = ArrayVec::<_, CANDIDATES>::new();
        let consider = |site, point| {
            if !(turn.is_backup() && turn.open().contains(site)) {
                candidates.push(Candidate { site, at: lens.view(point), merit: 0.0 });
            }
        };
        with_common_shape!(turn.range(), shape => sites.sample_in(shape, scope.candidates, consider));
        if candidates.len() < 2 {
            return candidates.pop().map(|only| only.site);
        }
        let demand = Demand::survey(
            turn,
            lens,
            self.reach(lens.size(), scope.percentile),
            &scope,
            &self.tuning,
            candidates.iter().map(|c| c.at),
        );
        // Among sites that cost nothing, the gain alone decides.
        let price =
            |site| if sites.costs_differ() { sites.cost(site).max(Sites::LEAST_COST) } else { 1.0 };
        for group in candidates.chunks_mut(FINALISTS) {
            let gains = demand.gains(std::array::from_fn(|i| group[i % group.len()].at));
            for (candidate, gain) in group.iter_mut().zip(gains) {
                candidate.merit = gain / price(candidate.site);
            }
        }
        let best_first = |a: &Candidate, b: &Candidate| b.merit.total_cmp(&a.merit);
        if demand.len() > scope.most_compared {
            return candidates.into_iter().min_by(best_first).map(|best| best.site);
        }
        candidates.sort_by(best_first);
        candidates.truncate(FINALISTS);
        let reliefs = demand.relief(std::array::from_fn(|i| candidates[i % candidates.len()].at));
        let merits = candidates
            .iter()
            .zip(reliefs)
            .map(|(candidate, relief)| (candidate.site, relief / price(candidate.site)));
        merits
            .reduce(|best, other| if other.1 > best.1 { other } else { best })
            .map(|(site, _)| site)
    }
}

/// The weighing is inlined here, and so compiled once more for processors with wider vectors. Both
/// forms do the same arithmetic in the same order.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn choose_with_wide_vectors(lookahead: &Lookahead, turn: &Turn, lens: &Lens) -> Option<SiteId> {
    lookahead.choose(turn, lens)
}

/// For a range that has no size to plan with: the site that most others like it would hold.
fn deepest(sites: &Sites, range: &Range) -> Option<SiteId> {
    let [a, b] = match range {
        Range::HalfPlane(half) => [half.coefficients()[0], half.coefficients()[1]],
        Range::Bottomless(_) => [0.0, 1.0],
        _ => return sites.central_in(range),
    };
    let floor = |bounds: &Bounds| {
        bounds.corners().map(|[x, y]| a * x + b * y).into_iter().fold(f64::INFINITY, f64::min)
    };
    sites.least_in(range, |point: Point| a * point.x() + b * point.y(), floor)
}

/// The deepest closed site, unless a sample of the range has a cheaper one.
fn without_a_plan(turn: &Turn) -> Option<SiteId> {
    let (range, sites, open) = (turn.range(), turn.sites(), turn.open());
    let mut pick = deepest(sites, range)
        .filter(|&site| !open.contains(site))
        .or_else(|| open.central_non_member_in(range))?;
    if sites.costs_differ() {
        sites.sample_in(range, CANDIDATES, |site, _| {
            if sites.cost(site) < sites.cost(pick) && !open.contains(site) {
                pick = site;
            }
        });
    }
    Some(pick)
}

impl Algorithm for Lookahead {
    fn name(&self) -> &str {
        "lookahead"
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (range, sites) = (turn.range(), turn.sites());
        self.turns += 1;
        let lens = Lens::new(range, sites.space());
        if let Some(lens) = &lens {
            self.remember(lens.size());
        }
        if turn.recorded().is_none() {
            turn.pick(
                lens.and_then(|lens| choose_with_wide_vectors(self, turn, &lens))
                    .or_else(|| without_a_plan(turn)),
            );
        }
        Ok(())
    }

    fn uses_costs(&self) -> bool {
        true
    }

    fn backs_up(&self) -> bool {
        true
    }
}
