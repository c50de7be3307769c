//! Decides which of a sheet's or a text's first lines is the header, below any titles and comments.

use crate::columns::{Content, Layout, Role};
use crate::error::{Fault, quoted};
use crate::numbers::is_number;

pub(super) const MOST_LINES_ABOVE: usize = 1000;
/// How many lines show the shape of a travel-time table.
pub(super) const TRAVEL_SAMPLE: usize = 64;

/// How surely a line is the header.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Strength {
    None,
    /// It has an id, and no place.
    IdAlone,
    /// It is commented out, has x alone, or has loosely named coordinates.
    Likely,
    Sure,
}

/// A line, read as if it were the header.
pub(super) struct Line {
    pub layout: Layout,
    pub is_comment: bool,
    /// Counted from 1.
    pub number: u64,
}

impl Line {
    fn strength(&self, content: Content) -> Strength {
        let layout = &self.layout;
        let suffices = match content {
            Content::TabledRequests if layout.has(Role::Id) => true,
            _ => layout.locates() && !layout.is_loose(),
        };
        let is_on_a_line = content == Content::Sites && layout.has(Role::X);
        if suffices && !self.is_comment {
            Strength::Sure
        } else if suffices || is_on_a_line || layout.locates() {
            Strength::Likely
        } else if content == Content::Sites && layout.has(Role::Id) {
            Strength::IdAlone
        } else {
            Strength::None
        }
    }

    fn values(&self) -> usize {
        self.layout.headers.iter().filter(|cell| is_value(cell)).count()
    }
}

/// Whether a cell is a number or a shape, which a header hardly is.
fn is_value(cell: &str) -> bool {
    let ends_like_a_shape = cell.trim_end_matches(')').ends_with(|c: char| c.is_ascii_digit());
    is_number(cell) || (cell.ends_with(')') && ends_like_a_shape && cell.contains([' ', ',']))
}

/// Whether a row has values wherever a layout expects a place.
pub(super) fn fits<S: AsRef<str>>(layout: &Layout, cell: impl Fn(usize) -> S) -> bool {
    let roles = Role::AXES.into_iter().chain([Role::Xmin, Role::A, Role::Wkt]);
    roles.filter_map(|role| layout.column(role)).all(|column| is_value(cell(column).as_ref()))
}

/// The lines seen so far. None is consumed, so none is lost by a header that is settled late.
pub(super) struct Search {
    content: Content,
    lines: Vec<Line>,
    best: Option<(usize, Strength)>,
    has_seen_data: bool,
}

impl Search {
    pub fn new(content: Content) -> Self {
        Self { content, lines: Vec::new(), best: None, has_seen_data: false }
    }

    /// Takes the next line that is not blank, and says whether the header is now settled.
    pub fn offer(&mut self, line: Line) -> bool {
        let (index, strength) = (self.lines.len(), line.strength(self.content));
        let values = if line.is_comment { 0 } else { line.values() };
        self.has_seen_data |= values > 1;
        let is_better = match self.best {
            _ if strength == Strength::Sure => true,
            None => strength > Strength::None,
            Some((_, Strength::Likely)) if values > 0 => return true,
            // Further down, a word that could be a header is more likely a name in the data.
            Some((best, _)) => {
                let may_give_way =
                    self.lines[best].is_comment || (best + 1 == index && !line.is_comment);
                may_give_way && strength == Strength::Likely
            }
        };
        self.lines.push(line);
        if is_better {
            self.best = Some((index, strength));
        }
        strength == Strength::Sure
    }

    /// Whether to wait for more lines. The other end of a pipe, once it has sent a header or rows of
    /// data, is waiting for an answer.
    pub fn wants_more(&self) -> bool {
        let is_sent =
            |(best, _): (usize, _)| self.lines[best..].iter().any(|line| !line.is_comment);
        let may_be_a_dialogue = self.content != Content::Sites;
        !(self.has_seen_data || (may_be_a_dialogue && self.best.is_some_and(is_sent)))
    }

    /// The header, and a line above it that looks like data. An error comes with its line.
    pub fn finish(mut self) -> Result<(Line, Option<u64>), (u64, Fault)> {
        let Some((best, _)) = self.best else {
            let rank = |line: &&Line| (line.layout.known(), line.layout.headers.len());
            return Err(match self.lines.iter().rev().max_by_key(rank) {
                Some(line) => (line.number, no_header(&line.layout, self.content)),
                None => (1, no_header(&Layout::default(), self.content)),
            });
        };
        let header = self.lines.swap_remove(best);
        let is_data = |line: &&Line| {
            let cells = &line.layout.headers;
            cells.len() == header.layout.headers.len()
                && line.values() > 0
                && header.layout.locates()
                && fits(&header.layout, |column| &cells[column])
        };
        let stray = self.lines[..best].iter().find(is_data).map(|line| line.number);
        Ok((header, stray))
    }
}

pub(crate) fn no_header(layout: &Layout, content: Content) -> Fault {
    let found = match layout.headers.as_slice() {
        [] => String::new(),
        headers => format!(" in {}", quoted(&headers.join(","))),
    };
    format!("no header with the columns needed{found}: {}", layout.expectation(content)).into()
}

/// The header among a travel-time table's first lines: the first that is as wide as the table.
/// Its words cannot tell, because they may be ids.
pub(super) fn travel_header(lines: &[Vec<String>]) -> Option<(usize, Vec<String>)> {
    let width = |cells: &[String]| cells.iter().rposition(|cell| !cell.is_empty()).map(|at| at + 1);
    let is_comment = |cells: &[String]| cells.first().is_some_and(|cell| cell.starts_with("# "));
    let widths = lines.iter().filter(|cells| !is_comment(cells)).filter_map(|cells| width(cells));
    let full = widths.max().filter(|&full| full > 1)?;
    lines.iter().enumerate().find_map(|(index, cells)| {
        let own = width(cells)?;
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        // R leaves out the corner above the rows' names.
        let lacks_corner = own + 1 == full
            && own > 1
            && lines.get(index + 1).is_some_and(|next| {
                next.len() == full
                    && !next[0].is_empty()
                    && next[1..].iter().any(|cell| is_number(cell))
            });
        if own == full && 2 * filled >= full {
            Some((index, cells[..own].to_vec()))
        } else {
            lacks_corner.then(|| (index, [&[String::new()], &cells[..own]].concat()))
        }
    })
}
