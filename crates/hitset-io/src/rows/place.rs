//! The current row's place, from its geometry, one cell or its coordinates; and rows that have none.

use hitset_crs::is_in_degrees;
use hitset_formats::{
    Angle, Axis, Basis, Geometry, from_cell, hemisphere, is_lettered_pair, sexagesimal,
};
use hitset_message::figures::counted_in_groups;
use hitset_message::{Fault, Message, mention, quoted};
use hitset_online::Point;

use super::RoleCursor;
use crate::columns::{Role, means_minutes, normalised};
use crate::numbers::is_number;

/// The rows that have no usable place.
#[derive(Debug, Default)]
pub(super) struct LeftOut {
    /// A setting says to leave them out.
    pub is_wanted: bool,
    pub count: u64,
    /// With its line, and what is wrong with it.
    first: Option<(u64, String)>,
    /// The last row whose fault was in its place.
    row_at_fault: u64,
}

impl RoleCursor {
    /// A feature's own geometry.
    #[inline]
    pub fn take_geometry(&mut self) -> Result<Option<Geometry>, Fault> {
        if let Some(fault) = self.cursor.cells().geometry_fault() {
            return Err(self.placeless(fault.to_owned()));
        }
        let geometry = self.cursor.geometry().take();
        if geometry.is_none() {
            self.check_axes_may_stand_in()?;
        }
        Ok(geometry)
    }

    /// The place or shape in the geometry column.
    pub fn cell_geometry(&mut self) -> Result<Geometry, Fault> {
        let name = normalised(self.layout.header(Role::Wkt).unwrap_or_default());
        let is_lon_first = name.starts_with("lon") || name.starts_with("lng");
        let cell = self.text(Role::Wkt);
        let (geometry, is_a_list) =
            (from_cell(&cell, is_lon_first).and_then(Geometry::into_shape), cell.starts_with('['));
        let names_its_order = is_lon_first || name.starts_with("lat") || cell.starts_with('{');
        let is_guessed = geometry.as_ref().is_ok_and(|own| own.basis == Basis::LonLat)
            && !names_its_order
            && !is_lettered_pair(&cell);
        if is_guessed {
            self.remark(if is_a_list {
                "places in square brackets were read as longitude, then latitude"
            } else {
                "places in one cell were read as latitude, then longitude"
            });
        }
        geometry.map_err(|fault| self.placeless(fault))
    }

    /// The point in the columns of longitude and latitude, or else of x and y.
    #[inline]
    pub fn point(&mut self, is_lon_lat: bool) -> Result<[f64; 2], Fault> {
        let [first, second] = if is_lon_lat { [Role::Lon, Role::Lat] } else { [Role::X, Role::Y] };
        let [x, y] = [self.coordinate(first)?, self.coordinate(second)?];
        let is_sound =
            if is_lon_lat { is_in_degrees([x, y]) } else { x.is_finite() && y.is_finite() };
        // A geocoder that finds nothing gives 0, 0.
        if !is_sound || (is_lon_lat && self.left_out.is_wanted && [x, y] == [0.0; 2]) {
            let checked = if is_lon_lat { Point::lon_lat(x, y) } else { Point::new(x, y) };
            let fault = checked.map_or_else(Fault::from, |_| "the place is 0, 0".into());
            // If the first row is out of range, the whole file is most likely in another system.
            let may_be_alone = self.rows > 1 || self.left_out.is_wanted || x.is_nan() || y.is_nan();
            return Err(if may_be_alone { self.placeless(fault) } else { fault });
        }
        Ok([x, y])
    }

    #[inline]
    pub fn coordinate(&mut self, role: Role) -> Result<f64, Fault> {
        let value = match self.number(role) {
            Ok(value) => value,
            Err(fault) => self.angle(role, fault)?,
        };
        if self.layout.has_angle_parts { self.with_parts(role, value) } else { Ok(value) }
    }

    /// A coordinate that is no plain number. `fault` says why.
    #[cold]
    fn angle(&mut self, role: Role, fault: Fault) -> Result<f64, Fault> {
        let text = self.text(role).into_owned();
        // A number whose mark is in doubt is no bad place, and no row is left out for it.
        if !self.layout.has(role) || is_number(&text) {
            return Err(fault);
        }
        let is_degrees = role.angle_parts().is_some() || text.contains('°');
        match Angle::parse(&text).filter(|_| is_degrees) {
            Some(Angle { axis: Some(axis), .. }) if axis != axis_of(role) => Err(self.swapped(role, &text)),
            Some(angle) => Ok(angle.degrees),
            None if text.contains(['°', '\'', '′']) => Err(self.placeless(format!(
                "{} in column {} is not degrees, minutes and seconds with N, S, E or W; write it in decimal degrees",
                quoted(&text),
                quoted(self.layout.header(role).unwrap_or_default())
            ))),
            // Without this row, the minutes would be lost and the degrees taken alone.
            None if self.rows == 1 && self.names_minutes() => Err(fault),
            None => Err(self.placeless(fault)),
        }
    }

    /// Whether the row is a second header, with a column of minutes.
    fn names_minutes(&self) -> bool {
        (0..self.layout.headers.len()).any(|column| means_minutes(&self.raw_text_at(column)))
    }

    fn swapped(&self, role: Role, text: &str) -> Fault {
        let (text, header) = (quoted(text), quoted(self.layout.header(role).unwrap_or_default()));
        format!("{text} in column {header} is for the other axis; are the columns swapped?").into()
    }

    /// Adds to some degrees the minutes, the seconds and the hemisphere in their own columns.
    #[cold]
    fn with_parts(&mut self, role: Role, degrees: f64) -> Result<f64, Fault> {
        let Some([minutes, seconds, side]) = role.angle_parts() else { return Ok(degrees) };
        let mut parts = vec![degrees];
        // Degrees with a fraction are the whole angle already.
        for part in [minutes, seconds].into_iter().filter(|_| degrees.fract() == 0.0) {
            if self.layout.has(part) {
                parts.push(if self.is_filled(part) { self.number(part)? } else { 0.0 });
            }
        }
        while parts.len() > 1 && parts.last() == Some(&0.0) {
            parts.pop();
        }
        let is_negative = parts.iter().any(|part| part.is_sign_negative());
        let unsigned: Vec<_> = parts.iter().map(|part| part.abs()).collect();
        let size = sexagesimal(&unsigned).ok_or_else(|| {
            self.placeless(format!(
                "{parts:?} are not degrees, minutes and seconds; write decimal degrees"
            ))
        })?;
        let letter = self.text(side).into_owned();
        match hemisphere(&letter) {
            None if letter.is_empty() => Ok(if is_negative { -size } else { size }),
            Some((axis, _)) if axis != axis_of(role) => Err(self.swapped(side, &letter)),
            Some((_, sign)) if sign < 0.0 || !is_negative => Ok(sign * size),
            _ => Err(format!(
                "the hemisphere {} is not N, S, E or W, or goes against the sign; if that column means something else, use {}",
                quoted(&letter),
                self.content().naming(side.name(), "")
            )
            .into()),
        }
    }

    /// Marks a fault as one in the row's place, for which the row may be [left out](Self::leave_out).
    #[cold]
    pub fn placeless(&mut self, fault: impl Into<Fault>) -> Fault {
        self.left_out.row_at_fault = self.rows;
        fault.into()
    }

    pub fn skips_bad_rows(&self) -> bool {
        self.left_out.is_wanted
    }

    /// Leaves the row out for a fault if that is wanted, or gives the fault back.
    #[cold]
    pub fn leave_out(&mut self, fault: Fault) -> Result<(), Fault> {
        let is_a_stop = self.is_placeless_stop();
        if !is_a_stop && self.left_out.row_at_fault != self.rows {
            return Err(fault);
        }
        if !is_a_stop && !self.left_out.is_wanted {
            let (cause, setting) = (fault.text(), mention("skip-bad-rows"));
            return Err(
                format!("{cause}; to leave out the rows without a place, use {setting}").into()
            );
        }
        self.left_out.count += 1;
        if !is_a_stop && self.left_out.first.is_none() {
            self.left_out.first = Some((self.line(), fault.text().to_owned()));
        }
        Ok(())
    }

    /// Whether the row is a part of a station that GTFS lists without a place.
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

    /// Refuses an input of which every row was left out. Its columns are then at fault, and not its rows.
    pub fn check_any_left(&self) -> Result<(), Fault> {
        match &self.left_out.first {
            Some((line, cause)) if self.left_out.count == self.rows => {
                Err(format!("no row has a usable place; in {} {line}, {cause}", self.label.unit())
                    .into())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn note_on_left_out(&self) -> Option<Message> {
        let (line, cause) = self.left_out.first.as_ref()?;
        let rows = counted_in_groups(self.left_out.count, "row");
        Some(self.label.note(
            Some(*line),
            format!("{cause}; left out {rows} without a place, of which this is the first"),
        ))
    }
}

fn axis_of(role: Role) -> Axis {
    if matches!(role, Role::Lon | Role::X) { Axis::Longitude } else { Axis::Latitude }
}
