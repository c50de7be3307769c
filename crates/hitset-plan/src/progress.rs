//! How far a long step has come.

use hitset_io::{Batch, Stage};

/// How far a long step has come, for a front end to show.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// The bytes read of the travel-time table, and its size if that is known.
    Table(u64, Option<u64>),
    /// The bytes read of the requests.
    Requests(u64),
    /// The share that is done of the first draft, from 0 to 1.
    Draft(f64),
    /// The share that has been taken up again of a stored plan's openings.
    Replay(f64),
    /// The share that is done of a comparison.
    Comparison(f64),
    /// The value of the best answer so far, and the proved bound.
    Search(f64, f64),
    /// The share that is done of reading the roads.
    Roads(f64),
    /// The share that is done of finding some requests' routes.
    Routes(f64),
    /// The share that is done of making the candidate sites.
    Sites(f64),
    /// The share that is done of one pass over requests that are cells. There may be several.
    Cells(f64),
    /// The share that is done of counting an answer from every cell, after the search.
    Recount(f64),
}

impl Progress {
    /// How far the requests have come with a batch.
    pub fn of_batch<R>(batch: &Batch<R>) -> Self {
        batch.share_of_cells().map_or(Self::Requests(batch.bytes_read()), Self::Cells)
    }

    /// Passes on what the sources report while they are read.
    pub(crate) fn of_reading(progress: &mut dyn FnMut(Self)) -> impl FnMut(Stage) {
        |stage| match stage {
            Stage::Table(read, size) => progress(Self::Table(read, size)),
            Stage::Roads(done) => progress(Self::Roads(done)),
            Stage::Sites(done) => progress(Self::Sites(done)),
            _ => {}
        }
    }
}
