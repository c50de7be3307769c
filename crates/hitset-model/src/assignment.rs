//! Who goes where: a request and the open site that is nearest to it, in any form of reach.

use std::ops::ControlFlow;

use hitset_online::{Bounds, CountedSet, OpenSet, Point, Reach, SiteId, SiteList};

use crate::nearest_cache::MOST_DEPTH;
use crate::{Horizon, OpenSites, Portion, Request, Standing, Supply};

/// Where one request goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Assignment<'a> {
    /// The request.
    pub request: Request<'a>,
    /// How far it has what it needs.
    pub supply: Supply,
    /// The nearest open site in reach, or if there is none the nearest of all, where that is known.
    pub site: Option<SiteId>,
    /// The table's or the route's value for that site, or else how far it is: in km on the globe, and in the
    /// coordinates' unit in the plane.
    pub distance: Option<f64>,
    /// How many open sites are in reach.
    pub open_in_reach: usize,
}

/// How one request stands, and where it goes if it is covered.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Visit {
    /// How far it has what it needs.
    pub supply: Supply,
    /// Its nearest open site in reach, if it is covered.
    pub portion: Option<Portion>,
    /// Whether it has more open sites in reach than it needs.
    pub has_backup: bool,
}

impl Assignment<'_> {
    /// The same as a visit.
    pub fn visit(&self) -> Visit {
        Visit::new(self.supply, self.request.need, self.open_in_reach, || {
            Some((self.site?, self.distance))
        })
    }
}

impl Visit {
    #[inline]
    fn new(
        supply: Supply,
        need: usize,
        open_in_reach: usize,
        nearest: impl FnOnce() -> Nearest,
    ) -> Self {
        let nearest = (supply.standing() == Standing::Covered).then(nearest).flatten();
        let portion = nearest.map(|(site, distance)| Portion { site, distance, share: 1.0 });
        Self { supply, portion, has_backup: open_in_reach > need }
    }
}

/// A site, and its value or distance if that is known.
type Nearest = Option<(SiteId, Option<f64>)>;

impl OpenSites {
    /// What a count needs of a request. Unlike [`assign`](Self::assign), it does not go through all the
    /// open sites in reach, nor look beyond them.
    pub fn visit(&self, request: &Request) -> Visit {
        let Request { reach, need, .. } = *request;
        let enough = need.saturating_add(1);
        if let (Reach::Place(place), Some(_), ..=MOST_DEPTH) =
            (reach, self.candidates().routes(), enough)
        {
            let nearest = self.nearest_open_by_route(*place, enough, Horizon::InReach);
            let supply = self.supply_with(reach, need, nearest.len());
            return Visit::new(supply, need, nearest.len(), || {
                nearest.first().map(|&(site, value)| (site, Some(value)))
            });
        }
        let open_in_reach = self.count_open_in(reach, enough);
        Visit::new(
            self.supply_with(reach, need, open_in_reach),
            need,
            open_in_reach,
            || match reach {
                Reach::Shape(range) => {
                    let site = match open_in_reach {
                        1 => self.open_site_in(reach),
                        _ => self.for_shapes().nearest_in(range, reach.place()?),
                    };
                    self.nearest_to(reach.place()?, site.as_slice())
                }
                Reach::List(list, _) => list.values().find(|(site, _)| self.is_open(site)),
                Reach::Place(_) => {
                    let Assignment { site, distance, .. } = self.assign(*request);
                    Some((site?, distance))
                }
            },
        )
    }

    /// Sends a request to its nearest open site.
    pub fn assign<'a>(&self, request: Request<'a>) -> Assignment<'a> {
        match (request.reach, self.candidates().routes()) {
            (Reach::Place(place), Some(routes)) => self.assign_among(request, &routes.list(*place)),
            (Reach::List(list, _), _) => self.assign_among(request, list),
            (Reach::Shape(_) | Reach::Place(_), _) => {
                let mut in_reach = Vec::new();
                self.for_each_open_in(request.reach, |site| in_reach.push(site));
                let place = request.reach.place();
                let nearest = place.and_then(|place| self.nearest_to(place, &in_reach));
                self.assignment(request, nearest, in_reach.len())
            }
        }
    }

    /// The same for many requests, which among routes is far quicker than one at a time. `progress`
    /// is then told the share that is done.
    pub fn assign_all<'a>(
        &self,
        requests: &[Request<'a>],
        progress: &mut dyn FnMut(f64),
    ) -> Vec<Assignment<'a>> {
        let bare_place = |request: &Request| match request.reach {
            Reach::Place(place) => Some(*place),
            Reach::Shape(_) | Reach::List(..) => None,
        };
        let places: Option<Vec<_>> = requests.iter().map(bare_place).collect();
        let Some((routes, places)) = self.candidates().routes().zip(places) else {
            return requests.iter().map(|&request| self.assign(request)).collect();
        };
        let mut assignments = Vec::with_capacity(requests.len());
        routes.list_each(&places, Some(self.members()), progress, &mut |open_sites| {
            assignments.push(self.assign_among(requests[assignments.len()], &open_sites));
            ControlFlow::Continue(())
        });
        assignments
    }

    /// `list` has at least the request's open sites, and like any list the nearest first.
    fn assign_among<'a>(&self, request: Request<'a>, list: &SiteList) -> Assignment<'a> {
        let mut in_reach = list.values().filter(|(site, _)| self.is_open(site)).peekable();
        let nearest = in_reach.peek().copied().or_else(|| self.nearest_beyond(request, list));
        self.assignment(request, nearest, in_reach.count())
    }

    fn assignment<'a>(
        &self,
        request: Request<'a>,
        nearest: Nearest,
        open_in_reach: usize,
    ) -> Assignment<'a> {
        let (site, distance) = nearest.unzip();
        let supply = self.supply_with(request.reach, request.need, open_in_reach);
        Assignment { request, supply, site, distance: distance.flatten(), open_in_reach }
    }

    /// The nearest open site of a request that has none in reach.
    fn nearest_beyond(&self, Request { id, reach, .. }: Request, list: &SiteList) -> Nearest {
        let (site, value) = match self.candidates().table() {
            Some(table) if !table.has_row(id, list) => None,
            Some(table) => table
                .nearest_open_beyond(id)
                .or_else(|| table.nearest_beyond(id).find(|(site, _)| self.is_open(site))),
            None => self.nearest_open_by_route(reach.place()?, 1, Horizon::Anywhere).pop(),
        }?;
        Some((site, Some(value)))
    }

    fn nearest_to(&self, place: Point, in_reach: &[SiteId]) -> Nearest {
        let sites = self.sites();
        let measured = |site: SiteId| (sites.space().distance(place, sites.point(site)), site);
        let nearest_in_reach = in_reach
            .iter()
            .copied()
            .map(measured)
            .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (distance, site) = nearest_in_reach
            .or_else(|| self.for_shapes().nearest_in(&Bounds::EVERYTHING, place).map(measured))?;
        Some((site, Some(distance)))
    }
}
