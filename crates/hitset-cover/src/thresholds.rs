//! The sizes at which a search changes its method, and a limit on its work.

use hitset_model::core_count;

/// A search plans its work for this many threads, whatever the machine has. Its rounds start with the
/// fewest, where rival searches would only repeat each other, and take on more as they grow long.
pub(crate) const FEWEST_LANES: usize = 2;
pub(crate) const MOST_LANES: usize = 8;

/// Tests lower these, so that instances small enough for brute force take the paths of large ones.
/// With a limit on the rounds, a search gives the same result on any machine.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// A round's work is counted in visits to members, so this limits a search without a clock.
    pub most_rounds: u32,
    /// A search for a cover starts no round once it has made this many visits.
    pub most_visits: f64,
    /// A bound never gets more than this many times the cover's work, since a user cares more for the cover.
    pub most_bounding_share: f64,
    /// `None` is one for each core.
    pub threads: Option<usize>,
    /// A system with fewer members gets the rounds of one this large. Its setup costs next to nothing,
    /// and its exact search needs the room.
    pub fewest_members_counted: usize,
    /// A component with more members is not tried by the exact search, which would only waste its setup.
    pub largest_tried_exactly: usize,
    /// A component is not reduced if it has more members than this, and its sets are dense.
    pub largest_dense_reduced: usize,
    /// Where sets are larger than this on average, few hold another, and looking for them takes long.
    pub dense_set_size: usize,
    /// How many of the cover's sites a region has. Small regions improve quickly, and large ones have less
    /// border that must stay as it is.
    pub region_size: usize,
    /// Scales the size of a core. Below 1, the core of a small component leaves sites out too.
    pub core_scale: f64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            most_rounds: u32::MAX,
            most_visits: f64::INFINITY,
            most_bounding_share: 1.0,
            threads: None,
            fewest_members_counted: 100_000,
            largest_tried_exactly: 500_000,
            largest_dense_reduced: 5_000_000,
            dense_set_size: 150,
            region_size: 200,
            core_scale: 1.0,
        }
    }
}

impl Thresholds {
    /// How many threads to use.
    pub fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(core_count).max(1)
    }
}
