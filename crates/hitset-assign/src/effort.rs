//! How long a search may take, and the sizes at which it changes its method.

use hitset_cover::Search;
use hitset_model::solving::Deadline;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// Tests lower these, so that instances small enough for brute force take the paths of large ones.
#[derive(Clone, Copy, Debug)]
pub struct Thresholds {
    /// With at most so many pairs in reach, all are listed.
    pub pairs_listed_anyway: usize,
    /// The most pairs in a model. Each takes up to 60 bytes while a search runs.
    pub most_pairs: usize,
    /// How many pairs a second of the time limit allows.
    pub pairs_per_second: f64,
    /// A round's work is counted in visits to pairs, so this limits a search without a deadline.
    pub most_rounds: u32,
    /// Whether a bound may branch. Without that, tests see what the relaxation alone proves.
    pub branches: bool,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            pairs_listed_anyway: 1_000_000,
            most_pairs: 16_000_000,
            pairs_per_second: 2.5e6,
            most_rounds: u32::MAX,
            branches: true,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub deadline: Deadline<'a>,
    pub seed: u64,
    pub thresholds: Thresholds,
    /// The settings for any search for a cover, but for its time.
    pub search: &'a Search,
}

impl<'a> Effort<'a> {
    pub fn of(search: &'a Search, thresholds: Thresholds) -> Self {
        Self {
            deadline: search.deadline(),
            seed: search.seed_and_thresholds().0,
            thresholds,
            search,
        }
    }

    /// For a step that may take a share of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        Self { deadline: self.deadline.share(share), ..*self }
    }

    /// For a step that may take so many seconds, if there are so many left.
    pub fn for_seconds(&self, seconds: f64) -> Self {
        Self { deadline: self.deadline.within(seconds), ..*self }
    }

    /// For a step that ends after so many rounds.
    pub fn for_rounds(&self, rounds: u32) -> Self {
        let most_rounds = self.thresholds.most_rounds.min(rounds);
        Self { thresholds: Thresholds { most_rounds, ..self.thresholds }, ..*self }
    }

    pub fn most_pairs(&self) -> f64 {
        let Thresholds { pairs_listed_anyway, most_pairs, pairs_per_second, .. } = self.thresholds;
        (pairs_per_second * self.deadline.seconds_left())
            .min(most_pairs as f64)
            .max(pairs_listed_anyway as f64)
    }

    pub fn threads(&self) -> usize {
        self.search.seed_and_thresholds().1.thread_count()
    }

    pub fn cover_search(&self) -> Search {
        self.search.clone().seed(self.seed).time_limit(self.deadline.left())
    }

    /// Each stream gives other numbers.
    pub fn random(&self, stream: u64) -> ChaCha8Rng {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(stream);
        random
    }
}
