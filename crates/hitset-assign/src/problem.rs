//! The sites and the requests as the searches number and count them.

use hitset_model::solving::SiteOrder;
use hitset_model::{Candidates, Demand, Request, Total};
use hitset_online::{Error, ErrorKind};

use crate::travel::{Travel, Trip, trips_of};
use crate::units::{Scale, greatest_common_divisor};

/// Where loads are rounded up to whole units, capacities grow by this share, so that an exact fit stays one.
const ROOM_FOR_ROUNDING: f64 = 1e-13;
/// A smaller share of all the load than this would be lost in that rounding.
const LEAST_CAPACITY: f64 = 1e-9;

/// Loads and capacities, in whole units.
#[derive(Clone, Debug)]
pub(crate) struct Room {
    pub loads: Vec<i64>,
    /// None is more than all the loads together.
    pub capacities: Vec<i64>,
    /// Requests must stay whole, and a flow would split some. Where all loads are one unit it cannot.
    pub needs_packing: bool,
}

/// Only the requests that some site could take are in it, and neighbours have neighbouring numbers.
#[derive(Clone, Debug)]
pub(crate) struct Problem<'a> {
    pub travel: Travel<'a>,
    /// By request: its position in the demand.
    pub origins: Vec<u32>,
    /// How many requests the demand has.
    pub demand_length: usize,
    pub weights: Vec<f64>,
    /// By request: what is lost if it has no site. That is its weight, but see [`Priority`].
    pub priorities: Vec<f64>,
    pub total_priority: f64,
    /// By request: its nearest site of all.
    pub nearest: Vec<Trip>,
    /// By site. One that is open from the start costs 0.
    pub costs: Vec<f64>,
    pub given: Vec<u32>,
    pub is_given: Vec<bool>,
    pub site_order: SiteOrder,
    pub room: Option<Room>,
    pub may_split: bool,
}

/// What counts as lost with a request that has no site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Priority {
    Weight,
    /// The same, but those without weight count a little, and all together less than any other.
    Everyone,
}

impl<'a> Problem<'a> {
    pub fn new(
        candidates: &'a Candidates,
        demand: &'a [Demand],
        may_split: bool,
        priority: Priority,
    ) -> Result<Self, Error> {
        let sites = candidates.sites();
        let requests: Vec<_> = demand.iter().flat_map(Demand::requests).collect();
        let site_order = SiteOrder::by_place(candidates.has_places().then_some(sites), sites.len());
        let mut servable = nearest_sites(candidates, &requests, may_split);
        servable.sort_by_key(|&(_, (site, _))| site_order.number_of(site as usize));
        let (origins, nearest): (Vec<_>, _) = servable.into_iter().unzip();
        let kept: Vec<_> = origins.iter().map(|&origin| requests[origin as usize]).collect();

        let given: Vec<_> =
            candidates.open_at_start().iter().map(|site| site.index() as u32).collect();
        let mut is_given = vec![false; sites.len()];
        given.iter().for_each(|&site| is_given[site as usize] = true);
        let weights: Vec<_> = kept.iter().map(|request| request.weight).collect();
        let priorities = priorities(&weights, priority);
        Ok(Self {
            travel: travel_of(candidates, &kept, may_split),
            demand_length: requests.len(),
            total_priority: priorities.iter().copied().collect::<Total>().value(),
            costs: sites
                .ids()
                .map(|site| if is_given[site.index()] { 0.0 } else { sites.cost(site) })
                .collect(),
            room: candidates
                .capacities()
                .map(|capacities| Room::new(&kept, capacities, may_split))
                .transpose()?,
            origins,
            weights,
            priorities,
            nearest,
            given,
            is_given,
            site_order,
            may_split,
        })
    }

    pub fn request_count(&self) -> usize {
        self.weights.len()
    }

    pub fn site_count(&self) -> usize {
        self.costs.len()
    }

    pub fn all_requests(&self) -> Vec<u32> {
        (0..self.request_count() as u32).collect()
    }

    pub fn all_sites(&self) -> Vec<u32> {
        (0..self.site_count() as u32).collect()
    }

    /// The units into which a request can be divided. One without a load has a single one, which takes no room.
    #[inline]
    pub fn units(&self, request: usize) -> i64 {
        self.room.as_ref().map_or(1, |room| room.loads[request].max(1))
    }

    pub fn needs_packing(&self) -> bool {
        self.room.as_ref().is_some_and(|room| room.needs_packing)
    }

    /// Whether a request can end up at more than one site.
    pub fn has_fractions(&self) -> bool {
        self.may_split && self.room.is_some()
    }

    pub fn cost_of(&self, sites: &[u32]) -> f64 {
        sites.iter().map(|&site| self.costs[site as usize]).collect::<Total>().value()
    }
}

fn travel_of<'a>(
    candidates: &'a Candidates,
    requests: &[Request<'a>],
    may_split: bool,
) -> Travel<'a> {
    let must_fit_whole = candidates.capacities().is_some() && !may_split;
    Travel {
        candidates,
        reaches: requests.iter().map(|request| request.reach).collect(),
        whole_loads: must_fit_whole.then(|| requests.iter().map(|request| request.load).collect()),
    }
}

/// The position of each request that some site could take, with its trip to the nearest such site.
fn nearest_sites(
    candidates: &Candidates,
    requests: &[Request],
    may_split: bool,
) -> Vec<(u32, Trip)> {
    // A request that is larger than every site would search them all in vain.
    let largest_capacity = candidates
        .capacities()
        .filter(|_| !may_split)
        .map_or(f64::INFINITY, |all| all.iter().copied().fold(0.0, f64::max));
    let fits = |&request: &u32| requests[request as usize].load <= largest_capacity;
    let fitting: Vec<_> = (0..requests.len() as u32).filter(fits).collect();
    let travel = travel_of(candidates, requests, may_split);
    let all_sites: Vec<_> = (0..candidates.sites().len() as u32).collect();
    let nearest = travel.nearest(&travel.among(&all_sites), &fitting, 1);
    let with_trip = |(list, &request)| Some((request, trips_of(&nearest, list).next()?));
    fitting.iter().enumerate().filter_map(with_trip).collect()
}

fn priorities(weights: &[f64], priority: Priority) -> Vec<f64> {
    let least =
        weights.iter().copied().filter(|&weight| weight > 0.0).reduce(f64::min).unwrap_or(1.0);
    let weightless = weights.iter().filter(|&&weight| weight == 0.0).count() as f64;
    let of_weightless =
        if priority == Priority::Everyone { least / (2.0 * weightless) } else { 0.0 };
    weights.iter().map(|&weight| if weight > 0.0 { weight } else { of_weightless }).collect()
}

impl Room {
    fn new(requests: &[Request], capacities: &[f64], may_split: bool) -> Result<Self, Error> {
        let loads = requests.iter().map(|request| request.load);
        let total = loads.clone().collect::<Total>().value();
        let binding = capacities.iter().copied().filter(|&capacity| capacity < total);
        let scale = Scale::of(loads.clone().chain(binding.clone()), total);
        if let Some(tiny) = binding
            .clone()
            .find(|&own| !scale.is_exact && own > 0.0 && own < LEAST_CAPACITY * total)
        {
            let message = format!(
                "a capacity of {tiny:e} is too small to be counted beside a load of {total:e} in all"
            );
            return Err(Error::new(ErrorKind::Value, message));
        }
        let mut loads: Vec<_> = loads.map(|load| scale.up(load)).collect();
        // Whole requests fill a site only in multiples of their common divisor.
        let divisor =
            if may_split { 1 } else { greatest_common_divisor(loads.iter().copied()).max(1) };
        loads.iter_mut().for_each(|load| *load /= divisor);
        let all_units: i64 = loads.iter().sum();
        let slack = if scale.is_exact { 1.0 } else { 1.0 + ROOM_FOR_ROUNDING };
        let units = |&capacity: &f64| {
            if capacity < total {
                (scale.down(capacity * slack) / divisor).min(all_units)
            } else {
                all_units
            }
        };
        Ok(Self {
            needs_packing: !may_split && loads.iter().any(|&load| load > 1),
            capacities: capacities.iter().map(units).collect(),
            loads,
        })
    }
}
