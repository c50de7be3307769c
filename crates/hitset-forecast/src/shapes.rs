//! The shapes that imagined requests take, and their sizes.

use hitset_online::geom::{EARTH_RADIUS_KM, Overlap};
use hitset_online::{Bounds, Point, Range, Region};

/// Sizes within this factor are one size, rounded in two ways.
const ONE_SIZE: f64 = 1.01;
/// Past this factor, the few smallest requests decide how many sites open.
const WIDE_SPREAD: f64 = 1.4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Shapes {
    shapes: Vec<Range>,
    /// The least and the greatest of their sizes.
    size_limits: Option<[f64; 2]>,
}

impl Shapes {
    pub fn is_empty(&self) -> bool {
        self.shapes.is_empty()
    }

    /// The greatest size over the least.
    pub fn size_spread(&self) -> f64 {
        self.size_limits.map_or(1.0, |[least, greatest]| greatest / least.max(f64::MIN_POSITIVE))
    }

    pub fn sizes_vary(&self) -> bool {
        self.size_spread() > ONE_SIZE
    }

    pub fn sizes_vary_widely(&self) -> bool {
        self.size_spread() > WIDE_SPREAD
    }

    /// To be called once they are sorted.
    pub fn largest(&self) -> Option<&Range> {
        self.shapes.last()
    }

    pub fn add(&mut self, range: &Range) {
        let size = size(range);
        let [least, greatest] = self.size_limits.unwrap_or([size; 2]);
        self.size_limits = Some([least.min(size), greatest.max(size)]);
        self.shapes.push(range.clone());
    }

    /// To be called before any are drawn.
    pub fn sort(&mut self) {
        self.shapes.sort_by(|a, b| size(a).total_cmp(&size(b)));
    }

    /// The shape for a draw from [0, 1), and its weight. Small requests are the ones that go unserved,
    /// and they are quick to weigh, so they are drawn more often and each weighs less.
    pub fn draw(&self, draw: f64) -> (Option<&Range>, f64) {
        let (rank, weight) =
            if self.sizes_vary() { (draw * draw * draw, 3.0 * draw * draw) } else { (draw, 1.0) };
        (self.shapes.get((rank * self.shapes.len() as f64) as usize), weight)
    }
}

/// A range, somewhere else.
pub(crate) struct Moved<'a>(pub &'a Range, pub [f64; 2]);

fn shifted(bounds: &Bounds, [dx, dy]: [f64; 2]) -> Bounds {
    let [low, high] = [bounds.min(), bounds.max()].map(|[x, y]| [x + dx, y + dy]);
    Bounds::new(low, high)
}

impl Region for Moved<'_> {
    fn contains(&self, point: Point) -> bool {
        self.0.contains(Point::clamped(point.x() - self.1[0], point.y() - self.1[1]))
    }

    fn bounds(&self) -> Bounds {
        shifted(&self.0.bounds(), self.1)
    }

    fn overlap(&self, bounds: &Bounds) -> Overlap {
        self.0.overlap(&shifted(bounds, self.1.map(|offset| -offset)))
    }
}

/// Half a range's width and height if it stood at a place. An endless one has no length to blur by.
pub(crate) fn radii(range: &Range, at: Point) -> [f64; 2] {
    /// Nearer to a pole, a step east would go round it.
    const LEAST_COSINE: f64 = 0.05;
    let Range::Cap(cap) = range else {
        return range.bounds().size().map(|side| if side.is_finite() { side / 2.0 } else { 0.0 });
    };
    let degrees = (cap.radius_km() / EARTH_RADIUS_KM).to_degrees();
    [degrees / libm::cos(at.y().to_radians()).max(LEAST_COSINE), degrees]
}

/// The box of so many of a range's radii round a place.
pub(crate) fn box_round(range: &Range, place: Point, scale: f64) -> Bounds {
    let radii = radii(range, place);
    let corner = |side: f64| [0, 1].map(|axis| place.xy()[axis] + side * scale * radii[axis]);
    Bounds::new(corner(-1.0), corner(1.0))
}

fn size(range: &Range) -> f64 {
    radii(range, Point::clamped(0.0, 0.0)).iter().sum()
}

pub(crate) fn has_a_middle(range: &Range) -> bool {
    !matches!(range, Range::HalfPlane(_) | Range::Bottomless(_))
}
