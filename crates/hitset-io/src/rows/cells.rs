//! The current row's values: as text, as numbers, as an id and as a geometry.

use std::borrow::Cow;

use hitset_formats::{Basis, Geometry, LEGACY_ENCODING, from_cell, number_text, text};
use hitset_message::{Fault, quoted};
use hitset_model::Texts;

use super::RoleCursor;
use crate::columns::{Content, Role, normalised};
use crate::escape::without_guard;
use crate::numbers::Misread;

const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "gesamt"];

impl RoleCursor {
    #[inline]
    pub fn field(&self, column: usize) -> &[u8] {
        self.cursor.cells().bytes(column)
    }

    #[inline]
    pub fn stored_number(&self, column: usize) -> Option<f64> {
        self.cursor.cells().stored_number(column)
    }

    #[inline]
    pub fn is_filled_at(&self, column: usize) -> bool {
        self.cursor.cells().is_filled(column)
    }

    /// Whether the row has something in a role's column.
    #[inline]
    pub fn is_filled(&self, role: Role) -> bool {
        self.layout.column(role).is_some_and(|column| self.is_filled_at(column))
    }

    #[inline]
    pub fn text_at(&mut self, column: usize) -> Cow<'_, str> {
        if let Some(number) = self.stored_number(column) {
            return number_text(number).into();
        }
        if !self.field(column).is_ascii() && std::str::from_utf8(self.field(column)).is_err() {
            self.remark(LEGACY_ENCODING);
        }
        let is_guarded = self.layout.is_own_layer && self.cursor.is_csv();
        text(if is_guarded { without_guard(self.field(column)) } else { self.field(column) })
    }

    /// A role's text, which is empty if there is no such column.
    #[inline]
    pub fn text(&mut self, role: Role) -> Cow<'_, str> {
        self.layout.column(role).map_or(Cow::Borrowed(""), |column| self.text_at(column))
    }

    /// Whether a field's text is JSON as it stands.
    pub fn is_json_value(&self, column: usize) -> bool {
        self.cursor.cells().is_json_value(column)
    }

    /// Adds the row's id, or its number if it has none.
    #[inline(always)]
    pub fn push_id(&mut self, ids: &mut Texts) {
        match self.is_filled(Role::Id) {
            true => self.push_own_id(ids),
            false => ids.push(itoa::Buffer::new().format(self.rows)),
        }
    }

    fn push_own_id(&mut self, ids: &mut Texts) {
        ids.push(&self.text(Role::Id));
        // A spreadsheet's row of sums reads like any other. "Total" is a fair name for a site too,
        // so it is kept, with a note.
        let id = ids.get(ids.len() - 1);
        if id.ends_with(|c: char| !c.is_ascii_digit())
            && TOTALS.iter().any(|total| id.trim_end_matches(':').eq_ignore_ascii_case(total))
        {
            self.remark("the id looks like a total, but the row was read as data; if it sums the others, remove it");
        }
    }

    #[inline]
    pub fn number(&mut self, role: Role) -> Result<f64, Fault> {
        match self.layout.column(role) {
            Some(column) => self.number_at(column),
            None => Err(format!("there is no {} column", role.name()).into()),
        }
    }

    #[inline]
    pub fn number_at(&mut self, column: usize) -> Result<f64, Fault> {
        if let Some(number) = self.stored_number(column) {
            return Ok(number);
        }
        let content = self.content();
        let Self { cursor, layout, numbers, .. } = self;
        let field = |column| cursor.cells().bytes(column);
        let is_numeric = |&column: &usize| {
            content == Content::Travel
                || layout.role_of(column).is_some_and(|role| role != Role::Id)
                || layout.axes.iter().any(|axis| axis.1 == column)
        };
        let value =
            numbers.read(field(column), || (0..layout.headers.len()).filter(is_numeric).map(field));
        value.map_err(|misread| self.bad_number(column, misread))
    }

    /// The number in a column, unless it is unusual in any way.
    #[inline(always)]
    pub fn plain_number_at(&self, column: usize) -> Option<f64> {
        match self.stored_number(column) {
            None => self.numbers.read_plain(self.field(column)),
            stored => stored,
        }
    }

    /// Reads values that may not be wanted in the end, so that they teach nothing about the
    /// file's decimal mark.
    pub fn aside<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let numbers = self.numbers;
        let result = read(self);
        self.numbers = numbers;
        result
    }

    /// As [`aside`](Self::aside), and leaves the row its geometry too.
    pub fn peek<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let geometry = self.cursor.geometry().clone();
        let result = self.aside(read);
        *self.cursor.geometry() = geometry;
        result
    }

    #[cold]
    fn bad_number(&self, column: usize, misread: Misread) -> Fault {
        let (header, value) = (quoted(&self.layout.headers[column]), text(self.field(column)));
        if value.is_empty() {
            format!("the value of {header} is missing")
        } else {
            format!("{} in column {header} {}", quoted(&value), misread.predicate())
        }
        .into()
    }

    /// A feature's own geometry.
    #[inline]
    pub fn take_geometry(&mut self) -> Option<Geometry> {
        self.cursor.geometry().take()
    }

    /// The place or shape in the geometry column.
    pub fn cell_geometry(&mut self) -> Result<Geometry, Fault> {
        let name = normalised(self.layout.header(Role::Wkt).unwrap_or_default());
        let is_lon_first = name.starts_with("lon") || name.starts_with("lng");
        let cell = self.text(Role::Wkt);
        let (geometry, is_a_list) = (from_cell(&cell, is_lon_first)?, cell.starts_with('['));
        let names_its_order = is_lon_first || name.starts_with("lat") || cell.starts_with('{');
        if geometry.basis == Basis::LonLat && !names_its_order {
            self.remark(if is_a_list {
                "places in square brackets were read as longitude, then latitude"
            } else {
                "places in one cell were read as latitude, then longitude"
            });
        }
        Ok(geometry)
    }

    /// Takes note of the system that the row states, by its geometry or in a column.
    #[inline]
    pub fn heed_system(&mut self, of_geometry: Option<&str>) {
        if of_geometry.is_none() && self.is_filled(Role::Crs) {
            let stated = self.text(Role::Crs).into_owned();
            self.systems.state_for_row(Some(&stated));
        } else {
            self.systems.state_for_row(of_geometry);
        }
    }

    /// Whether the row is a part of a station that GTFS lists without a place.
    #[cold]
    pub fn is_placeless_stop(&mut self) -> bool {
        let kind = self.layout.headers.iter().position(|header| header == "location_type");
        let is_placeless = kind.is_some_and(|column| matches!(self.field(column), b"3" | b"4"))
            && self.layout.has(Role::Lon)
            && !self.is_filled(Role::Lon);
        if is_placeless {
            self.remark("generic nodes and boarding areas without a place were left out");
        }
        is_placeless
    }
}
