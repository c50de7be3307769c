//! Chooses the pairs that a model lists, so that no full matrix is held.
//!
//! A request lists the sites as far as its third nearest open one, or with capacities its eighth. That
//! horizon grows when a plan or a bound presses against it. Where even those pairs are too many, only
//! some of the sites are listed, and the others are [priced](crate::bound::pricing) from time to time.

use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use crate::effort::Effort;
use crate::goal::Goal;
use crate::model::Model;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::travel::trips_of;

const OPEN_SITES_LISTED: usize = 3;
const OPEN_SITES_LISTED_WITH_CAPACITIES: usize = 8;
/// A horizon that is pressed against grows by this factor.
const WIDENING: f64 = 1.6;
/// The first shortlist of the sites takes this share of the pairs, and leaves the rest to those that are priced.
const FIRST_SHARE: f64 = 0.5;
/// A shortlist has at most so many sites for each open one and so many more. By road each takes a search, and
/// the time is better spent on pricing.
const SHORTLISTED_PER_OPEN_SITE: usize = 40;
const SHORTLISTED_ANYWAY: usize = 200;
/// If the sites are so many times a shortlist, all are listed only if this share of the time would allow that.
const FEW_AMONG_MANY: usize = 2;
const SHARE_FOR_FEW_AMONG_MANY: f64 = 0.1;

/// What an earlier model has shown.
#[derive(Default)]
pub(crate) struct Hints {
    /// By request, or none at all.
    pub least_horizons: Vec<f64>,
    /// The sites to list beside the open ones, if not all can be. The likeliest come first.
    pub sites: Vec<u32>,
}

/// The model for a search that goes on from a plan.
pub(crate) fn model_around<'a>(
    problem: &'a Problem<'a>,
    goal: Goal,
    plan: &Plan,
    hints: Hints,
    effort: &Effort,
    random: &mut ChaCha8Rng,
) -> Model<'a> {
    let (travel, most_pairs) = (&problem.travel, effort.most_pairs());
    let (all_sites, unlimited) =
        (problem.all_sites(), vec![f64::INFINITY; problem.request_count()]);
    let numbered = |horizons: &[f64]| {
        (0..).zip(horizons.iter().map(|own| own.min(goal.horizon))).collect::<Vec<_>>()
    };
    let few_pairs = effort.thresholds.pairs_listed_anyway as f64;
    if (all_sites.len() * unlimited.len()) as f64 <= few_pairs {
        return Model::new(problem, goal, all_sites, unlimited);
    }
    let among_all = travel.among(&all_sites);
    // Without travel, a horizon would give a bound nothing to charge.
    let complete_pairs = if goal.counts_travel() { few_pairs } else { most_pairs };
    if travel.estimated_pairs(&among_all, &numbered(&unlimited)) <= complete_pairs {
        return Model::new(problem, goal, all_sites, unlimited);
    }
    let horizons = horizons_around(problem, plan, &hints.least_horizons);
    let shortlist_length = SHORTLISTED_ANYWAY + SHORTLISTED_PER_OPEN_SITE * plan.sites.len();
    // Where few sites open among many, a shortlist makes each step so much quicker that it pays sooner.
    let is_median = goal.counts_travel() && problem.room.is_none();
    let affordable = match is_median && FEW_AMONG_MANY * shortlist_length <= all_sites.len() {
        true => effort.share(SHARE_FOR_FEW_AMONG_MANY).most_pairs(),
        false => most_pairs,
    };
    if travel.estimated_pairs(&among_all, &numbered(&horizons)) <= affordable {
        return Model::new(problem, goal, all_sites, horizons);
    }

    let is_first = hints.sites.is_empty();
    let others = if is_first { spread_over(problem, plan, random) } else { hints.sites };
    let mut is_listed = vec![false; problem.site_count()];
    let likeliest = plan.sites.iter().copied().chain(others);
    let mut sites: Vec<_> =
        likeliest.filter(|&site| !std::mem::replace(&mut is_listed[site as usize], true)).collect();
    sites.truncate(shortlist_length);
    let allowed = most_pairs * if is_first { FIRST_SHARE } else { 1.0 };
    while sites.len() > plan.sites.len() {
        const TO_SPARE: f64 = 0.9;
        let pairs = travel.estimated_pairs(&travel.among(&sites), &numbered(&horizons));
        if pairs <= allowed {
            break;
        }
        sites.truncate(
            ((TO_SPARE * allowed / pairs * sites.len() as f64) as usize).max(plan.sites.len()),
        );
    }
    Model::new(problem, goal, sites, horizons)
}

/// By request: as far as its few nearest open sites, and those that it goes to.
pub(crate) fn horizons_around(problem: &Problem, plan: &Plan, least: &[f64]) -> Vec<f64> {
    let depth =
        if problem.room.is_some() { OPEN_SITES_LISTED_WITH_CAPACITIES } else { OPEN_SITES_LISTED };
    let nearest =
        problem.travel.nearest(&problem.travel.among(&plan.sites), &problem.all_requests(), depth);
    let last = |request: usize| {
        trips_of(&nearest, request).nth(depth - 1).map_or(f64::INFINITY, |trip| trip.1)
    };
    let mut horizons: Vec<_> = (0..problem.request_count()).map(last).collect();
    horizons.iter_mut().zip(least).for_each(|(horizon, &least)| *horizon = horizon.max(least));
    for leg in &plan.legs {
        horizons[leg.request as usize] = horizons[leg.request as usize].max(leg.value);
    }
    horizons
}

/// The sites that are nearest to some request. Each open site's requests take turns to name one, so that
/// the first few of them are spread as the open sites are.
fn spread_over(problem: &Problem, plan: &Plan, random: &mut ChaCha8Rng) -> Vec<u32> {
    let mut homes = vec![None; problem.request_count()];
    plan.legs.iter().for_each(|leg| homes[leg.request as usize] = Some(leg.site));
    let mut requests = problem.all_requests();
    requests.shuffle(random);
    let (mut turns, mut is_named) =
        (FxHashMap::<_, u32>::default(), vec![false; problem.site_count()]);
    let mut named = Vec::new();
    for request in requests.into_iter().map(|request| request as usize) {
        let site = problem.nearest[request].0;
        if !std::mem::replace(&mut is_named[site as usize], true) {
            // The unserved have no home, and so each of them has the first turn.
            let turn = homes[request]
                .map_or(0, |home| *turns.entry(home).and_modify(|turn| *turn += 1).or_default());
            named.push((turn, site));
        }
    }
    named.sort_by_key(|&(turn, _)| turn);
    named.into_iter().map(|(_, site)| site).collect()
}

/// By request: the least horizon for the next model, and whether any is wider than this model's.
pub(crate) fn wanted_horizons(model: &Model, plan: &Plan, multipliers: &[f64]) -> (Vec<f64>, bool) {
    /// A multiplier may still rise by about this factor.
    const HEADROOM: f64 = 1.25;
    let mut is_pressed = vec![false; model.request_count()];
    plan.unserved_units(model.problem)
        .into_iter()
        .for_each(|(request, _)| is_pressed[request] = true);
    // Where the open sites have no room left, farther ones are no help.
    let capacity = |&site: &u32| {
        model
            .problem
            .room
            .as_ref()
            .map_or(f64::INFINITY, |room| room.capacities[site as usize] as f64)
    };
    if plan.sites.iter().map(capacity).sum::<f64>()
        <= plan.legs.iter().map(|leg| leg.units as f64).sum()
    {
        is_pressed.fill(false);
    }
    let (is_open, mut is_any_wider) = (model.open_in(plan), false);
    let horizons = (0..model.request_count()).map(|request| {
        let (factor, horizon) = (model.factors[request], model.horizons[request]);
        let of_bound =
            multipliers.get(request).filter(|_| factor > 0.0).map_or(0.0, |own| own / factor);
        let has_second = || model.pairs.of(request).filter(|&site| is_open[site]).nth(1).is_some();
        let is_pressed = horizon.is_finite()
            && (is_pressed[request] || of_bound >= horizon * (1.0 - 1e-9) || !has_second());
        is_any_wider |= is_pressed;
        match is_pressed {
            true if horizon == 0.0 => f64::INFINITY,
            true => WIDENING * horizon,
            false => HEADROOM * of_bound,
        }
    });
    (horizons.collect(), is_any_wider)
}
