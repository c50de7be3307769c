//! The bound over all the sites, where a model lists only some of them.
//!
//! Every pair that could earn anything at the multipliers is visited once, and none is kept for long. The
//! unlisted sites that would earn the most are those that the next model should list.

use hitset_model::solving::Deadline;
use rustc_hash::FxHashMap;

use super::profits::Profits;
use super::{Relaxed, State};
use crate::model::{Model, Terms, UNLISTED};
use crate::plan::Plan;

/// So many sites near each open one are proposed at a time.
const PROPOSED_PER_OPEN_SITE: u32 = 6;
/// The pairs are visited in so many runs, between which the time is checked.
const RUNS: usize = 8;
/// About how many pairs are priced in a second, and how many where each takes its share of a search for routes.
const PAIRS_PER_SECOND: f64 = 8e7;
const ROUTED_PAIRS_PER_SECOND: f64 = 4e6;

pub(crate) struct Pricing {
    pub bound: f64,
    /// The unlisted sites to list, the likeliest first.
    pub proposed: Vec<u32>,
    /// By the problem's site.
    pub reduced_profits: Vec<f64>,
}

/// By request: the greatest value at which a trip could earn anything.
fn horizons(model: &Model, multipliers: &[f64]) -> Vec<f64> {
    let horizon = |(&multiplier, &factor): (&f64, &f64)| match multiplier > 0.0 {
        true => (multiplier / factor * (1.0 + 4.0 * f64::EPSILON)).min(model.goal.horizon),
        false => 0.0,
    };
    multipliers.iter().zip(&model.factors).map(horizon).collect()
}

/// About how long a pricing takes.
pub(crate) fn estimated_seconds(model: &Model, multipliers: &[f64]) -> f64 {
    let (travel, numbered) =
        (&model.problem.travel, (0..).zip(horizons(model, multipliers)).collect::<Vec<_>>());
    let is_routed = travel.candidates.routes().is_some();
    travel.estimated_pairs(&travel.among(&model.problem.all_sites()), &numbered)
        / if is_routed { ROUTED_PAIRS_PER_SECOND } else { PAIRS_PER_SECOND }
}

/// It is `None` if the time runs out first.
pub(crate) fn price(
    model: &Model,
    plan: &Plan,
    multipliers: &[f64],
    allowance: f64,
    deadline: Deadline,
) -> Option<Pricing> {
    let problem = model.problem;
    let profits = match problem.room {
        Some(_) => profits_within_capacities(model, multipliers, deadline),
        None => profits(model, multipliers, deadline),
    }?;
    let terms = Terms::of(problem, &model.goal, &problem.all_sites());
    let relaxed =
        Relaxed::at(problem, &terms, &State::at_the_root(&terms), &profits, multipliers, allowance);
    Some(Pricing {
        bound: relaxed.value,
        proposed: proposed(model, plan, &relaxed.reduced_profits),
        reduced_profits: relaxed.reduced_profits,
    })
}

fn profits(model: &Model, multipliers: &[f64], deadline: Deadline) -> Option<Vec<f64>> {
    let (travel, site_count) = (&model.problem.travel, model.problem.site_count());
    let numbered: Vec<_> = (0..).zip(horizons(model, multipliers)).collect();
    // Routes are searched from the side that has fewer places, so runs of the other would repeat the searches.
    let by_sites = travel.candidates.routes().is_some() && site_count < numbered.len();
    let [site_runs, request_runs] = if by_sites { [RUNS, 1] } else { [1, RUNS] };
    let sites = model.problem.all_sites();
    let groups: Vec<_> =
        sites.chunks(site_count.div_ceil(site_runs).max(1)).map(|own| travel.among(own)).collect();
    let runs = numbered.chunks(numbered.len().div_ceil(request_runs).max(1));
    let mut profits = vec![0.0; site_count];
    for (among, run) in runs.flat_map(|run| groups.iter().map(move |among| (among, run))) {
        if deadline.has_passed() {
            return None;
        }
        let parts = travel.visit_within(
            among,
            run,
            || vec![0.0; site_count],
            |sums, request, trips| {
                let (multiplier, factor) = (multipliers[request], model.factors[request]);
                trips.iter().for_each(|&(site, value)| {
                    sums[site as usize] += (multiplier - factor * value).max(0.0)
                });
            },
        );
        parts
            .iter()
            .for_each(|part| profits.iter_mut().zip(part).for_each(|(sum, own)| *sum += own));
    }
    Some(profits)
}

/// A knapsack needs all of its site's pairs, so the sites are listed as many at a time as the model has.
fn profits_within_capacities(
    model: &Model,
    multipliers: &[f64],
    deadline: Deadline,
) -> Option<Vec<f64>> {
    let (problem, horizons) = (model.problem, horizons(model, multipliers));
    let mut profits = vec![0.0; problem.site_count()];
    for sites in problem.all_sites().chunks(model.site_count().max(1)) {
        if deadline.has_passed() {
            return None;
        }
        let (part, mut own) = (
            Model::new(problem, model.goal, sites.to_vec(), horizons.clone()),
            Profits::new(sites.len()),
        );
        own.update(&part, &vec![State::Free; sites.len()], multipliers);
        part.sites
            .iter()
            .zip(own.by_site)
            .for_each(|(&site, profit)| profits[site as usize] = profit);
    }
    Some(profits)
}

/// Neighbours earn much the same, so only the best few near each open site are taken.
fn proposed(model: &Model, plan: &Plan, reduced_profits: &[f64]) -> Vec<u32> {
    let (problem, mut homes) = (model.problem, vec![UNLISTED; reduced_profits.len()]);
    plan.legs
        .iter()
        .for_each(|leg| homes[problem.nearest[leg.request as usize].0 as usize] = leg.site);
    // A site that is nobody's nearest shares the home of the one before it on the map.
    let mut sites = problem.all_sites();
    sites.sort_unstable_by_key(|&site| problem.site_order.number_of(site as usize));
    for pair in sites.windows(2) {
        if homes[pair[1] as usize] == UNLISTED {
            homes[pair[1] as usize] = homes[pair[0] as usize];
        }
    }
    sites.retain(|&site| model.positions[site as usize] == UNLISTED);
    sites.sort_by(|&one, &other| {
        reduced_profits[other as usize].total_cmp(&reduced_profits[one as usize])
    });
    let mut counts = FxHashMap::<u32, u32>::default();
    sites.retain(|&site| {
        *counts.entry(homes[site as usize]).and_modify(|count| *count += 1).or_default()
            < PROPOSED_PER_OPEN_SITE
    });
    sites
}
