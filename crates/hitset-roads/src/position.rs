//! Where a node is.

use hitset_online::{Point, Space};

use crate::cost::ticks;

/// A longitude and a latitude in ten-millionths of a degree, as OpenStreetMap keeps them.
pub type Position = [i32; 2];

pub(crate) const UNITS_IN_A_DEGREE: f64 = 1e7;

pub(crate) fn point_at(position: Position) -> Point {
    let [lon, lat] = position.map(|units| f64::from(units) / UNITS_IN_A_DEGREE);
    Point::clamped(lon, lat)
}

pub(crate) fn position_of(point: Point) -> Position {
    point.xy().map(|degrees| (degrees * UNITS_IN_A_DEGREE).round() as i32)
}

pub(crate) fn km_between(from: Position, to: Position) -> f64 {
    Space::Sphere.distance(point_at(from), point_at(to))
}

/// The length of a line in [ticks](crate::cost).
pub(crate) fn length_of(line: impl Iterator<Item = Position> + Clone) -> u32 {
    ticks(line.clone().zip(line.skip(1)).map(|(from, to)| km_between(from, to)).sum())
}

/// The least and the greatest corner of a box. It is empty if the first is the greater.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent(pub [Position; 2]);

impl Extent {
    pub const EMPTY: Self = Self([[i32::MAX; 2], [i32::MIN; 2]]);

    pub fn is_empty(self) -> bool {
        self.0[0][0] > self.0[1][0]
    }

    pub fn with(self, position: Position) -> Self {
        self.union(Self([position; 2]))
    }

    pub fn union(self, other: Self) -> Self {
        let (Self([low, high]), Self([other_low, other_high])) = (self, other);
        Self([
            [0, 1].map(|axis| low[axis].min(other_low[axis])),
            [0, 1].map(|axis| high[axis].max(other_high[axis])),
        ])
    }

    /// A position's rank on a Hilbert curve through the box, on which neighbours mostly lie close.
    pub fn hilbert_rank(self, position: Position) -> u32 {
        const LAST_CELL: u32 = u16::MAX as u32;
        let Self([low, high]) = self;
        let side = low[0].abs_diff(high[0]).max(low[1].abs_diff(high[1])).max(1);
        let [mut x, mut y] = [0, 1].map(|axis| {
            let offset = u64::from(position[axis].abs_diff(low[axis]).min(side));
            (offset * u64::from(LAST_CELL) / u64::from(side)) as u32
        });
        let mut rank = 0;
        for bit in (0..u16::BITS).rev() {
            let (is_east, is_north) = (x >> bit & 1, y >> bit & 1);
            rank = rank << 2 | (3 * is_east) ^ is_north;
            // In a southern quadrant the curve is mirrored along one of its diagonals.
            if is_north == 0 {
                (x, y) = (y ^ (is_east * LAST_CELL), x ^ (is_east * LAST_CELL));
            }
        }
        rank
    }
}
