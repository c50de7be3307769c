//! Axis-aligned rectangles, which may lack sides.

use crate::point::checked;
use crate::{Bounds, Error, ErrorKind, MAX_MAGNITUDE, Overlap, Point, Region};

/// A closed axis-aligned rectangle. A bottomless one has no lower side, and an interval has
/// neither a lower nor an upper one. Its sides are its [`bounds`](Region::bounds).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle(Bounds);

impl Rectangle {
    #[inline]
    pub(crate) fn new(
        xmin: f64,
        ymin: Option<f64>,
        xmax: f64,
        ymax: Option<f64>,
    ) -> Result<Self, Error> {
        let min = [xmin, ymin.unwrap_or(f64::NEG_INFINITY)];
        let max = [xmax, ymax.unwrap_or(f64::INFINITY)];
        let sides = [Some(xmin), ymin, Some(xmax), ymax];
        // One branch for all, because every request comes this way.
        let in_range = sides.iter().flatten().fold(true, |all, v| all & (v.abs() <= MAX_MAGNITUDE));
        if !(in_range & (min[0] <= max[0]) & (min[1] <= max[1])) {
            return Err(*fault(xmin, ymin, xmax, ymax));
        }
        Ok(Self(Bounds::new(min.map(|v| v + 0.0), max.map(|v| v + 0.0))))
    }
}

/// The box keeps the caller's result out of memory, where copying it would wait for earlier requests'
/// cache misses.
#[cold]
fn fault(xmin: f64, ymin: Option<f64>, xmax: f64, ymax: Option<f64>) -> Box<Error> {
    let sides = [("xmin", Some(xmin)), ("ymin", ymin), ("xmax", Some(xmax)), ("ymax", ymax)];
    let too_large = sides.into_iter().find_map(|(name, side)| checked(name, side?).err());
    Box::new(too_large.unwrap_or_else(|| {
        let (axis, low, high) = match ymin.zip(ymax) {
            Some((ymin, ymax)) if xmin <= xmax => ("y", ymin, ymax),
            _ => ("x", xmin, xmax),
        };
        Error::new(
            ErrorKind::Value,
            format!("{axis}min {low:?} is greater than {axis}max {high:?}"),
        )
    }))
}

impl Region for Rectangle {
    #[inline]
    fn contains(&self, point: Point) -> bool {
        self.0.contains(point)
    }

    #[inline]
    fn bounds(&self) -> Bounds {
        self.0
    }

    #[inline]
    fn overlap(&self, bounds: &Bounds) -> Overlap {
        self.0.overlap(bounds)
    }

    #[inline]
    fn surely_holds(&self, near: [f64; 2], slack: f64) -> bool {
        self.0.encloses(&Bounds::new(near.map(|v| v - slack), near.map(|v| v + slack)))
    }

    #[inline]
    fn centre(&self) -> Point {
        let Bounds { min, max } = self.0;
        if min[1].is_finite() {
            Point { x: (min[0] + max[0]) / 2.0, y: (min[1] + max[1]) / 2.0 }
        } else {
            self.0.centre()
        }
    }
}
