//! The sizes at which a plan changes its method.

/// Tests lower these, so that instances small enough for brute force take the paths of large ones.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// Those of the searches in hindsight.
    pub search: hitset::cover::Thresholds,
    /// Those of the searches for travel and among capacities.
    pub assign: hitset_assign::Thresholds,
    /// The most cells that are each kept as a request. Each takes up to about a kilobyte during a search.
    pub most_kept_cells: u64,
    /// This many pairs are listed however short the time, which takes some hundredths of a second.
    pub pairs_in_no_time: usize,
    /// How many pairs a second of the time limit allows. Listing them takes about a third of it. With
    /// more, the search chooses from a shortlist, and the bound comes from a sample.
    pub pairs_per_second: f64,
    /// Implied sets are dropped from this many pairs at a time, so they never fill the memory.
    pub least_chunk: usize,
    /// The most pairs in the certificate of a long stream, and half the most for another. Where the requests
    /// that opened a site have more, even listing them would slow the run, so its certificate is a packing.
    pub most_relaxed_pairs: usize,
    /// A run keeps so many of its served requests for the certificate, and then a sample of a quarter as many.
    pub most_witnesses: usize,
    /// Where circles round cells are taken in blocks, those have about so many pairs, or more among very many sites.
    pub pairs_of_blocks: usize,
    /// Cells with any other reach are refused if they have more pairs than this once they are merged.
    pub most_merged_pairs: usize,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            search: hitset::cover::Thresholds::default(),
            assign: hitset_assign::Thresholds::default(),
            most_kept_cells: 1_000_000,
            pairs_in_no_time: 2_000_000,
            pairs_per_second: 2e7,
            least_chunk: 1_000_000,
            most_relaxed_pairs: 1_500_000,
            most_witnesses: 250_000,
            pairs_of_blocks: 15_000_000,
            most_merged_pairs: hitset::cover::SetSystem::MAX_MEMBERS,
        }
    }
}
