//! From coordinates to pixels.

use hitset_geom::{Bounds, EARTH_RADIUS_KM, Point, Space};

pub(crate) const WIDTH: f64 = 960.0;
const MARGIN: f64 = 16.0;
const HEIGHTS: [f64; 2] = [160.0, 760.0];

/// Flattens coordinates, to kilometres if they are on the sphere.
#[derive(Clone, Copy)]
pub(crate) enum Projection {
    Plane,
    /// Distances and bearings from this longitude and latitude, in radians, are true.
    Azimuthal([f64; 2]),
    World,
}

impl Projection {
    pub fn for_points(space: Space, points: impl Iterator<Item = Point>) -> Self {
        if space == Space::Plane {
            return Self::Plane;
        }
        let (mut sum, mut count) = ([0.0; 3], 0.0);
        for point in points {
            let position = Space::Sphere.position(point);
            sum = [0, 1, 2].map(|axis| sum[axis] + position[axis]);
            count += 1.0;
        }
        let level = libm::hypot(sum[0], sum[1]);
        // Points all over the globe nearly cancel out, and have no middle.
        if libm::hypot(level, sum[2]) <= 0.6 * count {
            Self::World
        } else {
            Self::Azimuthal([libm::atan2(sum[1], sum[0]), libm::atan2(sum[2], level)])
        }
    }

    pub fn flatten(self, at: [f64; 2]) -> [f64; 2] {
        let [lon, lat] = at.map(f64::to_radians);
        match self {
            Self::Plane => at,
            Self::World => [lon, lat].map(|v| v * EARTH_RADIUS_KM),
            Self::Azimuthal([lon0, lat0]) => {
                let [(sin_lon, cos_lon), (sin_lat, cos_lat), (sin0, cos0)] =
                    [lon - lon0, lat, lat0].map(libm::sincos);
                let (east, north) = (cos_lat * sin_lon, cos0 * sin_lat - sin0 * cos_lat * cos_lon);
                let sine = libm::hypot(east, north);
                let angle = libm::atan2(sine, sin0 * sin_lat + cos0 * cos_lat * cos_lon);
                [east, north]
                    .map(|v| if sine > 0.0 { v / sine * angle * EARTH_RADIUS_KM } else { 0.0 })
            }
        }
    }
}

/// The map area, `WIDTH` by `height` pixels.
pub(crate) struct View {
    pub projection: Projection,
    middle: [f64; 2],
    pub units_per_pixel: f64,
    pub height: f64,
}

impl View {
    /// Shows all of `core`, and what of `extra` lies near it. Both are flattened already.
    pub fn new(
        projection: Projection,
        core: Bounds,
        extra: impl Iterator<Item = [f64; 2]>,
    ) -> Self {
        let span = core.size()[0].max(core.size()[1]);
        let near = Bounds::new(core.min().map(|v| v - span), core.max().map(|v| v + span));
        let is_near =
            |at: &[f64; 2]| at.iter().all(|v| v.is_finite()) && (span <= 0.0 || near.holds(*at));
        let all = core.union(&Bounds::around(extra.filter(is_near)));
        let [width, height] = all.size().map(|side| side.max(0.0));
        let fitted = (width / (WIDTH - 2.0 * MARGIN)).max(height / (HEIGHTS[1] - 2.0 * MARGIN));
        let units_per_pixel = if fitted.is_normal() { fitted } else { 0.01 };
        let height =
            (height / units_per_pixel + 2.0 * MARGIN).clamp(HEIGHTS[0], HEIGHTS[1]).round();
        Self { projection, middle: all.centre().xy(), units_per_pixel, height }
    }

    pub fn pixel(&self, at: [f64; 2]) -> [f64; 2] {
        let [x, y] = self.projection.flatten(at);
        let pixel = [
            WIDTH / 2.0 + (x - self.middle[0]) / self.units_per_pixel,
            self.height / 2.0 - (y - self.middle[1]) / self.units_per_pixel,
        ];
        // Renderers lose their way far outside the canvas.
        Point::clamped(pixel[0], pixel[1]).xy().map(|v| v.clamp(-1e6, 1e6))
    }

    /// A box in the coordinates that reaches past the map's edges.
    pub fn window(&self) -> Bounds {
        match self.projection {
            Projection::Plane => Bounds::new(
                self.middle.map(|v| v - WIDTH * self.units_per_pixel),
                self.middle.map(|v| v + WIDTH * self.units_per_pixel),
            ),
            _ => Bounds::new([-180.0, -90.0], [180.0, 90.0]),
        }
    }

    /// A round length for the scale bar: its pixels and its label.
    pub fn scale_bar(&self) -> (f64, String) {
        let most = 160.0 * self.units_per_pixel;
        let exponent = libm::log10(most).floor();
        let digit = [5.0, 2.0]
            .into_iter()
            .find(|digit| digit * libm::exp10(exponent) <= most)
            .unwrap_or(1.0);
        let length: f64 = format!("{digit}e{exponent}").parse().unwrap_or(most);
        let number = if exponent.abs() < 7.0 { length.to_string() } else { format!("{length:e}") };
        let unit = match self.projection {
            Projection::Plane => "",
            Projection::Azimuthal(_) => " km",
            Projection::World => " km at the equator",
        };
        (length / self.units_per_pixel, number + unit)
    }
}
