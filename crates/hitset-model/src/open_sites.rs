//! The open sites, for requests in every form of reach.

use std::borrow::Cow;

use hitset_online::geom::with_common_shape;
use hitset_online::{
    AreaSet, CountedSet, Error, ErrorKind, FiniteSet, ListedSet, OpenSet, Point, Reach, SiteId,
    SiteList, SiteSet, Sites,
};

use crate::{Candidates, Supply};

/// Which of some [`Candidates`] are open, indexed once for each form of reach.
///
/// A method that takes a reach expects one that [`admit`](OpenSet::admit) has passed. A bare place
/// among sites without service areas reaches none of them.
#[derive(Clone, Debug)]
pub struct OpenSites {
    candidates: Candidates,
    shapes: SiteSet,
    lists: ListedSet,
    areas: Option<AreaSet>,
}

impl OpenSites {
    /// None is open, not even those that are open from the start.
    pub fn all_closed(candidates: &Candidates) -> Self {
        Self {
            shapes: SiteSet::new(candidates.sites().clone()),
            lists: ListedSet::over(candidates.sites()),
            areas: candidates.areas().cloned().map(AreaSet::new),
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
        let place = match reach {
            Reach::List(list, _) => return Cow::Borrowed(list),
            Reach::Shape(_) | Reach::Place(_) => reach.place().unwrap_or(Point::clamped(0.0, 0.0)),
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
        let open = self.count_open_in(reach, need);
        Supply { open, possible: if open == need { need } else { self.count_in(reach, need) } }
    }

    /// Visits every open site of a reach. A list's come in its order.
    pub fn for_each_open_in(&self, reach: &Reach, mut visit: impl FnMut(SiteId)) {
        match reach {
            Reach::Shape(range) => self.shapes.for_each_in(range, |site, _| visit(site)),
            Reach::List(list, _) => list.sites().filter(|site| self.is_open(site)).for_each(visit),
            Reach::Place(point) => self.open_serving(*point).into_iter().for_each(visit),
        }
    }

    /// Visits every site of a reach, open or not.
    pub fn for_each_site_in(&self, reach: &Reach, visit: impl FnMut(SiteId)) {
        match reach {
            Reach::Shape(range) => self.shapes.for_each_site_in(range, visit),
            Reach::List(list, _) => list.sites().for_each(visit),
            Reach::Place(point) => self.all_serving(*point).into_iter().for_each(visit),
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

    fn open_serving(&self, place: Point) -> Vec<SiteId> {
        self.areas.as_ref().map_or(Vec::new(), |open| open.members_serving(place))
    }

    fn all_serving(&self, place: Point) -> Vec<SiteId> {
        self.areas.as_ref().map_or(Vec::new(), |open| open.areas().sites_serving(place))
    }
}

impl OpenSet for OpenSites {
    type Site = SiteId;
    type Range = Reach;

    #[inline(always)]
    fn admit(&self, reach: &Reach) -> Result<(), Error> {
        match reach {
            Reach::Shape(range) => self.shapes.admit(range),
            Reach::List(list, _) => self.lists.admit(list),
            Reach::Place(_) if self.areas.is_some() => Ok(()),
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
            Reach::Place(point) => self.areas.as_ref()?.any_serving(*point),
        }
    }

    fn any_site_in(&self, reach: &Reach) -> Option<SiteId> {
        match reach {
            Reach::Shape(range) => self.shapes.any_site_in(range),
            Reach::List(list, _) => self.lists.any_site_in(list),
            Reach::Place(point) => self.areas.as_ref()?.areas().any_serving(*point),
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
            Reach::Place(point) => self.all_serving(*point).len().min(limit),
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
            Reach::Place(point) => self.open_serving(*point).len().min(limit),
        }
    }

    fn nearest_closed_in(&self, reach: &Reach) -> Option<SiteId> {
        match reach {
            Reach::Shape(range) => self.shapes.nearest_closed_in(range),
            Reach::List(..) | Reach::Place(_) => self.lists.nearest_closed_in(&self.list(reach)),
        }
    }
}
