//! One part of a polygon: an outer ring and its holes.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::ring::{Placement, Ring};
use crate::slabs::Slabs;
use crate::{Bounds, Point};

/// A ray that looks at no more edges and rings than this is as quick as a search of the slabs.
const SHORT_RAY: usize = 64;
/// Building the slabs takes about as long as looking at each edge this often.
const WORK_PER_EDGE: usize = 32;

#[derive(Debug)]
pub(crate) struct Part {
    pub rings: Vec<Ring>,
    pub bounds: Bounds,
    /// How much more work long rays may take before the slabs would have paid for themselves.
    allowance: AtomicUsize,
    slabs: OnceLock<Box<Slabs>>,
}

impl Part {
    /// The outer ring comes first.
    pub fn new(rings: Vec<Ring>) -> Self {
        let edge_count: usize = rings.iter().map(|ring| ring.vertices.len()).sum();
        Self {
            bounds: rings[0].bounds(),
            allowance: AtomicUsize::new(WORK_PER_EDGE * edge_count),
            slabs: OnceLock::new(),
            rings,
        }
    }

    /// Whether a point is on a ring, or inside an odd number of them.
    pub fn contains(&self, placement: &Placement, point: Point) -> bool {
        let is_unplaced = *placement == Placement::IDENTITY;
        if is_unplaced && let Some(slabs) = self.slabs.get() {
            return slabs.contains(point.xy());
        }
        let (mut is_inside, mut work) = (false, self.rings.len());
        for ring in &self.rings {
            let place = ring.locate(placement, point, &mut work);
            is_inside = place.is_eq() || is_inside != place.is_gt();
            if place.is_eq() {
                break;
            }
        }
        if is_unplaced
            && work > SHORT_RAY
            && self.allowance.fetch_sub(work, Ordering::Relaxed) <= work
        {
            self.slabs.get_or_init(|| Box::new(Slabs::new(&self.rings)));
        }
        is_inside
    }
}

impl PartialEq for Part {
    fn eq(&self, other: &Self) -> bool {
        self.rings == other.rings
    }
}
