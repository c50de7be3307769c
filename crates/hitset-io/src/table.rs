//! The one reader: any input as rows of fields with roles.

use std::borrow::Cow;

use crate::columns::{Content, Layout, Role};
use crate::delimited::{Extent, Fields};
use crate::error::{Fault, quoted};
use crate::geometry::Geometry;
use crate::json::{Object, Scanner, is_json};
use crate::numbers::Numbers;
use crate::source::{Source, text};
use crate::{ColumnName, Input, InputError, header};

enum Syntax {
    Csv { delimiter: u8, after_cr: bool },
    Json(Scanner),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Step {
    Row,
    /// The next row needs more input, and the caller did not want to wait.
    Pending,
    End,
}

pub(crate) struct Table {
    pub name: String,
    pub layout: Layout,
    /// Rows so far, the current one included.
    pub rows: u64,
    /// Whether the input held nothing but white space.
    pub is_blank: bool,
    content: Content,
    named: Vec<ColumnName>,
    source: Source,
    syntax: Syntax,
    fields: Fields,
    object: Object,
    /// The current row, which stays in the source until the next is asked for.
    extent: Extent,
    numbers: Numbers,
    legacy_line: Option<u64>,
    total_line: Option<u64>,
}

impl Table {
    /// Reads up to the end of the header, or to the first byte of JSON.
    pub fn open(input: Input, content: Content) -> Result<Self, InputError> {
        let Input { name, reader, columns: named, decimal_mark, .. } = input;
        let at = |line, fault: Fault| InputError::new(&name, line, fault.0);
        let mut source = Source::new(reader).map_err(|fault| at(None, fault))?;
        while is_json(source.bytes()).is_none() && !source.at_end {
            source.fill().map_err(|fault| at(Some(1), fault))?;
        }
        let is_blank = source.bytes().trim_ascii().is_empty();
        let mut numbers = Numbers::new(decimal_mark);
        let (mut layout, mut syntax) = (Layout::default(), Syntax::Json(Scanner::default()));
        if is_json(source.bytes()) == Some(false) {
            let (found, after_cr) = header::find(&mut source, content, &named)
                .map_err(|(line, fault)| at(Some(line), fault))?;
            found
                .layout
                .check()
                .and_then(|()| check_named(&found.layout, &named))
                .map_err(|fault| at(Some(found.line), fault))?;
            numbers.has_semicolons = found.delimiter == b';';
            (layout, syntax) = (found.layout, Syntax::Csv { delimiter: found.delimiter, after_cr });
        } else {
            // JSON's own numbers have points, whatever is said of the CSV beside it.
            numbers = Numbers::new(None);
        }
        let (fields, object, extent) = Default::default();
        Ok(Self {
            name,
            layout,
            rows: 0,
            is_blank,
            content,
            named,
            source,
            syntax,
            fields,
            object,
            extent,
            numbers,
            legacy_line: None,
            total_line: None,
        })
    }

    /// An error at the current row.
    #[cold]
    pub fn error(&self, fault: Fault) -> InputError {
        InputError::new(&self.name, Some(self.line()), fault.0)
    }

    pub fn line(&self) -> u64 {
        self.source.line
    }

    pub fn bytes_read(&self) -> u64 {
        self.source.bytes_read
    }

    /// Moves to the next row that is not empty.
    #[inline]
    pub fn advance(&mut self, may_wait: bool) -> Result<Step, Fault> {
        loop {
            let Extent { bytes, lines } = std::mem::take(&mut self.extent);
            self.source.consume(bytes, lines);
            match self.split()? {
                Some(true) => {
                    self.rows += 1;
                    return Ok(Step::Row);
                }
                Some(false) => {}
                None if self.source.at_end => return Ok(Step::End),
                None if may_wait => self.source.fill()?,
                None => return Ok(Step::Pending),
            }
        }
    }

    /// Whether the next row holds data, or `None` if there is no whole row in hand.
    #[inline]
    fn split(&mut self) -> Result<Option<bool>, Fault> {
        let (delimiter, after_cr) = match &mut self.syntax {
            Syntax::Csv { delimiter, after_cr } => (*delimiter, after_cr),
            Syntax::Json(scanner) => {
                return scanner
                    .next_object(&mut self.source)?
                    .map(|extent| self.read_object(extent))
                    .transpose();
            }
        };
        if *after_cr && self.source.bytes().starts_with(b"\n") {
            self.source.consume(1, 0);
            *after_cr = false;
        }
        let bytes = self.source.bytes();
        // Old Windows programs end a file with Ctrl-Z.
        if bytes.is_empty() || bytes == b"\x1a" {
            return Ok(None);
        }
        let Some(extent) = self.fields.split(bytes, delimiter, self.source.at_end)? else {
            return Ok(None);
        };
        (self.extent, *after_cr) = (extent, bytes[extent.bytes - 1] == b'\r');
        let filled =
            self.fields.spans.iter().rposition(|span| !span.is_empty()).map_or(0, |last| last + 1);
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
        // An id may start with # too, but then it does not stand alone.
        Ok(Some(filled > 1 || (filled == 1 && !bytes.starts_with(b"#"))))
    }

    fn read_object(&mut self, extent: Extent) -> Result<bool, Fault> {
        self.extent = extent;
        let object = text(&self.source.bytes()[..extent.bytes]);
        if matches!(object, Cow::Owned(_)) {
            self.legacy_line.get_or_insert(self.source.line);
        }
        self.object.read(&object, &mut self.fields)?;
        if self.object.has_new_keys {
            self.layout = Layout::new(self.object.keys.clone(), self.content, &self.named);
            self.layout.check()?;
        }
        if self.rows == 0 {
            check_named(&self.layout, &self.named)?;
        }
        Ok(true)
    }

    /// Whether the layout is not the last row's.
    pub fn has_new_layout(&self) -> bool {
        self.rows == 1 || self.object.has_new_keys
    }

    #[inline]
    fn field(&self, column: usize) -> &[u8] {
        self.fields.get(self.source.bytes(), column)
    }

    /// Whether the row has something in a role's column.
    #[inline]
    pub fn is_filled(&self, role: Role) -> bool {
        self.layout
            .column(role)
            .and_then(|column| self.fields.spans.get(column))
            .is_some_and(|span| !span.is_empty())
    }

    #[inline]
    pub fn text_at(&mut self, column: usize) -> Cow<'_, str> {
        let text = text(self.fields.get(self.source.bytes(), column));
        if matches!(text, Cow::Owned(_)) {
            self.legacy_line.get_or_insert(self.source.line);
        }
        text
    }

    /// A role's text, which is empty if there is no such column.
    #[inline]
    pub fn text(&mut self, role: Role) -> Cow<'_, str> {
        self.layout.column(role).map_or(Cow::Borrowed(""), |column| self.text_at(column))
    }

    /// Whether a field is JSON other than a string.
    pub fn is_json_value(&self, column: usize) -> bool {
        self.object.is_string.get(column) == Some(&false)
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
        let Self { fields, source, layout, numbers, .. } = self;
        let field = |column| fields.get(source.bytes(), column);
        let is_numeric = |&column: &usize| {
            layout.role_of(column).is_some_and(|role| role != Role::Id)
                || layout.axes.iter().any(|axis| axis.1 == column)
        };
        let value =
            numbers.read(field(column), || (0..layout.headers.len()).filter(is_numeric).map(field));
        value.map_err(|cause| self.bad_number(column, cause))
    }

    #[cold]
    fn bad_number(&self, column: usize, cause: &str) -> Fault {
        let (header, value) = (quoted(&self.layout.headers[column]), text(self.field(column)));
        if value.is_empty() {
            format!("the value of {header} is missing")
        } else {
            format!("{} in column {header} {cause}", quoted(&value))
        }
        .into()
    }

    /// A GeoJSON feature's geometry, and whether it is declared planar.
    #[inline]
    pub fn take_geometry(&mut self) -> Option<(Geometry, bool)> {
        let Syntax::Json(scanner) = &self.syntax else { return None };
        Some((self.object.geometry.take()?, scanner.is_planar))
    }

    /// A spreadsheet's row of sums reads like any other. "Total" is a fair name for a site too, so
    /// it is kept, with a note.
    #[inline]
    pub fn heed_total(&mut self, id: &str) {
        const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "gesamt"];
        if id.ends_with(|c: char| !c.is_ascii_digit())
            && TOTALS.iter().any(|total| id.trim_end_matches(':').eq_ignore_ascii_case(total))
        {
            self.total_line.get_or_insert(self.source.line);
        }
    }

    /// What was assumed without being sure.
    pub fn notes(&self) -> Vec<String> {
        const LEGACY: &str = "the text is not UTF-8 and was read as Windows-1252; if names look wrong, save it as UTF-8";
        const TOTAL: &str = "the id looks like a total, but the row was read as data; if it sums the others, remove it";
        let note = |line: Option<u64>, text| Some(format!("{}, line {}: {text}", self.name, line?));
        note(self.legacy_line, LEGACY).into_iter().chain(note(self.total_line, TOTAL)).collect()
    }
}

fn check_named(layout: &Layout, named: &[ColumnName]) -> Result<(), Fault> {
    match named.iter().find(|name| !layout.headers.iter().any(|header| name.matches(header))) {
        Some(name) => Err(format!(
            "there is no column {} in {}",
            quoted(name.header()),
            quoted(&layout.headers.join(","))
        )
        .into()),
        None => Ok(()),
    }
}
