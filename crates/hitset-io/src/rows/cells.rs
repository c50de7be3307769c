//! The current row's values: as text, as numbers and as an id.

use std::borrow::Cow;

use hitset_formats::{LEGACY_ENCODING, number_text, text};
use hitset_message::{Fault, quoted};
use hitset_model::Texts;

use super::RoleCursor;
use crate::columns::{Content, Role};
use crate::escape::without_guard;
use crate::numbers::{Misread, Survey, is_number};

const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "gesamt"];
/// How many rows are looked at for the decimal mark.
const ROWS_SURVEYED: usize = 2000;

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
        if !self.field(column).is_ascii() && std::str::from_utf8(self.field(column)).is_err() {
            self.remark(LEGACY_ENCODING.as_str());
        }
        self.raw_text_at(column)
    }

    /// The same for a text that no result will show, so that its encoding needs no remark.
    #[inline]
    pub fn raw_text_at(&self, column: usize) -> Cow<'_, str> {
        if let Some(number) = self.stored_number(column) {
            return number_text(number).into();
        }
        let is_guarded = self.layout.is_own_layer && self.cursor.is_csv();
        text(if is_guarded { without_guard(self.field(column)) } else { self.field(column) })
    }

    /// A role's text, which is empty if there is no such column.
    #[inline]
    pub fn text(&mut self, role: Role) -> Cow<'_, str> {
        self.used.add(role);
        self.layout.column(role).map_or(Cow::Borrowed(""), |column| self.text_at(column))
    }

    /// Whether a field's text is JSON as it stands.
    pub fn is_json_value(&self, column: usize) -> bool {
        self.cursor.cells().is_json_value(column)
    }

    /// The row's id, or its number if it has none.
    pub fn id(&mut self) -> Cow<'_, str> {
        if self.is_filled(Role::Id) { self.text(Role::Id) } else { self.rows.to_string().into() }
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
        self.used.add(role);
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
                || layout
                    .role_of(column)
                    .is_some_and(|role| !matches!(role, Role::Id | Role::Group))
                || layout.axes.iter().any(|axis| axis.1 == column)
        };
        // A number of JSON has a point, whatever the strings beside it have.
        if cursor.cells().is_json_value(column)
            && let Ok(number) = fast_float2::parse(field(column))
        {
            return Ok(number);
        }
        let value = numbers.read(column, field(column), || {
            (0..layout.headers.len()).filter(is_numeric).map(field)
        });
        value.map_err(|misread| self.bad_number(column, misread))
    }

    /// Looks ahead in some columns of CSV for the decimal mark. With `are_alike`, they all hold one kind of value.
    pub fn survey_numbers(&mut self, columns: &[usize], are_alike: bool) {
        if !self.heading.delimiter.is_some_and(|delimiter| self.numbers.wants_survey(delimiter)) {
            return;
        }
        let degrees = [Role::Lon, Role::Lat].map(|role| self.layout.column(role));
        let mut survey = Survey::default();
        self.cursor.glance(ROWS_SURVEYED, |row| {
            for &column in columns {
                survey.add(column, &text(row.bytes(column)), degrees.contains(&Some(column)));
            }
        });
        self.numbers.heed(if are_alike { survey.pooled() } else { survey });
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
    /// file's decimal mark, and their columns do not count as used.
    pub fn aside<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let (numbers, used) = (self.numbers, self.used);
        let result = read(self);
        (self.numbers, self.used) = (numbers, used);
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
            return format!("the value of {header} is missing").into();
        }
        let has_no_number =
            || (0..self.layout.headers.len()).all(|at| !is_number(&self.raw_text_at(at)));
        let cause = match value.starts_with('=') {
            true => "; a formula needs its value saved with it",
            false if self.rows == 1 && !self.is_json() && has_no_number() => {
                "; if the header has two rows, join them into one"
            }
            false => "",
        };
        format!("{} in column {header} {}{cause}", quoted(&value), misread.predicate()).into()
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
}
