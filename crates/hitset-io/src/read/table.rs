//! An open input: steps from row to row, whatever the format.

mod ahead;
mod cells;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::Read;

use hitset_message::Message;

use super::delimited::Extent;
use super::header_search::fits;
use super::json::{Found, Scanner, is_json};
use super::record::{Hints, Layer, Record, Records};
use super::source::Source;
use super::systems::Systems;
use super::unpack::Meter;
use super::{header, object};
use crate::InputError;
use crate::columns::{ColumnName, Content, Layout, Role, ignored_columns};
use crate::error::{Fault, Label};
use crate::numbers::Numbers;
use crate::texts::text;

enum Syntax {
    Csv { delimiter: u8, after_cr: bool, has_commented_header: bool },
    Json(Scanner),
    Records(Box<dyn Records>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Row,
    /// The next row needs more input, and the caller did not want to wait.
    Pending,
    End,
}

pub(crate) struct Table {
    pub label: Label,
    pub layout: Layout,
    /// Rows so far, the current one included.
    pub rows: u64,
    /// Whether the input held nothing but white space.
    pub is_blank: bool,
    /// Whether rows have a geometry beside their columns.
    pub has_geometry: bool,
    pub header_line: Option<u64>,
    pub systems: Systems,
    pub meter: Meter,
    hints: Hints,
    source: Source,
    syntax: Syntax,
    record: Record,
    /// The current row, which stays in the source until the next is asked for.
    extent: Extent,
    numbers: Numbers,
    /// Rows that were looked at ahead of time, and perhaps the fault that came after them.
    held: VecDeque<(u64, Result<Record, Fault>)>,
    held_line: Option<u64>,
    /// Each with the first line to which it applies.
    remarks: Vec<(Option<u64>, Cow<'static, str>)>,
}

impl Table {
    fn new(label: Label, hints: Hints, source: Source, syntax: Syntax) -> Self {
        Self {
            label,
            layout: Layout::default(),
            rows: 0,
            is_blank: false,
            has_geometry: false,
            header_line: None,
            systems: Systems::new(hints.crs.clone()),
            meter: Meter::default(),
            numbers: Numbers::new(hints.decimal_mark),
            hints,
            source,
            syntax,
            record: Record::default(),
            extent: Extent::default(),
            held: VecDeque::new(),
            held_line: None,
            remarks: Vec::new(),
        }
    }

    /// Reads up to the end of the header, or to the first byte of JSON.
    pub(super) fn of_text(
        name: &str,
        hints: Hints,
        mut source: Source,
    ) -> Result<Self, InputError> {
        let label = Label::of_text(name);
        while is_json(source.in_hand()).is_none() && !source.at_end {
            source.fill().map_err(|fault| label.error(Some(1), fault))?;
        }
        if is_json(source.in_hand()) != Some(false) {
            let is_blank = source.in_hand().trim_ascii().is_empty();
            // JSON's own numbers have points, whatever is said of the CSV beside it.
            let hints = Hints { decimal_mark: None, ..hints };
            let syntax = Syntax::Json(Scanner::default());
            return Ok(Self { is_blank, ..Self::new(label, hints, source, syntax) });
        }
        let found = header::find(&mut source, &hints);
        let found = found.map_err(|(line, fault)| label.error(Some(line), fault))?;
        let syntax = Syntax::Csv {
            delimiter: found.delimiter,
            after_cr: found.ends_with_cr,
            has_commented_header: found.line.is_comment,
        };
        let mut table = Self::new(label, hints, source, syntax);
        table.numbers.has_semicolons = found.delimiter == b';';
        table.header_line = Some(found.line.number);
        if found.stray_line.is_some() {
            let remark = "the row looks like data, but stands above the header and was not read";
            table.remarks.push((found.stray_line, remark.into()));
        }
        table.with_header(found.line.layout)
    }

    pub(super) fn of_layer(name: &str, hints: Hints, layer: Layer) -> Result<Self, InputError> {
        let layout = hints.layout(layer.headers);
        let syntax = Syntax::Records(layer.records);
        let label = Label { index: layer.index, ..Label::of_rows(name) };
        let mut table = Self::new(label, hints, Source::empty(), syntax);
        table.has_geometry = layer.has_geometry;
        table.systems.state_for_file(layer.crs.as_deref());
        table.remarks.extend(layer.notes.into_iter().map(|note| (None, note.into())));
        table.with_header(layout)
    }

    fn with_header(mut self, layout: Layout) -> Result<Self, InputError> {
        let checked = layout.check(self.content()).and_then(|()| self.check_named(&layout));
        checked.map_err(|fault| self.label.error(self.header_line, fault))?;
        self.layout = layout;
        Ok(self)
    }

    /// A travel-time table's settings may name its sides too, and are checked by its own reader.
    fn check_named(&self, layout: &Layout) -> Result<(), Fault> {
        match self.content() {
            Content::Travel => Ok(()),
            content => layout.check_named(content, &self.hints.named),
        }
    }

    pub fn content(&self) -> Content {
        self.hints.content
    }

    /// The setting that gives some column a role.
    pub fn named(&self, role: Role) -> Option<&ColumnName> {
        self.hints.named.iter().find(|name| name.role == role)
    }

    pub fn is_csv(&self) -> bool {
        matches!(self.syntax, Syntax::Csv { .. })
    }

    /// The first bytes of JSON that has not been read yet.
    pub fn json_start(&self) -> Option<&[u8]> {
        matches!(self.syntax, Syntax::Json(_)).then(|| self.source.in_hand())
    }

    /// The text that has not been read yet.
    pub fn take_rest(&mut self) -> impl Read + use<> {
        std::mem::replace(&mut self.source, Source::empty())
    }

    /// Whether the rows so far are a collection's, which may name its system after them.
    pub fn may_state_system_late(&self) -> bool {
        matches!(&self.syntax, Syntax::Json(scanner) if scanner.is_in_collection())
            && !self.systems.is_stated()
    }

    /// An error at the current row.
    #[cold]
    pub fn error(&self, fault: impl Into<Fault>) -> InputError {
        self.label.error(Some(self.line()), fault)
    }

    #[inline]
    pub fn line(&self) -> u64 {
        self.held_line.unwrap_or(self.source.line)
    }

    /// Whether the layout is not the last row's.
    pub fn has_new_layout(&self) -> bool {
        self.rows == 1 || self.record.has_new_keys
    }

    /// Moves to the next row that is not empty.
    #[inline]
    pub fn advance(&mut self, may_wait: bool) -> Result<Step, Fault> {
        if let Some((line, held)) = self.held.pop_front() {
            return self.take_held(line, held);
        }
        self.held_line = None;
        loop {
            let Extent { bytes, lines } = std::mem::take(&mut self.extent);
            self.source.consume(bytes, lines);
            match self.split()? {
                Some(true) => {
                    self.rows += 1;
                    if self.rows == 1 {
                        self.remark_on_columns();
                    }
                    return Ok(Step::Row);
                }
                Some(false) => {}
                None if self.source.at_end => return Ok(Step::End),
                None if may_wait => self.source.fill()?,
                None => return Ok(Step::Pending),
            }
        }
    }

    /// Reads on to the end of a collection for the system that it names there, passing over rows.
    pub(super) fn skim(mut self) -> Option<String> {
        let Syntax::Json(scanner) = &mut self.syntax else { return None };
        loop {
            match scanner.next(&mut self.source, &self.hints).ok()? {
                Some(Found::Row(extent)) => self.source.consume(extent.bytes, extent.lines),
                Some(Found::Head(_)) => {}
                Some(Found::Tail(about)) => return about.crs,
                None if self.source.at_end => return None,
                None => self.source.fill().ok()?,
            }
        }
    }

    /// Whether the next row holds data, or `None` if there is no whole row in hand.
    #[inline]
    fn split(&mut self) -> Result<Option<bool>, Fault> {
        let (delimiter, after_cr) = match &mut self.syntax {
            Syntax::Csv { delimiter, after_cr, .. } => (*delimiter, after_cr),
            Syntax::Json(scanner) => {
                let found = scanner.next(&mut self.source, &self.hints)?;
                let dialect = scanner.dialect;
                return found.map(|found| self.take_json(found, dialect)).transpose();
            }
            Syntax::Records(records) => {
                self.record.clear();
                self.record.row += 1;
                let has_row = records.next(&mut self.record);
                self.source.line = self.record.row;
                return Ok(has_row?.then_some(true));
            }
        };
        if *after_cr && self.source.in_hand().starts_with(b"\n") {
            self.source.consume(1, 0);
            *after_cr = false;
        }
        let bytes = self.source.in_hand();
        // Old Windows programs end a file with Ctrl-Z.
        if bytes.is_empty() || bytes == b"\x1a" {
            return Ok(None);
        }
        let fields = &mut self.record.fields;
        let Some(extent) = fields.split(bytes, delimiter, self.source.at_end)? else {
            return Ok(None);
        };
        (self.extent, *after_cr) = (extent, bytes[extent.bytes - 1] == b'\r');
        let filled = fields.spans.iter().rposition(|span| !span.is_empty()).map_or(0, |at| at + 1);
        if matches!(bytes[0], b'#' | b'/') && self.is_comment(filled) {
            return Ok(Some(false));
        }
        let expected = self.layout.headers.len();
        if filled > expected {
            let hint = if delimiter == b',' {
                "; a value with a comma in it, such as a decimal comma, needs quotes"
            } else {
                ""
            };
            return Err(format!(
                "the row has {filled} fields, but the header has {expected}{hint}"
            )
            .into());
        }
        Ok(Some(filled > 0))
    }

    /// An id may start with # too, so a line is a comment only if it cannot be a row.
    #[cold]
    fn is_comment(&mut self, filled: usize) -> bool {
        let line = self.source.in_hand();
        let has_place = self.layout.locates() || self.layout.has(Role::X);
        let could_be_an_id = !has_place || self.content() == Content::TabledRequests;
        let is_alone =
            filled == 1 && line[0] == b'#' && (!could_be_an_id || line.starts_with(b"# "));
        let goes_on_from_header = self.rows == 0
            && matches!(self.syntax, Syntax::Csv { has_commented_header: true, .. })
            && (line[0] == b'#' || line.starts_with(b"//"))
            && !fits(&self.layout, |column| text(self.field(column)));
        if is_alone || goes_on_from_header {
            self.remark("the line was taken for a comment, as is any later one like it");
        }
        is_alone || goes_on_from_header
    }

    fn take_json(&mut self, found: Found, dialect: object::Dialect) -> Result<bool, Fault> {
        let about = match found {
            Found::Row(extent) => return self.read_object(extent, dialect).map(|()| true),
            Found::Head(about) => {
                self.systems.state_for_file(about.crs.as_deref());
                about
            }
            Found::Tail(about) => {
                let was_misread = about.crs.as_ref().map(|crs| self.systems.state_late(crs));
                // Sites are placed only once all are read, but requests have been answered.
                if was_misread.transpose()? == Some(true) && self.content() != Content::Sites {
                    return Err(format!(
                        "the collection names its coordinate system only after its features; read it from a file, or use {}",
                        self.content().naming_crs()
                    )
                    .into());
                }
                about
            }
        };
        if about.is_incomplete {
            self.remark("the server that sent this stopped early, so rows are missing");
        }
        Ok(false)
    }

    fn read_object(&mut self, extent: Extent, dialect: object::Dialect) -> Result<(), Fault> {
        self.extent = extent;
        let object = text(&self.source.in_hand()[..extent.bytes]);
        let is_legacy = matches!(object, Cow::Owned(_));
        object::read(&object, dialect, &mut self.record)?;
        if is_legacy {
            self.remark(cells::LEGACY_ENCODING);
        }
        if self.record.has_new_keys {
            self.layout = self.hints.layout(self.record.keys.clone());
            self.layout.check(self.content())?;
        }
        if self.rows == 0 {
            self.has_geometry = self.record.geometry.is_some();
            self.check_named(&self.layout)?;
        }
        Ok(())
    }

    /// Notes something about the current row, unless an earlier one had the same.
    #[cold]
    pub fn remark(&mut self, remark: impl Into<Cow<'static, str>>) {
        let remark = remark.into();
        if self.remarks.iter().all(|(_, other)| *other != remark) {
            self.remarks.push((Some(self.line()), remark));
        }
    }

    #[cold]
    fn remark_on_columns(&mut self) {
        if !matches!(self.content(), Content::Lattice | Content::Travel) {
            let remarks = ignored_columns(&self.layout, self.content());
            self.remarks.extend(remarks.into_iter().map(|remark| (None, remark.into())));
        }
    }

    /// What was assumed without being sure.
    pub fn notes(&self) -> Vec<Message> {
        let overridden = self.systems.overridden().map(|_| {
            let setting = self.content().naming_crs();
            self.label.note(None, format!("{setting} overrides the system that the file states"))
        });
        let remarks = self.remarks.iter().map(|(line, remark)| self.label.note(*line, remark));
        remarks.chain(overridden).collect()
    }
}
