//! Finds the header of a table whose names cannot tell, since they may be ids: it is the first line
//! that is no title.

use crate::header_search::ROW_ABOVE_HEADER;
use crate::{Remarks, Schema};

/// How many lines show the width of the rows.
pub(crate) const WIDTH_SAMPLE: usize = 64;

/// A table's first lines, each with its number and its cells.
pub(crate) struct FirstLines<'a> {
    pub lines: &'a [(u64, Vec<String>)],
    pub schema: &'a dyn Schema,
}

/// The position of the last cell that is not blank, from 1.
pub(crate) fn width(cells: &[String]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |at| at + 1)
}

fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

impl FirstLines<'_> {
    /// The header's position among the lines.
    pub fn header(&self) -> Option<usize> {
        let is_comment =
            |cells: &[String]| cells.first().is_some_and(|cell| cell.starts_with("# "));
        let of_table = (0..self.lines.len())
            .filter(|&index| width(self.cells(index)) > 1 && !is_comment(self.cells(index)));
        let of_table: Vec<_> = of_table.collect();
        let mut widths: Vec<_> = of_table.iter().map(|&index| width(self.cells(index))).collect();
        widths.sort_unstable();
        let usual_width = *widths.get(widths.len() / 2)?;
        let is_header = |&(position, &index): &(usize, &usize)| {
            let cells = self.cells(index);
            2 * filled(cells) >= width(cells)
                && !self.is_title(index, &of_table[position + 1..], usual_width)
        };
        of_table.iter().enumerate().find(is_header).map(|(_, &index)| index)
    }

    /// A title is narrower than some line below it. So is a header with a remark or a column without a
    /// name below it, but then the wider line is a row of values.
    fn is_title(&self, index: usize, later: &[usize], usual_width: usize) -> bool {
        let (number, cells) = &self.lines[index];
        let own_width = width(cells);
        let mut later_cells = later.iter().map(|&other| self.cells(other));
        let Some(wider) = later_cells.find(|other| width(other) > own_width) else { return false };
        let stands_apart = self.lines[later[0]].0 > number + 1 && own_width < usual_width;
        let is_far_narrower = own_width + 1 < usual_width && own_width <= 2;
        let is_above_names = filled(wider) + 1 >= width(wider) && !self.has_values(wider);
        stands_apart || is_far_narrower || is_above_names || wider[0].is_empty()
    }

    /// A value starts with a digit even if it is no number, as a duration is not.
    fn has_values(&self, cells: &[String]) -> bool {
        let is_value = |cell: &String| {
            self.schema.is_number(cell) || cell.starts_with(|c: char| c.is_ascii_digit())
        };
        cells.iter().skip(1).any(is_value)
    }

    /// The greatest width from the header on.
    pub fn full_width(&self, header: usize) -> usize {
        self.lines[header..].iter().map(|(_, cells)| width(cells)).max().unwrap_or(0)
    }

    pub fn remarks(&self, header: usize) -> Remarks {
        let is_data = |cells: &[String]| filled(cells) > 2 && self.has_values(cells);
        let mut remarks = Remarks::default();
        if let Some((number, _)) = self.lines[..header].iter().find(|(_, cells)| is_data(cells)) {
            remarks.add(Some(*number), ROW_ABOVE_HEADER);
        }
        remarks
    }

    fn cells(&self, index: usize) -> &[String] {
        &self.lines[index].1
    }
}
