//! What the first request shows of the others, before the sites are placed.

use hitset_crs::System;
use hitset_formats::{Basis, Shape};
use hitset_online::Space;

use crate::columns::Role;
use crate::occasion::EarlierPlan;
use crate::options::RequestOptions;
use crate::radius::Radius;
use crate::rows::{Outline, RoleCursor, list_column, outline};

/// How many rows without a place are passed over in search of the first request.
const MOST_SKIPPED: u64 = 10_000;

/// How far a reach extends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Size {
    /// By a radius with a unit, or by road.
    Ground,
    /// By a radius or a scale in the coordinates' own unit.
    Planar,
    /// To a border of its own.
    Outlined,
    /// The request is a bare point.
    Unsized,
    /// The same, and it reaches every site by a straight line.
    Endless,
    /// The request lists its sites.
    Listed,
}

impl Size {
    /// What it comes to where the sites have no service areas.
    pub fn with(self, options: &RequestOptions) -> Self {
        if self == Self::Unsized && options.is_unlimited { Self::Endless } else { self }
    }

    pub fn of(radius: Radius) -> Self {
        if radius.is_on_the_ground() { Self::Ground } else { Self::Planar }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Preview {
    pub system: System,
    pub size: Size,
    /// Coordinates of the first request.
    pub sample: Option<[f64; 2]>,
}

impl Preview {
    /// What the settings alone show.
    pub fn of_options(options: &RequestOptions) -> Self {
        let by_template = options.template.as_ref().map(|_| Size::Planar);
        let size = by_template.or(options.radius.map(Size::of)).unwrap_or(Size::Unsized);
        Self { system: System::Bare, size, sample: None }
    }

    /// What the settings show, and the plan that goes on if there is one.
    pub fn without_requests(options: &RequestOptions, earlier: Option<EarlierPlan>) -> Self {
        let is_on_the_globe = earlier.is_some_and(|plan| plan.space == Space::Sphere);
        let size = match (Self::of_options(options).size, earlier) {
            // Nothing is known of the requests, so they may list their sites.
            (Size::Unsized, None) => Size::Listed,
            (Size::Unsized, Some(plan)) if plan.has_areas => Size::Unsized,
            (Size::Unsized, Some(_)) if is_on_the_globe => Size::Ground,
            (Size::Unsized, Some(_)) => Size::Outlined,
            (size, _) => size,
        };
        Self {
            system: if is_on_the_globe { System::LonLat } else { System::Bare },
            size,
            sample: None,
        }
    }

    /// `None` if there is no row, and no header with a size. The other end of a pipe may wait for an answer
    /// to its header, so a stream of CSV is judged by that alone.
    pub fn of(
        reader: &mut RoleCursor,
        is_stream: bool,
        options: &RequestOptions,
        sites_are_geographic: bool,
    ) -> Option<Self> {
        if let Some(raster) = &reader.raster {
            let middle = raster.size().map(|count| f64::from(count / 2) + 0.5);
            let (system, sample) =
                (reader.systems.of(Basis::Bare), Some(raster.georeference().place(middle)));
            return Some(Self { system, sample, ..Self::of_options(options) });
        }
        let (mut preview, mut may_have_rows) = (None, is_stream && reader.cursor.is_csv());
        if !may_have_rows {
            reader.look_ahead(|row| {
                may_have_rows = true;
                preview = row.aside(|row| Self::of_row(row, options, sites_are_geographic));
                preview.is_none() && row.skips_bad_rows() && row.rows < MOST_SKIPPED
            });
        }
        preview.or_else(|| {
            let has_header = !reader.layout.headers.is_empty() || reader.heading.has_geometry;
            let by_header =
                has_header.then(|| Self::of_header(reader, options, sites_are_geographic));
            by_header.filter(|preview| may_have_rows || preview.size != Size::Unsized)
        })
    }

    fn of_row(
        row: &mut RoleCursor,
        options: &RequestOptions,
        sites_are_geographic: bool,
    ) -> Option<Self> {
        let radius = row.radius(sites_are_geographic).ok()?.or(options.radius);
        let is_copy = options.template.is_some() && row.is_filled(Role::Scale);
        let of_point = if is_copy { Size::Planar } else { radius.map_or(Size::Unsized, Size::of) };
        let (size, basis, sample) =
            match outline(row, sites_are_geographic || of_point == Size::Ground) {
                Ok(Outline::Shape(shape, basis)) => {
                    let is_point = matches!(shape, Shape::Point(_)) || options.takes_centroids;
                    (if is_point { of_point } else { Size::Outlined }, basis, Some(shape.sample()))
                }
                Ok(Outline::Rectangle | Outline::HalfPlane) => (Size::Outlined, Basis::Bare, None),
                Err(_) => (list_column(row).map(|_| Size::Unsized)?, Basis::Bare, None),
            };
        let is_listed = size == Size::Unsized && list_column(row).is_some();
        let size = if is_listed { Size::Listed } else { size };
        Some(Self { system: row.systems.of(basis), size, sample })
    }

    fn of_header(
        reader: &RoleCursor,
        options: &RequestOptions,
        sites_are_geographic: bool,
    ) -> Self {
        let layout = &reader.layout;
        let has_unit = Role::RADII.iter().any(|&role| role != Role::Radius && layout.has(role));
        let has_point = layout.has(Role::X) || layout.has(Role::Lon) || options.takes_centroids;
        let size = match Self::of_options(options).size {
            _ if has_unit && (sites_are_geographic || !layout.has(Role::Radius)) => Size::Ground,
            _ if layout.has(Role::Radius) || layout.has(Role::Scale) => Size::Planar,
            _ if layout.has(Role::Xmin) => Size::Outlined,
            Size::Unsized if !has_point => Size::Outlined,
            by_options => by_options,
        };
        let by_system = reader.systems.wants_axes().map(|wants_axes| !wants_axes);
        let by_settings = layout.named_point_is_lon_lat().or(by_system);
        let prefers_lon_lat = by_settings.unwrap_or(sites_are_geographic || size == Size::Ground);
        let basis = match (layout.has(Role::X), layout.has(Role::Lon)) {
            (has_x, true) if prefers_lon_lat || !has_x => Basis::LonLat,
            (true, _) => Basis::Axes,
            _ => Basis::Bare,
        };
        Self { system: reader.systems.of(basis), size, sample: None }
    }
}
