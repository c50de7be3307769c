//! Decides which of a sheet's or a text's first lines is the header, below any titles and comments.

use hitset_message::Fault;

use crate::{HeaderFit, HeaderRule, PlaceColumns, Remarks, Schema, Strength};

pub(crate) const MOST_LINES_ABOVE: usize = 1000;
pub(crate) const ROW_ABOVE_HEADER: &str =
    "the row looks like data, but stands above the header and was not read";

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

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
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
    pub fn offer(&mut self, mut line: Line) -> bool {
        if line.fit.place == PlaceColumns::None && self.goes_on_from_rows(&line) {
            line.fit = HeaderFit::default();
        }
        let (index, strength) = (self.lines.len(), line.strength());
        // Where ids are enough, the header's second row may still have the coordinates.
        if let Some((best, Strength::Sure)) = self.best {
            let is_second_row = line.fit.place != PlaceColumns::None
                && line.number == self.lines[best].number + 1
                && line.values(self.schema) == 0;
            self.lines.push(line);
            self.best = Some((if is_second_row { index } else { best }, Strength::Sure));
            return true;
        }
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
        let may_have_second_row = line.fit.place == PlaceColumns::None && line.cells.len() > 2;
        self.lines.push(line);
        if is_better {
            self.best = Some((index, strength));
        }
        strength == Strength::Sure && !may_have_second_row
    }

    /// Whether a line is just like those straight above it. A word in it such as "ID" is then data.
    fn goes_on_from_rows(&self, line: &Line) -> bool {
        /// A block of titles can be as regular as rows are, but is seldom this long.
        const ROWS_OF_TEXT: usize = 4;
        let above = self.lines.iter().rev().zip(1..).take_while(|(other, distance)| {
            other.number + distance == line.number && other.filled() == line.filled()
        });
        let has_values = |line: &Line| line.values(self.schema) > 0;
        let mut above = above.map(|(other, _)| other).filter(|other| !other.is_comment);
        match has_values(line) {
            true => above.next().is_some_and(has_values),
            false => line.filled() > 1 && above.nth(ROWS_OF_TEXT - 1).is_some(),
        }
    }

    /// Whether to wait for more lines. The other end of a pipe, once it has sent a header or rows of
    /// data, is waiting for an answer.
    pub fn wants_more(&self) -> bool {
        let is_sent =
            |(best, _): (usize, _)| self.lines[best..].iter().any(|line| !line.is_comment);
        let may_be_a_dialogue = self.schema.header_rule() == HeaderRule::ByNamesInDialogue;
        !(self.has_seen_data || (may_be_a_dialogue && self.best.is_some_and(is_sent)))
    }

    /// The header, and what was assumed about it. An error comes with its line.
    pub fn finish(mut self) -> Result<(Line, Remarks), (u64, Fault)> {
        let Some((best, _)) = self.best else {
            let likeliest = self.lines.iter().rev().max_by_key(|line| line.rank());
            let (number, cells) = likeliest.map_or((1, &[][..]), |line| (line.number, &line.cells));
            return Err((number, self.schema.missing_header(cells)));
        };
        let (mut header, mut remarks) = (self.lines.swap_remove(best), Remarks::default());
        let above = &self.lines[..best];
        let is_data = |line: &&Line| {
            line.cells.len() == header.cells.len()
                && line.values(self.schema) > 0
                && header.fit.place != PlaceColumns::None
                && has_values(&header.fit, |column| &line.cells[column], self.schema)
        };
        if let Some(stray) = above.iter().find(is_data) {
            remarks.add(Some(stray.number), ROW_ABOVE_HEADER);
        }
        if let Some(cells) = above.last().and_then(|upper| joined(upper, &header, self.schema)) {
            remarks.add(Some(header.number), "the header has two rows, which were read as one");
            header = Line::new(cells, header.number, self.schema);
        }
        Ok((header, remarks))
    }
}

/// The two rows of a header as one, if that is what two lines are. Merged cells leave blanks: below a
/// name that spans both rows, and beside one that spans several columns.
fn joined(upper: &Line, lower: &Line, schema: &dyn Schema) -> Option<Vec<String>> {
    let cell = |line: &Line, column: usize| line.cells.get(column).cloned().unwrap_or_default();
    let width = upper.cells.iter().rposition(|cell| !cell.is_empty())? + 1;
    let is_adjacent = upper.number + 1 == lower.number && !upper.is_comment && !lower.is_comment;
    let has_blank = |column| cell(upper, column).is_empty() || cell(lower, column).is_empty();
    if !is_adjacent || upper.filled() < 2 || upper.values(schema) > 0 || !(0..width).any(has_blank)
    {
        return None;
    }
    let (mut cells, mut fit) = (lower.cells.clone(), lower.fit.known);
    cells.resize(cells.len().max(width), String::new());
    for column in 0..width {
        let (name, detail) = (cell(upper, column), cell(lower, column));
        let spans_columns =
            cell(upper, column + 1).is_empty() && !cell(lower, column + 1).is_empty();
        if detail.is_empty() {
            cells[column] = name;
        } else if schema.is_reserved(&name) && !spans_columns {
            // The lower cell may be a unit, as in "Cost" above "EUR".
            cells[column] = format!("{name} ({detail})");
            if schema.judge(&cells).known <= fit {
                cells[column] = detail;
            }
        } else {
            continue;
        }
        if schema.is_reserved(&cell(upper, column)) {
            fit = schema.judge(&cells).known;
        }
    }
    // Titles that would take the place away from the header were no part of it.
    (cells != lower.cells && schema.judge(&cells).place == lower.fit.place).then_some(cells)
}
