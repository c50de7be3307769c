//! The order in which sites beyond a line are peeled, and the triangles that it leaves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hitset_online::{SiteId, Sites};

use crate::body::Side;
use crate::curved::CurvedCap;
use crate::round::{Circumradius, touchable};

/// The order in which sites above a line drop off the hull as the ranges below it grow.
///
/// The *chain* is the sites that some empty range touches. Each has a largest such range. Peeling
/// removes the site whose largest range is smallest, and records the triangle that it forms with
/// its two neighbours, until only the ends are left. The chain's sites in any range are connected
/// by the edges of these triangles. It takes O(n log n) time.
///
/// ```
/// use hitset_hull::{Peeling, Sites};
///
/// let peeling = Peeling::above_axis(&Sites::plane([(0.0, 3.0), (1.0, 3.0), (3.0, 2.0), (4.0, 1.0)])?);
/// let peeled: Vec<_> = peeling.triangles().map(|[_, site, _]| site.index()).collect();
/// assert_eq!(peeled, [1, 2]);
/// # Ok::<(), hitset_hull::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Peeling {
    /// Every site, with its column.
    pub(crate) seats: Vec<(SiteId, u32)>,
    /// Each column's lowest site, from left to right.
    pub(crate) columns: Vec<SiteId>,
    /// Positions among the columns.
    pub(crate) chain: Vec<usize>,
    /// Positions in the chain, in the order of peeling: left, peeled, right.
    pub(crate) triangles: Vec<[usize; 3]>,
    /// For each site of the chain, a number from 1 that grows with its largest range.
    pub(crate) lifetimes: Vec<u32>,
}

impl Peeling {
    /// Peels the sites on or above the x-axis, for disks centred on or below it.
    pub fn above_axis(sites: &Sites) -> Self {
        let placed = sites.ids().map(|site| (site, sites.point(site).xy()));
        Self::new(placed.filter(|(_, at)| at[1] >= 0.0).collect(), &Side::UP, 0.0, None)
    }

    /// For a disk, each site is given as seen from the side, where the line is at the height `line`. For a
    /// polygon it has its own coordinates.
    /// A curved body's keys come from its outline, unless the body itself is given.
    pub(crate) fn new(
        mut placed: Vec<(SiteId, [f64; 2])>,
        side: &Side,
        line: f64,
        curved: Option<CurvedCap>,
    ) -> Self {
        // Adding 0 makes −0 the same as 0.
        let by_axis =
            |a: [f64; 2], b: [f64; 2], axis: usize| (a[axis] + 0.0).total_cmp(&(b[axis] + 0.0));
        let along =
            |a, b| side.cap.as_ref().map_or_else(|| by_axis(a, b, 0), |cap| cap.along(a, b));
        let upwards =
            |a, b| side.cap.as_ref().map_or_else(|| by_axis(a, b, 1), |cap| cap.upwards(a, b));
        placed.sort_unstable_by(|a, b| {
            along(a.1, b.1).then_with(|| upwards(a.1, b.1)).then(a.0.cmp(&b.0))
        });
        // A range that holds a site holds those straight below it, so only a column's lowest counts.
        let (mut seats, mut columns, mut points) = (Vec::new(), Vec::new(), Vec::new());
        for column in placed.chunk_by(|a, b| along(a.1, b.1).is_eq()) {
            seats.extend(column.iter().map(|&(site, _)| (site, columns.len() as u32)));
            columns.push(column[0].0);
            points.push(column[0].1);
        }
        // A polygon's peeling needs no such filter, so all its columns start on the chain.
        let chain = match side.cap {
            None => touchable(&points, line),
            Some(_) => (0..points.len()).collect(),
        };
        let corners = |triangle: [usize; 3]| triangle.map(|i| points[chain[i]]);
        let (triangles, lifetimes) = match (&side.cap, curved) {
            (None, _) => peel(chain.len(), |triangle| Circumradius::new(corners(triangle))),
            (Some(_), Some(cap)) => peel(chain.len(), |triangle| cap.key(corners(triangle))),
            (Some(cap), None) => peel(chain.len(), |triangle| cap.key(corners(triangle))),
        };
        Self { seats, columns, chain, triangles, lifetimes }
    }

    /// The sites of the chain, from left to right.
    pub fn chain(&self) -> impl Iterator<Item = SiteId> {
        self.chain.iter().map(|&column| self.columns[column])
    }

    /// Each peeled site between its left and right neighbours, in the order of peeling.
    pub fn triangles(&self) -> impl Iterator<Item = [SiteId; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|i| self.columns[self.chain[i]]))
    }
}

/// A key of `None` is infinite.
fn peel<K: Ord>(
    count: usize,
    key: impl Fn([usize; 3]) -> Option<K>,
) -> (Vec<[usize; 3]>, Vec<u32>) {
    let mut neighbours: Vec<_> = (0..count).map(|i| [i.wrapping_sub(1), i + 1]).collect();
    let is_inner = |i: usize| i > 0 && i + 1 < count;
    let entry = |triangle| {
        let key = key(triangle);
        Reverse((key.is_none(), key, triangle))
    };
    let mut heap: BinaryHeap<_> =
        (0..count).filter(|&i| is_inner(i)).map(|i| entry([i - 1, i, i + 1])).collect();
    let (mut triangles, mut lifetimes) = (Vec::new(), vec![u32::MAX; count]);
    let (mut last_key, mut lifetime) = (None, 0);
    while let Some(Reverse((is_infinite, key, [left, middle, right]))) = heap.pop() {
        // The entry is from before a neighbour was peeled, and a newer one is in the heap.
        if neighbours[middle] != [left, right] {
            continue;
        }
        if !is_infinite {
            // Sites with equal keys drop off the hull together.
            lifetime += u32::from(key != last_key);
            (lifetimes[middle], last_key) = (lifetime, key);
        }
        triangles.push([left, middle, right]);
        // No entry has these neighbours, so the site's stale ones are all passed over.
        neighbours[middle] = [middle; 2];
        (neighbours[left][1], neighbours[right][0]) = (right, left);
        let changed = [left, right].into_iter().filter(|&i| is_inner(i));
        heap.extend(changed.map(|i| entry([neighbours[i][0], i, neighbours[i][1]])));
    }
    (triangles, lifetimes)
}
