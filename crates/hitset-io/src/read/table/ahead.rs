//! Rows that are looked at ahead of their turn, and held until it comes.

use std::collections::VecDeque;

use super::super::record::{Kind, Record};
use super::{Step, Syntax};
use crate::error::Fault;

impl super::Table {
    #[cold]
    pub(super) fn take_held(
        &mut self,
        line: u64,
        held: Result<Record, Fault>,
    ) -> Result<Step, Fault> {
        self.held_line = Some(line);
        self.record = held?;
        if self.record.has_new_keys {
            self.layout = self.hints.layout(self.record.keys.clone());
        }
        self.rows += 1;
        Ok(Step::Row)
    }

    /// Shows the first rows to `look` for as long as it asks for more, and then starts again from
    /// the first. A fault among them is kept for its turn.
    pub fn look_ahead(&mut self, mut look: impl FnMut(&mut Self) -> bool) {
        let mut held = VecDeque::new();
        let mut wants_more = true;
        while wants_more {
            let record = match self.advance(true) {
                Ok(Step::Row) => self.copy_of_row(),
                Ok(_) => break,
                Err(fault) => Err(fault),
            };
            wants_more = record.is_ok() && look(self);
            held.push_back((self.line(), record));
        }
        held.append(&mut self.held);
        (self.held, self.rows) = (held, 0);
    }

    fn copy_of_row(&self) -> Result<Record, Fault> {
        let Record { keys, kinds, geometry, row, fields, .. } = &self.record;
        let has_new_keys = matches!(self.syntax, Syntax::Json(_));
        let mut copy = Record { keys: keys.clone(), has_new_keys, row: *row, ..Record::default() };
        copy.clear();
        copy.geometry = geometry.clone();
        for column in 0..fields.spans.len() {
            copy.push(self.field(column), kinds.get(column).copied().unwrap_or(Kind::Text))?;
        }
        copy.kinds.truncate(kinds.len());
        Ok(copy)
    }

    /// Makes the header the first row, for a table that turns out to have none.
    pub fn unread_header(&mut self) {
        let mut record = Record::default();
        record.clear();
        let pushed = self.layout.headers.iter().try_for_each(|cell| record.push_text(cell));
        self.held.push_front((self.header_line.unwrap_or(1), pushed.map(|()| record)));
    }
}
