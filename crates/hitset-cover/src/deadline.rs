//! When a search must end.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A moment, and a flag that brings it forward.
#[derive(Clone, Copy, Debug)]
pub struct Deadline<'a> {
    end: Option<Instant>,
    /// Set from outside to end the search early.
    stop: Option<&'a AtomicBool>,
}

impl<'a> Deadline<'a> {
    /// For work that is counted in steps, and so repeats exactly.
    pub const NEVER: Self = Self { end: None, stop: None };

    /// With no end, only the flag counts.
    pub fn new(end: Option<Instant>, stop: Option<&'a AtomicBool>) -> Self {
        Self { end, stop }
    }

    /// The time that is left. Without an end, it is the longest that there is.
    pub fn left(&self) -> Duration {
        match self.has_passed() {
            true => Duration::ZERO,
            false => {
                self.end.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
            }
        }
    }

    /// Whether the search must end now.
    pub fn has_passed(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
            || self.end.is_some_and(|end| Instant::now() >= end)
    }

    /// The deadline for a step that may take so many seconds, if there are so many left.
    pub fn within(&self, seconds: f64) -> Self {
        let own = Duration::try_from_secs_f64(seconds)
            .ok()
            .and_then(|time| Instant::now().checked_add(time));
        Self { end: self.end.into_iter().chain(own).min(), ..*self }
    }

    /// The deadline for a step that may take a share of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        let now = Instant::now();
        let end = self.end.map(|end| now + end.saturating_duration_since(now).mul_f64(share));
        Self { end, ..*self }
    }
}
