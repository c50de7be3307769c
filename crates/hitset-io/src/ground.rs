//! How long a projection's unit is on the ground.

use hitset_crs::{Anchor, Conversion, Frame, System};
use hitset_places::KM_IN_A_DEGREE;

/// The km in a metre and in a foot.
const NOMINAL_UNITS: [f64; 2] = [0.001, 0.000_304_8];
/// A projection that is made for measuring keeps within this share of its nominal unit, and so does the sphere
/// within the ellipsoid. Its users take that unit as exact.
const NOMINAL_TOLERANCE: f64 = 0.01;
/// In the projection's unit: the side of the square that is measured.
const STEP: f64 = 100.0;

/// Measures the unit of one projection.
#[derive(Debug)]
pub(crate) struct Ground(Conversion);

impl Ground {
    /// `None` unless the system is a projection that is known.
    pub fn of(system: &System, anchor: Anchor) -> Option<Self> {
        system.projection()?;
        Conversion::new(system, &Frame::Globe, anchor).ok().map(Self)
    }

    /// The km in a unit near some coordinates, such that areas come out right. In Web Mercator that changes
    /// with the latitude.
    pub fn km_in_a_unit(&self, [x, y]: [f64; 2]) -> Option<f64> {
        let [corner, east, north] =
            [[x, y], [x + STEP, y], [x, y + STEP]].map(|at| self.0.apply(at).ok());
        let [lon, lat] = corner?;
        let in_km = |[other_lon, other_lat]: [f64; 2]| {
            let eastwards = (other_lon - lon + 180.0).rem_euclid(360.0) - 180.0;
            [eastwards * libm::cos(lat.to_radians()), other_lat - lat]
                .map(|own| own * KM_IN_A_DEGREE)
        };
        let (across, up) = (in_km(east?), in_km(north?));
        let measured = (across[0] * up[1] - across[1] * up[0]).abs().sqrt() / STEP;
        let is_meant = |nominal: &f64| (measured / nominal - 1.0).abs() < NOMINAL_TOLERANCE;
        Some(NOMINAL_UNITS.into_iter().find(is_meant).unwrap_or(measured))
            .filter(|km| km.is_normal())
    }
}
