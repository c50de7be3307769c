//! The multipliers that an ascent starts from.

use crate::model::Model;
use crate::plan::Plan;

/// Each request pays for its load at the lowest rate of its sites, where a site's rate is its cost over all
/// the load that it could take. No site then earns more than it costs.
pub(super) fn at_the_cheapest_room(model: &Model) -> Vec<f64> {
    let units = |request: usize| model.problem.units(request) as f64;
    let mut in_reach = vec![0.0; model.site_count()];
    for request in 0..model.request_count() {
        model.pairs.of(request).for_each(|site| in_reach[site] += units(request));
    }
    let capacity =
        |site: usize| model.terms.capacities.get(site).map_or(f64::INFINITY, |&own| own as f64);
    let rate =
        |site: usize| model.terms.opening[site] / in_reach[site].min(capacity(site)).max(1.0);
    let multiplier = |request: usize| {
        units(request) * model.pairs.of(request).map(rate).reduce(f64::min).unwrap_or(0.0)
    };
    (0..model.request_count()).map(multiplier).collect()
}

/// Each request pays for its trip in a plan, for its share of what its site costs, and a little more.
pub(super) fn as_paid_in(model: &Model, plan: &Plan) -> Vec<f64> {
    /// The best multiplier lies between the costs of the nearest open site and the next.
    const TOWARDS_SECOND: f64 = 0.3;
    /// The next site of a remote request may be very far, and counts for at most so many mean trips.
    const MOST_MEAN_TRIPS: f64 = 4.0;
    let (problem, is_open) = (model.problem, model.open_in(plan));
    let mut site_units = vec![0.0; problem.site_count()];
    plan.legs.iter().for_each(|leg| site_units[leg.site as usize] += leg.units as f64);
    let mut multipliers = vec![0.0; model.request_count()];
    for leg in &plan.legs {
        let (request, site, units) = (leg.request as usize, leg.site as usize, leg.units as f64);
        let opening = if model.goal.counts_costs() {
            problem.costs[site] * units / site_units[site]
        } else {
            0.0
        };
        multipliers[request] +=
            opening + model.factors[request] * leg.value * units / problem.units(request) as f64;
    }
    let farthest = MOST_MEAN_TRIPS * plan.travel / model.request_count() as f64;
    for (request, multiplier) in multipliers.iter_mut().enumerate() {
        let second = model
            .costs(request)
            .filter(|trip| is_open[trip.0 as usize])
            .nth(1)
            .map_or(0.0, |trip| trip.1);
        *multiplier += TOWARDS_SECOND * (second - *multiplier).clamp(0.0, farthest + *multiplier);
    }
    multipliers
}
