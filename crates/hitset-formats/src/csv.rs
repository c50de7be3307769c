//! Steps through the rows of CSV below its header, and passes over blank lines and comments.

use std::sync::Arc;

use hitset_message::Fault;

use crate::delimited::{Extent, Fields};
use crate::encoding::text;
use crate::header::Header;
use crate::header_search::has_values;
use crate::source::Source;
use crate::{HeaderFit, Remarks, Schema};

pub(crate) struct CsvRows {
    delimiter: u8,
    width: usize,
    after_cr: bool,
    /// The header is commented out, and no row has come yet, so more comments may follow it.
    is_in_preamble: bool,
    /// Whether each row starts with a name that has no header. The first row settles it.
    has_row_names: Option<bool>,
    fit: HeaderFit,
    schema: Arc<dyn Schema>,
}

impl CsvRows {
    pub fn below(header: &Header, schema: Arc<dyn Schema>) -> Self {
        Self {
            delimiter: header.delimiter,
            width: header.line.cells.len(),
            after_cr: header.ends_with_cr,
            is_in_preamble: header.line.is_comment,
            has_row_names: None,
            fit: header.line.fit.clone(),
            schema,
        }
    }

    /// Splits the next line into `fields`, and says whether it holds data. `None` if there is no whole
    /// line in hand. The line is left in the source, and `extent` says how long it is.
    #[inline(always)]
    pub fn split(
        &mut self,
        source: &mut Source,
        fields: &mut Fields,
        extent: &mut Extent,
        remarks: &mut Remarks,
    ) -> Result<Option<bool>, Fault> {
        if self.after_cr && source.in_hand().starts_with(b"\n") {
            source.consume(1, 0);
            self.after_cr = false;
        }
        let bytes = source.in_hand();
        // Old Windows programs end a file with Ctrl-Z.
        if bytes.is_empty() || bytes == b"\x1a" {
            return Ok(None);
        }
        let Some(line) = fields.split(bytes, self.delimiter, source.at_end)? else {
            return Ok(None);
        };
        (*extent, self.after_cr) = (line, bytes[line.bytes - 1] == b'\r');
        let filled = fields.spans.iter().rposition(|span| !span.is_empty()).map_or(0, |at| at + 1);
        if matches!(bytes[0], b'#' | b'/') && self.is_comment(bytes, fields, filled) {
            let remark = "the line was taken for a comment, as is any later one like it";
            remarks.add(Some(source.line), remark);
            return Ok(Some(false));
        }
        if filled > self.width || self.has_row_names != Some(false) {
            self.fit_to_header(bytes, fields, filled, remarks)?;
        }
        self.is_in_preamble &= filled == 0;
        Ok(Some(filled > 0))
    }

    /// R writes a name before each row, and no header above those. That is the only reading of a row with a
    /// field too many if its coordinates then stand under their headers, and otherwise would not.
    #[cold]
    fn fit_to_header(
        &mut self,
        line: &[u8],
        fields: &mut Fields,
        filled: usize,
        remarks: &mut Remarks,
    ) -> Result<(), Fault> {
        if filled == 0 {
            return Ok(());
        }
        let fits = |shift| {
            has_values(&self.fit, |column| text(fields.get(line, column + shift)), &*self.schema)
        };
        let is_one_wider = fields.spans.len() == self.width + 1;
        let has_row_names = self
            .has_row_names
            .unwrap_or_else(|| filled > self.width && is_one_wider && fits(1) && !fits(0));
        self.has_row_names = Some(has_row_names);
        match (has_row_names, is_one_wider) {
            (true, true) => {
                remarks.add(None, "the first column has no header, and was taken for row names");
                fields.spans.remove(0);
                Ok(())
            }
            (true, false) => Err(
                "the rows before this start with a row name, but it has another number of fields"
                    .into(),
            ),
            (false, _) if filled > self.width => Err(self.too_wide(filled)),
            (false, _) => Ok(()),
        }
    }

    /// Copies the fields of the line that some bytes start with, and gives its length.
    pub fn copy_line(&self, bytes: &[u8], at_end: bool, copy: &mut Fields) -> Option<usize> {
        let mut fields = Fields::default();
        let line =
            fields.split(bytes, self.delimiter, at_end).ok()?.filter(|_| !bytes.is_empty())?;
        copy.start_copy();
        (usize::from(self.has_row_names == Some(true))..fields.spans.len())
            .try_for_each(|at| copy.push_copy(fields.get(bytes, at)))
            .ok()?;
        Some(line.bytes)
    }

    /// An id may start with # too, so a line is a comment only if it cannot be a row.
    #[cold]
    fn is_comment(&self, line: &[u8], fields: &Fields, filled: usize) -> bool {
        let is_alone =
            filled == 1 && line[0] == b'#' && (self.fit.needs_place || line.starts_with(b"# "));
        let goes_on_from_header = self.is_in_preamble
            && (line[0] == b'#' || line.starts_with(b"//"))
            && !has_values(&self.fit, |column| text(fields.get(line, column)), &*self.schema);
        is_alone || goes_on_from_header
    }

    #[cold]
    fn too_wide(&self, filled: usize) -> Fault {
        let hint = if self.delimiter == b',' {
            "; a value with a comma in it, such as a decimal comma, needs quotes"
        } else {
            ""
        };
        let row_names = match filled == self.width + 1 {
            true => "; if the first column has row names, give it a header",
            false => "",
        };
        let width = self.width;
        format!("the row has {filled} fields, but the header has {width}{hint}{row_names}").into()
    }
}
