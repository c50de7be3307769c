//! One run of the planner: its draft, kept up to date with what the requests show.

use hitset_online::{FiniteSet, Range, Reach, Region, SiteId};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::PlannerTuning;
use crate::anneal::Annealer;
use crate::belief::{Belief, RunSoFar};
use crate::budget::{Budget, Work};
use crate::draft::Draft;
use crate::outline::{Outline, OutlineInputs};
use crate::sizes::Sizes;
use crate::source::Source;
use crate::trust::Openings;
use crate::unaided::Unaided;
use crate::world::World;

/// In costs of its cheapest site: enough that no draft misses the request in hand.
const PENALTY_IN_HAND: f64 = 2.0;
/// The shares of the work that go into each later draft, and into repairs, once the forecast is
/// doubted. Imagining the other sources takes time too, and a rough sample repays fewer moves.
const DOUBTED_DRAFT_WORK: f64 = 0.15;
const DOUBTED_REPAIR_WORK: f64 = 0.3;
/// The share of the work that goes into a draft for another need.
const REVISED_DRAFT_WORK: f64 = 0.3;
/// The share of the work that goes into a draft that is held to an outline, which leaves little to move.
const OUTLINED_WORK: f64 = 0.2;
/// About this share of the time for the first draft goes into an outline, if there is one.
const OUTLINE_PROGRESS: f64 = 0.8;
/// Where sizes vary widely, a draft from a forecast beats a smooth guess only if it knows the places of this
/// share of the requests.
const KNOWN_PLACES_NEEDED: f64 = 0.35;
/// A stream that has opened this share of its draft is taken to go on.
const EARLY_SHARE: f64 = 0.8;
/// How many blurred copies of a request stand for the demand round it. More are smoother, and slower.
const ECHOES: usize = 24;
/// A guard with the same seed tosses its coins from stream 0. Its proof needs them fresh, so the picks that
/// decide what it is handed must not depend on them.
const OWN_STREAM: u64 = 1;

/// The sites' costs. Annealing measures every gain in those, so a free site gets a token one.
fn positive_costs(open: &impl FiniteSet) -> Vec<f64> {
    const TOKEN_SHARE: f64 = 1e-3;
    let costs = (0..open.site_count()).map(|site| open.cost(&SiteId::new(site)));
    let least_paid = costs.clone().filter(|&cost| cost > 0.0).reduce(f64::min);
    let token = least_paid.map_or(1.0, |cost| TOKEN_SHARE * cost);
    costs.map(|cost| cost.max(token)).collect()
}

/// The request that needs a site now.
pub(crate) struct Request {
    pub reach: Reach,
    pub need: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    annealer: Annealer,
    draft: Draft,
    belief: Belief,
    /// The belief has changed since the draft was made.
    is_draft_stale: bool,
    unaided: Unaided,
    openings: Openings,
    /// The needs of the requests so far, and the one that the draft was made for.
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
        let (costs, sizes) = (positive_costs(open), &Sizes::of(world, site_count));
        let inputs =
            OutlineInputs { world, sizes, open_sites: open.open_sites(), costs: &costs, budget };
        let mut outline = Outline::of(&inputs, seed, &mut |done| progress(OUTLINE_PROGRESS * done));
        let sample = world.sample_of_forecast(sizes, site_count, outline.as_mut(), budget);
        let mut draft = Draft::new(site_count);
        for site in outline.iter().flat_map(Outline::sites) {
            draft.flip(site);
        }
        let done_before = if outline.is_some() { OUTLINE_PROGRESS } else { 0.0 };
        let mut run = Self {
            annealer: Annealer::new(costs, rng),
            draft,
            belief: Belief::in_forecast(sample, outline),
            is_draft_stale: false,
            unaided: Unaided::default(),
            openings: Openings::none(site_count),
            needs: Vec::new(),
            usual_need: world.need.max(1),
            draft_size: 0,
        };
        run.fix_opened_sites(open.open_sites());
        run.redraft(world, budget.draft, tuning, &mut |done| {
            progress(done_before + (1.0 - done_before) * done)
        });
        run
    }

    pub fn site_count(&self) -> usize {
        self.openings.site_count()
    }

    pub fn is_short_of_work(&self) -> bool {
        self.belief.is_rough()
    }

    /// The site to open, unless the draft has nothing to say about the request.
    pub fn choose(
        &mut self,
        request: &Request,
        open_sites: &[SiteId],
        world: &mut World,
        budget: &Budget,
        tuning: &PlannerTuning,
    ) -> Option<SiteId> {
        self.fix_opened_sites(open_sites);
        let is_unaided = self.shape_without_forecast(&request.reach).is_some();
        if is_unaided && self.unaided.has_given_up(world) {
            return None;
        }
        let mut members = Vec::new();
        world.sites_in(&request.reach, &mut members);
        self.observe(request, &members, world, budget, tuning);
        let is_draft_of_use = match is_unaided {
            true => self.unaided.suits_a_draft(world, budget),
            false => self.knows_enough_places(world),
        };
        if !is_draft_of_use {
            return None;
        }
        if self.is_draft_stale {
            let work =
                budget.draft.times(self.belief.sureness() * DOUBTED_DRAFT_WORK * world.care());
            self.redraft(world, work, tuning, &mut |_| {});
        }
        members.iter().for_each(|&site| self.draft.tidy(site));
        if members.iter().all(|&site| self.draft.sets_of(site).is_empty()) {
            return None;
        }

        self.add_echoes(&request.reach, request.need, world, tuning);
        self.draft.add_set(
            &members,
            request.need,
            PENALTY_IN_HAND * self.annealer.least_cost(&members),
        );
        let caution = if is_unaided { world.caution() } else { 0.0 };
        let work = self.work_for_a_repair(world, budget);
        self.repair_and_pick(members, work, &tuning.early(caution * self.earliness()))
    }

    fn shape_without_forecast<'r>(&self, reach: &'r Reach) -> Option<&'r Range> {
        match reach {
            Reach::Shape(range) if !self.belief.has_forecast() => Some(range),
            Reach::Shape(_) | Reach::Place(_) | Reach::List(..) => None,
        }
    }

    /// Learns from a request, unless this is a further turn for the last one.
    fn observe(
        &mut self,
        request: &Request,
        members: &[u32],
        world: &mut World,
        budget: &Budget,
        tuning: &PlannerTuning,
    ) {
        if !self.belief.record(&request.reach, members, &self.openings) {
            return;
        }
        world.learn(&request.reach);
        self.learn_need(request.need, world, budget, tuning);
        match self.shape_without_forecast(&request.reach) {
            Some(range) => self.learn_unaided(range, members.len(), world, budget, tuning),
            None => self.learn(world, budget, tuning),
        }
    }

    /// The budget for repairs is shared among as many as the draft has sites.
    fn work_for_a_repair(&self, world: &World, budget: &Budget) -> Work {
        let repairs = self.draft_size.max(self.belief.request_count()) as f64;
        let share = if self.belief.is_doubted() {
            DOUBTED_REPAIR_WORK * world.care()
        } else {
            self.speed()
        };
        Work { visits: budget.repairs.visits / repairs, ..budget.repairs }.times(share)
    }

    /// Anneals the draft round a request's sites, and picks the one with the greatest
    /// (time in the draft) · (penalties served now for its cost)^haste.
    fn repair_and_pick(
        &mut self,
        members: Vec<u32>,
        work: Work,
        tuning: &PlannerTuning,
    ) -> Option<SiteId> {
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

    /// Falls from 1 to 0 as the draft's sites open.
    fn earliness(&self) -> f64 {
        let early_count = EARLY_SHARE * self.draft_size.max(1) as f64;
        (1.0 - self.openings.count() as f64 / early_count).max(0.0)
    }

    /// A request from a place that no source knows exactly is evidence of more demand round it.
    fn add_echoes(&mut self, reach: &Reach, need: usize, world: &World, tuning: &PlannerTuning) {
        let blurred_share = self.belief.share_of(&[Source::NearForecast, Source::NearSites]);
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
            self.draft.add_set(&members, need, chance * self.annealer.least_cost(&members));
        }
    }

    /// The share of the work that a trusted forecast gets. A visit is slower in a draft that does not fit the
    /// processor's cache.
    fn speed(&self) -> f64 {
        const PAIRS_IN_CACHE: f64 = 1e6;
        const SLOWEST: f64 = 0.3;
        match self.belief.outline() {
            Some(_) => OUTLINED_WORK,
            None => (PAIRS_IN_CACHE / self.draft.pair_count() as f64).clamp(SLOWEST, 1.0),
        }
    }

    fn knows_enough_places(&self, world: &World) -> bool {
        let known_places = self.belief.share_of(&[Source::Forecast, Source::Resized]);
        known_places >= KNOWN_PLACES_NEEDED || !world.shapes.sizes_vary_widely()
    }

    /// Makes the draft anew if the median need is no longer the one that it was made for.
    fn learn_need(&mut self, need: usize, world: &World, budget: &Budget, tuning: &PlannerTuning) {
        self.needs.push(need);
        let count = self.needs.len();
        if !count.is_power_of_two() {
            return;
        }
        let median = *self.needs.select_nth_unstable(count / 2).1;
        if std::mem::replace(&mut self.usual_need, median) != median {
            self.redraft(world, budget.draft.times(REVISED_DRAFT_WORK), tuning, &mut |_| {});
        }
    }

    /// Takes the sites that have opened since the last call out of play.
    fn fix_opened_sites(&mut self, open_sites: &[SiteId]) {
        for site in &open_sites[self.openings.count().min(open_sites.len())..] {
            self.draft.fix(site.index() as u32);
            self.openings.push(site.index());
            // A recount reads the whole draft, so it is made ever more seldom.
            if self.openings.count().is_power_of_two() {
                self.draft.check();
            }
        }
    }

    fn learn(&mut self, world: &mut World, budget: &Budget, tuning: &PlannerTuning) {
        let so_far = RunSoFar { openings: &self.openings, usual_need: self.usual_need };
        self.is_draft_stale |=
            self.belief.learn(world, so_far, budget, tuning, &mut self.annealer.rng);
    }

    /// With no forecast, the sizes must be learnt before any request can be imagined.
    fn learn_unaided(
        &mut self,
        range: &Range,
        size: usize,
        world: &mut World,
        budget: &Budget,
        tuning: &PlannerTuning,
    ) {
        self.unaided.count(range, size, world);
        if !self.unaided.suits_a_draft(world, budget) {
            return;
        }
        if self.unaided.takes_turn_to_imagine(&world.shapes) {
            self.belief.forget_the_imagined();
        }
        self.learn(world, budget, tuning);
    }

    fn redraft(
        &mut self,
        world: &World,
        work: Work,
        tuning: &PlannerTuning,
        progress: &mut dyn FnMut(f64),
    ) {
        self.draft.clear_sets();
        let so_far = RunSoFar { openings: &self.openings, usual_need: self.usual_need };
        let expected = self.belief.sets(world, so_far, tuning);
        for (members, need, chance) in expected.filter(|&(_, _, chance)| chance > 0.0) {
            let penalty = chance.min(tuning.most_penalty) * self.annealer.least_cost(members);
            if penalty > 0.0 {
                self.draft.add_set(members, need, penalty);
            }
        }
        let work = if self.belief.is_doubted() { work } else { work.times(self.speed()) };
        let drafted = self.annealer.redraft(&mut self.draft, work, tuning, progress);
        (self.draft_size, self.is_draft_stale) = (self.openings.count() + drafted, false);
        self.draft.check();
    }
}
