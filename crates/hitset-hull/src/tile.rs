use hitset_online::Bounds;

use crate::body::{Body, Side};

/// The tile of a layer that holds a range's centre, in a chart.
pub(crate) struct Tile {
    pub bounds: Bounds,
    centre: [f64; 2],
    side: f64,
}

/// A piece of a grid line, and the box in which ranges centred below it can hold sites.
pub(crate) struct Stretch {
    /// The same for all tiles of a layer that share the piece.
    pub key: [u64; 2],
    /// As seen from the side: its lower edge is on the line.
    pub window: Bounds,
}

impl Tile {
    /// `None` if the range is too small or too far out for `f64` to tile.
    pub fn new(centre: [f64; 2], side: f64) -> Option<Self> {
        let index = centre.map(|v| (v / side).floor());
        // Rounding must not leave the centre on the wrong side of a line.
        let bounds =
            Bounds::around([centre, index.map(|i| i * side), index.map(|i| (i + 1.0) * side)]);
        (side.is_normal() && side < 1e300 && index.iter().all(|i| i.is_finite())).then_some(Self {
            bounds,
            centre,
            side,
        })
    }

    /// The height of the tile's far edge, as seen from a side.
    pub fn line(&self, side: &Side) -> f64 {
        side.view(self.bounds.min())[1].max(side.view(self.bounds.max())[1])
    }

    pub fn stretch(&self, body: &Body, side: &Side) -> Stretch {
        let (length, reach, line) =
            (body.stretch() * self.side, body.reach * self.side, self.line(side));
        let start = (side.view(self.centre)[0] / length).floor() * length;
        let padded =
            Bounds::new([start - reach, line], [start + length + reach, line + reach]).padded();
        let window = Bounds::new([padded.min()[0], line], padded.max());
        Stretch { key: [start, line].map(|v| (v + 0.0).to_bits()), window }
    }
}
