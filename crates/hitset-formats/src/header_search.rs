//! Decides which of a sheet's or a text's first lines is the header, below any titles and comments.

use hitset_message::Fault;

use crate::{HeaderFit, HeaderRule, PlaceColumns, Schema, Strength};

pub(crate) const MOST_LINES_ABOVE: usize = 1000;
/// How many lines show the width of a table.
pub(crate) const WIDTH_SAMPLE: usize = 64;

/// A line, read as if it were the header.
pub(crate) struct Line {
    pub cells: Vec<String>,
    pub fit: HeaderFit,
    pub is_comment: bool,
    /// Counted from 1.
    pub number: u64,
}

impl Line {
    pub fn new(cells: Vec<String>, number: u64, schema: &dyn Schema) -> Self {
        Self { fit: schema.judge(&cells), cells, is_comment: false, number }
    }

    /// Of two lines, or of two ways to split one, the greater makes more sense as a header.
    pub fn rank(&self) -> (usize, usize) {
        (self.fit.known, self.cells.len())
    }

    fn strength(&self) -> Strength {
        if self.is_comment { self.fit.strength.min(Strength::Likely) } else { self.fit.strength }
    }

    fn values(&self, schema: &dyn Schema) -> usize {
        self.cells.iter().filter(|cell| is_value(cell, schema)).count()
    }
}

/// Whether a cell is a number or a shape, which a header hardly is.
fn is_value(cell: &str, schema: &dyn Schema) -> bool {
    let ends_like_a_shape = cell.trim_end_matches(')').ends_with(|c: char| c.is_ascii_digit());
    schema.is_number(cell)
        || (cell.ends_with(')') && ends_like_a_shape && cell.contains([' ', ',']))
}

/// Whether a row has values wherever a header expects them.
pub(crate) fn has_values<S: AsRef<str>>(
    header: &HeaderFit,
    cell: impl Fn(usize) -> S,
    schema: &dyn Schema,
) -> bool {
    header.value_columns.iter().all(|&column| is_value(cell(column).as_ref(), schema))
}

/// The lines seen so far. None is consumed, so none is lost by a header that is settled late.
pub(crate) struct Search<'a> {
    schema: &'a dyn Schema,
    lines: Vec<Line>,
    best: Option<(usize, Strength)>,
    has_seen_data: bool,
}

impl<'a> Search<'a> {
    pub fn new(schema: &'a dyn Schema) -> Self {
        Self { schema, lines: Vec::new(), best: None, has_seen_data: false }
    }

    /// Takes the next line that is not blank, and says whether the header is now settled.
    pub fn offer(&mut self, line: Line) -> bool {
        let (index, strength) = (self.lines.len(), line.strength());
        let values = if line.is_comment { 0 } else { line.values(self.schema) };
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
        let may_be_a_dialogue = self.schema.header_rule() == HeaderRule::ByNamesInDialogue;
        !(self.has_seen_data || (may_be_a_dialogue && self.best.is_some_and(is_sent)))
    }

    /// The header, and a line above it that looks like data. An error comes with its line.
    pub fn finish(mut self) -> Result<(Line, Option<u64>), (u64, Fault)> {
        let Some((best, _)) = self.best else {
            let likeliest = self.lines.iter().rev().max_by_key(|line| line.rank());
            let (number, cells) = likeliest.map_or((1, &[][..]), |line| (line.number, &line.cells));
            return Err((number, self.schema.missing_header(cells)));
        };
        let header = self.lines.swap_remove(best);
        let is_data = |line: &&Line| {
            line.cells.len() == header.cells.len()
                && line.values(self.schema) > 0
                && header.fit.place != PlaceColumns::None
                && has_values(&header.fit, |column| &line.cells[column], self.schema)
        };
        let stray = self.lines[..best].iter().find(is_data).map(|line| line.number);
        Ok((header, stray))
    }
}

/// The header among a table's first lines, if it goes [by width](HeaderRule::ByWidth).
pub(crate) fn header_by_width(
    lines: &[Vec<String>],
    schema: &dyn Schema,
) -> Option<(usize, Vec<String>)> {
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
                    && next[1..].iter().any(|cell| schema.is_number(cell))
            });
        if own == full && 2 * filled >= full {
            Some((index, cells[..own].to_vec()))
        } else {
            lacks_corner.then(|| (index, [&[String::new()], &cells[..own]].concat()))
        }
    })
}
