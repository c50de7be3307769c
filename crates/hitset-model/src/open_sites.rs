//! The open sites, for requests in every form of reach.

use std::borrow::Cow;

use hitset_online::geom::with_common_shape;
use hitset_online::{
    AreaSet, CountedSet, Error, ErrorKind, FiniteSet, ListedSet, OpenSet, Point, Reach, SiteId,
    SiteList, SiteSet, Sites,
};

use crate::nearest_cache::{MOST_DEPTH, NearestCache};
use crate::{Candidates, Horizon, Supply};

/// Which of some [`Candidates`] are open, indexed once for each form of reach.
///
/// A method that takes a reach expects one that [`admit`](OpenSet::admit) has passed. A bare place
/// among sites without service areas or routes reaches none of them.
///
/// Among routes, finding or counting a place's first few sites is a look-up. Visiting all of them is a
/// search, so many places should be [listed together](crate::Routes::list_each) first.
#[derive(Clone, Debug)]
pub struct OpenSites {
    candidates: Candidates,
    shapes: SiteSet,
    lists: ListedSet,
    areas: Option<AreaSet>,
    by_route: NearestCache,
}

impl OpenSites {
    /// None is open, not even those that are open from the start.
    pub fn all_closed(candidates: &Candidates) -> Self {
        Self {
            shapes: SiteSet::new(candidates.sites().clone()),
            lists: ListedSet::over(candidates.sites()),
            areas: candidates.areas().cloned().map(AreaSet::new),
            by_route: NearestCache::default(),
            candidates: candidates.clone(),
        }
    }

    /// Those that are open from the start.
    pub fn at_start(candidates: &Candidates) -> Self {
        Self::all_closed(candidates).with(candidates.open_at_start())
    }

    /// With some more sites open.
    pub fn with(mut self, sites: &[SiteId]) -> Self {
        sites.iter().for_each(|site| _ = self.open(site));
        self
    }

    /// All the sites, open or not.
    pub fn candidates(&self) -> &Candidates {
        &self.candidates
    }

    /// Their places and costs.
    #[inline]
    pub fn sites(&self) -> &Sites {
        self.shapes.sites()
    }

    /// The open ones, in the order in which they were opened.
    pub fn members(&self) -> &[SiteId] {
        self.shapes.members()
    }

    /// The same set, as an algorithm for shapes takes it.
    #[inline]
    pub fn for_shapes(&self) -> &SiteSet {
        &self.shapes
    }

    /// The same set, as an algorithm for lists takes it.
    #[inline]
    pub fn for_lists(&self) -> &ListedSet {
        &self.lists
    }

    /// The sites of a reach, the nearest first.
    pub fn list<'a>(&self, reach: &'a Reach) -> Cow<'a, SiteList> {
        let place = match (reach, self.candidates.routes()) {
            (Reach::List(list, _), _) => return Cow::Borrowed(list),
            (Reach::Place(place), Some(routes)) => return Cow::Owned(routes.list(*place)),
            (Reach::Shape(_) | Reach::Place(_), _) => {
                reach.place().unwrap_or(Point::clamped(0.0, 0.0))
            }
        };
        let (sites, mut measured) = (self.sites(), Vec::new());
        self.for_each_site_in(reach, |site| {
            measured.push((site, sites.space().distance(place, sites.point(site))))
        });
        Cow::Owned(SiteList::by_value(measured))
    }

    /// How far a reach has what it needs.
    #[inline]
    pub fn supply(&self, reach: &Reach, need: usize) -> Supply {
        self.supply_with(reach, need, self.count_open_in(reach, need))
    }

    /// The same where its open sites have been counted, at least as far as its need.
    #[inline]
    pub(crate) fn supply_with(&self, reach: &Reach, need: usize, open_in_reach: usize) -> Supply {
        let open = open_in_reach.min(need);
        Supply { open, possible: if open == need { need } else { self.count_in(reach, need) } }
    }

    /// Visits every open site of a reach. A list's come in its order.
    pub fn for_each_open_in(&self, reach: &Reach, mut visit: impl FnMut(SiteId)) {
        match reach {
            Reach::Shape(range) => self.shapes.for_each_in(range, |site, _| visit(site)),
            Reach::List(list, _) => list.sites().filter(|site| self.is_open(site)).for_each(visit),
            Reach::Place(point) => {
                self.open_serving(*point, usize::MAX).into_iter().for_each(visit)
            }
        }
    }

    /// The open sites of a reach that has at most so many. Among routes it is a look-up.
    pub(crate) fn few_open_in(&self, reach: &Reach, most: usize) -> Vec<SiteId> {
        let mut sites = Vec::new();
        match reach {
            Reach::Place(point) => sites = self.open_serving(*point, most),
            Reach::Shape(_) | Reach::List(..) => {
                self.for_each_open_in(reach, |site| sites.push(site))
            }
        }
        sites
    }

    /// Visits every site of a reach, open or not.
    pub fn for_each_site_in(&self, reach: &Reach, visit: impl FnMut(SiteId)) {
        match reach {
            Reach::Shape(range) => self.shapes.for_each_site_in(range, visit),
            Reach::List(list, _) => list.sites().for_each(visit),
            Reach::Place(point) => self.all_serving(*point, usize::MAX).into_iter().for_each(visit),
        }
    }

    /// Whether some site of a reach passes a test. It stops at the first that does.
    pub fn has_site_in(&self, reach: &Reach, is_wanted: impl FnMut(SiteId) -> bool) -> bool {
        match reach {
            Reach::Shape(range) => {
                with_common_shape!(range, shape => self.sites().find_in(shape, is_wanted)).is_some()
            }
            Reach::List(..) | Reach::Place(_) => self.list(reach).sites().any(is_wanted),
        }
    }

    /// The nearest `count` open sites from a place by the routes, with their values.
    pub(crate) fn nearest_open_by_route(
        &self,
        place: Point,
        count: usize,
        horizon: Horizon,
    ) -> Vec<(SiteId, f64)> {
        let routes = self.candidates.routes();
        routes.map_or(Vec::new(), |routes| {
            self.by_route.nearest(&**routes, self.members(), place, count, horizon)
        })
    }

    /// The open sites that serve a place, or at least `enough` of them.
    fn open_serving(&self, place: Point, enough: usize) -> Vec<SiteId> {
        match (&self.areas, self.candidates.routes()) {
            (Some(open), _) => open.members_serving(place),
            (None, Some(routes)) if enough > MOST_DEPTH => {
                routes.list(place).sites().filter(|site| self.is_open(site)).collect()
            }
            (None, _) => sites_of(self.nearest_open_by_route(place, enough, Horizon::InReach)),
        }
    }

    /// The same for all the sites, open or not.
    fn all_serving(&self, place: Point, enough: usize) -> Vec<SiteId> {
        match (&self.areas, self.candidates.routes()) {
            (Some(open), _) => open.areas().sites_serving(place),
            (None, Some(routes)) if enough > MOST_DEPTH => routes.list(place).sites().collect(),
            (None, _) => {
                sites_of(self.candidates.nearest_by_route(place, enough, Horizon::InReach))
            }
        }
    }
}

fn sites_of(valued: Vec<(SiteId, f64)>) -> Vec<SiteId> {
    valued.into_iter().map(|(site, _)| site).collect()
}

impl OpenSet for OpenSites {
    type Site = SiteId;
    type Range = Reach;

    #[inline(always)]
    fn admit(&self, reach: &Reach) -> Result<(), Error> {
        match reach {
            Reach::Shape(range) => self.shapes.admit(range),
            Reach::List(list, _) => self.lists.admit(list),
            Reach::Place(_) if self.areas.is_some() || self.candidates.routes().is_some() => Ok(()),
            Reach::Place(_) => Err(Error::new(
                ErrorKind::Unsupported,
                "the request is a bare point, but the sites have no service areas",
            )),
        }
    }

    #[inline(always)]
    fn open_site_in(&self, reach: &Reach) -> Option<SiteId> {
        match reach {
            Reach::Shape(range) => self.shapes.open_site_in(range),
            Reach::List(list, _) => self.lists.open_site_in(list),
            Reach::Place(point) => match &self.areas {
                Some(open) => open.any_serving(*point),
                None => self.open_serving(*point, 1).pop(),
            },
        }
    }

    fn any_site_in(&self, reach: &Reach) -> Option<SiteId> {
        match reach {
            Reach::Shape(range) => self.shapes.any_site_in(range),
            Reach::List(list, _) => self.lists.any_site_in(list),
            Reach::Place(point) => match &self.areas {
                Some(open) => open.areas().any_serving(*point),
                None => self.all_serving(*point, 1).pop(),
            },
        }
    }

    fn lies_in(&self, site: &SiteId, reach: &Reach) -> bool {
        self.candidates.is_in_reach(*site, reach)
    }

    fn open(&mut self, site: &SiteId) -> bool {
        let was_closed = self.shapes.open(site) && self.lists.open(site);
        if let Some(areas) = self.areas.as_mut().filter(|_| was_closed) {
            areas.insert(*site);
        }
        was_closed
    }

    #[inline]
    fn cost(&self, site: &SiteId) -> f64 {
        self.shapes.cost(site)
    }

    fn count_and_cost_spread(&self) -> Option<(usize, f64)> {
        self.shapes.count_and_cost_spread()
    }
}

impl CountedSet for OpenSites {
    #[inline]
    fn is_open(&self, site: &SiteId) -> bool {
        self.shapes.contains(*site)
    }

    fn count_in(&self, reach: &Reach, limit: usize) -> usize {
        if limit == 1 {
            return usize::from(self.any_site_in(reach).is_some());
        }
        match reach {
            Reach::Shape(range) => self.shapes.count_in(range, limit),
            Reach::List(list, _) => self.lists.count_in(list, limit),
            Reach::Place(point) => self.all_serving(*point, limit).len().min(limit),
        }
    }

    #[inline]
    fn count_open_in(&self, reach: &Reach, limit: usize) -> usize {
        // The usual need has a quicker test than counting.
        if limit == 1 {
            return usize::from(self.open_site_in(reach).is_some());
        }
        match reach {
            Reach::Shape(range) => self.shapes.count_open_in(range, limit),
            Reach::List(list, _) => self.lists.count_open_in(list, limit),
            Reach::Place(point) => self.open_serving(*point, limit).len().min(limit),
        }
    }

    fn nearest_closed_in(&self, reach: &Reach) -> Option<SiteId> {
        match reach {
            Reach::Shape(range) => self.shapes.nearest_closed_in(range),
            Reach::List(..) | Reach::Place(_) => self.lists.nearest_closed_in(&self.list(reach)),
        }
    }
}
