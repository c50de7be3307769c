//! One step of a plan's history.

use hitset_online::{Range, SiteId};

/// A request, and the sites that were opened for it. `R` is a [`Range`], or a
/// [`Reach`](hitset_online::Reach) of any form.
#[derive(Clone, Debug)]
pub struct Opening<R = Range> {
    pub(crate) request: String,
    pub(crate) range: R,
    pub(crate) sites: Vec<SiteId>,
    pub(crate) need: usize,
    pub(crate) is_table_row: bool,
}

impl<R> Opening<R> {
    /// The record of a request with an id.
    pub fn new(request: impl Into<String>, range: R, sites: &[SiteId]) -> Self {
        Self { request: request.into(), range, sites: sites.to_vec(), need: 1, is_table_row: false }
    }

    /// Says how many open sites the request needed.
    pub fn needing(self, need: usize) -> Self {
        Self { need, ..self }
    }

    /// Says whether the request's sites were its row of a table, and not a list of its own.
    pub fn as_table_row(self, is_table_row: bool) -> Self {
        Self { is_table_row, ..self }
    }

    /// Whether it is known that the request's sites were its row of a table.
    pub fn is_table_row(&self) -> bool {
        self.is_table_row
    }

    /// How many open sites the request needed.
    pub fn need(&self) -> usize {
        self.need
    }

    /// The request's id.
    pub fn request(&self) -> &str {
        &self.request
    }

    /// The request's range.
    pub fn range(&self) -> &R {
        &self.range
    }

    /// The sites opened, in order.
    pub fn sites(&self) -> &[SiteId] {
        &self.sites
    }
}
