//! A place whose coordinates are checked once, so that no predicate need check them.

use crate::{Error, ErrorKind};

/// The largest magnitude accepted for any number. Squared distances then fit an `f64`.
pub const MAX_MAGNITUDE: f64 = 1e150;

/// A place: (x, y) in the plane, or (longitude, latitude) in degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Point {
    /// A point of the plane. Negative zero becomes zero.
    #[inline]
    pub fn new(x: f64, y: f64) -> Result<Self, Error> {
        // One branch for both, because every request comes this way.
        if !((x.abs() <= MAX_MAGNITUDE) & (y.abs() <= MAX_MAGNITUDE)) {
            return Err(if x.abs() <= MAX_MAGNITUDE {
                too_large("y", y)
            } else {
                too_large("x", x)
            });
        }
        Ok(Self { x: x + 0.0, y: y + 0.0 })
    }

    /// A point of the globe. Longitudes from 180 to 360 are brought into [-180, 180].
    #[inline]
    pub fn lon_lat(lon: f64, lat: f64) -> Result<Self, Error> {
        if !((-180.0..=360.0).contains(&lon) && (-90.0..=90.0).contains(&lat)) {
            return Err(off_the_globe(lon, lat));
        }
        Ok(Self { x: if lon > 180.0 { lon - 360.0 } else { lon + 0.0 }, y: lat + 0.0 })
    }

    /// The valid point nearest to computed coordinates. NaN becomes zero.
    #[inline]
    pub fn clamped(x: f64, y: f64) -> Self {
        let clamp =
            |v: f64| if v.is_nan() { 0.0 } else { v.clamp(-MAX_MAGNITUDE, MAX_MAGNITUDE) + 0.0 };
        Self { x: clamp(x), y: clamp(y) }
    }

    /// The first coordinate, or the longitude.
    #[inline]
    pub fn x(self) -> f64 {
        self.x
    }

    /// The second coordinate, or the latitude.
    #[inline]
    pub fn y(self) -> f64 {
        self.y
    }

    /// Both coordinates.
    #[inline]
    pub fn xy(self) -> [f64; 2] {
        [self.x, self.y]
    }
}

#[inline]
pub(crate) fn checked(name: &str, value: f64) -> Result<f64, Error> {
    if value.abs() <= MAX_MAGNITUDE { Ok(value + 0.0) } else { Err(too_large(name, value)) }
}

#[inline]
pub(crate) fn non_negative(name: &str, value: f64) -> Result<f64, Error> {
    if value < 0.0 {
        Err(refused(name, value, "must not be negative"))
    } else {
        checked(name, value)
    }
}

pub(crate) fn positive(name: &str, value: f64) -> Result<f64, Error> {
    if value <= 0.0 { Err(refused(name, value, "must be above 0")) } else { checked(name, value) }
}

#[cold]
fn too_large(name: &str, value: f64) -> Error {
    refused(name, value, "must be finite and at most 1e150 in magnitude")
}

#[cold]
fn refused(name: &str, value: f64, rule: &str) -> Error {
    Error::new(ErrorKind::Value, format!("{name} is {value:?}, but {rule}"))
}

#[cold]
fn off_the_globe(lon: f64, lat: f64) -> Error {
    let hint = if !(lon.is_finite() && lat.is_finite()) {
        ""
    } else if lon.abs() > 360.0 || lat.abs() > 360.0 {
        "; these look like metres, not degrees: projected coordinates are x and y"
    } else if lon.abs() <= 90.0 && lat.abs() <= 180.0 {
        "; are longitude and latitude swapped?"
    } else {
        ""
    };
    let cause = if lat.abs() <= 90.0 {
        format!("longitude {lon:?} is outside -180 to 360")
    } else {
        format!("latitude {lat:?} is outside -90 to 90")
    };
    Error::new(ErrorKind::Value, cause + hint)
}
