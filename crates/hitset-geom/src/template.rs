//! The shapes whose scaled and shifted copies are ranges.

use std::fmt;
use std::sync::Arc;

use crate::body::{OwnBody, outline};
use crate::exact::orientation;
use crate::lp::LpBall;
use crate::point::{checked, positive};
use crate::{Bounds, ConvexBody, Error, ErrorKind, Point, Polygon, Region};

/// A shape whose scaled and shifted copies are ranges: see
/// [`Range::homothet`](crate::Range::homothet). Clones are cheap.
///
/// It displays as `regular:K:DEGREES`, `ellipse:A,B,DEGREES`, `lp:P` or WKT, and a body of your own as
/// `custom`.
#[derive(Clone, Debug)]
pub struct Template(Arc<Form>);

#[derive(Debug, PartialEq)]
pub(crate) enum Form {
    Polygon { polygon: Polygon, convex: bool, regular_turn: Option<f64> },
    Ellipse { semi_axes: [f64; 2], degrees: f64, direction: [f64; 2] },
    Lp { ball: LpBall, outline: Polygon },
    Own { body: OwnBody, outline: Polygon },
}

impl Template {
    /// The most vertices that a template may have.
    pub const MAX_VERTICES: usize = 4096;

    /// A polygon from its outer ring and then its holes. Beyond what [`Polygon`] asks, no ring may
    /// touch itself or share part of an edge with another.
    pub fn polygon(rings: &[Vec<[f64; 2]>]) -> Result<Self, Error> {
        Self::from_rings(rings, None)
    }

    /// The regular polygon of circumradius 1 about the origin, with a vertex on the positive
    /// x-axis, then turned anticlockwise. Its vertices are rounded to `f64`.
    pub fn regular(sides: usize, degrees: f64) -> Result<Self, Error> {
        if !(3..=Self::MAX_VERTICES).contains(&sides) {
            let message =
                format!("a regular polygon has 3 to {} sides, not {sides}", Self::MAX_VERTICES);
            return Err(Error::new(ErrorKind::Value, message));
        }
        let turn = checked("the angle", degrees)? % 360.0;
        let vertex = |i: usize| direction(turn + 360.0 * i as f64 / sides as f64);
        // Opposite vertices are exact negatives, so that opposite edges are exactly parallel.
        let mirrored = |i: usize| sides.is_multiple_of(2) && i >= sides / 2;
        let ring = (0..sides)
            .map(|i| if mirrored(i) { vertex(i - sides / 2).map(|v| -v) } else { vertex(i) });
        Self::from_rings(&[ring.collect()], Some(turn))
    }

    /// The ellipse about the origin with semi-axes `a` along x and `b` along y, then turned
    /// anticlockwise. The angle's sine and cosine are rounded to `f64`.
    pub fn ellipse(a: f64, b: f64, degrees: f64) -> Result<Self, Error> {
        let semi_axes = [positive("semi-axis A", a)?, positive("semi-axis B", b)?];
        let direction = direction(checked("the angle", degrees)?);
        Ok(Self(Arc::new(Form::Ellipse { semi_axes, degrees, direction })))
    }

    /// The ball |x|^P + |y|^P ≤ 1 for an exponent P of 1 or more. Membership is exact for whole exponents
    /// up to 64. For others it is that sum in `f64`, which is the same on every platform.
    pub fn lp(exponent: f64) -> Result<Self, Error> {
        if checked("the exponent", exponent)? < 1.0 {
            let message = format!(
                "the exponent is {exponent}, but must be 1 or more for the ball to be convex"
            );
            return Err(Error::new(ErrorKind::Value, message));
        }
        let ball = LpBall { exponent };
        let outline = match exponent {
            1.0 => Polygon::new(&[vec![[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]])?,
            _ => outline(&ball)?,
        };
        Ok(Self(Arc::new(Form::Lp { ball, outline })))
    }

    /// A convex body of your own. It equals only its clones, and has no stored form.
    pub fn convex(body: impl ConvexBody + 'static) -> Result<Self, Error> {
        Ok(Self(Arc::new(Form::Own { outline: outline(&body)?, body: OwnBody(Arc::new(body)) })))
    }

    fn from_rings(rings: &[Vec<[f64; 2]>], regular_turn: Option<f64>) -> Result<Self, Error> {
        let polygon = Polygon::checked(&[rings], true)?;
        let cleaned: Vec<&[Point]> = polygon.parts().flatten().collect();
        let count: usize = cleaned.iter().map(|ring| ring.len()).sum();
        if count > Self::MAX_VERTICES {
            let message = format!(
                "the template has {count} vertices, and the limit is {}",
                Self::MAX_VERTICES
            );
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let at = |i: usize| cleaned[0][i % count].xy();
        let convex = cleaned.len() == 1
            && (0..count).all(|i| orientation(at(i), at(i + 1), at(i + 2)).is_gt());
        Ok(Self(Arc::new(Form::Polygon { polygon, convex, regular_turn })))
    }

    /// The polygon, if this is one.
    pub fn as_polygon(&self) -> Option<&Polygon> {
        match self.form() {
            Form::Polygon { polygon, .. } => Some(polygon),
            _ => None,
        }
    }

    /// The polygon, or for a [ball](Self::lp) or [another body](Self::convex) a convex one inscribed in
    /// it. An ellipse has none.
    pub fn outline(&self) -> Option<&Polygon> {
        match self.form() {
            Form::Lp { outline, .. } | Form::Own { outline, .. } => Some(outline),
            _ => self.as_polygon(),
        }
    }

    /// The vertices of the [outline](Self::outline), anticlockwise, if that is convex.
    pub fn convex_outline(&self) -> Option<&[Point]> {
        match self.form() {
            Form::Polygon { .. } => self.as_convex(),
            _ => self.outline()?.parts().flatten().next(),
        }
    }

    /// An ellipse's two semi-axes, as vectors.
    pub fn as_ellipse(&self) -> Option<[[f64; 2]; 2]> {
        match *self.form() {
            Form::Ellipse { semi_axes: [a, b], direction: [cos, sin], .. } => {
                Some([[a * cos, a * sin], [-b * sin, b * cos]])
            }
            Form::Lp { ball: LpBall { exponent: 2.0 }, .. } => Some([[1.0, 0.0], [0.0, 1.0]]),
            _ => None,
        }
    }

    /// The vertices, anticlockwise, if this is a convex polygon.
    pub fn as_convex(&self) -> Option<&[Point]> {
        match self.form() {
            Form::Polygon { polygon, convex: true, .. } => polygon.parts().flatten().next(),
            _ => None,
        }
    }

    /// The vertices, anticlockwise, if this came from [`regular`](Self::regular).
    pub fn as_regular(&self) -> Option<&[Point]> {
        self.as_convex()
            .filter(|_| matches!(self.form(), Form::Polygon { regular_turn: Some(_), .. }))
    }

    pub(crate) fn form(&self) -> &Form {
        &self.0
    }

    pub(crate) fn bounds(&self) -> Bounds {
        match *self.form() {
            Form::Polygon { ref polygon, .. } => polygon.bounds(),
            Form::Lp { ball, .. } => ConvexBody::bounds(&ball),
            Form::Own { ref body, .. } => body.0.bounds(),
            Form::Ellipse { semi_axes: [a, b], direction: [cos, sin], .. } => {
                let reach = [libm::hypot(a * cos, b * sin), libm::hypot(a * sin, b * cos)];
                Bounds::new(reach.map(|v| -v), reach).padded()
            }
        }
    }
}

impl PartialEq for Template {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl fmt::Display for Template {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form() {
            Form::Polygon { regular_turn: Some(turn), .. } => {
                write!(out, "regular:{}:{turn}", self.as_convex().map_or(0, <[_]>::len))
            }
            Form::Polygon { polygon, .. } => polygon.fmt(out),
            Form::Lp { ball, .. } => write!(out, "lp:{}", ball.exponent),
            Form::Own { .. } => out.write_str("custom"),
            Form::Ellipse { semi_axes: [a, b], degrees, .. } => {
                write!(out, "ellipse:{a},{b},{degrees}")
            }
        }
    }
}

/// The cosine and sine of an angle in degrees: exact where they are 0, ½ or 1, and equal at 45°.
fn direction(degrees: f64) -> [f64; 2] {
    let degrees = degrees.rem_euclid(360.0);
    let sine = |angle: f64| if angle == 30.0 { 0.5 } else { libm::sin(angle.to_radians()) };
    let rest = degrees % 90.0;
    let quarters = (degrees - rest) as usize / 90;
    (0..quarters).fold([sine(90.0 - rest), sine(rest)], |[x, y], _| [-y, x])
}
