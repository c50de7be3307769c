//! The candidate sites: their ids, places, costs and capacities, which are open, and what they serve.

use std::ops::ControlFlow;
use std::sync::Arc;

use hitset_online::{Areas, Error, ErrorKind, Point, Reach, Region, SiteId, Sites, Space};

use crate::nearest_cache::NearestCache;
use crate::{Horizon, Ids, PairTable, Routes, Total};

/// What says which sites are in a request's reach.
#[derive(Clone, Debug)]
enum Service {
    /// Each request has a shape or a list of its own.
    ByRequest,
    Areas(Areas),
    Table(Arc<PairTable>),
    Routes(Arc<Routed>),
}

/// Routes, with the indices of all the sites that every plan over them shares.
#[derive(Debug)]
struct Routed {
    routes: Arc<dyn Routes>,
    all_sites: Vec<SiteId>,
    nearest: NearestCache,
}

/// The sites of a plan. Clones share everything.
#[derive(Clone, Debug)]
pub struct Candidates {
    sites: Sites,
    ids: Arc<Ids>,
    has_places: bool,
    open: Arc<[SiteId]>,
    capacities: Option<Arc<[f64]>>,
    service: Service,
}

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::Value, message)
}

impl Candidates {
    /// Sites that are all closed, each with an id that no other has.
    pub fn new(sites: Sites, ids: impl Into<Arc<Ids>>) -> Result<Self, Error> {
        let ids = ids.into();
        let (id_count, site_count) = (ids.texts().len(), sites.len());
        if id_count != site_count {
            return Err(refusal(format!("there are {id_count} ids for {site_count} sites")));
        }
        if let Some([first, _]) = ids.first_repeat() {
            return Err(refusal(format!("the site id {:?} is repeated", ids.texts().get(first))));
        }
        let (open, service) = (Arc::default(), Service::ByRequest);
        Ok(Self { sites, ids, has_places: true, open, capacities: None, service })
    }

    /// Sites of cost 1 that are known only by their ids, which is enough for tables and lists.
    pub fn without_places(ids: impl Into<Arc<Ids>>) -> Result<Self, Error> {
        let ids = ids.into();
        let origins = vec![Point::clamped(0.0, 0.0); ids.texts().len()];
        Ok(Self { has_places: false, ..Self::new(Sites::new(Space::Plane, origins)?, ids)? })
    }

    /// Gives each site a cost.
    pub fn with_costs(self, costs: Vec<f64>) -> Result<Self, Error> {
        Ok(Self { sites: self.sites.with_costs(costs)?, ..self })
    }

    /// Gives each site the most [load](crate::Demand::load) that it can take, which may be infinite.
    pub fn with_capacities(self, capacities: Vec<f64>) -> Result<Self, Error> {
        let (count, site_count) = (capacities.len(), self.sites.len());
        if count != site_count {
            return Err(refusal(format!("there are {count} capacities for {site_count} sites")));
        }
        capacities.iter().try_for_each(|&capacity| Self::check_capacity(capacity))?;
        Ok(Self { capacities: Some(capacities.into()), ..self })
    }

    /// Refuses a capacity that is negative or no number.
    pub fn check_capacity(capacity: f64) -> Result<(), Error> {
        match capacity >= 0.0 {
            true => Ok(()),
            false => Err(refusal(format!("the capacity is {capacity}, but must be 0 or more"))),
        }
    }

    /// Says which sites are open from the start. They cost a plan nothing.
    pub fn with_open(self, open: impl IntoIterator<Item = SiteId>) -> Result<Self, Error> {
        let mut open: Vec<_> = open.into_iter().collect();
        open.sort_unstable();
        open.dedup();
        self.check_bound(open.last().map_or(0, |last| last.index() + 1))?;
        Ok(Self { open: open.into(), ..self })
    }

    /// Gives the sites service areas, in place of any table. Requests are then bare places.
    pub fn with_areas(self, areas: Areas) -> Result<Self, Error> {
        let (area_count, site_count) = (areas.site_count(), self.sites.len());
        if area_count != site_count {
            return Err(refusal(format!(
                "the service areas are for {area_count} sites, but there are {site_count}"
            )));
        }
        Ok(Self { service: Service::Areas(areas), ..self })
    }

    /// Gives the sites a table of the requests that they reach, in place of any service areas.
    pub fn with_table(self, table: impl Into<Arc<PairTable>>) -> Result<Self, Error> {
        let table = table.into();
        self.check_bound(table.site_bound())?;
        Ok(Self { service: Service::Table(table), ..self })
    }

    /// Gives the sites routes to any place, in place of any table or service areas. Requests are then
    /// bare places, or the lists that the routes give for those.
    pub fn with_routes(self, routes: Arc<dyn Routes>) -> Result<Self, Error> {
        let (routed_count, site_count) = (routes.site_count(), self.sites.len());
        if routed_count != site_count {
            return Err(refusal(format!(
                "the routes are for {routed_count} sites, but there are {site_count}"
            )));
        }
        let routed = Routed {
            routes,
            all_sites: self.sites.ids().collect(),
            nearest: NearestCache::default(),
        };
        Ok(Self { service: Service::Routes(Arc::new(routed)), ..self })
    }

    fn check_bound(&self, site_bound: usize) -> Result<(), Error> {
        match self.sites.len() {
            count if site_bound <= count => Ok(()),
            count => Err(refusal(format!("there is no site {} among {count}", site_bound - 1))),
        }
    }

    /// The places and costs, indexed. Sites [without places](Self::has_places) all stand at the origin.
    #[inline]
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// Whether the sites have coordinates, and not only ids.
    #[inline]
    pub fn has_places(&self) -> bool {
        self.has_places
    }

    /// Every site's id.
    #[inline]
    pub fn ids(&self) -> &Arc<Ids> {
        &self.ids
    }

    /// A site's id.
    ///
    /// # Panics
    /// Like indexing, if the site is not one of these.
    #[inline]
    pub fn id(&self, site: SiteId) -> &str {
        self.ids.texts().get(site.index())
    }

    /// The site with an id.
    pub fn find(&self, id: &str) -> Option<SiteId> {
        self.ids.find(id).map(SiteId::new)
    }

    /// The sites that are open from the start, in ascending order.
    pub fn open_at_start(&self) -> &[SiteId] {
        &self.open
    }

    /// Each site's capacity, if they have any.
    pub fn capacities(&self) -> Option<&[f64]> {
        self.capacities.as_deref()
    }

    /// The service areas, if those are what requests are served by.
    #[inline]
    pub fn areas(&self) -> Option<&Areas> {
        match &self.service {
            Service::Areas(areas) => Some(areas),
            Service::ByRequest | Service::Table(_) | Service::Routes(_) => None,
        }
    }

    /// The table, if that is what requests are served by.
    #[inline]
    pub fn table(&self) -> Option<&Arc<PairTable>> {
        match &self.service {
            Service::Table(table) => Some(table),
            Service::ByRequest | Service::Areas(_) | Service::Routes(_) => None,
        }
    }

    /// The routes, if those are what requests are served by.
    #[inline]
    pub fn routes(&self) -> Option<&Arc<dyn Routes>> {
        match &self.service {
            Service::Routes(routed) => Some(&routed.routes),
            Service::ByRequest | Service::Areas(_) | Service::Table(_) => None,
        }
    }

    /// Turns the bare places among some reaches into their lists by the routes, if there are routes. The
    /// lists are among some of the sites, or with `None` among all. It goes on for as long as `admit`
    /// passes the number of pairs so far, and `progress` is told the share that is done.
    pub fn list_by_route<'a, E>(
        &self,
        reaches: impl IntoIterator<Item = &'a mut Reach>,
        among: Option<&[SiteId]>,
        progress: &mut dyn FnMut(f64),
        admit: impl Fn(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(routes) = self.routes() else { return Ok(()) };
        let bare: Vec<_> =
            reaches.into_iter().filter(|reach| matches!(reach, Reach::Place(_))).collect();
        let places: Vec<_> = bare.iter().filter_map(|reach| reach.place()).collect();
        let (mut unlisted, mut pairs, mut admitted) = (bare.into_iter(), 0, Ok(()));
        routes.list_each(&places, among, progress, &mut |list| {
            pairs += list.len();
            if let Some(reach) = unlisted.next() {
                *reach = Reach::List(list, reach.place());
            }
            admitted = admit(pairs);
            if admitted.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        admitted
    }

    /// The nearest `count` sites from a place by the routes, with their values. Without routes there
    /// are none. The first call builds an index, whose memory is in proportion to `count`.
    pub fn nearest_by_route(
        &self,
        place: Point,
        count: usize,
        horizon: Horizon,
    ) -> Vec<(SiteId, f64)> {
        let Service::Routes(routed) = &self.service else { return Vec::new() };
        routed.nearest.nearest(&*routed.routes, &routed.all_sites, place, count, horizon)
    }

    /// What some sites cost, as a [`Total`].
    ///
    /// # Panics
    /// Like indexing, if a site is not one of these.
    pub fn cost_of(&self, sites: &[SiteId]) -> f64 {
        sites.iter().map(|&site| self.sites.cost(site)).collect::<Total>().value()
    }

    /// Whether a site is in a reach, by the reach's own test and without any index.
    pub fn is_in_reach(&self, site: SiteId, reach: &Reach) -> bool {
        let Some(&place) = self.sites.points().get(site.index()) else { return false };
        match reach {
            Reach::Shape(range) => range.contains(place),
            Reach::Place(point) => match self.routes() {
                Some(routes) => routes.list(*point).sites().any(|listed| listed == site),
                None => self.areas().is_some_and(|areas| areas.serves(site, *point)),
            },
            Reach::List(list, _) => list.sites().any(|listed| listed == site),
        }
    }
}
