//! The candidate sites: their ids, places and costs, which are open, and what they serve.

use std::sync::Arc;

use hitset_online::{Areas, Error, ErrorKind, Point, Reach, Region, SiteId, Sites, Space};

use crate::{Ids, PairTable, Total};

/// What says which sites are in a request's reach.
#[derive(Clone, Debug)]
enum Service {
    /// Each request has a shape or a list of its own.
    ByRequest,
    Areas(Areas),
    Table(Arc<PairTable>),
}

/// The sites of a plan. Clones share everything.
#[derive(Clone, Debug)]
pub struct Candidates {
    sites: Sites,
    ids: Arc<Ids>,
    has_places: bool,
    open: Arc<[SiteId]>,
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
        Ok(Self { sites, ids, has_places: true, open: Arc::default(), service: Service::ByRequest })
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

    /// The service areas, if those are what requests are served by.
    #[inline]
    pub fn areas(&self) -> Option<&Areas> {
        match &self.service {
            Service::Areas(areas) => Some(areas),
            Service::ByRequest | Service::Table(_) => None,
        }
    }

    /// The table, if that is what requests are served by.
    #[inline]
    pub fn table(&self) -> Option<&Arc<PairTable>> {
        match &self.service {
            Service::Table(table) => Some(table),
            Service::ByRequest | Service::Areas(_) => None,
        }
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
            Reach::Place(point) => self.areas().is_some_and(|areas| areas.serves(site, *point)),
            Reach::List(list, _) => list.sites().any(|listed| listed == site),
        }
    }
}
