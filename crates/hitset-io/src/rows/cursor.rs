//! Steps from row to row, and keeps up what the rows so far have shown.

use std::borrow::Cow;
use std::sync::Arc;

use hitset_formats::{Cursor, Heading, Opened, Raster, Record, Remarks, Step};
use hitset_message::{Fault, FaultKind, Message, mention};

use super::offers::Offers;
use super::place::LeftOut;
use super::rival_places::{Disagreement, MOST_ROWS_COMPARED};
use super::stale_axes::AxesBesideGeometry;
use super::systems::Systems;
use super::usage::{Headers, Used};
use crate::columns::{ColumnName, Content, Layout, Role, RoleSchema, without_a_role};
use crate::crs::Crs;
use crate::error::{InputError, Label};
use crate::numbers::{DecimalMark, Numbers};

/// A cursor over an input's rows that knows what their columns, numbers and coordinates mean.
pub(crate) struct RoleCursor {
    pub label: Label,
    pub heading: Heading,
    pub cursor: Cursor,
    /// If the input is one, and so has no rows. Its reader takes it.
    pub raster: Option<Raster>,
    /// How the rows came about, if they are not a user's.
    pub(super) made_from: Option<&'static str>,
    /// Rows so far, the current one included.
    pub rows: u64,
    schema: Arc<RoleSchema>,
    pub layout: Layout,
    pub systems: Systems,
    pub(super) numbers: Numbers,
    remarks: Remarks,
    /// The input is no stream, so reading it never waits for a sender.
    pub is_rereadable: bool,
    pub used: Used,
    pub(super) headers: Headers,
    pub offers: Offers,
    pub(super) left_out: LeftOut,
    pub(super) disagreement: Option<Disagreement>,
    pub(super) axes_beside_geometry: AxesBesideGeometry,
}

impl RoleCursor {
    pub(super) fn new(
        Opened { heading, cursor, remarks, raster, .. }: Opened,
        label: Label,
        schema: Arc<RoleSchema>,
        decimal_mark: Option<DecimalMark>,
        crs: Option<Crs>,
    ) -> Self {
        let numbers = Numbers::new(decimal_mark, heading.delimiter, cursor.is_json());
        let mut systems = Systems::new(crs.map(|crs| crs.0));
        systems.state_for_file(heading.crs.as_deref());
        let layout = schema.layout(&heading.headers);
        let mut headers = Headers::default();
        headers.learn(&layout);
        let (used, offers, left_out) = Default::default();
        Self {
            label,
            heading,
            cursor,
            raster,
            made_from: None,
            rows: 0,
            schema,
            layout,
            systems,
            numbers,
            remarks,
            is_rereadable: false,
            used,
            headers,
            offers,
            left_out,
            disagreement: None,
            axes_beside_geometry: AxesBesideGeometry::default(),
        }
    }

    #[inline]
    pub fn content(&self) -> Content {
        self.schema.content
    }

    /// The setting that gives some column a role.
    pub fn named(&self, role: Role) -> Option<&ColumnName> {
        self.setting(role).filter(|name| !name.is_denial() || self.layout.has(role))
    }

    /// The setting for a role, even if it says that no column has that.
    pub fn setting(&self, role: Role) -> Option<&ColumnName> {
        self.schema.named.iter().find(|name| name.role == role)
    }

    /// Every setting that gives a column a role.
    pub fn all_named(&self) -> impl Iterator<Item = &ColumnName> {
        self.schema.named.iter().filter(|name| !name.is_denial())
    }

    pub fn is_json(&self) -> bool {
        self.cursor.is_json()
    }

    /// An error at the current row.
    #[cold]
    pub fn error(&self, fault: impl Into<Fault>) -> InputError {
        self.label.error(Some(self.line()), fault)
    }

    #[inline]
    pub fn line(&self) -> u64 {
        self.cursor.line()
    }

    /// Whether the layout is not the last row's.
    pub fn has_new_layout(&self) -> bool {
        self.rows == 1 || self.cursor.cells().new_keys().is_some()
    }

    /// Moves to the next row that is not empty, and says whether there was one. Unless it `may_wait`
    /// for more input, there may still be more later.
    #[inline]
    pub fn advance(&mut self, may_wait: bool) -> Result<bool, Fault> {
        loop {
            match self.cursor.advance(may_wait, &mut self.remarks)? {
                Step::Row => break,
                Step::CollectionHead => self.systems.state_for_file(self.cursor.collection_crs()),
                Step::CollectionTail => self.heed_late_system()?,
                Step::Pending | Step::End => return Ok(false),
            }
        }
        if self.rows == 0 || self.cursor.cells().new_keys().is_some() {
            self.heed_columns().map_err(|fault| fault.or_kind(FaultKind::Header))?;
        }
        self.rows += 1;
        if self.offers.are_on_trial(self.rows) {
            self.try_offers();
        }
        if self.rows <= MOST_ROWS_COMPARED && self.content().has(Role::Lon) {
            self.compare_places();
        }
        if self.should_compare_axes() {
            self.compare_axes()?;
        }
        Ok(true)
    }

    /// For the first row, and for each row of JSON whose keys are new.
    #[inline(never)]
    fn heed_columns(&mut self) -> Result<(), Fault> {
        if let Some(keys) = self.cursor.cells().new_keys() {
            self.layout = self.schema.layout(keys);
            self.layout.check(self.content())?;
            self.headers.learn(&self.layout);
            self.offers.follow(&self.layout);
        }
        if self.rows > 0 {
            return Ok(());
        }
        // The first row of JSON stands in for a header.
        if self.is_json() {
            self.heading.has_geometry =
                self.cursor.geometry().is_some() || self.cursor.cells().geometry_fault().is_some();
            self.schema.check_named(&self.layout)?;
        }
        if self.content().finds_own_columns() {
            return Ok(());
        }
        let has_numbers = |role: &Role| {
            !matches!(role, Role::Id | Role::Open | Role::Group | Role::Wkt | Role::Crs)
        };
        let of_roles = Role::all().filter(has_numbers).filter_map(|role| self.layout.column(role));
        let numeric: Vec<_> = of_roles.chain(self.layout.axes.iter().map(|axis| axis.1)).collect();
        self.survey_numbers(&numeric, false);
        if self.content() != Content::Lattice {
            self.offers.start(&self.layout, self.content());
            self.offers.follow(&self.layout);
            for remark in without_a_role(&self.layout, self.content()) {
                self.remarks.add(None, remark);
            }
        }
        Ok(())
    }

    #[cold]
    fn heed_late_system(&mut self) -> Result<(), Fault> {
        let Some(crs) = self.cursor.collection_crs() else { return Ok(()) };
        let was_misread = self.systems.state_late(crs)?;
        // Sites and roads are placed only once all are read, but requests have been answered.
        if was_misread && !matches!(self.content(), Content::Sites | Content::Roads) {
            return Err(format!(
                "the collection names its coordinate system only after its features; read it from a file, or use {}",
                self.content().naming_crs()
            )
            .into());
        }
        Ok(())
    }

    /// Shows the first rows to `look` for as long as it asks for more, and then starts again from
    /// the first. A fault among them is kept for its turn.
    pub fn look_ahead(&mut self, mut look: impl FnMut(&mut Self) -> bool) {
        let (mut seen, mut wants_more) = (Vec::new(), true);
        while wants_more {
            let record = match self.advance(true) {
                Ok(true) => self.cursor.copy_of_row(),
                Ok(false) => break,
                Err(fault) => Err(fault),
            };
            wants_more = record.is_ok() && look(self);
            seen.push((self.line(), record));
        }
        self.cursor.put_back(seen);
        self.rows = 0;
    }

    /// Makes the header the first row, for a table that turns out to have none.
    pub fn unread_header(&mut self) {
        let line = self.heading.header_line.unwrap_or(1);
        self.cursor.put_back(vec![(line, Record::of_texts(&self.layout.headers))]);
    }

    /// Notes something about the input as a whole.
    pub fn remark_on_all(&mut self, remark: impl Into<Cow<'static, str>>) {
        self.remarks.add(None, remark);
    }

    /// Notes something about the current row, unless an earlier one had the same.
    #[cold]
    pub fn remark(&mut self, remark: impl Into<Cow<'static, str>>) {
        self.remarks.add(Some(self.line()), remark);
    }

    /// What was assumed without being sure.
    pub fn notes(&self) -> Vec<Message> {
        let overridden = self.systems.overridden().map(|_| {
            let setting = self.content().naming_crs();
            self.label.note(None, format!("{setting} overrides the system that the file states"))
        });
        let remarks = self.remarks.iter().map(|(line, remark)| self.label.note(line, remark));
        let guessed_mark = self.numbers.has_guessed.then(|| {
            format!(
                "among semicolons, the point in a number such as 1.234 was taken for a decimal mark; if it groups thousands, use {}",
                mention("decimal comma")
            )
        });
        let on_all =
            self.offers.notes(&self.layout, self.content()).into_iter().chain(guessed_mark);
        let on_all = on_all.map(|note| self.label.note(None, note));
        on_all
            .chain(remarks)
            .chain(self.note_on_left_out())
            .chain(self.note_on_rival_place())
            .chain(overridden)
            .chain(self.idle_settings())
            .collect()
    }
}
