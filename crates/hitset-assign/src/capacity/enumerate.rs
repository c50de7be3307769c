//! Tries every way to send whole requests to some open sites, as far as the flow's prices do not rule it out.
//!
//! With prices π, a packing costs at least Σ_i min_j (cost_ij + π_j·load_i) − Σ_j π_j·capacity_j, and more by
//! each request's *reduced cost*, which is how much its site is dearer than that least one.

use hitset_model::solving::Margin;

use super::Ledger;
use super::ledger::SiteRate;
use crate::plan::{Leg, Plan};
use crate::travel::trips_of;

/// More requests than this would never be finished.
const MOST_REQUESTS: usize = 2000;

#[derive(Clone, Copy)]
struct Choice {
    site: u32,
    cost: f64,
    reduced_cost: f64,
}

pub(crate) struct Search<'a> {
    ledger: &'a Ledger<'a>,
    /// Each request with its choices, the cheapest first. The requests are in the order in which they choose.
    requests: Vec<(usize, Vec<Choice>)>,
    least_cost: f64,
}

impl<'a> Search<'a> {
    /// The ledger gives the open sites and the penalties. Only if they `may_leave` can requests with a
    /// priority go unserved.
    pub fn new(ledger: &'a Ledger<'a>, prices: &[f64], may_leave: bool) -> Self {
        let (model, mut paid) = (ledger.model, 0.0);
        let choices_of = |request: usize| {
            let (units, load) = (ledger.units(request) as f64, ledger.loads[request] as f64);
            let allowed = ledger.choices(request).filter(|choice| {
                choice.site != ledger.nowhere
                    || may_leave
                    || model.problem.priorities[request] == 0.0
            });
            let mut choices: Vec<_> = allowed
                .map(|SiteRate { site, rate }| Choice {
                    site,
                    cost: rate * units,
                    reduced_cost: rate * units + prices[site as usize] * load,
                })
                .collect();
            choices.sort_by(|one, other| one.reduced_cost.total_cmp(&other.reduced_cost));
            let least = choices.first().map_or(0.0, |first| first.reduced_cost);
            choices.iter_mut().for_each(|choice| choice.reduced_cost -= least);
            paid += least;
            (request, choices)
        };
        let mut requests: Vec<_> =
            (0..model.request_count().min(MOST_REQUESTS)).map(choices_of).collect();
        requests.sort_by_key(|(request, choices)| {
            (choices.len() > 1, std::cmp::Reverse(ledger.loads[*request]))
        });
        let rent: f64 = (0..model.site_count())
            .filter(|&site| ledger.is_open[site])
            .map(|site| prices[site] * model.terms.capacities[site] as f64)
            .sum();
        let least_cost = Margin::of_sum(requests.len(), rent).lower(paid - rent);
        Self { ledger, requests, least_cost }
    }

    /// Gives `take` each packing that costs less than a cutoff, and is told the next cutoff. It says whether it
    /// came to the end within so many visits, and how many it took.
    pub fn run(
        &self,
        mut cutoff: f64,
        most_visits: usize,
        mut take: impl FnMut(Plan) -> f64,
    ) -> (bool, usize) {
        const VISITS_PER_CHOICE: usize = 4;
        let (ledger, count) = (self.ledger, self.requests.len());
        if count < ledger.loads.len() {
            return (false, 0);
        }
        let mut room: Vec<_> =
            ledger.model.terms.capacities.iter().copied().chain([i64::MAX]).collect();
        // By depth: the next choice to try, and the bound and the cost of those above.
        let (mut next, mut sums) = (vec![0; count + 1], vec![(self.least_cost, 0.0); count + 1]);
        let (mut depth, mut visits) = (0, 0);
        while visits < most_visits {
            visits += VISITS_PER_CHOICE;
            let (bound, cost) = sums[depth];
            let own = self.requests.get(depth).and_then(|(request, choices)| {
                Some((ledger.loads[*request], *choices.get(next[depth])?))
            });
            if let Some((load, choice)) =
                own.filter(|(_, choice)| bound + choice.reduced_cost < cutoff)
            {
                next[depth] += 1;
                if room[choice.site as usize] >= load && cost + choice.cost < cutoff {
                    room[choice.site as usize] -= load;
                    depth += 1;
                    (next[depth], sums[depth]) =
                        (0, (bound + choice.reduced_cost, cost + choice.cost));
                }
                continue;
            }
            if depth == count && cost < cutoff {
                cutoff = take(self.plan(&next));
                visits += 20 * count;
            }
            let Some(above) = depth.checked_sub(1) else { return (true, visits) };
            let (request, choices) = &self.requests[above];
            room[choices[next[above] - 1].site as usize] += ledger.loads[*request];
            depth = above;
        }
        (false, visits)
    }

    /// Each request has taken the choice before its next.
    fn plan(&self, next: &[usize]) -> Plan {
        let model = self.ledger.model;
        let leg = |((request, choices), &next): (&(usize, Vec<Choice>), &usize)| {
            let (site, value) =
                trips_of(&model.pairs, *request).find(|trip| trip.0 == choices[next - 1].site)?;
            Some(Leg {
                request: *request as u32,
                site: model.sites[site as usize],
                units: self.ledger.units(*request),
                value,
            })
        };
        let mut legs: Vec<_> = self.requests.iter().zip(next).filter_map(leg).collect();
        legs.sort_unstable_by_key(|leg| leg.request);
        Plan::new(model.problem, legs)
    }
}
