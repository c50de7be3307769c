//! The requests that a table does not have.

use hitset_message::quoted;
use hitset_model::PairTable;

use crate::likeness::{MOST_TRIED, likeness};

/// The requests that turn out not to be in the table.
#[derive(Debug, Default)]
pub(super) struct Absentees {
    count: u64,
    first: Vec<String>,
}

impl Absentees {
    pub fn add(&mut self, id: &str) {
        self.count += 1;
        if self.first.len() < MOST_TRIED {
            self.first.push(id.to_owned());
        }
    }

    pub fn remark(&self, table: &PairTable) -> Option<String> {
        let example = quoted(self.first.first()?);
        let cause = likeness(self.first.iter().map(String::as_str), table.requests().texts());
        let cause = cause.map_or(String::new(), |cause| format!("; {cause}"));
        Some(match self.count {
            1 => format!("the request {example} is not in the table, and so is unreachable{cause}"),
            count => format!(
                "{count} requests are not in the table, and so are unreachable, such as {example}{cause}"
            ),
        })
    }
}
