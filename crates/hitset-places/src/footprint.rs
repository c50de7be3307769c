//! The ground that very many requests reach between them, as a few boxes.

use hitset_online::{Bounds, Point};
use rustc_hash::FxHashMap;

use crate::{Cell, Grid};

/// Boxes that hold all that some requests reach. Neighbours share a box, so the memory goes by the ground
/// that they cover and not by their number.
#[derive(Clone, Debug)]
pub struct Footprint {
    /// Requests in one of its cells share a box.
    blocks: Grid,
    boxes: FxHashMap<Cell, Bounds>,
}

impl Footprint {
    /// None yet. The requests in each cell of `blocks` will share a box.
    pub fn new(blocks: Grid) -> Self {
        Self { blocks, boxes: FxHashMap::default() }
    }

    /// Adds a request by its place, and the box round its reach.
    #[inline]
    pub fn add(&mut self, place: Point, reach: Bounds) {
        let shared = self.boxes.entry(self.blocks.cell_of(place)).or_insert(reach);
        *shared = shared.union(&reach);
    }

    /// The boxes, in no order.
    pub fn boxes(&self) -> Vec<Bounds> {
        self.boxes.values().copied().collect()
    }
}
