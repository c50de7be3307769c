//! Turns a row into the range that it describes.

use std::fmt;
use std::str::FromStr;

use hitset_lattice::LatticeRange;
use hitset_online::geom::Polygon;
use hitset_online::{Error, ErrorKind, Range, Space, Template};

use crate::columns::{Content, Role};
use crate::error::Fault;
use crate::geometry::Geometry;
use crate::table::Table;

/// Each unit's suffix and column, and a conversion to kilometres.
type Unit = (&'static str, Role, fn(f64) -> f64);
const UNITS: [Unit; 3] = [
    ("km", Role::RadiusKm, |km| km),
    ("mi", Role::RadiusMi, |mi| mi * 1.609_344),
    ("m", Role::RadiusM, |m| m / 1000.0),
];

/// A radius in the coordinates' own unit, such as `3`, or along the ground, such as `50km`, `800m`
/// or `30mi`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Radius {
    value: f64,
    is_km: bool,
}

impl FromStr for Radius {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim().to_ascii_lowercase();
        let unit =
            UNITS.iter().find_map(|(suffix, _, to_km)| Some((text.strip_suffix(suffix)?, *to_km)));
        let (number, convert) = unit.unwrap_or((&text, |value| value));
        let value = number.trim().parse().map_err(|_| {
            Error::new(
                ErrorKind::Value,
                "a radius is a number such as 2.5, with km, m or mi after it for lon/lat",
            )
        })?;
        Range::disk(0.0, 0.0, value)?;
        Ok(Self { value: convert(value), is_km: unit.is_some() })
    }
}

impl fmt::Display for Radius {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.value, if self.is_km { "km" } else { "" })
    }
}

/// What requests share, so that their rows need not say it.
#[derive(Clone, Debug, Default)]
pub struct RequestOptions {
    radius: Option<Radius>,
    template: Option<Template>,
}

impl RequestOptions {
    /// The radius of each point that has none of its own.
    pub fn with_radius(self, radius: Option<Radius>) -> Self {
        Self { radius, ..self }
    }

    /// The template that rows with a `scale` are copies of.
    pub fn with_template(self, template: Option<Template>) -> Self {
        Self { template, ..self }
    }
}

/// What reading a range depends on besides its row, and which options it has used.
#[derive(Debug, Default)]
pub(crate) struct Context {
    pub options: RequestOptions,
    /// `None` if there are no sites, so that any request is merely unreachable.
    pub space: Option<Space>,
    pub sites_may_lack_y: bool,
    used_radius: bool,
    used_template: bool,
}

impl Context {
    pub fn unused_options(&self) -> impl Iterator<Item = &'static str> {
        let radius = self.options.radius.is_some() && !self.used_radius;
        let template = self.options.template.is_some() && !self.used_template;
        (radius.then_some("--radius had no effect: every request has a size of its own"))
            .into_iter()
            .chain(template.then_some("--template had no effect: no request has x, y and scale"))
    }

    #[inline]
    pub fn range(&mut self, row: &mut Table) -> Result<Range, Fault> {
        let range = self.shape(row)?;
        if self.sites_may_lack_y && !matches!(range, Range::Interval(_)) {
            return Err("the sites have x but no y column, and this is no interval; name it with --site-column y=HEADER".into());
        }
        Ok(range)
    }

    #[inline]
    fn shape(&mut self, row: &mut Table) -> Result<Range, Fault> {
        let is_sphere = self.space == Some(Space::Sphere);
        if let Some((geometry, is_planar)) = row.take_geometry() {
            return match self.space {
                Some(Space::Plane) if !is_planar => Err("GeoJSON is in lon/lat, but the sites are planar (x, y); if it is projected, it needs a crs member".into()),
                Some(Space::Sphere) if is_planar => Err("the GeoJSON is projected, but the sites are in lon/lat".into()),
                _ => self.with_geometry(row, geometry, !is_planar),
            };
        }
        if row.is_filled(Role::Wkt) {
            let geometry = Geometry::from_wkt(&row.text(Role::Wkt))?;
            // Named coordinates say whether they are lon/lat, which a bare POINT cannot.
            if matches!(geometry, Geometry::Polygons(_))
                || !(row.is_filled(Role::X) || row.is_filled(Role::Lon))
            {
                return self.with_geometry(row, geometry, is_sphere);
            }
        }
        if row.is_filled(Role::Xmin) || row.is_filled(Role::Xmax) {
            return rectangle(row);
        }
        let has = |a, b| row.is_filled(a) || row.is_filled(b);
        match (has(Role::X, Role::Y), has(Role::Lon, Role::Lat)) {
            (has_xy, true) if is_sphere || !has_xy => {
                let at = [row.number(Role::Lon)?, row.number(Role::Lat)?];
                self.around(row, at, true)
            }
            (true, _) => {
                let at = [row.number(Role::X)?, row.number(Role::Y)?];
                self.around(row, at, false)
            }
            _ if has(Role::A, Role::B) => Ok(Range::half_plane(
                row.number(Role::A)?,
                row.number(Role::B)?,
                row.number(Role::C)?,
            )?),
            _ => Err(format!(
                "the row's coordinates are missing: expected {}",
                Content::Requests.needs()
            )
            .into()),
        }
    }

    fn with_geometry(
        &mut self,
        row: &mut Table,
        geometry: Geometry,
        is_lon_lat: bool,
    ) -> Result<Range, Fault> {
        match geometry {
            Geometry::Point(at) => self.around(row, at, is_lon_lat),
            Geometry::Polygons(parts) => Ok(Polygon::multi(&parts)?.into()),
        }
    }

    /// A homothet, a disk or a cap at a point.
    #[inline]
    fn around(
        &mut self,
        row: &mut Table,
        [x, y]: [f64; 2],
        is_lon_lat: bool,
    ) -> Result<Range, Fault> {
        match (self.space, is_lon_lat) {
            (Some(Space::Plane), true) => {
                return Err(format!(
                    "the request is in lon/lat, but the sites are planar (x, y); {}",
                    rename_hint("site")
                )
                .into());
            }
            (Some(Space::Sphere), false) => {
                return Err(format!(
                    "the request is planar (x, y), but the sites are in lon/lat; {}",
                    rename_hint("request")
                )
                .into());
            }
            _ => {}
        }
        if let Some(template) = &self.options.template
            && row.is_filled(Role::Scale)
        {
            if is_lon_lat {
                return Err("a template needs planar x and y, not lon/lat; give each polygon in a wkt column".into());
            }
            self.used_template = true;
            return Ok(Range::homothet(template, x, y, row.number(Role::Scale)?)?);
        }
        match self.radius(row)? {
            Radius { value, is_km: false } if !is_lon_lat => Ok(Range::disk(x, y, value)?),
            Radius { value, is_km: true } if is_lon_lat => Ok(Range::cap(x, y, value)?),
            _ if is_lon_lat => Err("a lon/lat radius needs a unit: use --radius 50km, or a column radius_km, radius_m or radius_mi".into()),
            _ => Err(format!("the radius has a unit, but planar x and y have none: give a bare radius in their unit, or {}", rename_hint("site")).into()),
        }
    }

    #[inline]
    fn radius(&mut self, row: &mut Table) -> Result<Radius, Fault> {
        let mut own = UNITS.iter().filter(|(_, role, _)| row.is_filled(*role));
        match (own.next(), own.next()) {
            (Some((_, one, _)), Some((_, other, _))) => {
                return Err(format!(
                    "the row has both {} and {}; keep one",
                    one.name(),
                    other.name()
                )
                .into());
            }
            (Some(&(_, role, to_km)), None)
                if self.space == Some(Space::Sphere) || !row.is_filled(Role::Radius) =>
            {
                return Ok(Radius { value: to_km(row.number(role)?), is_km: true });
            }
            _ => {}
        }
        if row.is_filled(Role::Radius) {
            let bare = row.number(Role::Radius).map(|value| Radius { value, is_km: false });
            return bare.or_else(|fault| {
                row.text(Role::Radius)
                    .parse()
                    .ok()
                    .filter(|radius: &Radius| radius.is_km)
                    .ok_or(fault)
            });
        }
        self.used_radius = true;
        self.options.radius.ok_or_else(|| match (&self.options.template, row.is_filled(Role::Scale)) {
            (Some(_), _) => "the scale is missing: with --template, each row needs x, y and scale".into(),
            (None, true) => "the row has a scale, but no --template says of what".into(),
            (None, false) => "the radius is missing: give a radius column (radius_km for lon/lat), or --radius for all".into(),
        })
    }
}

fn rename_hint(file: &str) -> String {
    format!(
        "if x and y are degrees, rename them lon and lat or use --{file}-column lon=x --{file}-column lat=y"
    )
}

/// A side is left out by having no column or key. A blank cell is a missing value.
fn rectangle(row: &mut Table) -> Result<Range, Fault> {
    let (xmin, xmax) = (row.number(Role::Xmin)?, row.number(Role::Xmax)?);
    Ok(match (row.layout.has(Role::Ymin), row.layout.has(Role::Ymax)) {
        (false, false) => Range::interval(xmin, xmax),
        (false, true) => Range::bottomless(xmin, xmax, row.number(Role::Ymax)?),
        (true, _) => Range::rectangle(xmin, row.number(Role::Ymin)?, xmax, row.number(Role::Ymax)?),
    }?)
}

pub(crate) fn lattice_range(row: &mut Table) -> Result<LatticeRange, Fault> {
    let centre = (0..row.layout.axes.len())
        .map(|axis| row.number_at(row.layout.axes[axis].1))
        .collect::<Result<Vec<_>, _>>()?;
    match (centre.is_empty(), row.is_filled(Role::Width), row.is_filled(Role::Radius)) {
        (false, true, false) => Ok(LatticeRange::cube(&centre, row.number(Role::Width)?)?),
        (false, false, true) => Ok(LatticeRange::ball(&centre, row.number(Role::Radius)?)?),
        (false, true, true) => Err("the row has both a width and a radius; keep one".into()),
        _ => Err(format!("a value is missing: expected {}", Content::Lattice.needs()).into()),
    }
}
