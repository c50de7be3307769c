//! Finds the header row of a CSV file, and with it the delimiter, below any titles and comments.

use memchr::memchr2;

use crate::ColumnName;
use crate::columns::{Content, Layout, Role};
use crate::delimited::{Extent, Fields, NO_DELIMITER};
use crate::error::{Fault, quoted};
use crate::source::{Source, text};

const MOST_LINES_ABOVE: u64 = 1000;

pub(crate) struct Header {
    pub layout: Layout,
    pub delimiter: u8,
    pub line: u64,
}

/// One line, split by the delimiter that makes the most sense of it.
struct Reading {
    header: Header,
    extent: Extent,
    is_comment: bool,
    numbers: usize,
}

fn read_line(source: &Source, content: Content, named: &[ColumnName]) -> Option<Reading> {
    let bytes = source.bytes();
    let mut fields = Fields::default();
    let readings = [b'|', b'\t', b';', b','].into_iter().filter_map(|delimiter| {
        let extent = fields.split(bytes, delimiter, source.at_end).ok()??;
        let cells = (0..fields.spans.len()).map(|i| text(fields.get(bytes, i)).trim().to_owned());
        let layout = Layout::new(cells.collect(), content, named);
        let numbers = layout
            .headers
            .iter()
            .filter(|cell| cell.replace(',', ".").parse::<f64>().is_ok())
            .count();
        let delimiter = if layout.headers.len() == 1 { NO_DELIMITER } else { delimiter };
        let is_comment = bytes.starts_with(b"#") || bytes.starts_with(b"//");
        Some(Reading {
            header: Header { layout, delimiter, line: source.line },
            extent,
            is_comment,
            numbers,
        })
    });
    readings
        .max_by_key(|reading| (reading.header.layout.known(), reading.header.layout.headers.len()))
}

/// Consumes the source up to the end of the header, and says whether that ended with a CR. An error
/// comes with its line.
pub(crate) fn find(
    source: &mut Source,
    content: Content,
    named: &[ColumnName],
) -> Result<(Header, bool), (u64, Fault)> {
    // A commented header, or one with x alone, counts only if data follows before a better one.
    let mut tentative = None;
    let mut likeliest: Option<Header> = None;
    let (mut after_cr, mut seen_data) = (false, false);
    while source.line <= MOST_LINES_ABOVE {
        let bytes = source.bytes();
        if after_cr && bytes.starts_with(b"\n") {
            source.consume(1, 0);
            after_cr = false;
            continue;
        }
        let line_end = memchr2(b'\n', b'\r', bytes).map(|at| at + 1);
        let Some(length) = line_end.or((source.at_end && !bytes.is_empty()).then_some(bytes.len()))
        else {
            // After rows of data, the other end of a pipe is waiting for an answer, not about to
            // send a header.
            if source.at_end || seen_data {
                break;
            }
            source.fill().map_err(|fault| (source.line, fault))?;
            continue;
        };
        let mut extent = Extent { bytes: length, lines: 1 };
        if let Some(reading) = read_line(source, content, named) {
            let layout = &reading.header.layout;
            if layout.locates() && !reading.is_comment {
                after_cr = bytes[reading.extent.bytes - 1] == b'\r';
                source.consume(reading.extent.bytes, reading.extent.lines);
                return Ok((reading.header, after_cr));
            }
            if reading.numbers > 0
                && !reading.is_comment
                && let Some(header) = tentative
            {
                return Ok((header, false));
            }
            seen_data |= reading.numbers > 1 && !reading.is_comment;
            let rank = |layout: &Layout| (layout.known(), layout.headers.len());
            if layout.locates() || (content == Content::Sites && layout.has(Role::X)) {
                extent = reading.extent;
                tentative = Some(reading.header);
            } else if likeliest.as_ref().is_none_or(|header| rank(layout) > rank(&header.layout)) {
                likeliest = Some(reading.header);
            }
        }
        after_cr = bytes[extent.bytes - 1] == b'\r';
        source.consume(extent.bytes, extent.lines);
    }
    if let Some(header) = tentative {
        return Ok((header, after_cr));
    }
    let found = likeliest.as_ref().map_or(String::new(), |header| {
        format!(" in {}", quoted(&header.layout.headers.join(",")))
    });
    Err((
        likeliest.map_or(1, |header| header.line),
        format!("no header with the columns needed{found}: expected {}", content.needs()).into(),
    ))
}
