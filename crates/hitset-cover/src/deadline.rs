//! When a search must end.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Deadline<'a> {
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

    pub fn has_passed(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
            || self.end.is_some_and(|end| Instant::now() >= end)
    }

    /// The deadline for a step that may take a share of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        let now = Instant::now();
        let end = self.end.map(|end| now + end.saturating_duration_since(now).mul_f64(share));
        Self { end, ..*self }
    }
}
