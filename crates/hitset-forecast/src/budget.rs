//! How much work each effort may do, in visits to a site or a set.

use hitset_online::Effort;

/// An annealing ends at its sweeps or its visits, whichever come first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Work {
    /// Each tries a move for every site in question.
    pub sweeps: f64,
    pub visits: f64,
}

impl Work {
    pub fn times(self, factor: f64) -> Self {
        Self { sweeps: factor * self.sweeps, visits: factor * self.visits }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    /// For a whole draft.
    pub draft: Work,
    /// The sweeps are for each repair, and the visits for all together.
    pub repairs: Work,
    /// How many blurred copies each place gets. More are smoother, and leave fewer moves.
    pub copies: usize,
    /// These bound each source's time and memory. Past them, an even sample stands for all.
    pub most_sets: usize,
    pub most_pairs: usize,
    /// A forecast with more pairs gets an outline.
    pub most_annealed_pairs: usize,
    /// The outline's search has so many pairs at most, and so many visits.
    pub most_outlined_pairs: usize,
    pub outline_visits: f64,
}

impl Budget {
    pub fn of(effort: Effort) -> Self {
        let work = |sweeps, visits| Work { sweeps, visits };
        match effort {
            Effort::Quick => Self {
                draft: work(400.0, 5e7),
                repairs: work(24.0, 1.2e8),
                copies: 3,
                most_sets: 30_000,
                most_pairs: 1_500_000,
                most_annealed_pairs: 100_000,
                most_outlined_pairs: 5_000_000,
                outline_visits: 1e8,
            },
            Effort::Best => Self {
                draft: work(40_000.0, 4e9),
                repairs: work(1200.0, 1e10),
                copies: 32,
                most_sets: 1_000_000,
                most_pairs: 20_000_000,
                most_annealed_pairs: 2_000_000,
                most_outlined_pairs: 100_000_000,
                outline_visits: 1e10,
            },
            _ => Self {
                draft: work(10_000.0, 7e8),
                repairs: work(400.0, 1.8e9),
                copies: 10,
                most_sets: 120_000,
                most_pairs: 4_000_000,
                most_annealed_pairs: 300_000,
                most_outlined_pairs: 20_000_000,
                outline_visits: 8e8,
            },
        }
    }
}
