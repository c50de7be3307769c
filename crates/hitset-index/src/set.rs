//! A growing subset of the sites, and the search for a member in a range.

use std::hint::black_box;
use std::ops::ControlFlow;

use hitset_geom::{EARTH_RADIUS_KM, Point, Range, Region};

use crate::grid::Grid;
use crate::members::Members;
use crate::search::{Entry, Tree};
use crate::{SiteId, Sites};

/// Below this many members the tree is one bucket, and a grid would save nothing.
const FEWEST_FOR_A_GRID: usize = 16;

/// A growing subset of some [`Sites`], such as the open ones.
///
/// Finding a member in a range typically takes constant time, and at worst what a search of
/// [`Sites`] takes. Insertion takes amortized O(log n). The answers depend only on the members and
/// their order, never on earlier searches.
#[derive(Clone, Debug)]
pub struct SiteSet {
    sites: Sites,
    order: Vec<SiteId>,
    bits: Vec<u64>,
    members: Members,
    grid: Option<Grid>,
}

impl SiteSet {
    /// The empty subset.
    pub fn new(sites: Sites) -> Self {
        let bits = vec![0; sites.len().div_ceil(64)];
        Self { sites, order: Vec::new(), bits, members: Members::new(), grid: None }
    }

    /// All the sites, members or not.
    #[inline]
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// The members, in the order in which they joined.
    pub fn members(&self) -> &[SiteId] {
        &self.order
    }

    /// Whether a site is a member.
    #[inline]
    pub fn contains(&self, site: SiteId) -> bool {
        self.bits.get(site.index() / 64).is_some_and(|word| word >> (site.index() % 64) & 1 == 1)
    }

    /// Adds a site, and says whether it is new. An id that is not one of the sites is not added.
    pub fn insert(&mut self, site: SiteId) -> bool {
        if site.index() >= self.sites.len() || self.contains(site) {
            return false;
        }
        self.bits[site.index() / 64] |= 1 << (site.index() % 64);
        self.order.push(site);
        let entry = |site| Entry { point: self.sites.point(site), site };
        self.members.insert(&self.sites, entry(site));
        // The cells suit how far apart the members lie, so the grid is made anew whenever they have
        // doubled.
        if self.order.len() >= FEWEST_FOR_A_GRID && self.order.len().is_power_of_two() {
            let entries: Vec<_> = self.order.iter().copied().map(entry).collect();
            // Dropped first, so that two grids are never held at once.
            self.grid = None;
            self.grid = Grid::new(&entries, &self.sites);
        } else if let Some(grid) = &mut self.grid {
            grid.offer(&entry(site));
        }
        true
    }

    /// Some member in a range.
    #[inline(always)]
    pub fn any_in(&self, range: &Range) -> Option<SiteId> {
        // The commonest shapes get code of their own, free of further dispatch.
        match range {
            Range::Disk(disk) => self.find(disk, singly(disk.centre().xy()), disk.radius()),
            Range::Rectangle(rectangle) => {
                let [min, max] =
                    [singly(rectangle.bounds().min()), singly(rectangle.bounds().max())];
                let [width, height] = [max[0] - min[0], max[1] - min[1]];
                let centre = [min[0] + width / 2.0, min[1] + height / 2.0];
                self.find(rectangle, centre, if width < height { width } else { height } / 2.0)
            }
            Range::Cap(cap) => {
                let reach = cap.radius_km() * (1.0 / EARTH_RADIUS_KM).to_degrees();
                self.find(cap, singly(cap.centre().xy()), reach)
            }
            other => self.find_in_any_shape(other),
        }
    }

    #[inline(never)]
    fn find_in_any_shape(&self, range: &Range) -> Option<SiteId> {
        let centre = range.centre().xy();
        let guess = self.grid.as_ref().map(|grid| grid.near(centre));
        guess
            .filter(|&site| range.contains(self.sites.point(site)))
            .or_else(|| self.members.any(1, range, centre))
    }

    #[inline(always)]
    fn find(&self, region: &impl Region, centre: [f64; 2], reach: f64) -> Option<SiteId> {
        if let Some(grid) = &self.grid
            && let Some(site) = grid.first_guess(region, centre, reach)
        {
            return Some(site);
        }
        self.search(region)
    }

    #[inline(never)]
    fn search(&self, region: &impl Region) -> Option<SiteId> {
        let guess = self.grid.as_ref().and_then(|grid| grid.second_guess(region));
        guess.or_else(|| self.members.any(1, region, region.centre().xy()))
    }

    /// Visits the members in a region, but stops after `limit` of them.
    pub fn sample_in(
        &self,
        region: &impl Region,
        mut limit: usize,
        mut visit: impl FnMut(SiteId, Point),
    ) {
        let _ = self.members.visit(1, false, region, &mut |entry| {
            let Some(left) = limit.checked_sub(1) else { return ControlFlow::Break(()) };
            limit = left;
            visit(entry.site, entry.point);
            ControlFlow::Continue(())
        });
    }

    /// The member in a region that is nearest to a point; of equals, the first site.
    pub fn nearest_in(&self, region: &impl Region, to: Point) -> Option<SiteId> {
        self.sites.nearest_under(&self.members, region, to, |_| true)
    }

    /// As [`Sites::central_in`], among the sites that are not members.
    pub fn central_non_member_in(&self, region: &impl Region) -> Option<SiteId> {
        let sites = &self.sites;
        sites.nearest_under(&*sites.tree, region, sites.centre_of(region), |site| {
            !self.contains(site)
        })
    }

    /// Visits every member in a region, with its place.
    pub fn for_each_in(&self, region: &impl Region, visit: impl FnMut(SiteId, Point)) {
        self.members.for_each(region, visit);
    }
}

/// Has two numbers read one by one. A caller has often just stored them so, and reading them as one
/// vector would wait for every earlier request's cache miss, where otherwise the misses overlap.
#[inline(always)]
fn singly([x, y]: [f64; 2]) -> [f64; 2] {
    [black_box(x), black_box(y)]
}
