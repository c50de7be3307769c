//! The way between a raster's columns and rows and the coordinates of its map.

use hitset_message::Fault;

/// An affine map from a position among the cells to coordinates. The position `[0, 0]` is the outer corner
/// of the first cell, and `[0.5, 0.5]` is its centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Georeference {
    corner: [f64; 2],
    /// How the coordinates change from one column to the next, and from one row to the next.
    steps: [[f64; 2]; 2],
}

impl Georeference {
    pub(super) fn new(corner: [f64; 2], steps: [[f64; 2]; 2]) -> Result<Self, Fault> {
        let own = Self { corner, steps };
        match own.cell_area().is_normal() && corner.iter().all(|axis| axis.is_finite()) {
            true => Ok(own),
            false => Err("the raster's corner or the size of its cells is 0 or no number".into()),
        }
    }

    /// The same grid, if what was taken for the first cell's corner is at some position instead.
    pub(super) fn anchored_at(self, [column, row]: [f64; 2]) -> Self {
        Self { corner: self.place([-column, -row]), ..self }
    }

    /// The coordinates at a column and a row.
    #[inline]
    pub fn place(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        let [across, down] = self.steps;
        [0, 1].map(|axis| self.corner[axis] + column * across[axis] + row * down[axis])
    }

    /// The column and the row at some coordinates.
    pub fn position(&self, place: [f64; 2]) -> [f64; 2] {
        let ([across, down], [x, y]) =
            (self.steps, [0, 1].map(|axis| place[axis] - self.corner[axis]));
        let determinant = self.signed_area();
        [(x * down[1] - y * down[0]) / determinant, (y * across[0] - x * across[1]) / determinant]
    }

    /// A cell's width and height, in the coordinates' unit.
    pub fn cell_size(&self) -> [f64; 2] {
        self.steps.map(|[x, y]| (x * x + y * y).sqrt())
    }

    /// A cell's area, in the square of the coordinates' unit.
    pub fn cell_area(&self) -> f64 {
        self.signed_area().abs()
    }

    fn signed_area(&self) -> f64 {
        let [across, down] = self.steps;
        across[0] * down[1] - across[1] * down[0]
    }
}
