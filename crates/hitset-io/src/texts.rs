use crate::columns::Role;
use crate::table::Table;

/// Strings end to end in one allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    all: String,
    ends: Vec<usize>,
}

impl Texts {
    #[inline]
    pub fn push(&mut self, text: &str) {
        self.all.push_str(text);
        self.ends.push(self.all.len());
    }

    /// Adds the current row's id, or its number if it has none.
    #[inline]
    pub fn push_id(&mut self, table: &mut Table) {
        if table.is_filled(Role::Id) {
            self.push(&table.text(Role::Id));
            table.heed_total(self.get(self.len() - 1));
        } else {
            self.push(itoa::Buffer::new().format(table.rows));
        }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.all[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }
}
