//! Finds the header row of a CSV file, and with it the delimiter.

use hitset_message::Fault;
use memchr::memchr2;

use crate::delimited::{Extent, Fields, NO_DELIMITER};
use crate::encoding::text;
use crate::header_search::{Line, MOST_LINES_ABOVE, Search};
use crate::header_width::{FirstLines, WIDTH_SAMPLE, width};
use crate::source::Source;
use crate::{HeaderRule, MAX_ROW_BYTES, Remarks, Schema};

/// Of delimiters that do equally well the last is taken.
const DELIMITERS: [u8; 4] = [b'|', b'\t', b';', b','];

pub(crate) struct Header {
    pub line: Line,
    pub delimiter: u8,
    pub ends_with_cr: bool,
    /// The rows have one field more than it, for which it ends in a blank.
    pub lacks_field: bool,
    pub remarks: Remarks,
}

/// How far into the source's bytes the search has come.
#[derive(Clone, Copy, Default)]
struct Position {
    offset: usize,
    lines: u64,
    after_cr: bool,
}

impl Position {
    /// The bytes from here on and the extent of their first line, if that is all in hand.
    fn line<'a>(&mut self, source: &'a Source) -> Option<(&'a [u8], Extent)> {
        if self.after_cr && source.in_hand().get(self.offset) == Some(&b'\n') {
            (self.offset, self.after_cr) = (self.offset + 1, false);
        }
        let bytes = &source.in_hand()[self.offset..];
        let unended = (source.at_end && !bytes.is_empty()).then_some(bytes.len());
        let length = memchr2(b'\n', b'\r', bytes).map(|at| at + 1).or(unended)?;
        Some((bytes, Extent { bytes: length, lines: 1 }))
    }

    fn past(self, bytes: &[u8], extent: Extent) -> Self {
        Self {
            offset: self.offset + extent.bytes,
            lines: self.lines + extent.lines,
            after_cr: bytes[extent.bytes - 1] == b'\r',
        }
    }
}

fn cells(bytes: &[u8], delimiter: u8, at_end: bool) -> Option<(Vec<String>, Extent)> {
    let mut fields = Fields::default();
    let extent = fields.split(bytes, delimiter, at_end).ok()??;
    let cell = |index| text(fields.get(bytes, index)).trim().to_owned();
    Some(((0..fields.spans.len()).map(cell).collect(), extent))
}

/// Consumes the source up to the end of the header. An error comes with its line.
pub(crate) fn find(source: &mut Source, schema: &dyn Schema) -> Result<Header, (u64, Fault)> {
    let (header, end) = match schema.header_rule() {
        HeaderRule::ByWidth => by_width(source, schema),
        HeaderRule::ByNames | HeaderRule::ByNamesInDialogue => by_names(source, schema),
    }?;
    source.consume(end.offset, end.lines);
    Ok(header)
}

fn by_names(source: &mut Source, schema: &dyn Schema) -> Result<(Header, Position), (u64, Fault)> {
    let (mut search, mut position) = (Search::new(schema), Position::default());
    // For each line offered: its number, its delimiter and its end.
    let mut offered = Vec::new();
    while position.lines < MOST_LINES_ABOVE as u64 && position.offset < MAX_ROW_BYTES / 2 {
        let Some((bytes, plain_extent)) = position.line(source) else {
            if source.at_end || !search.wants_more() {
                break;
            }
            source.fill().map_err(|fault| (position.lines + 1, fault))?;
            continue;
        };
        // The delimiter is the one that makes the most sense of the line.
        let number = position.lines + 1;
        let readings = DELIMITERS.into_iter().filter_map(|delimiter| {
            let (cells, extent) = cells(bytes, delimiter, source.at_end)?;
            let delimiter = if cells.len() == 1 { NO_DELIMITER } else { delimiter };
            Some((Line::new(cells, number, schema), delimiter, extent))
        });
        let best = readings.max_by_key(|(line, ..)| line.rank());
        let is_blank = |line: &Line| line.cells.iter().all(String::is_empty);
        if let Some((line, delimiter, extent)) = best.filter(|(line, ..)| !is_blank(line)) {
            let is_comment = bytes.starts_with(b"#") || bytes.starts_with(b"//");
            offered.push((number, delimiter, position.past(bytes, extent)));
            if search.offer(Line { is_comment, ..line }) {
                break;
            }
        }
        // A title's stray quote must not hide the lines after it.
        position = position.past(bytes, plain_extent);
    }
    let (line, remarks) = search.finish()?;
    let chosen = offered.partition_point(|&(number, ..)| number < line.number);
    let (_, delimiter, end) = offered[chosen];
    Ok((Header { line, delimiter, ends_with_cr: end.after_cr, lacks_field: false, remarks }, end))
}

fn by_width(source: &mut Source, schema: &dyn Schema) -> Result<(Header, Position), (u64, Fault)> {
    let mut position = Position::default();
    let mut starts = Vec::new();
    while starts.len() < WIDTH_SAMPLE && position.offset < MAX_ROW_BYTES / 2 {
        match position.line(source) {
            Some((bytes, extent)) => {
                starts.push(position);
                position = position.past(bytes, extent);
            }
            None if source.at_end => break,
            None => source.fill().map_err(|fault| (position.lines + 1, fault))?,
        }
    }
    let bytes = source.in_hand();
    let split =
        |start: &Position, delimiter| cells(&bytes[start.offset..], delimiter, source.at_end);
    // A comma that does no better than another delimiter is a decimal comma.
    let readings = [b',', b'|', b';', b'\t'].into_iter().filter_map(|delimiter| {
        let cells = |start| split(start, delimiter).map_or(Vec::new(), |(cells, _)| cells);
        let lines: Vec<_> = starts.iter().map(|start| (start.lines + 1, cells(start))).collect();
        let index = FirstLines { lines: &lines, schema }.header()?;
        let least_length = width(&lines[index].1).max(3) - 1;
        let agreeing = lines[index..].iter().filter(|(_, cells)| cells.len() >= least_length);
        Some((agreeing.count(), delimiter, index, lines))
    });
    let (_, delimiter, index, lines) =
        readings.max_by_key(|reading| reading.0).ok_or_else(|| (1, schema.missing_header(&[])))?;
    let (first_lines, (number, names)) = (FirstLines { lines: &lines, schema }, &lines[index]);
    // Any other row with more fields than the header is refused, since it may have a decimal comma.
    let mut rows = lines[index + 1..].iter().filter(|(_, cells)| width(cells) > 0);
    let lacks_field = rows.next().is_some_and(|(_, cells)| cells.len() == names.len() + 1)
        && first_lines.full_width(index) > names.len();
    let mut headers = names.clone();
    let length = first_lines.full_width(index).min(names.len() + usize::from(lacks_field));
    headers.resize(length, String::new());

    let start = starts[index];
    let extent = split(&start, delimiter).map_or(Extent::default(), |(_, extent)| extent);
    let end = start.past(&bytes[start.offset..], extent);
    let (line, remarks) = (Line::new(headers, *number, schema), first_lines.remarks(index));
    Ok((Header { line, delimiter, ends_with_cr: end.after_cr, lacks_field, remarks }, end))
}
