//! The ground that very many requests reach between them, as a few boxes.

use hitset_online::{Bounds, Error, Point, Region, Space};
use rustc_hash::FxHashMap;

use crate::{Cell, Circle, Grid};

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

    /// Adds a circle. One that crosses the date line gets a box on each side, and not one round the globe.
    pub fn add_circle(&mut self, circle: Circle, space: Space) -> Result<(), Error> {
        let (centre, bounds) = (circle.centre, circle.range(space)?.bounds());
        let goes_round = |bounds: &Bounds| space == Space::Sphere && bounds.size()[0] >= 360.0;
        if !goes_round(&bounds) {
            self.add(centre, bounds);
            return Ok(());
        }
        let on_the_meridian =
            Circle { centre: Point::clamped(0.0, centre.y()), ..circle }.range(space)?.bounds();
        let ([_, south], [half_width, north]) = (on_the_meridian.min(), on_the_meridian.max());
        // A circle round a pole has all longitudes, and then so have the two boxes between them.
        for lon in [centre.x(), centre.x() - 360_f64.copysign(centre.x())] {
            let [west, east] =
                [lon - half_width, lon + half_width].map(|own| own.clamp(-180.0, 180.0));
            self.add(
                Point::clamped(lon.clamp(-180.0, 180.0), centre.y()),
                Bounds::new([west, south], [east, north]),
            );
        }
        Ok(())
    }

    /// The boxes, in no order.
    pub fn boxes(&self) -> Vec<Bounds> {
        self.boxes.values().copied().collect()
    }
}
