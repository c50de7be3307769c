//! Reads a file of sites to its end, before it is known what the requests will need of it.

use hitset_crs::System;
use hitset_formats::{Basis, Geometry, Shape};
use hitset_message::Fault;
use hitset_model::Texts;
use hitset_online::{Point, Sites};

use super::places::{Area, Polygon, Whereabouts, in_columns, other_coordinates, whereabouts};
use super::terms::{self, Terms};
use crate::columns::{Content, OPENED_BY, Role, says_open};
use crate::error::InputError;
use crate::input::Input;
use crate::options::RequestOptions;
use crate::own_columns::OwnColumns;
use crate::provenance::SourceKind;
use crate::radius::Radius;
use crate::rows::{OneSystem, RoleCursor, Used, open};

/// What the sites are read for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    /// As points, for shapes to hold.
    Points,
    /// To be looked up in a table. Places are only for the map.
    Table,
    /// To be put on roads. A polygon only says where its site is.
    Roads,
    /// For whichever form of reach the requests have.
    Any,
}

#[derive(Debug)]
pub(super) struct Contour {
    pub row: usize,
    pub area: Area,
    /// Its time or distance, if a column is named for that.
    pub level: Option<f64>,
}

/// The rows' places. A fault among them is kept until it is known whether they are needed.
#[derive(Default)]
pub(super) struct Places {
    pub points: Vec<Point>,
    /// For each site, whether its point was worked out from its area. Empty without areas.
    pub is_centroid: Vec<bool>,
    pub system: OneSystem,
    pub is_on_a_line: bool,
    pub fault: Option<InputError>,
}

/// The same for their service areas.
#[derive(Default)]
pub(super) struct Contours {
    pub all: Vec<Contour>,
    /// Of the polygons.
    pub system: OneSystem,
    /// The first row that is a polygon in itself, and not a point with one beside it.
    pub first_bare_polygon: Option<usize>,
    /// The columns beside the places that they came from, which are in use only if the areas are.
    pub columns: Used,
    pub fault: Option<InputError>,
}

pub(crate) struct SiteRows {
    pub(super) reader: RoleCursor,
    pub(super) purpose: Purpose,
    pub(super) options: RequestOptions,
    pub(super) ids: Texts,
    pub(super) has_ids: bool,
    pub(super) lines: Vec<u64>,
    /// Empty until a row has a cost or says whether it is open.
    pub(super) terms: Vec<Terms>,
    pub(super) places: Places,
    pub(super) contours: Contours,
    pub(super) own_columns: Option<OwnColumns>,
    /// Only if every site is open whatever its row says: how many rows say otherwise.
    pub(super) said_to_be_closed: Option<u64>,
    /// In a list of a plan's open sites, a site that the plan opened has since been marked as open.
    pub(super) has_marked_opening: bool,
}

impl SiteRows {
    pub fn read(
        input: Input,
        purpose: Purpose,
        options: &RequestOptions,
        keeps_columns: bool,
        kind: SourceKind,
    ) -> Result<Self, InputError> {
        let reader = open(input, Content::Sites)?;
        if reader.heading.is_blank {
            return Err(reader.label.error(None, "the file is empty, without even a header"));
        }
        let mut rows = Self {
            reader,
            purpose,
            options: options.clone(),
            ids: Texts::default(),
            has_ids: false,
            lines: Vec::new(),
            terms: Vec::new(),
            places: Places::default(),
            contours: Contours::default(),
            own_columns: keeps_columns.then(OwnColumns::default),
            said_to_be_closed: matches!(kind, SourceKind::Existing(_)).then_some(0),
            has_marked_opening: false,
        };
        rows.check_header();
        while !(rows.needs_places() && rows.places.fault.is_some())
            && rows.read_row().map_err(|fault| rows.reader.error(fault))?
        {}
        rows.reader.check_any_left().map_err(|fault| rows.reader.label.error(None, fault))?;
        if rows.needs_places() {
            rows.places.fault.take().map_or(Ok(()), Err)?;
        }
        if let Some(own_columns) = rows.own_columns.as_mut().filter(|_| rows.reader.rows == 0) {
            own_columns.learn(&rows.reader.layout);
        }
        if rows.reader.systems.late.is_some() {
            rows.reader.systems.state_for_file(None);
        }
        Ok(rows)
    }

    /// Takes a list of a plan's open sites for what it is, though its column `open` says only which of them
    /// were open before. If a setting or an edit of that column says which are open, that stands.
    pub fn open_a_plans_sites(&mut self) {
        let count = self.lines.len();
        let closed = count - terms::open_sites(&self.terms).len();
        let is_left_to_us = self.reader.setting(Role::Open).is_none() && !self.has_marked_opening;
        if !self.reader.layout.is_own_layer || !is_left_to_us || closed == 0 {
            return;
        }
        self.terms.resize(count, Terms::default());
        self.terms.iter_mut().for_each(|site| site.is_open = Some(true));
        let for_the_earlier = self.reader.layout.header(Role::Open).map(|header| {
            let setting = Content::Sites.naming("open", header);
            format!(
                "; for only the {} that were open before the plan, use {setting}",
                count - closed
            )
        });
        self.reader.remark_on_all(format!(
            "this is a list of a plan's open sites, so all {count} count as open{}",
            for_the_earlier.unwrap_or_default()
        ));
    }

    /// The system of the places, as far as the file shows it.
    pub fn system(&self) -> System {
        let basis = if self.reader.layout.has(Role::Lon) { Basis::LonLat } else { Basis::Axes };
        self.places.system.system(&self.reader).unwrap_or_else(|| self.reader.systems.of(basis))
    }

    /// The ids of the rows, of which several may be one site's.
    pub fn ids(&self) -> &Texts {
        &self.ids
    }

    pub fn has_places(&self) -> bool {
        self.places.fault.is_none()
    }

    pub(super) fn error_at(&self, row: usize, fault: impl Into<Fault>) -> InputError {
        self.reader.label.error(Some(self.lines[row]), fault)
    }

    fn needs_places(&self) -> bool {
        matches!(self.purpose, Purpose::Points | Purpose::Roads) || self.options.gives_size()
    }

    /// Whether a setting names a column of service areas.
    pub(super) fn names_areas(&self) -> bool {
        let is_named = |role| self.reader.named(role).is_some();
        Role::RADII.into_iter().any(is_named) || is_named(Role::Within)
    }

    fn check_header(&mut self) {
        let RoleCursor { layout, label, heading, .. } = &self.reader;
        let has_place = layout.locates() || layout.has(Role::X) || heading.has_geometry;
        if !has_place && !self.reader.is_json() {
            self.places.fault =
                Some(label.error(heading.header_line, layout.lacking(Content::Sites)));
        }
    }

    fn read_row(&mut self) -> Result<bool, Fault> {
        if !self.reader.advance(true)? {
            return Ok(false);
        }
        if self.lines.len() == Sites::MAX {
            return Err(format!("there are more sites than the limit of {}", Sites::MAX).into());
        }
        if self.places.fault.is_none() {
            match self.read_place() {
                Ok(point) => self.places.points.push(point),
                Err(fault) => {
                    // Beside a table a site needs no place, and so is never left out for the lack of one.
                    let is_kept =
                        self.purpose == Purpose::Table && !self.reader.is_placeless_stop();
                    let left_out = if is_kept { Err(fault) } else { self.reader.leave_out(fault) };
                    let Err(fault) = left_out else { return Ok(true) };
                    // Reading goes on, since a table or lists of sites would need no places.
                    self.places.fault = Some(self.reader.error(fault));
                }
            }
        }
        let terms = match &mut self.said_to_be_closed {
            Some(count) => {
                *count += u64::from(
                    self.reader.is_filled(Role::Open)
                        && says_open(&self.reader.text(Role::Open)) == Some(false),
                );
                Terms {
                    cost: None,
                    is_open: Some(true),
                    capacity: terms::capacity(&mut self.reader)?,
                }
            }
            None => Terms::read(&mut self.reader)?,
        };
        if terms.is_open == Some(true) && self.reader.layout.is_own_layer {
            let column = self.reader.layout.headers.iter().position(|header| header == OPENED_BY);
            self.has_marked_opening |= column.is_some_and(|own| self.reader.is_filled_at(own));
        }
        if terms != Terms::default() {
            self.terms.resize(self.lines.len(), Terms::default());
            self.terms.push(terms);
        }
        self.reader.push_id(&mut self.ids);
        self.has_ids |= self.reader.layout.has(Role::Id);
        self.lines.push(self.reader.line());
        if let Some(own_columns) = &mut self.own_columns {
            own_columns.push(&mut self.reader);
        }
        Ok(true)
    }

    fn prefers_lon_lat(&self) -> Option<bool> {
        let by_radius = self.options.radius.map(Radius::is_on_the_ground);
        by_radius.or(matches!(self.purpose, Purpose::Table | Purpose::Roads).then_some(true))
    }

    /// Reads the row's place, and with it any service area.
    fn read_place(&mut self) -> Result<Point, Fault> {
        let prefers_lon_lat = self.prefers_lon_lat();
        let may_be_area = self.purpose == Purpose::Any && !self.options.gives_size();
        let Whereabouts { geometry, is_from_columns, is_on_a_line } =
            whereabouts(&mut self.reader, prefers_lon_lat, may_be_area)?;
        if !self.places.system.admits(&self.reader, geometry.basis) {
            return Err(other_coordinates());
        }
        if self.lines.is_empty() {
            self.places.is_on_a_line = is_on_a_line;
        } else if self.places.is_on_a_line != is_on_a_line {
            return Err(other_coordinates());
        }
        let basis = geometry.basis;
        let point = match geometry.shape {
            Shape::Point([x, y]) => {
                self.read_area_beside([x, y], geometry.basis, is_from_columns);
                Point::new(x, y)?
            }
            Shape::Polygons(_) => {
                let own_place = self.place_in_columns(geometry.basis);
                let place = self.add_polygon(geometry, own_place)?;
                self.contours.first_bare_polygon.get_or_insert(self.lines.len());
                if own_place == Some(place.xy()) {
                    // Read again, so that the columns count as used.
                    let prefers_lon_lat = self.prefers_lon_lat_beside(basis);
                    in_columns(&mut self.reader, Some(prefers_lon_lat))?;
                }
                place
            }
        };
        if self.own_columns.is_some() && !is_from_columns {
            let is_stale = self.place_in_columns(Basis::Bare) != Some(point.xy());
            self.own_columns.iter_mut().for_each(|own| own.has_stale_place |= is_stale);
        }
        Ok(point)
    }

    fn prefers_lon_lat_beside(&self, geometry: Basis) -> bool {
        let system = self.reader.systems.of(geometry);
        system.is_geographic() || system.is_unstated()
    }

    /// What the columns say beside a geometry, if they say anything.
    fn place_in_columns(&mut self, basis: Basis) -> Option<[f64; 2]> {
        let prefers_lon_lat = self.prefers_lon_lat_beside(basis);
        let has_columns = self.reader.is_filled(Role::Y) || self.reader.is_filled(Role::Lat);
        let read = |row: &mut RoleCursor| in_columns(row, Some(prefers_lon_lat)).ok();
        has_columns.then(|| self.reader.aside(read)).flatten().map(|(at, _)| at)
    }

    #[inline]
    fn read_area_beside(&mut self, at: [f64; 2], basis: Basis, is_from_columns: bool) {
        let has_cell = is_from_columns && self.reader.is_filled(Role::Wkt);
        let has_radius = Role::RADII.iter().any(|&role| self.reader.is_filled(role));
        if !(has_cell || has_radius)
            || self.purpose != Purpose::Any
            || self.contours.fault.is_some()
        {
            return;
        }
        if self.options.gives_size() && !self.names_areas() {
            return;
        }
        let read = self.add_area(at, basis, has_cell);
        self.contours.fault = read.err().map(|fault| self.reader.error(fault));
    }

    fn add_area(&mut self, at: [f64; 2], basis: Basis, has_cell: bool) -> Result<(), Fault> {
        self.reader
            .layout
            .check_rivals(Content::Sites, Role::RADII.into_iter().chain([Role::Wkt]))?;
        let is_radius_named = Role::RADII.into_iter().any(|role| self.reader.named(role).is_some());
        if has_cell && !is_radius_named {
            let geometry = self.reader.aside(RoleCursor::cell_geometry)?;
            if matches!(geometry.shape, Shape::Polygons(_)) {
                self.contours.columns.add(Role::Wkt);
                self.reader.heed_system(geometry.crs.as_deref());
                return self.add_polygon(geometry, Some(at)).map(drop);
            }
        }
        let is_geographic = self.reader.systems.of(basis).is_geographic();
        match self.reader.aside(|row| row.radius(is_geographic))? {
            Some(radius) => {
                let mut filled =
                    Role::RADII.into_iter().filter(|&role| self.reader.is_filled(role));
                let role =
                    if radius.is_on_the_ground() { filled.next_back() } else { filled.next() };
                role.into_iter().for_each(|role| self.contours.columns.add(role));
                self.add_contour(Area::Radius(radius))
            }
            None => Ok(()),
        }
    }

    /// Gives the place that the polygon stands for.
    fn add_polygon(
        &mut self,
        geometry: Geometry,
        own_place: Option<[f64; 2]>,
    ) -> Result<Point, Fault> {
        if !self.contours.system.admits(&self.reader, geometry.basis) {
            return Err(other_coordinates());
        }
        let is_geographic = self.reader.systems.of(geometry.basis).is_geographic();
        // Degrees beside a projected polygon cannot be its place, whoever names them.
        let names_lon_lat = self.reader.layout.named_point_is_lon_lat();
        let is_unstated = self.reader.systems.of(geometry.basis).is_unstated();
        let is_named = names_lon_lat.is_some_and(|own| own == is_geographic && !is_unstated);
        let polygon = Polygon::new(geometry.shape, own_place, is_named, is_geographic)
            .map_err(|fault| self.reader.placeless(fault))?;
        let place = polygon.place;
        self.add_contour(Area::Polygon(polygon)).map(|()| place)
    }

    fn add_contour(&mut self, area: Area) -> Result<(), Fault> {
        let has_levels = self.reader.named(Role::Within).is_some();
        let level = has_levels.then(|| self.reader.number(Role::Within)).transpose()?;
        if let Some(level) = level.filter(|level| level.is_nan() || *level < 0.0) {
            return Err(format!(
                "the contour's time or distance is {level}, but must be 0 or more"
            )
            .into());
        }
        self.contours.all.push(Contour { row: self.lines.len(), area, level });
        Ok(())
    }
}
