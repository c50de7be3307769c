//! The time that is left for an answer, and the searches that keep to it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use hitset::cover::Search;

use crate::Thresholds;

#[derive(Clone, Debug)]
pub(crate) struct Clock {
    pub start: Instant,
    pub limit: Duration,
    pub seed: u64,
    pub stop: Arc<AtomicBool>,
    pub thresholds: Thresholds,
}

impl Clock {
    pub fn left(&self) -> Duration {
        self.limit.saturating_sub(self.start.elapsed())
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    pub fn has_run_out(&self) -> bool {
        self.is_stopped() || self.left().is_zero()
    }

    /// The clock of a step that may take a share of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        let limit =
            Duration::try_from_secs_f64(self.left().as_secs_f64() * share).unwrap_or(Duration::MAX);
        Self { start: Instant::now(), limit, ..self.clone() }
    }

    /// The clock of a step that leaves some seconds for what follows it, but keeps most of the time that is left.
    pub fn leaving(&self, seconds: f64) -> Self {
        const MOST_LEFT: f64 = 0.4;
        self.share(1.0 - (seconds / self.left().as_secs_f64()).min(MOST_LEFT))
    }

    pub fn search(&self) -> Search {
        Search::new()
            .time_limit(self.left())
            .seed(self.seed)
            .stop_on(self.stop.clone())
            .with_thresholds(self.thresholds.search)
    }
}
