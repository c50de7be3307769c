//! The heuristic and its settings, as an algorithm for shapes and for lists.
//!
//! Simulated annealing moves a draft D towards the optimum of a prize-collecting set cover, and an unserved request R
//! opens the site that the drafts agree on:
//!
//! ```text
//! minimise   Σ_{j in D} cost_j  +  Σ_i penalty_i · (the sites that imagined request i still needs)
//! pick(R)  = the site of R that was most often in D
//! ```

use hitset_online::{
    Algorithm, Areas, Effort, Error, FiniteSet, ListedSet, Lookahead, OpenSet, Reach, SiteId,
    SiteList, Sites, Turn,
};

use crate::budget::Budget;
use crate::run::{Request, Run};
use crate::world::World;
use crate::{Forecast, PlannerTuning};

/// A heuristic that plans from a [`Forecast`], for shapes or for lists.
///
/// It imagines the requests to come as sets of sites, each with a penalty of about its chance. A
/// *draft* is a set of sites that keeps its own cost plus the penalties of the sets that it misses
/// low. An unserved request is added to the sets, the draft is repaired round it by simulated
/// annealing, and the request's site that was most often in the draft is opened.
///
/// While every request that needs a site is one of the forecast's, only those are imagined. After
/// that they are mixed with blurred copies of the forecast and of the sites' own places, in the
/// shares that explain the run best. With an empty forecast, those of the sites are all there is, and
/// their sizes are learnt from the run. A large forecast is first covered as in hindsight, on every core.
///
/// - **Preconditions:** none. Where it expects nothing, [`Lookahead`] picks, or for a list the
///   cheapest site. So it does where a draft is no better, as when sizes vary very widely.
/// - **Ratio:** none. Put it in a [`Guarded`](hitset_online::Guarded) for one.
/// - **Time and memory:** bounded by its [`Effort`], apart from some 60 bytes a site. It learns only
///   from requests that open a site, so a replay restores it exactly, and takes as long as the run.
/// - **Source:** this project.
///
/// The [crate's example](crate) runs it.
#[derive(Clone, Debug)]
pub struct Planner {
    world: World,
    budget: Budget,
    tuning: PlannerTuning,
    seed: u64,
    fallback: Lookahead,
    run: Option<Run>,
}

impl Planner {
    /// The heuristic with the normal effort and the seed 0.
    pub fn new(forecast: Forecast) -> Self {
        let mut world = World::default();
        world.forecast = forecast;
        let (budget, tuning) = (Budget::of(Effort::Normal), PlannerTuning::default());
        Self { world, budget, tuning, seed: 0, fallback: Lookahead::new(), run: None }
    }

    /// Sets how much work it may do.
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { budget: Budget::of(effort), fallback: self.fallback.with_effort(effort), ..self }
    }

    /// Sets the seed of the annealing and of the blur.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Says how many sites a request usually needs. Otherwise it learns that from the run.
    pub fn with_need(mut self, need: usize) -> Self {
        self.world.need = need;
        self
    }

    /// For shapes with no forecast, where the stream may end long before most sites of a draft have opened.
    /// Its first sites then lean to serving much at once. Among more than 2,000 sites, [`Lookahead`] picks
    /// unless requests come from the sites' own places, or have few sites in reach. A long stream gains less for it.
    pub fn cautious(mut self) -> Self {
        self.world.is_cautious = true;
        self
    }

    /// Gives the sites' places, which [`prepare`](Self::prepare) needs for a forecast of shapes.
    pub fn with_sites(mut self, sites: Sites) -> Self {
        self.world.sites = Some(sites);
        self
    }

    /// For lists that come from service areas, the nearest site first. The forecast may then be places.
    pub fn with_areas(mut self, sites: Sites, areas: Areas) -> Self {
        self.world.areas = Some(areas).filter(|areas| areas.site_count() == sites.len());
        self.with_sites(sites)
    }

    /// For lists that come from a table. Its rows stand in for a forecast that proves wrong.
    pub fn with_table(mut self, rows: Vec<SiteList>) -> Self {
        self.world.listed = rows;
        self
    }

    /// For the program that fits the constants.
    #[doc(hidden)]
    pub fn with_tuning(self, tuning: PlannerTuning) -> Self {
        Self { tuning, ..self }
    }

    /// Makes the first draft now, and not at the first request. `progress` is told the share done.
    pub fn prepare(&mut self, open: &impl FiniteSet, progress: &mut dyn FnMut(f64)) {
        if self.run.as_ref().is_some_and(|run| run.site_count() == open.site_count()) {
            return;
        }
        let site_count = open.site_count();
        self.world.sites.take_if(|sites| sites.len() != site_count);
        self.world.areas.take_if(|areas| areas.site_count() != site_count);
        self.world.survey();
        self.run =
            Some(Run::start(&self.world, open, &self.budget, &self.tuning, self.seed, progress));
    }

    /// Whether the forecast proved too large for the effort, so that more would open clearly fewer sites.
    /// It is known once there is a [first draft](Self::prepare).
    pub fn is_short_of_work(&self) -> bool {
        !self.world.forecast.is_a_sample && self.run.as_ref().is_some_and(Run::is_short_of_work)
    }

    fn choose(&mut self, reach: Reach, turn: &Turn<impl FiniteSet>) -> Option<SiteId> {
        let open = turn.open();
        self.prepare(open, &mut |_| {});
        self.run.as_mut()?.choose(
            &Request { reach, need: turn.need() },
            open.open_sites(),
            &mut self.world,
            &self.budget,
            &self.tuning,
        )
    }
}

impl Algorithm for Planner {
    fn name(&self) -> &str {
        "planner"
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        self.world.sites.get_or_insert_with(|| turn.sites().clone());
        match self.choose(Reach::Shape(turn.range().clone()), turn) {
            None => return self.fallback.propose(turn),
            pick => turn.pick(pick),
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

impl Algorithm<ListedSet> for Planner {
    fn name(&self) -> &str {
        "planner"
    }

    fn propose(&mut self, turn: &mut Turn<ListedSet>) -> Result<(), Error> {
        let (list, open) = (turn.range(), turn.open());
        let closed = list.sites().filter(|&site| !open.contains(site));
        let cheapest = || closed.min_by(|a, b| open.cost(a).total_cmp(&open.cost(b)));
        turn.pick(self.choose(list.clone().into(), turn).or_else(cheapest));
        Ok(())
    }

    fn uses_costs(&self) -> bool {
        true
    }

    fn backs_up(&self) -> bool {
        true
    }
}
