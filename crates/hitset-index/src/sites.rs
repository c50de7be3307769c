//! The fixed list of candidate sites, and the searches among them.

use std::ops::ControlFlow;
use std::sync::Arc;

use hitset_geom::{Bounds, Error, ErrorKind, MAX_MAGNITUDE, Point, Region, Space};

use crate::SiteId;
use crate::kd::KdTree;
use crate::search::{Entry, Tree};

/// The candidate sites, indexed. Clones share everything.
///
/// Building takes O(n log n) time and about 50 bytes a site. A search typically takes O(log n),
/// and O(√n) for a long range that holds nothing; sites that crowd just outside a curved or
/// slanted border can make it slower.
#[derive(Clone, Debug)]
pub struct Sites {
    space: Space,
    points: Arc<Vec<Point>>,
    pub(crate) tree: Arc<KdTree>,
    pub(crate) slots: Arc<Vec<u32>>,
    costs: Option<Arc<Vec<f64>>>,
    costs_differ: bool,
}

impl Sites {
    /// The most sites that can be indexed.
    pub const MAX: usize = 100_000_000;

    /// Sites at (x, y), each of cost 1.
    pub fn plane(coordinates: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Error> {
        Self::new(Space::Plane, checked_points(coordinates, Point::new)?)
    }

    /// Sites at (longitude, latitude), each of cost 1.
    pub fn lon_lat(coordinates: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Error> {
        Self::new(Space::Sphere, checked_points(coordinates, Point::lon_lat)?)
    }

    /// Sites at the points, each of cost 1.
    pub fn new(space: Space, mut points: Vec<Point>) -> Result<Self, Error> {
        if points.len() > Self::MAX {
            return Err(Error::new(
                ErrorKind::Limit,
                format!("there are more than {} sites", Self::MAX),
            ));
        }
        if space == Space::Sphere {
            points = checked_points(points.into_iter().map(|p| (p.x(), p.y())), Point::lon_lat)?;
        }
        let tree = KdTree::new(&points);
        let mut slots = vec![0; points.len()];
        for (slot, entry) in tree.entries.iter().enumerate() {
            slots[entry.site.index()] = slot as u32;
        }
        let (points, tree, slots) = (Arc::new(points), Arc::new(tree), Arc::new(slots));
        Ok(Self { space, points, tree, slots, costs: None, costs_differ: false })
    }

    /// The least cost above 0 that a site may have.
    pub const LEAST_COST: f64 = 1e-150;

    /// The same sites with a cost for each: 0, or from 1e-150 to 1e150.
    pub fn with_costs(self, mut costs: Vec<f64>) -> Result<Self, Error> {
        if costs.len() != self.len() {
            let message = format!("there are {} costs for {} sites", costs.len(), self.len());
            return Err(Error::new(ErrorKind::Value, message));
        }
        for (index, &cost) in costs.iter().enumerate() {
            Self::check_cost(cost).map_err(|error| at_site(index, &error))?;
        }
        // Adding 0 makes −0 the same as 0.
        costs.iter_mut().for_each(|cost| *cost += 0.0);
        let costs_differ = costs.windows(2).any(|pair| pair[0] != pair[1]);
        Ok(Self { costs: Some(Arc::new(costs)), costs_differ, ..self })
    }

    /// Whether [`with_costs`](Self::with_costs) would take a cost.
    pub fn check_cost(cost: f64) -> Result<(), Error> {
        if cost == 0.0 || (Self::LEAST_COST..=MAX_MAGNITUDE).contains(&cost) {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Value,
            format!("cost is {cost:?}, but must be 0 or more (0, or 1e-150 to 1e150)"),
        ))
    }

    /// The plane or the sphere.
    #[inline]
    pub fn space(&self) -> Space {
        self.space
    }

    /// How many sites there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// Every site, in order.
    pub fn ids(&self) -> impl ExactSizeIterator<Item = SiteId> + Clone + use<> {
        (0..self.len()).map(SiteId::new)
    }

    /// Every site's place, in order.
    #[inline]
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// A site's place.
    ///
    /// # Panics
    /// Like indexing, if the site is not one of these.
    #[inline]
    pub fn point(&self, site: SiteId) -> Point {
        self.points[site.index()]
    }

    /// A site's cost, which is 1 unless one was given.
    #[inline]
    pub fn cost(&self, site: SiteId) -> f64 {
        self.costs.as_ref().and_then(|costs| costs.get(site.index()).copied()).unwrap_or(1.0)
    }

    /// Whether the sites were [given costs](Self::with_costs), even if each is 1.
    pub fn has_costs(&self) -> bool {
        self.costs.is_some()
    }

    /// Whether some sites cost more than others.
    #[inline]
    pub fn costs_differ(&self) -> bool {
        self.costs_differ
    }

    /// The smallest box round all sites.
    pub fn bounds(&self) -> Bounds {
        self.tree.boxes[1]
    }

    /// Some site in a region.
    pub fn any_in(&self, region: &impl Region) -> Option<SiteId> {
        self.tree.any(1, region, region.centre().xy())
    }

    /// Visits every site in a region, with its place.
    pub fn for_each_in(&self, region: &impl Region, visit: impl FnMut(SiteId, Point)) {
        self.tree.for_each(region, visit);
    }

    /// Visits at most `limit` sites, spread evenly over those in a region, without looking at the
    /// rest. It visits all of them if few enough lie in or near it, and may otherwise visit none.
    pub fn sample_in(
        &self,
        region: &impl Region,
        limit: usize,
        mut visit: impl FnMut(SiteId, Point),
    ) {
        if limit == 0 {
            return;
        }
        let mut runs = Vec::with_capacity(64);
        self.tree.runs_near(1, region, region.bounds().size().map(|side| side / 4.0), &mut runs);
        let total: usize = runs.iter().map(ExactSizeIterator::len).sum();
        // In 1/256ths of a slot, so that the sample's size does not jump as the total grows.
        let stride = (total as u64 * 256).div_ceil(limit as u64).max(256);
        // Gathered before they are tested, so that their cache misses overlap.
        let (mut sample, mut at) = (Vec::with_capacity(limit.min(total)), 0);
        for run in runs {
            while at < run.len() as u64 * 256 {
                sample.push(run.start + (at / 256) as usize);
                at += stride;
            }
            at -= run.len() as u64 * 256;
        }
        let mut sample: Vec<_> = sample.iter().map(|&slot| self.tree.entries[slot]).collect();
        // Those inside move to the front, without a branch that would often be mispredicted.
        let mut inside = 0;
        for position in 0..sample.len() {
            sample[inside] = sample[position];
            inside += usize::from(region.contains(sample[inside].point));
        }
        sample[..inside].iter().for_each(|entry| visit(entry.site, entry.point));
    }

    /// How many sites a region holds, or `limit` if that is less. It takes time for those near the
    /// border only.
    pub fn count_in(&self, region: &impl Region, limit: usize) -> usize {
        let mut count = 0;
        self.tree.count(1, region, limit, &mut count);
        count.min(limit)
    }

    /// The first site in a region that passes a test, in no set order.
    pub fn find_in(
        &self,
        region: &impl Region,
        mut is_wanted: impl FnMut(SiteId) -> bool,
    ) -> Option<SiteId> {
        let mut visit = |entry: &Entry| match is_wanted(entry.site) {
            true => ControlFlow::Break(entry.site),
            false => ControlFlow::Continue(()),
        };
        self.tree.visit(1, false, region, &mut visit).break_value()
    }

    /// The site in a region that is nearest to a point; of equals, the first.
    pub fn nearest_in(&self, region: &impl Region, to: Point) -> Option<SiteId> {
        self.nearest_under(&*self.tree, region, to, |_| true)
    }

    pub(crate) fn nearest_under(
        &self,
        tree: &impl Tree,
        region: &impl Region,
        to: Point,
        is_allowed: impl Fn(SiteId) -> bool,
    ) -> Option<SiteId> {
        let (ruler, mut best) = (self.space.ruler(to), None);
        let distance = |entry: &Entry| is_allowed(entry.site).then(|| ruler.to(entry.point));
        tree.least(1, region, &distance, &|bounds| ruler.to_nearest(bounds), &mut best);
        best.map(|(_, site)| site)
    }

    /// The site in a region that is nearest to its centre. Where the region has no end, the box
    /// round all sites supplies one.
    pub fn central_in(&self, region: &impl Region) -> Option<SiteId> {
        self.nearest_in(region, self.centre_of(region))
    }

    pub(crate) fn centre_of(&self, region: &impl Region) -> Point {
        let (own, all) = (region.bounds(), self.bounds());
        if own.size().iter().all(|side| side.is_finite()) {
            return region.centre();
        }
        let finite = |own: [f64; 2], all: [f64; 2]| {
            [0, 1].map(|i| if own[i].is_finite() { own[i] } else { all[i] })
        };
        Bounds::new(finite(own.min(), all.min()), finite(own.max(), all.max())).centre()
    }

    /// The site in a region with the least score; of equals, the first. `floor` must not exceed
    /// the score of any point in its box.
    pub fn least_in(
        &self,
        region: &impl Region,
        score: impl Fn(Point) -> f64,
        floor: impl Fn(&Bounds) -> f64,
    ) -> Option<SiteId> {
        let mut best = None;
        self.tree.least(1, region, &|entry| Some(score(entry.point)), &floor, &mut best);
        best.map(|(_, site)| site)
    }
}

fn checked_points(
    coordinates: impl IntoIterator<Item = (f64, f64)>,
    check: fn(f64, f64) -> Result<Point, Error>,
) -> Result<Vec<Point>, Error> {
    let points = coordinates.into_iter().take(Sites::MAX + 1).enumerate();
    points.map(|(index, (x, y))| check(x, y).map_err(|error| at_site(index, &error))).collect()
}

fn at_site(index: usize, error: &Error) -> Error {
    Error::new(error.kind(), format!("the site at index {index}: {error}"))
}
