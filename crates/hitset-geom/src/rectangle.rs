use crate::point::checked;
use crate::{Bounds, Error, ErrorKind, Overlap, Point, Region};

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
        let ymin = ymin.map_or(Ok(f64::NEG_INFINITY), |y| checked("ymin", y))?;
        let ymax = ymax.map_or(Ok(f64::INFINITY), |y| checked("ymax", y))?;
        let (min, max) = ([checked("xmin", xmin)?, ymin], [checked("xmax", xmax)?, ymax]);
        for (axis, low, high) in [("x", min[0], max[0]), ("y", min[1], max[1])] {
            if low > high {
                let message = format!("{axis}min {low:?} is greater than {axis}max {high:?}");
                return Err(Error::new(ErrorKind::Value, message));
            }
        }
        Ok(Self(Bounds::new(min, max)))
    }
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
    fn centre(&self) -> Point {
        let Bounds { min, max } = self.0;
        if min[1].is_finite() {
            Point { x: (min[0] + max[0]) / 2.0, y: (min[1] + max[1]) / 2.0 }
        } else {
            self.0.centre()
        }
    }
}
