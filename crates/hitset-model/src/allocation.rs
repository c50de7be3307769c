//! Which open sites take which requests, where capacities keep some from their nearest.

use std::ops::ControlFlow;

use hitset_online::{CountedSet, Reach, SiteId, SiteList};

use crate::recount::{Miscount, require};
use crate::{OpenSites, Pairs, Request, Standing, Total, Visit};

/// Shares are rounded, and so their sums are off by up to this much.
const ROUNDING: f64 = 1e-12;

/// For each request, the sites that take it and the share of it that each takes.
#[derive(Clone, Debug)]
pub struct Allocation {
    shares: Pairs,
    may_split: bool,
    /// The same pairs with their distances, or NaN. The recount fills it in.
    distances: Pairs,
}

/// The part of a request that one site takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Portion {
    /// The site.
    pub site: SiteId,
    /// The table's or the route's value, or else the straight line. A list without values has none.
    pub distance: Option<f64>,
    /// More than 0, and at most 1.
    pub share: f64,
}

/// Where all of one request goes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Destination {
    /// It is covered only if all of it has a site.
    pub standing: Standing,
    /// Whether it is uncovered for want of room at the open sites in its reach.
    pub is_full: bool,
    /// The parts that have a site.
    pub portions: Vec<Portion>,
    /// The share that has none.
    pub unserved_share: f64,
}

impl From<Visit> for Destination {
    fn from(visit: Visit) -> Self {
        let (standing, portions) = (visit.supply.standing(), visit.portion.into_iter().collect());
        Self {
            standing,
            is_full: false,
            portions,
            unserved_share: f64::from(standing != Standing::Covered),
        }
    }
}

impl Destination {
    /// The greatest of its portions.
    pub fn main_portion(&self) -> Option<&Portion> {
        self.portions.iter().max_by(|one, other| one.share.total_cmp(&other.share))
    }
}

impl Portion {
    /// Its share of a weight or a load. It is a short decimal where only rounding keeps it from being one.
    pub fn of(&self, amount: f64) -> f64 {
        const MILLIONTHS: f64 = 1e6;
        let part = amount * self.share;
        let short = (part * MILLIONTHS).round() / MILLIONTHS;
        if self.share < 1.0 && (part - short).abs() <= 4.0 * f64::EPSILON * part {
            short
        } else {
            part
        }
    }
}

impl Allocation {
    /// `shares` has a list of sites for each request, with the shares as its values. Unless requests
    /// `may_split`, a list is empty or has one site with the share 1.
    pub fn new(shares: Pairs, may_split: bool) -> Self {
        Self { shares, may_split, distances: Pairs::with_values() }
    }

    /// Whether a request may go to several sites.
    pub fn may_split(&self) -> bool {
        self.may_split
    }

    /// Where the request at a position goes.
    ///
    /// # Panics
    /// Like indexing, if there is no such request.
    pub fn portions(&self, request: usize) -> impl Iterator<Item = Portion> + Clone {
        let distances = (request < self.distances.len()).then(|| self.distances.values(request));
        let shares = self.shares.values(request).unwrap_or_default();
        self.shares.of(request).zip(shares).enumerate().map(move |(position, (site, &share))| {
            let distance = distances.flatten().map(|all| all[position]).filter(|own| !own.is_nan());
            Portion { site: SiteId::new(site), distance, share }
        })
    }

    /// The share of a request that no site takes.
    pub fn unserved_share(&self, request: usize) -> f64 {
        let left = 1.0 - self.portions(request).map(|portion| portion.share).sum::<f64>();
        if left > ROUNDING { left } else { 0.0 }
    }

    pub(crate) fn destination(
        &self,
        open: &OpenSites,
        position: usize,
        request: &Request,
    ) -> Destination {
        let unserved_share = self.unserved_share(position);
        let in_reach = if unserved_share > 0.0 {
            open.supply(request.reach, 1).standing()
        } else {
            Standing::Covered
        };
        let is_full = unserved_share > 0.0 && in_reach == Standing::Covered;
        let standing = if is_full { Standing::Uncovered } else { in_reach };
        Destination {
            standing,
            is_full,
            portions: self.portions(position).collect(),
            unserved_share,
        }
    }

    /// The allocation with its distances, if every site is open, in reach and within its capacity.
    pub(crate) fn checked(self, open: &OpenSites, requests: &[Request]) -> Result<Self, Miscount> {
        require(self.shares.len() == requests.len(), || {
            "it does not allocate every request".to_owned()
        })?;
        let candidates = open.candidates();
        let mut loads = rustc_hash::FxHashMap::<SiteId, Total>::default();
        for (position, request) in requests.iter().enumerate() {
            let mut all_shares = 0.0;
            for portion in self.portions(position) {
                let is_allowed = portion.share == 1.0 || (self.may_split && portion.share > 0.0);
                all_shares += portion.share;
                require(
                    is_allowed && all_shares <= 1.0 + ROUNDING && open.is_open(&portion.site),
                    || format!("the request {:?} has a closed site or a wrong share", request.id),
                )?;
                loads.entry(portion.site).or_default().add(portion.of(request.load));
            }
        }
        for (site, load) in loads {
            // A solver counts loads that are no short decimals in steps of the largest sum's last digit.
            const STEPS: f64 = 1e-9;
            let (load, capacity) = (
                load.value(),
                candidates.capacities().map_or(f64::INFINITY, |all| all[site.index()]),
            );
            require(load <= capacity * (1.0 + STEPS), || {
                format!(
                    "the site {:?} takes {load}, and has room for {capacity}",
                    candidates.id(site)
                )
            })?;
        }
        let distances = self.measured(open, requests)?;
        Ok(Self { distances, ..self })
    }

    /// Each pair with its distance, by the model alone.
    fn measured(&self, open: &OpenSites, requests: &[Request]) -> Result<Pairs, Miscount> {
        let (candidates, mut distances) = (open.candidates(), Pairs::with_values());
        // Bare places are routed together, and only the values of each one's own sites are kept.
        let is_routed = |request: &Request| {
            candidates.routes().is_some() && matches!(request.reach, Reach::Place(_))
        };
        let routed: Vec<_> = (0..requests.len()).filter(|&own| is_routed(&requests[own])).collect();
        let places: Vec<_> = routed.iter().filter_map(|&own| requests[own].reach.place()).collect();
        let mut lists = Vec::new();
        if let Some(routes) = candidates.routes().filter(|_| !places.is_empty()) {
            routes.list_each(&places, Some(open.members()), &mut |_| {}, &mut |list| {
                let own = self.shares.get(routed[lists.len()]);
                let kept = list.values().filter(|(site, _)| own.contains(&(site.index() as u32)));
                lists.push(SiteList::by_value(
                    kept.filter_map(|(site, value)| Some((site, value?))),
                ));
                ControlFlow::Continue(())
            });
        }
        let mut lists = lists.into_iter();
        for (position, request) in requests.iter().enumerate() {
            let listed = is_routed(request).then(|| Reach::from(lists.next().unwrap_or_default()));
            let reach = listed.as_ref().unwrap_or(request.reach);
            let measure = |&site: &u32| {
                let (own, sites) = (SiteId::new(site as usize), candidates.sites());
                let distance = match reach {
                    Reach::List(list, _) => list.values().find(|&(listed, _)| listed == own)?.1,
                    _ if candidates.is_in_reach(own, reach) => {
                        reach.place().map(|place| sites.space().distance(place, sites.point(own)))
                    }
                    _ => return None,
                };
                Some((site, distance.unwrap_or(f64::NAN)))
            };
            let measured: Option<Vec<_>> = self.shares.get(position).iter().map(measure).collect();
            require(measured.is_some(), || {
                format!("the request {:?} was given a site that is out of its reach", request.id)
            })?;
            distances.push_valued(measured.unwrap_or_default());
        }
        Ok(distances)
    }
}
