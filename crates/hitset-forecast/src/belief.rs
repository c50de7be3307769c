//! The requests that are expected now: each source's, in the shares that the run so far makes likeliest.

use hitset_online::Reach;
use rand_chacha::ChaCha8Rng;

use crate::PlannerTuning;
use crate::budget::Budget;
use crate::outline::Outline;
use crate::sample::Sample;
use crate::source::{BySource, Source, by_source};
use crate::trust::{self, Evidence, Openings};
use crate::world::World;

/// A source with less of the stream is not worth its moves.
const LEAST_SHARE: f64 = 0.03;
/// The shares are changed once they would move by this much in all.
const LEAST_DRIFT: f64 = 0.25;
/// After this many requests the shares are sure enough for a draft to get all its work.
const SURE_AFTER: usize = 64;
/// A forecast that accounts for this share of the stream is close enough for its outline to hold.
const CLOSE_FORECAST: f64 = 0.9;

/// What the run has come to, as far as the belief depends on it.
#[derive(Clone, Copy)]
pub(crate) struct RunSoFar<'a> {
    pub openings: &'a Openings,
    /// The median need of the requests.
    pub usual_need: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Belief {
    /// The forecast's own requests, and the other sources once it is doubted.
    sample: Sample,
    outline: Option<Outline>,
    is_doubted: bool,
    /// The requests that have needed a site, with those sites and the count of open ones.
    history: Vec<(Reach, Vec<u32>, usize)>,
    evidence: Vec<Evidence>,
    shares: BySource,
}

impl Belief {
    /// That all of a forecast will come, and nothing else.
    pub fn in_forecast(sample: Sample, outline: Option<Outline>) -> Self {
        let shares = by_source(|source| f64::from(source == Source::Forecast));
        let (history, evidence) = (Vec::new(), Vec::new());
        Self { sample, outline, is_doubted: false, history, evidence, shares }
    }

    pub fn has_forecast(&self) -> bool {
        self.sample.has(Source::Forecast)
    }

    pub fn is_doubted(&self) -> bool {
        self.is_doubted
    }

    /// Whether the forecast is too large for the budget.
    pub fn is_rough(&self) -> bool {
        self.outline.as_ref().map_or(self.sample.is_thinned(), |outline| outline.is_rough)
    }

    /// The share of the stream that some sources account for.
    pub fn share_of(&self, sources: &[Source]) -> f64 {
        sources.iter().map(|&source| self.shares[source as usize]).sum()
    }

    /// How many requests have needed a site.
    pub fn request_count(&self) -> usize {
        self.history.len()
    }

    /// From 0 to 1.
    pub fn sureness(&self) -> f64 {
        self.history.len().min(SURE_AFTER) as f64 / SURE_AFTER as f64
    }

    /// The outline, as long as the draft is held to it. Once the forecast proves rough, a draft does better with
    /// whole sets, if there is room for them all.
    pub fn outline(&self) -> Option<&Outline> {
        let is_close = self.share_of(&[Source::Forecast]) >= CLOSE_FORECAST;
        self.outline.as_ref().filter(|_| is_close || self.sample.is_thinned())
    }

    /// Keeps a request, and says whether it is new. One that lacks several sites has a turn for each, but is
    /// evidence only once.
    pub fn record(&mut self, reach: &Reach, members: &[u32], openings: &Openings) -> bool {
        let is_new = self.history.last().is_none_or(|(_, last, _)| last != members);
        if is_new {
            self.history.push((reach.clone(), members.to_vec(), openings.count()));
        }
        is_new
    }

    /// Drops all that was imagined without a forecast, so that it is imagined afresh.
    pub fn forget_the_imagined(&mut self) {
        (self.sample, self.is_doubted) = (Sample::default(), false);
        self.evidence.clear();
    }

    /// Weighs the latest request, and says whether that has changed what is expected.
    pub fn learn(
        &mut self,
        world: &mut World,
        so_far: RunSoFar,
        budget: &Budget,
        tuning: &PlannerTuning,
        rng: &mut ChaCha8Rng,
    ) -> bool {
        let RunSoFar { openings, usual_need } = so_far;
        let count = self.history.len();
        let is_foreseen = self.sample.share(Source::Forecast, &self.history[count - 1].1) > 0.0;
        if is_foreseen && !self.is_doubted {
            return false;
        }
        let is_first_doubt = !std::mem::replace(&mut self.is_doubted, true);
        if is_first_doubt {
            world.add_the_rest(&mut self.sample, openings.site_count(), budget, tuning, rng);
        }
        for (reach, members, open_count) in &self.history[self.evidence.len()..] {
            let likelihoods = world.likelihoods(reach, members, &self.sample, tuning);
            self.evidence.push(Evidence { likelihoods, open_count: *open_count });
        }
        if !(is_first_doubt || count.is_power_of_two()) {
            return false;
        }
        let shares = trust::shares(&self.sample, &self.evidence, openings, usual_need);
        let shares = shares.map(|share| if share < LEAST_SHARE { 0.0 } else { share });
        let drift: f64 = shares.iter().zip(&self.shares).map(|(new, old)| (new - old).abs()).sum();
        let is_changed = is_first_doubt || drift > LEAST_DRIFT || count == SURE_AFTER;
        if is_changed {
            self.shares = shares;
        }
        is_changed
    }

    /// By source: how many times each of its requests is expected.
    fn rates(&self, world: &World, site_count: usize, tuning: &PlannerTuning) -> BySource {
        let totals = self.sample.totals;
        let expected_requests = match totals[Source::Forecast as usize] {
            0.0 if world.learns_shapes() => {
                // A site's own place asks about once, so the more of the stream is there, the shorter it is.
                let per_site =
                    tuning.site_take_up / (tuning.novelty * self.share_of(&[Source::Sites]));
                per_site.min(tuning.requests_per_site) * site_count as f64
            }
            0.0 => tuning.requests_per_site * site_count as f64,
            forecast => forecast,
        };
        by_source(|source| {
            let scale = if source == Source::Forecast { tuning.take_up } else { tuning.novelty };
            let total = totals[source as usize];
            if total > 0.0 {
                scale * self.shares[source as usize] * expected_requests / total
            } else {
                0.0
            }
        })
    }

    /// Each expected set, with its need and how many times it is expected.
    pub fn sets(
        &self,
        world: &World,
        so_far: RunSoFar,
        tuning: &PlannerTuning,
    ) -> impl Iterator<Item = (&[u32], usize, f64)> + use<'_> {
        let (site_count, usual_need) = (so_far.openings.site_count(), so_far.usual_need);
        let mut rates = self.rates(world, site_count, tuning);
        let outlined = self.outline().map(|outline| (&outline.sample, rates));
        if outlined.is_some() {
            rates[Source::Forecast as usize] = 0.0;
        }
        outlined.into_iter().chain([(&self.sample, rates)]).flat_map(move |(sample, rates)| {
            sample.sets(usual_need).map(move |(members, masses, need)| {
                (members, need, trust::weighted_sum(&rates, masses))
            })
        })
    }
}
