//! What a reader of requests has to say beyond what the rows show.

use crate::reading::{CellSize, Detail};

#[derive(Debug, Default)]
pub(super) struct Account {
    pub details: Vec<Detail>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub cell_size: Option<CellSize>,
}
