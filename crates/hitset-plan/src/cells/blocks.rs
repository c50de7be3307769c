//! Takes neighbouring cells together, where each reaches as far as a circle.
//!
//! A block's cells all lie within some *spread* of its centre. So a site within the radius less the spread
//! serves them all, and none beyond the radius plus the spread serves any. The search goes by the inner circle
//! and the bound by the outer one, and both then hold for the cells themselves.

use std::collections::{BTreeMap, BTreeSet};

use hitset::{Bounds, CountedSet, Point, Reach, Space};
use hitset_model::Request;
use hitset_places::{Circle, KM_IN_A_DEGREE};

use super::Merger;
use super::alike::Alike;
use super::merged::{Merged, Stand};
use super::rounds::{Cell, cells, judged};
use crate::{PlanError, Progress};

/// Blocks start this many halvings below the first cell's radius, and double in width and in height by turns,
/// up to a quarter of that radius.
const HALVINGS: i32 = 14;
const MOST_DOUBLINGS: usize = 2 * (HALVINGS as usize - 2);
/// The spread is longer by this share of the radius, which is far more than any rounding.
const MARGIN: f64 = 1e-6;
/// On the globe, a box's farthest point from its centre is sure to be a corner only if the box is small.
const MOST_DEGREES: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    /// The column and the row.
    cell: [i64; 2],
    lack: usize,
    radius_bits: u64,
}

struct Block {
    /// The first cell's.
    id: String,
    own_need: Option<usize>,
    /// Round the cells' centres.
    bounds: Bounds,
    weight: f64,
}

impl Block {
    fn add(&mut self, bounds: &Bounds, weight: f64) {
        self.bounds = self.bounds.union(bounds);
        self.weight += weight;
    }

    fn spread(&self, radius: f64, space: Space) -> f64 {
        if self.bounds.size() == [0.0; 2] {
            return 0.0;
        }
        if space == Space::Sphere && self.bounds.size().iter().any(|&side| side > MOST_DEGREES) {
            return f64::INFINITY;
        }
        let distance =
            |[x, y]: [f64; 2]| space.distance(self.bounds.centre(), Point::clamped(x, y));
        self.bounds.corners().map(distance).into_iter().fold(0.0, f64::max) + MARGIN * radius
    }
}

#[derive(Clone, Copy, Default)]
struct Layout {
    /// A block's width and height before any doubling, in the coordinates' unit.
    first_size: [f64; 2],
    doublings: usize,
}

impl Layout {
    fn key_of(&self, circle: Circle, lack: usize) -> Key {
        let first = |axis: usize| (circle.centre.xy()[axis] / self.first_size[axis]).floor() as i64;
        let cell = [first(0) >> self.doublings.div_ceil(2), first(1) >> (self.doublings / 2)];
        Key { cell, lack, radius_bits: circle.radius.to_bits() }
    }
}

#[derive(Default)]
pub(super) struct Blocks {
    layout: Layout,
    by_key: BTreeMap<Key, Block>,
}

fn first_size(circle: Circle, space: Space) -> [f64; 2] {
    /// Keeps a block's width in degrees from growing without end near a pole.
    const LEAST_COSINE: f64 = 0.1;
    let side = circle.radius * 0.5_f64.powi(HALVINGS);
    match space {
        Space::Sphere => {
            let cosine = libm::cos(circle.centre.y().to_radians()).max(LEAST_COSINE);
            [side / cosine, side].map(|km| km / KM_IN_A_DEGREE)
        }
        _ => [side; 2],
    }
}

impl Blocks {
    /// Reads the cells, and puts those that lack sites into about so many blocks at most.
    pub fn of(
        Merger { source, open, .. }: Merger,
        most: usize,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Self, PlanError> {
        let mut blocks = Self::default();
        let lack = |cell: &Request| Ok(open.supply(cell.reach, cell.need).lack());
        judged(&mut source.read()?, open, lack, progress, |round, _| {
            for cell in cells(round).filter(|cell| cell.verdict > 0) {
                blocks.add(cell, open.sites().space());
                while blocks.by_key.len() > most && blocks.layout.doublings < MOST_DOUBLINGS {
                    blocks.double();
                }
            }
            Ok::<(), PlanError>(())
        })?;
        Ok(blocks)
    }

    fn add(&mut self, Cell { request, own_need, verdict: lack }: Cell<usize>, space: Space) {
        let Some(circle) = Circle::of(request.reach) else { return };
        if self.by_key.is_empty() {
            self.layout.first_size = first_size(circle, space);
        }
        let bounds = Bounds::around([circle.centre.xy()]);
        let empty = || Block { id: request.id.to_owned(), own_need, bounds, weight: 0.0 };
        self.by_key
            .entry(self.layout.key_of(circle, lack))
            .or_insert_with(empty)
            .add(&bounds, request.weight);
    }

    fn double(&mut self) {
        let axis = self.layout.doublings % 2;
        self.layout.doublings += 1;
        for (mut key, block) in std::mem::take(&mut self.by_key) {
            key.cell[axis] >>= 1;
            let (bounds, weight) = (block.bounds, block.weight);
            self.by_key.entry(key).and_modify(|other| other.add(&bounds, weight)).or_insert(block);
        }
    }

    /// A request for each block. Where an inner circle has too few sites, as at the edge of the candidates, the
    /// block's cells are merged exactly instead. It is `None` if those have too many pairs.
    pub fn into_merged(
        self,
        merger: Merger,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Option<Merged>, PlanError> {
        let (open, space) = (merger.open, merger.open.sites().space());
        let (mut merged, mut too_narrow) = (Merged::default(), BTreeSet::new());
        for (key @ Key { lack, radius_bits, .. }, block) in self.by_key {
            let radius = f64::from_bits(radius_bits);
            let spread = block.spread(radius, space);
            let reach = Reach::from(
                Circle { centre: block.bounds.centre(), radius }.widened(-spread).range(space)?,
            );
            let open_count = open.count_open_in(&reach, usize::MAX);
            if spread > radius || open.count_in(&reach, open_count + lack) < open_count + lack {
                too_narrow.insert(key);
                continue;
            }
            let Block { id, own_need, weight, .. } = block;
            merged.push(Stand { id: &id, reach, own_need, lack, weight, widening: 2.0 * spread });
        }
        if too_narrow.is_empty() {
            return Ok(Some(merged));
        }
        let is_left = |reach: &Reach, lack| {
            Circle::of(reach)
                .is_some_and(|circle| too_narrow.contains(&self.layout.key_of(circle, lack)))
        };
        Alike::new(merger, merged, merger.thresholds.most_merged_pairs).take(is_left, progress)
    }
}
