//! The open sites, for requests in every form of reach.

use std::borrow::Cow;

use hitset::geom::with_common_shape;
use hitset::{
    AreaSet, CountedSet, Error, ErrorKind, FiniteSet, ListedSet, OpenSet, Point, Reach, SiteId,
    SiteList, SiteSet, Sites,
};
use hitset_io::SiteTable;

/// One set of open sites, indexed once for each form of reach.
#[derive(Clone, Debug)]
pub(crate) struct Open {
    pub shapes: SiteSet,
    pub lists: ListedSet,
    areas: Option<AreaSet>,
}

/// A request's sites, counted no further than its need.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Supply {
    pub open: usize,
    pub possible: usize,
}

impl Supply {
    /// How many more must open for the request to have its need, or all that it can have.
    pub fn lack(self) -> usize {
        self.possible - self.open
    }
}

impl Open {
    pub fn all_closed(table: &SiteTable) -> Self {
        Self {
            shapes: SiteSet::new(table.sites().clone()),
            lists: ListedSet::over(table.sites()),
            areas: table.areas().cloned().map(AreaSet::new),
        }
    }

    pub fn at_start(table: &SiteTable) -> Self {
        Self::all_closed(table).with(table.open_at_start().members())
    }

    /// With some more sites open.
    pub fn with(mut self, sites: &[SiteId]) -> Self {
        sites.iter().for_each(|site| _ = self.open(site));
        self
    }

    pub fn sites(&self) -> &Sites {
        self.shapes.sites()
    }

    /// In the order in which they were opened.
    pub fn members(&self) -> &[SiteId] {
        self.shapes.members()
    }

    /// The sites of an admitted reach, the nearest first.
    pub fn list<'a>(&self, reach: &'a Reach) -> Cow<'a, SiteList> {
        if let Reach::List(list, _) = reach {
            return Cow::Borrowed(list);
        }
        let (sites, mut measured) = (self.sites(), Vec::new());
        let place = reach.place().unwrap_or(Point::clamped(0.0, 0.0));
        self.for_each_site_in(reach, |site| {
            measured.push((site, sites.space().distance(place, sites.point(site))))
        });
        Cow::Owned(SiteList::by_value(measured))
    }

    /// How far an admitted reach has what it needs.
    #[inline]
    pub fn supply(&self, reach: &Reach, need: usize) -> Supply {
        let open = self.count_open_in(reach, need);
        Supply { open, possible: if open == need { need } else { self.count_in(reach, need) } }
    }

    /// Visits every open site of an admitted reach. A list's come in its order.
    pub fn for_each_open_in(&self, reach: &Reach, mut visit: impl FnMut(SiteId)) {
        match (reach, &self.areas) {
            (Reach::Shape(range), _) => self.shapes.for_each_in(range, |site, _| visit(site)),
            (Reach::List(list, _), _) => {
                list.sites().filter(|site| self.is_open(site)).for_each(visit)
            }
            (Reach::Place(point), Some(open)) => {
                open.members_serving(*point).into_iter().for_each(visit)
            }
            _ => {}
        }
    }

    /// Whether some site of an admitted reach passes a test. It stops at the first that does.
    pub fn has_site_in(&self, reach: &Reach, is_wanted: impl FnMut(SiteId) -> bool) -> bool {
        match reach {
            Reach::Shape(range) => {
                with_common_shape!(range, shape => self.sites().find_in(shape, is_wanted)).is_some()
            }
            _ => self.list(reach).sites().any(is_wanted),
        }
    }

    /// Visits every site of an admitted reach, open or not.
    pub fn for_each_site_in(&self, reach: &Reach, visit: impl FnMut(SiteId)) {
        match (reach, &self.areas) {
            (Reach::Shape(range), _) => self.shapes.for_each_site_in(range, visit),
            (Reach::List(list, _), _) => list.sites().for_each(visit),
            (Reach::Place(point), Some(open)) => {
                open.areas().sites_serving(*point).into_iter().for_each(visit)
            }
            _ => {}
        }
    }
}

impl OpenSet for Open {
    type Site = SiteId;
    type Range = Reach;

    #[inline(always)]
    fn admit(&self, reach: &Reach) -> Result<(), Error> {
        match reach {
            Reach::Shape(range) => self.shapes.admit(range),
            Reach::List(list, _) => self.lists.admit(list),
            Reach::Place(_) if self.areas.is_some() => Ok(()),
            _ => Err(Error::new(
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
            _ => None,
        }
    }

    fn any_site_in(&self, reach: &Reach) -> Option<SiteId> {
        match reach {
            Reach::Shape(range) => self.shapes.any_site_in(range),
            Reach::List(list, _) => self.lists.any_site_in(list),
            Reach::Place(point) => self.areas.as_ref()?.areas().any_serving(*point),
            _ => None,
        }
    }

    fn lies_in(&self, site: &SiteId, reach: &Reach) -> bool {
        match (reach, &self.areas) {
            (Reach::Shape(range), _) => self.shapes.lies_in(site, range),
            (Reach::List(list, _), _) => self.lists.lies_in(site, list),
            (Reach::Place(point), Some(open)) => open.areas().serves(*site, *point),
            _ => false,
        }
    }

    fn open(&mut self, site: &SiteId) -> bool {
        let was_closed = self.shapes.open(site) && self.lists.open(site);
        if let Some(areas) = self.areas.as_mut().filter(|_| was_closed) {
            areas.insert(*site);
        }
        was_closed
    }

    fn cost(&self, site: &SiteId) -> f64 {
        self.shapes.cost(site)
    }
}

impl CountedSet for Open {
    #[inline]
    fn is_open(&self, site: &SiteId) -> bool {
        self.shapes.contains(*site)
    }

    fn count_in(&self, reach: &Reach, limit: usize) -> usize {
        match (reach, &self.areas) {
            _ if limit == 1 => usize::from(self.any_site_in(reach).is_some()),
            (Reach::Shape(range), _) => self.shapes.count_in(range, limit),
            (Reach::List(list, _), _) => self.lists.count_in(list, limit),
            (Reach::Place(point), Some(open)) => {
                open.areas().sites_serving(*point).len().min(limit)
            }
            _ => 0,
        }
    }

    #[inline]
    fn count_open_in(&self, reach: &Reach, limit: usize) -> usize {
        match (reach, &self.areas) {
            // The usual need has a quicker test than counting.
            _ if limit == 1 => usize::from(self.open_site_in(reach).is_some()),
            (Reach::Shape(range), _) => self.shapes.count_open_in(range, limit),
            (Reach::List(list, _), _) => self.lists.count_open_in(list, limit),
            (Reach::Place(point), Some(open)) => open.members_serving(*point).len().min(limit),
            _ => 0,
        }
    }

    fn nearest_closed_in(&self, reach: &Reach) -> Option<SiteId> {
        match reach {
            Reach::Shape(range) => self.shapes.nearest_closed_in(range),
            _ => self.lists.nearest_closed_in(&self.list(reach)),
        }
    }
}
