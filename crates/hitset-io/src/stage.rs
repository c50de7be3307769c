//! How far the reading of a large input has come.

/// How far the reading of a large input has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stage {
    /// The bytes read of the travel-time table, and its size if that is known.
    Table(u64, Option<u64>),
    /// The share that is done of reading the roads, from 0 to 1.
    Roads(f64),
    /// The share that is done of making the candidate sites.
    Sites(f64),
}
