//! A template that has been scaled and shifted.

use crate::exact::Number;
use crate::point::positive;
use crate::ring::Placement;
use crate::template::Form;
use crate::{Bounds, Error, Overlap, Point, Region, Template, sign};

/// The range scale·template + offset, from [`Range::homothet`](crate::Range::homothet).
///
/// Membership is exact for a polygon or an ellipse: the placed vertices are never rounded.
#[derive(Clone, Debug, PartialEq)]
pub struct Homothet {
    template: Template,
    placement: Placement,
}

impl Homothet {
    pub(crate) fn new(template: &Template, offset: Point, scale: f64) -> Result<Self, Error> {
        let placement = Placement { offset, scale: positive("scale", scale)? };
        Ok(Self { template: template.clone(), placement })
    }

    /// The shape that this is a copy of.
    pub fn template(&self) -> &Template {
        &self.template
    }

    /// Where the template's origin lies.
    pub fn offset(&self) -> Point {
        self.placement.offset
    }

    /// How many times larger than the template this is.
    pub fn scale(&self) -> f64 {
        self.placement.scale
    }

    /// Where a point of the template lies, rounded.
    pub fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Placement { offset, scale } = self.placement;
        [scale * x + offset.x, scale * y + offset.y]
    }
}

impl Region for Homothet {
    fn contains(&self, point: Point) -> bool {
        let Placement { offset, scale } = self.placement;
        match *self.template.form() {
            Form::Polygon { ref polygon, .. } => polygon.contains_placed(&self.placement, point),
            Form::Lp { ball, .. } => {
                self.bounds().contains(point) && ball.contains_placed(&self.placement, point)
            }
            Form::Own { ref body, .. } => {
                self.bounds().contains(point) && body.0.contains(self.placement.undo_point(point))
            }
            Form::Ellipse { semi_axes: [a, b], direction: [cos, sin], .. } => sign!(|n| {
                let along =
                    |u, v| (n(point.x) - n(offset.x)) * n(u) + (n(point.y) - n(offset.y)) * n(v);
                (along(cos, sin) * n(b)).square() + (along(-sin, cos) * n(a)).square()
                    - (n(a) * n(b) * n(scale)).square()
            })
            .is_le(),
        }
    }

    fn bounds(&self) -> Bounds {
        self.placement.apply(&self.template.bounds())
    }

    fn overlap(&self, bounds: &Bounds) -> Overlap {
        let (semi_axes, [cos, sin]) = match *self.template.form() {
            Form::Polygon { ref polygon, .. } => {
                return polygon.overlap_placed(&self.placement, bounds);
            }
            Form::Lp { ball, .. } => return ball.overlap_placed(&self.placement, bounds),
            // Nothing is assumed of a user's body, so each site in its box is asked about.
            Form::Own { .. } if self.bounds().intersects(bounds) => return Overlap::Partial,
            Form::Own { .. } => return Overlap::Outside,
            Form::Ellipse { semi_axes, direction, .. } => (semi_axes, direction),
        };
        // The box as seen along the ellipse's own axes prunes well even round a thin, slanted one.
        let corners = self.placement.undo(bounds).corners();
        let slack = corners.as_flattened().iter().map(|v| v.abs()).sum::<f64>() * f64::EPSILON;
        let turned = Bounds::around(corners.map(|[x, y]| [x * cos + y * sin, y * cos - x * sin]));
        let reach = semi_axes.map(|v| v + slack);
        if slack.is_finite() && !Bounds::new(reach.map(|v| -v), reach).padded().intersects(&turned)
        {
            Overlap::Outside
        } else if bounds.corners().iter().all(|&[x, y]| self.contains(Point::clamped(x, y))) {
            Overlap::Inside
        } else {
            Overlap::Partial
        }
    }

    fn centre(&self) -> Point {
        let [x, y] = self.place(self.template.bounds().centre().xy());
        Point::clamped(x, y)
    }
}
