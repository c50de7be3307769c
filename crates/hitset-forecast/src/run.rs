//! One run of the planner: its draft, kept up to date with what the requests show.

use hitset_online::{FiniteSet, Reach, Region, SiteId};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::PlannerTuning;
use crate::anneal::Annealer;
use crate::budget::{Budget, Work};
use crate::draft::Draft;
use crate::sample::Sample;
use crate::source::{BySource, Source, by_source};
use crate::trust::{self, Evidence};
use crate::world::World;

/// In costs of its cheapest site: enough that no draft misses the request in hand.
const PENALTY_IN_HAND: f64 = 2.0;
/// A source with less of the stream is not worth its moves.
const LEAST_SHARE: f64 = 0.03;
/// The draft is made anew when the sources' shares have moved by this much in all.
const DRIFT_FOR_A_REDRAFT: f64 = 0.25;
/// After this many requests the shares are sure enough for a draft to get all its work.
const SURE_AFTER: usize = 64;
/// The shares of the work that go into each later draft, and into repairs, once the forecast is
/// doubted. Imagining the other sources takes time too, and a rough sample repays fewer moves.
const DOUBTED_DRAFT_WORK: f64 = 0.15;
const DOUBTED_REPAIR_WORK: f64 = 0.3;
/// The share of the work that goes into a draft for another need.
const REVISED_DRAFT_WORK: f64 = 0.3;
/// Where sizes vary widely, a draft beats a smooth guess only if it knows the places of this share of
/// the requests.
const KNOWN_PLACES_NEEDED: f64 = 0.35;
/// How many blurred copies of a request stand for the demand round it. More are smoother, and slower.
const ECHOES: usize = 24;
/// A guard with the same seed tosses its coins from stream 0. Its proof needs them fresh, so the picks that
/// decide what it is handed must not depend on them.
const OWN_STREAM: u64 = 1;

/// The sites' costs. Annealing measures every gain in those, so a free site gets a token one.
fn prices(open: &impl FiniteSet) -> Vec<f64> {
    const TOKEN_SHARE: f64 = 1e-3;
    let costs = (0..open.site_count()).map(|site| open.cost(&SiteId::new(site)));
    let least_paid = costs.clone().filter(|&cost| cost > 0.0).reduce(f64::min);
    let token = least_paid.map_or(1.0, |cost| TOKEN_SHARE * cost);
    costs.map(|cost| cost.max(token)).collect()
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    annealer: Annealer,
    draft: Draft,
    /// The forecast's own requests, and the other sources once it is doubted.
    sample: Sample,
    is_doubted: bool,
    /// The requests that have needed a site, with those sites and the count of open ones.
    history: Vec<(Reach, Vec<u32>, usize)>,
    evidence: Vec<Evidence>,
    /// Those that the draft was made with.
    shares: BySource,
    /// By site: its place in the order of opening.
    open_ranks: Vec<u32>,
    open_count: usize,
    /// The needs of the history's requests, and the one that the draft was made for.
    needs: Vec<usize>,
    usual_need: usize,
    /// How many sites the last whole draft had, which is about how many repairs will follow.
    draft_size: usize,
}

impl Run {
    /// Makes the first draft, from the forecast alone.
    pub fn start(
        world: &World,
        open: &impl FiniteSet,
        budget: &Budget,
        tuning: &PlannerTuning,
        seed: u64,
        progress: &mut dyn FnMut(f64),
    ) -> Self {
        let site_count = open.site_count();
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(OWN_STREAM);
        let mut run = Self {
            annealer: Annealer::new(prices(open), rng),
            draft: Draft::new(site_count),
            sample: world.sample_of_forecast(site_count, budget),
            is_doubted: false,
            history: Vec::new(),
            evidence: Vec::new(),
            shares: by_source(|source| f64::from(source == Source::Forecast)),
            open_ranks: vec![u32::MAX; site_count],
            open_count: 0,
            needs: Vec::new(),
            usual_need: world.need.max(1),
            draft_size: 0,
        };
        run.heed(open.open_sites());
        run.redraft(budget.draft, tuning, progress);
        run
    }

    pub fn site_count(&self) -> usize {
        self.open_ranks.len()
    }

    /// The site to open, unless the draft has nothing to say about the request.
    pub fn choose(
        &mut self,
        (reach, need): (Reach, usize),
        open_sites: &[SiteId],
        world: &mut World,
        budget: &Budget,
        tuning: &PlannerTuning,
    ) -> Option<SiteId> {
        self.heed(open_sites);
        let mut members = Vec::new();
        world.sites_in(&reach, &mut members);
        world.learn(&reach);
        let lacks_a_size = matches!(reach, Reach::Shape(_)) && !world.shapes.shows_one_size();
        if lacks_a_size && !self.sample.has(Source::Forecast) {
            return None;
        }
        // A request that lacks several sites has a turn for each, but is evidence only once.
        if self.history.last().is_none_or(|(_, last, _)| *last != members) {
            self.history.push((reach.clone(), members.clone(), self.open_count));
            self.learn_need(need, budget, tuning);
            self.learn(world, budget, tuning);
        }

        if !self.is_of_use(world) {
            return None;
        }
        members.iter().for_each(|&site| self.draft.tidy(site));
        if members.iter().all(|&site| self.draft.sets_of(site).is_empty()) {
            return None;
        }
        self.add_echoes(&reach, need, world, tuning);
        self.draft.add_set(&members, need, PENALTY_IN_HAND * self.least_cost(&members));
        let repairs = self.draft_size.max(self.history.len()) as f64;
        let work = Work { visits: budget.repairs.visits / repairs, ..budget.repairs };
        let work = work.times(if self.is_doubted { DOUBTED_REPAIR_WORK } else { self.speed() });
        let times_drafted = self.annealer.repair(&mut self.draft, &members, work, tuning);

        let merit = |&(site, time_drafted): &(u32, f64)| {
            let served_now = self.draft.unserved_at(site) / self.annealer.costs[site as usize];
            libm::log(time_drafted) + tuning.haste * libm::log(served_now)
        };
        let candidates =
            members.into_iter().zip(times_drafted).filter(|&(_, time_drafted)| time_drafted > 0.0);
        let best = candidates.min_by(|a, b| merit(b).total_cmp(&merit(a)));
        best.map(|(site, _)| SiteId::new(site as usize))
    }

    /// A request from a place that no source knows exactly is evidence of more demand round it.
    fn add_echoes(&mut self, reach: &Reach, need: usize, world: &World, tuning: &PlannerTuning) {
        let blurred_share =
            self.shares[Source::NearForecast as usize] + self.shares[Source::NearSites as usize];
        let (Reach::Shape(range), true) = (reach, blurred_share > 0.0) else { return };
        let (chance, mut members) = (tuning.echo * blurred_share / ECHOES as f64, Vec::new());
        for _ in 0..ECHOES {
            world.imagine(
                Some(range),
                range.centre(),
                tuning.echo_blur,
                &mut self.annealer.rng,
                &mut members,
            );
            self.draft.add_set(&members, need, chance * self.least_cost(&members));
        }
    }

    /// Roughly how fast a visit is, beside one to a draft that fits the processor's cache.
    fn speed(&self) -> f64 {
        const PAIRS_IN_CACHE: f64 = 1e6;
        const SLOWEST: f64 = 0.3;
        (PAIRS_IN_CACHE / self.draft.pair_count() as f64).clamp(SLOWEST, 1.0)
    }

    fn is_of_use(&self, world: &World) -> bool {
        let known_places =
            self.shares[Source::Forecast as usize] + self.shares[Source::Resized as usize];
        known_places >= KNOWN_PLACES_NEEDED || !world.shapes.sizes_vary_widely()
    }

    /// Makes the draft anew if the median need is no longer the one that it was made for.
    fn learn_need(&mut self, need: usize, budget: &Budget, tuning: &PlannerTuning) {
        self.needs.push(need);
        let count = self.needs.len();
        if !count.is_power_of_two() {
            return;
        }
        let median = *self.needs.select_nth_unstable(count / 2).1;
        if std::mem::replace(&mut self.usual_need, median) != median {
            self.redraft(budget.draft.times(REVISED_DRAFT_WORK), tuning, &mut |_| {});
        }
    }

    /// Takes the sites that have opened since the last call out of play.
    fn heed(&mut self, open_sites: &[SiteId]) {
        for site in &open_sites[self.open_count.min(open_sites.len())..] {
            self.draft.fix(site.index() as u32);
            self.open_ranks[site.index()] = self.open_count as u32;
            self.open_count += 1;
            // A recount reads the whole draft, so it is made ever more seldom.
            if self.open_count.is_power_of_two() {
                self.draft.check_books();
            }
        }
    }

    fn least_cost(&self, members: &[u32]) -> f64 {
        members.iter().map(|&site| self.annealer.costs[site as usize]).fold(f64::INFINITY, f64::min)
    }

    /// Weighs the latest request, and makes the draft anew if it no longer suits the run.
    fn learn(&mut self, world: &mut World, budget: &Budget, tuning: &PlannerTuning) {
        let count = self.history.len();
        let is_foreseen = self.sample.share(Source::Forecast, &self.history[count - 1].1) > 0.0;
        if is_foreseen && !self.is_doubted {
            return;
        }
        let is_first_doubt = !std::mem::replace(&mut self.is_doubted, true);
        if is_first_doubt {
            let site_count = self.open_ranks.len();
            world.add_the_rest(
                &mut self.sample,
                site_count,
                budget,
                tuning,
                &mut self.annealer.rng,
            );
        }
        for (reach, members, open_count) in &self.history[self.evidence.len()..] {
            let likelihoods = world.likelihoods(reach, members, &self.sample, tuning);
            self.evidence.push(Evidence { likelihoods, open_count: *open_count });
        }
        if !(is_first_doubt || count.is_power_of_two()) {
            return;
        }
        let shares = trust::shares(
            &self.sample,
            &self.evidence,
            &self.open_ranks,
            self.open_count,
            self.usual_need,
        );
        let shares = shares.map(|share| if share < LEAST_SHARE { 0.0 } else { share });
        let drift: f64 = shares.iter().zip(&self.shares).map(|(new, old)| (new - old).abs()).sum();
        if is_first_doubt || drift > DRIFT_FOR_A_REDRAFT || count == SURE_AFTER {
            self.shares = shares;
            let sureness = count.min(SURE_AFTER) as f64 / SURE_AFTER as f64;
            if self.is_of_use(world) {
                self.redraft(
                    budget.draft.times(sureness * DOUBTED_DRAFT_WORK),
                    tuning,
                    &mut |_| {},
                );
            }
        }
    }

    fn redraft(&mut self, work: Work, tuning: &PlannerTuning, progress: &mut dyn FnMut(f64)) {
        let totals = self.sample.totals;
        let expected_requests = match totals[Source::Forecast as usize] {
            0.0 => tuning.requests_per_site * self.open_ranks.len() as f64,
            forecast => forecast,
        };
        // By source: how many times each of its requests is expected.
        let rates = by_source(|source| {
            let scale = if source == Source::Forecast { tuning.take_up } else { tuning.novelty };
            let total = totals[source as usize];
            if total > 0.0 {
                scale * self.shares[source as usize] * expected_requests / total
            } else {
                0.0
            }
        });
        self.draft.clear_sets();
        for (members, masses, need) in self.sample.sets(self.usual_need) {
            let chance: f64 = masses.iter().zip(rates).map(|(mass, rate)| mass * rate).sum();
            let penalty = chance.min(tuning.most_penalty) * self.least_cost(members);
            if penalty > 0.0 {
                self.draft.add_set(members, need, penalty);
            }
        }
        let work = if self.is_doubted { work } else { work.times(self.speed()) };
        self.draft_size =
            self.open_count + self.annealer.redraft(&mut self.draft, work, tuning, progress);
        self.draft.check_books();
    }
}
