//! Service areas round sites, indexed by the points that they hold.

use std::hint::black_box;
use std::sync::Arc;

use hitset_geom::{Error, ErrorKind, Point, Range, Region};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::SiteId;
use crate::sure_cells::SureCells;

/// A contour's bounding box, with the contour's position in [`Areas::contours`].
type Boxed = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// The area that each site serves: the union of its contours, of which it may have none. Clones
/// share everything.
///
/// The contours' boxes are in an R-tree. A search takes O(log n), plus one exact test for each
/// contour whose box holds the point.
///
/// ```
/// use hitset_geom::{Point, Range};
/// use hitset_index::{Areas, SiteId};
///
/// let depot = SiteId::new(0);
/// let areas = Areas::new(2, vec![(depot, Range::disk(0.0, 0.0, 5.0)?)])?;
/// assert_eq!(areas.sites_serving(Point::new(3.0, 4.0)?), [depot]);
/// # Ok::<(), hitset_geom::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Areas {
    site_count: usize,
    /// In the order of their sites.
    contours: Arc<[(SiteId, Range)]>,
    tree: Arc<RTree<Boxed>>,
}

impl Areas {
    /// The areas of `site_count` sites, from each contour and its site in any order.
    pub fn new(site_count: usize, mut contours: Vec<(SiteId, Range)>) -> Result<Self, Error> {
        contours.sort_by_key(|&(site, _)| site);
        if let Some((last, _)) = contours.last().filter(|(site, _)| site.index() >= site_count) {
            let message = format!("there is no site {} among {site_count}", last.index());
            return Err(Error::new(ErrorKind::Value, message));
        }
        let boxes = contours.iter().enumerate().map(|(position, (_, area))| boxed(position, area));
        let tree = Arc::new(RTree::bulk_load(boxes.collect()));
        Ok(Self { site_count, contours: contours.into(), tree })
    }

    /// How many sites there are, with a contour or without.
    pub fn site_count(&self) -> usize {
        self.site_count
    }

    /// Every contour with its site, in the order of the sites.
    pub fn contours(&self) -> &[(SiteId, Range)] {
        &self.contours
    }

    /// One site's contours.
    pub fn of(&self, site: SiteId) -> impl Iterator<Item = &Range> + Clone {
        self.contours[self.positions_of(site)].iter().map(|(_, area)| area)
    }

    /// Whether a site's area holds a point.
    pub fn serves(&self, site: SiteId, point: Point) -> bool {
        self.of(site).any(|area| area.contains(point))
    }

    /// Some site whose area holds a point.
    pub fn any_serving(&self, point: Point) -> Option<SiteId> {
        self.search(&self.tree, point).next()
    }

    /// Every site whose area holds a point, in ascending order.
    pub fn sites_serving(&self, point: Point) -> Vec<SiteId> {
        self.all_in(&self.tree, point)
    }

    fn all_in(&self, tree: &RTree<Boxed>, point: Point) -> Vec<SiteId> {
        let near: Vec<_> = self.near(tree, point).collect();
        near.iter().for_each(|(_, area)| fetch_vertices(area));
        let serving = near.into_iter().filter(|(_, area)| area.contains(point));
        let mut sites: Vec<_> = serving.map(|&(site, _)| site).collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    }

    fn positions_of(&self, site: SiteId) -> std::ops::Range<usize> {
        let start = self.contours.partition_point(|&(other, _)| other < site);
        let count = self.contours[start..].iter().take_while(|&&(other, _)| other == site).count();
        start..start + count
    }

    /// The site of each contour in a tree that holds a point.
    fn search<'a>(&'a self, tree: &'a RTree<Boxed>, point: Point) -> impl Iterator<Item = SiteId> {
        self.near(tree, point).filter(move |(_, area)| area.contains(point)).map(|&(site, _)| site)
    }

    /// The contours in a tree whose boxes hold a point.
    fn near<'a>(
        &'a self,
        tree: &'a RTree<Boxed>,
        point: Point,
    ) -> impl Iterator<Item = &'a (SiteId, Range)> {
        tree.locate_all_at_point(point.xy()).map(|boxed| &self.contours[boxed.data])
    }
}

/// Brings the start of a polygon's outline into the cache. Done for many in a row, the waits for memory
/// overlap, which they cannot among the branches of the tests themselves.
#[inline]
fn fetch_vertices(area: &Range) {
    const VERTICES_PER_CACHE_LINE: usize = 4;
    const LINES_FETCHED: usize = 4;
    let Range::Polygon(polygon) = area else { return };
    let outline = polygon.parts().next().and_then(|mut rings| rings.next()).unwrap_or_default();
    for vertex in outline.iter().step_by(VERTICES_PER_CACHE_LINE).take(LINES_FETCHED) {
        black_box(vertex.x());
    }
}

/// The tree compares the areas of boxes, which must be finite. No point lies beyond the cut.
fn boxed(position: usize, area: &Range) -> Boxed {
    let bounds = area.bounds();
    let [low, high] = [bounds.min(), bounds.max()].map(|[x, y]| Point::clamped(x, y).xy());
    GeomWithData::new(Rectangle::from_corners(low, high), position)
}

/// The areas of a growing subset of the sites, such as the open ones.
#[derive(Clone, Debug)]
pub struct AreaSet {
    areas: Areas,
    tree: RTree<Boxed>,
    sure_cells: SureCells,
}

impl AreaSet {
    /// The empty subset.
    pub fn new(areas: Areas) -> Self {
        Self { sure_cells: SureCells::for_areas(&areas), areas, tree: RTree::new() }
    }

    /// The areas of all sites, members or not.
    pub fn areas(&self) -> &Areas {
        &self.areas
    }

    /// Adds a site that is not yet a member.
    pub fn insert(&mut self, site: SiteId) {
        for position in self.areas.positions_of(site) {
            let (_, area) = &self.areas.contours[position];
            self.tree.insert(boxed(position, area));
            self.sure_cells.enter(site, area);
        }
    }

    /// Every member whose area holds a point, in ascending order.
    pub fn members_serving(&self, point: Point) -> Vec<SiteId> {
        self.areas.all_in(&self.tree, point)
    }

    /// Some member whose area holds a point. It depends only on the members and their order.
    pub fn any_serving(&self, point: Point) -> Option<SiteId> {
        self.sure_cells.site_at(point).or_else(|| self.areas.search(&self.tree, point).next())
    }
}
