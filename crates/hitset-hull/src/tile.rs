//! A layer's grid, the tile of a range's centre, and the stretches of line round it.
//!
//! A *place* is a point of the chart in units of tiles. It is rounded, but a site's is always the same,
//! and the proof counts only by such places. A margin round each tile keeps the rounding from mattering.

use hitset_online::Bounds;

use crate::body::{Body, Side};

/// The margin's range, in tiles. The least allows for the rounding of the body's own centre.
const LEAST_MARGIN: f64 = 1.0 / (1_u64 << 30) as f64;
const GREATEST_MARGIN: f64 = 1.0 / 128.0;
/// Above the error of a place, for each unit of the coordinates that it was worked out from.
const ROUNDING: f64 = 32.0 * f64::EPSILON;
/// Past this many tiles from the origin, a margin could be lost in the rounding.
const FARTHEST_TILE: f64 = (1_u64 << 44) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    /// A tile's side, in the chart.
    pub side: f64,
    margin: f64,
}

impl Grid {
    /// For ranges that cover a tile of side `covered`, among coordinates up to a magnitude.
    pub fn new(covered: f64, magnitude: f64) -> Self {
        let margin = (ROUNDING * magnitude / covered).clamp(LEAST_MARGIN, GREATEST_MARGIN);
        // A range must cover the margin too, with its centre and the site both misplaced by as much.
        Self { side: covered / (1.0 + 4.0 * margin), margin }
    }

    #[inline]
    pub fn place(&self, in_chart: [f64; 2]) -> [f64; 2] {
        in_chart.map(|v| v / self.side)
    }
}

/// The tile that holds a range's centre.
pub(crate) struct Tile {
    /// Its lower left corner, in whole numbers.
    corner: [f64; 2],
    centre: [f64; 2],
    margin: f64,
}

/// A piece of a grid line, and the box in which ranges centred below it can hold sites.
pub(crate) struct Stretch {
    /// The same for all tiles of a layer that share the piece.
    pub key: [i64; 2],
    /// As seen from the side: its lower edge is on the line.
    pub window: Bounds,
}

impl Tile {
    /// `None` if the range is too small or too far out for `f64` to tile.
    pub fn new(centre_in_chart: [f64; 2], grid: &Grid) -> Option<Self> {
        let centre = grid.place(centre_in_chart);
        let is_tiled = grid.side.is_normal() && centre.iter().all(|v| v.abs() < FARTHEST_TILE);
        is_tiled.then_some(Self { corner: centre.map(f64::floor), centre, margin: grid.margin })
    }

    pub fn key(&self) -> [i64; 2] {
        self.corner.map(|v| v as i64)
    }

    /// With its margin.
    pub fn holds(&self, place: [f64; 2]) -> bool {
        (0..2).all(|i| {
            self.corner[i] - self.margin <= place[i]
                && place[i] <= self.corner[i] + 1.0 + self.margin
        })
    }

    /// Whether the tile is one of the (2·reach + 1)² round a place.
    pub fn is_near(&self, place: [f64; 2], body: &Body) -> bool {
        (0..2).all(|i| (place[i].floor() - self.corner[i]).abs() <= body.reach)
    }

    /// The height of the tile's far edge, as seen from a side.
    fn edge(&self, side: &Side) -> f64 {
        side.view(self.corner)[1].max(side.view(self.corner.map(|v| v + 1.0))[1])
    }

    /// How far a place lies beyond a side.
    pub fn height_of(&self, place: [f64; 2], side: &Side) -> f64 {
        side.view(place)[1] - self.edge(side)
    }

    /// Whether a place lies beyond a side, and that side's stretch is one of the 2·reach that the proof
    /// allows the place in this direction.
    pub fn overlooks(&self, place: [f64; 2], body: &Body, side: &Side) -> bool {
        let ([along, up], edge) = (side.view(place), self.edge(side));
        let offset = along.floor() - side.view(self.centre)[0].floor();
        edge + self.margin < up && up < edge + body.reach && offset.abs() <= body.reach
    }

    pub fn stretch(&self, body: &Body, side: &Side) -> Stretch {
        let (length, edge) = (body.stretch(), self.edge(side));
        let start = (side.view(self.centre)[0].floor() / length).floor() * length;
        let window = Bounds::new(
            [start - body.reach, edge + self.margin],
            [start + length + body.reach, edge + body.reach],
        );
        Stretch { key: [start as i64, edge as i64], window }
    }
}
