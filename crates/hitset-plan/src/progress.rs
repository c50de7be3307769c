//! How far a long step has come.

use hitset_io::Stage;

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
}

impl Progress {
    /// Passes on what the sources report while they are read.
    pub(crate) fn of_reading(progress: &mut dyn FnMut(Self)) -> impl FnMut(Stage) {
        |stage| match stage {
            Stage::Table(read, size) => progress(Self::Table(read, size)),
            Stage::Roads(done) => progress(Self::Roads(done)),
            _ => {}
        }
    }
}
