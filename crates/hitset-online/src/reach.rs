//! The three forms in which a request says which sites could serve it.

use crate::{Point, Range, Region, SiteList};

/// Which sites could serve a request.
///
/// There will be no fourth form, so a match needs no wildcard. Any new way to measure reach gives lists.
#[derive(Clone, Debug)]
pub enum Reach {
    /// The sites in a shape round the request.
    Shape(Range),
    /// The sites whose service areas hold this point, or whose routes reach it.
    Place(Point),
    /// The sites on a list, such as a row of a travel-time table. The request's place, if it is
    /// known, is only for showing it.
    List(SiteList, Option<Point>),
}

impl Reach {
    /// Where to show the request on a map.
    pub fn place(&self) -> Option<Point> {
        match self {
            // A half-plane has no centre, so the point of its line nearest the origin stands in.
            Self::Shape(Range::HalfPlane(half)) => {
                let [a, b, c] = half.coefficients();
                let share = c / (a * a + b * b);
                Some(Point::clamped(a * share, b * share))
            }
            Self::Shape(range) => Some(range.centre()),
            Self::Place(point) => Some(*point),
            Self::List(_, place) => *place,
        }
    }
}

impl From<Range> for Reach {
    #[inline]
    fn from(range: Range) -> Self {
        Self::Shape(range)
    }
}

impl From<SiteList> for Reach {
    fn from(list: SiteList) -> Self {
        Self::List(list, None)
    }
}
