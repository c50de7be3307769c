//! What a file's first rows show of its decimal mark, before any number is read.

use super::DecimalMark::{self, Comma, Point};

/// Columns from this one on share a bit.
const LAST_BIT: usize = u64::BITS as usize - 1;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Survey {
    /// Some number can be read with this mark alone.
    has_points: bool,
    has_commas: bool,
    /// A bit for each column that has a whole number below 1000, and for each with one from 10 on.
    with_whole: u64,
    with_tens: u64,
}

fn bit(column: usize) -> u64 {
    1 << column.min(LAST_BIT)
}

impl Survey {
    /// Degrees never run into thousands, so in those a mark is a decimal one.
    pub fn add(&mut self, column: usize, field: &str, is_degrees: bool) {
        if (1..=3).contains(&field.len()) && field.bytes().all(|byte| byte.is_ascii_digit()) {
            self.with_whole |= bit(column);
            self.with_tens |= if field.len() > 1 { bit(column) } else { 0 };
        }
        if !field.contains(['.', ',']) {
            return;
        }
        let [by_point, by_comma] = [Point, Comma].map(|mark| mark.read(field).is_some());
        self.has_points |= by_point && (!by_comma || (is_degrees && field.contains('.')));
        self.has_commas |= by_comma && (!by_point || (is_degrees && field.contains(',')));
    }

    /// For a wide table, whose values are all of one kind.
    pub fn pooled(self) -> Self {
        let spread = |bits: u64| if bits == 0 { 0 } else { u64::MAX };
        Self { with_whole: spread(self.with_whole), with_tens: spread(self.with_tens), ..self }
    }

    pub(super) fn shown(self) -> Option<DecimalMark> {
        (self.has_points != self.has_commas).then_some(if self.has_points { Point } else { Comma })
    }

    /// Whether a number such as 2.400 may well be 2400. A program that writes 600 would write 2.4, so a
    /// last 0 is a sign of it, and so are the semicolons of a land that groups its thousands by points.
    pub(super) fn may_group_thousands(
        self,
        column: usize,
        field: &str,
        has_semicolons: bool,
    ) -> bool {
        let (has_whole, has_tens) =
            (self.with_whole & bit(column) != 0, self.with_tens & bit(column) != 0);
        let signs = [has_tens, field.ends_with('0'), has_semicolons];
        !self.has_points && has_whole && signs.into_iter().filter(|&sign| sign).count() >= 2
    }
}
