//! Straight lines to some sites, in the plane or on the globe.
//!
//! On the globe the sites are points in space, where a chord takes no trigonometry. That makes a pair
//! about ten times quicker to measure than the model's own way does, and agrees with it to about 1e-12 km.

use hitset_online::geom::EARTH_RADIUS_KM;
use hitset_online::{Point, SiteId, Sites, Space};
use rstar::primitives::GeomWithData;
use rstar::{ParentNode, RStarInsertionStrategy, RTree, RTreeNode, RTreeParams};

use super::Trip;

type Entry = GeomWithData<[f64; 3], u32>;

/// Lists are long, so wide leaves save more in boxes than they cost in points.
struct WideNodes;

impl RTreeParams for WideNodes {
    const MIN_SIZE: usize = 6;
    const MAX_SIZE: usize = 16;
    const REINSERTION_COUNT: usize = 4;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

pub(super) struct Lines {
    space: Space,
    tree: RTree<Entry, WideNodes>,
}

/// A distance, and more than the two ways to measure it can differ by.
#[inline]
pub(super) fn padded(distance: f64) -> f64 {
    distance * (1.0 + 1e-7) + 1e-9
}

impl Lines {
    pub fn new(sites: &Sites, members: &[u32]) -> Self {
        let entry = |&site: &u32| {
            Entry::new(sites.space().position(sites.point(SiteId::new(site as usize))), site)
        };
        Self {
            space: sites.space(),
            tree: RTree::bulk_load_with_params(members.iter().map(entry).collect()),
        }
    }

    /// The distance whose straight line through space has this square.
    #[inline]
    fn distance(&self, square: f64) -> f64 {
        /// Below this square of a chord, five terms of the series of the arcsine are as good as all.
        const SHORT: f64 = 4e-3;
        let chord = square.sqrt();
        match self.space {
            Space::Sphere if square < SHORT => {
                let terms = [35.0 / 294_912.0, 5.0 / 7168.0, 3.0 / 640.0, 1.0 / 24.0, 1.0];
                EARTH_RADIUS_KM * chord * terms.iter().fold(0.0, |sum, term| sum * square + term)
            }
            Space::Sphere => 2.0 * EARTH_RADIUS_KM * libm::asin((chord / 2.0).min(1.0)),
            _ => chord,
        }
    }

    /// Adds every site within a distance, and perhaps some that are just beyond it.
    pub fn push_within(&self, centre: Point, distance: f64, trips: &mut Vec<Trip>) {
        let chord = match (self.space, padded(distance) / EARTH_RADIUS_KM) {
            (Space::Sphere, angle) if angle < std::f64::consts::PI => {
                padded(2.0 * libm::sin(angle / 2.0))
            }
            (Space::Sphere, _) => f64::INFINITY,
            _ => padded(distance),
        };
        self.push_below(self.tree.root(), self.space.position(centre), chord * chord, trips);
    }

    /// The tree's own iterator keeps a stack of its nodes, which would take longer than the measuring.
    fn push_below(
        &self,
        node: &ParentNode<Entry>,
        centre: [f64; 3],
        most: f64,
        trips: &mut Vec<Trip>,
    ) {
        for child in node.children() {
            match child {
                RTreeNode::Parent(parent) if parent.envelope().distance_2(&centre) <= most => {
                    self.push_below(parent, centre, most, trips);
                }
                RTreeNode::Parent(_) => {}
                RTreeNode::Leaf(entry) => {
                    let square: f64 = entry
                        .geom()
                        .iter()
                        .zip(centre)
                        .map(|(own, other)| (own - other) * (own - other))
                        .sum();
                    if square <= most {
                        trips.push((entry.data, self.distance(square)));
                    }
                }
            }
        }
    }

    pub fn nearest_first(&self, centre: Point) -> impl Iterator<Item = Trip> {
        let entries = self.tree.nearest_neighbor_iter_with_distance_2(self.space.position(centre));
        entries.map(|(entry, square)| (entry.data, self.distance(square)))
    }
}
