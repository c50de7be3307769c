//! Requests that were read together.

use std::fmt;

use hitset_model::Demand;
use hitset_online::Range;

use crate::error::{InputError, Label};
use crate::own_columns::{OwnColumns, Row};

/// Requests that could be read without waiting, in order. A batch is never empty. It is the model's
/// [`Demand`], with where in its input each request stands.
#[derive(Debug)]
pub struct Batch<R = Range> {
    pub(super) demand: Demand<R>,
    pub(super) lines: Vec<u64>,
    pub(super) own_columns: Option<OwnColumns>,
    pub(super) bytes_read: u64,
    pub(super) share_of_cells: Option<f64>,
    pub(super) label: Label,
}

impl<R> Batch<R> {
    /// The requests as the model has them.
    #[inline]
    pub fn demand(&self) -> &Demand<R> {
        &self.demand
    }

    /// The requests' own columns, if they were [kept](crate::Sources::keeping_request_columns).
    pub fn own_columns(&self) -> Option<&OwnColumns> {
        self.own_columns.as_ref()
    }

    /// The [demand](Self::demand) and its [own columns](Self::own_columns), without the lines.
    pub fn into_parts(self) -> (Demand<R>, Option<OwnColumns>) {
        (self.demand, self.own_columns)
    }

    /// The ranges.
    #[inline]
    pub fn ranges(&self) -> &[R] {
        self.demand.reaches()
    }

    /// A request's id as typed, or its row's number from 1.
    ///
    /// # Panics
    /// Like indexing, if the batch has no such request.
    #[inline]
    pub fn id(&self, index: usize) -> &str {
        self.demand.id(index)
    }

    /// A request's weight, which is 1 unless a setting names a column of weights.
    pub fn weight(&self, index: usize) -> f64 {
        self.demand.weight(index)
    }

    /// Whether the requests have weights of their own.
    pub fn has_weights(&self) -> bool {
        self.demand.has_weights()
    }

    /// How many open sites a request needs.
    #[inline]
    pub fn need(&self, index: usize) -> usize {
        self.demand.need(index)
    }

    /// A request's need, if its row has one.
    #[inline]
    pub fn own_need(&self, index: usize) -> Option<usize> {
        self.demand.own_need(index)
    }

    /// Whether the requests' own columns were [kept](crate::Sources::keeping_request_columns).
    pub fn has_rows(&self) -> bool {
        self.own_columns.is_some()
    }

    /// A request's own columns, if they were kept.
    pub fn row(&self, index: usize) -> Row {
        self.own_columns.as_ref().map(|own| own.row(index)).unwrap_or_default()
    }

    /// The line on which a request starts, if the batch has such a request.
    pub fn line(&self, index: usize) -> Option<u64> {
        self.lines.get(index).copied()
    }

    /// An error at a request's place in its input. The cause may mention settings.
    pub fn error(&self, index: usize, cause: impl fmt::Display) -> InputError {
        self.label.error(self.line(index), cause)
    }

    /// How much of the input had been read when the batch was complete.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    /// If the requests are cells, about what share of them had been made by then.
    pub fn share_of_cells(&self) -> Option<f64> {
        self.share_of_cells
    }
}
