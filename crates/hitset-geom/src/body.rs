//! Convex bodies that are known only by which points they hold, and the polygon that stands in for one.

use std::collections::BinaryHeap;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use crate::exact::orientation;
use crate::{Bounds, Error, ErrorKind, Point, Polygon};

type Vector = [f64; 2];

/// With this many, a round body's outline is within about a millionth of its size.
const MOST_VERTICES: usize = 2048;
/// A vertex that adds less than this share of the area only follows the rounding of a straight side.
const LEAST_GAIN: f64 = 1e-13;

/// A convex shape of your own, to make a [`Template::convex`](crate::Template::convex) of.
///
/// A site is in a copy if [`contains`](Self::contains) says so for (site − offset) / scale, rounded to
/// `f64`. That answer is final. The algorithms steer by a polygon inscribed in the body, and check each
/// step against the real answers. So their bound assumes only that the same point always gets the same
/// answer. If the body is not convex they soon withdraw it.
///
/// ```
/// use hitset_geom::{Bounds, ConvexBody, Point, Range, Region, Template};
///
/// struct Dome;
///
/// impl ConvexBody for Dome {
///     fn contains(&self, [x, y]: [f64; 2]) -> bool {
///         0.0 <= y && y <= 1.0 - x * x
///     }
///
///     fn bounds(&self) -> Bounds {
///         Bounds::new([-1.0, 0.0], [1.0, 1.0])
///     }
/// }
///
/// let range = Range::homothet(&Template::convex(Dome)?, 10.0, 0.0, 4.0)?;
/// assert!(range.contains(Point::new(12.0, 3.0)?) && !range.contains(Point::new(12.0, 3.1)?));
/// # Ok::<(), hitset_geom::Error>(())
/// ```
pub trait ConvexBody: Send + Sync + RefUnwindSafe {
    /// Whether a point lies in the body.
    fn contains(&self, point: [f64; 2]) -> bool;

    /// A box that holds the body.
    fn bounds(&self) -> Bounds;

    /// Some point in the body. The middle of a tight box always is one.
    fn inner_point(&self) -> [f64; 2] {
        self.bounds().centre().xy()
    }
}

/// A user's body. Two are equal only if they are the same one.
#[derive(Clone)]
pub(crate) struct OwnBody(pub Arc<dyn ConvexBody>);

impl PartialEq for OwnBody {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for OwnBody {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("OwnBody").field(&self.0.bounds()).finish()
    }
}

/// A convex polygon with its vertices on a body's border, closest together where that bends most.
pub(crate) fn outline(body: &dyn ConvexBody) -> Result<Polygon, Error> {
    let bounds = body.bounds();
    for [x, y] in [bounds.min(), bounds.max()] {
        Point::new(x, y)
            .map_err(|error| Error::new(error.kind(), format!("the body's bounds: {error}")))?;
    }
    if !bounds.holds(body.inner_point()) || !body.contains(body.inner_point()) {
        return Err(Error::new(ErrorKind::Shape, "the body does not contain its inner point"));
    }
    let star_round = |centre: Vector| {
        let compass =
            [[1., 0.], [1., 1.], [0., 1.], [-1., 1.], [-1., 0.], [-1., -1.], [0., -1.], [1., -1.]];
        compass.map(|way| border(body, centre, [0, 1].map(|i| way[i] * bounds.size()[i])))
    };
    // The inner point may be on the border, but the mean of what it sees is not.
    let seen = star_round(body.inner_point());
    let centre = [0, 1].map(|i| seen.iter().map(|point| point[i]).sum::<f64>() / seen.len() as f64);
    let mut vertices = star_round(centre).to_vec();

    // Each edge waits with the vertex beyond its middle, and the one that adds most area goes first.
    let area = |a: Vector, b: Vector, c: Vector| {
        let scaled = |p: Vector| [0, 1].map(|i| (p[i] - a[i]) / bounds.size()[i]);
        (scaled(b)[0] * scaled(c)[1] - scaled(b)[1] * scaled(c)[0]).max(0.0)
    };
    let beyond = |a: Vector, b: Vector| {
        border(body, centre, [0, 1].map(|i| (a[i] + b[i]) / 2.0 - centre[i]))
    };
    // Floats that are not negative are ordered as their bits are.
    let waiting = |from: usize, to: usize, vertices: &[Vector]| {
        let (a, b) = (vertices[from], vertices[to]);
        (area(a, beyond(a, b), b).abs().to_bits(), from, to)
    };
    let count = vertices.len();
    let mut edges: BinaryHeap<_> =
        (0..count).map(|i| waiting(i, (i + 1) % count, &vertices)).collect();
    let mut whole_area: f64 =
        (0..count).map(|i| area(centre, vertices[i], vertices[(i + 1) % count])).sum();
    while vertices.len() < MOST_VERTICES
        && let Some((gain, from, to)) =
            edges.pop().filter(|edge| f64::from_bits(edge.0) > LEAST_GAIN * whole_area)
    {
        whole_area += f64::from_bits(gain);
        vertices.push(beyond(vertices[from], vertices[to]));
        let new = vertices.len() - 1;
        edges.extend([waiting(from, new, &vertices), waiting(new, to, &vertices)]);
    }
    Polygon::new(&[convex_hull(vertices)])
        .map_err(|_| Error::new(ErrorKind::Shape, "the body has no area"))
}

/// The last point of the body on a ray from within it, by bisection.
pub(crate) fn border(body: &dyn ConvexBody, from: Vector, way: Vector) -> Vector {
    /// Enough to get from the whole box down to the last bit of a body that is far thinner.
    const HALVINGS: usize = 80;
    let bounds = body.bounds();
    let stride = (way[0] / bounds.size()[0]).abs().max((way[1] / bounds.size()[1]).abs());
    let (mut inside, mut outside) = (from, [0, 1].map(|i| from[i] + 2.0 * (way[i] / stride)));
    for _ in 0..HALVINGS {
        let middle = [0, 1].map(|i| (inside[i] + outside[i]) / 2.0);
        *(if bounds.holds(middle) && body.contains(middle) { &mut inside } else { &mut outside }) =
            middle;
    }
    inside
}

/// Anticlockwise, by Andrew's monotone chain. Rounding leaves points on a border slightly out of order.
fn convex_hull(mut points: Vec<Vector>) -> Vec<Vector> {
    points.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let chain = |points: &mut dyn Iterator<Item = &Vector>| {
        let mut chain: Vec<Vector> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if orientation(a, b, point).is_le()) {
                chain.pop();
            }
            chain.push(point);
        }
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}
