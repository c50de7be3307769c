//! When a search must end. Every time limit, and every share of one, is a [`Deadline`].

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A moment, and a flag that another thread may set to end the search before it.
#[derive(Clone, Copy, Debug)]
pub struct Deadline<'a> {
    end: Option<Instant>,
    stop: Option<&'a AtomicBool>,
}

impl<'a> Deadline<'a> {
    /// For work that is counted in steps, and so repeats exactly.
    pub const NEVER: Self = Self { end: None, stop: None };

    /// The deadline that is some time from now. A time that the clock cannot represent never ends.
    pub fn after(time: Duration, stop: Option<&'a AtomicBool>) -> Self {
        Self { end: Instant::now().checked_add(time), stop }
    }

    /// The time that is left. Without an end, it is the longest that there is.
    pub fn left(&self) -> Duration {
        if self.is_stopped() {
            return Duration::ZERO;
        }
        self.end.map_or(Duration::MAX, |end| end.saturating_duration_since(Instant::now()))
    }

    /// The time that is left, in seconds.
    pub fn seconds_left(&self) -> f64 {
        self.left().as_secs_f64()
    }

    /// Whether the flag has been set.
    pub fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    /// Whether the search must end now.
    pub fn has_passed(&self) -> bool {
        self.is_stopped() || self.end.is_some_and(|end| Instant::now() >= end)
    }

    /// The deadline for a step that may take so many seconds, if there are so many left.
    pub fn within(&self, seconds: f64) -> Self {
        let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let end_of_step = Instant::now().checked_add(time);
        Self { end: self.end.into_iter().chain(end_of_step).min(), ..*self }
    }

    /// The deadline for a step that may take a share of the time that is left.
    pub fn share(&self, share: f64) -> Self {
        self.within(share * self.seconds_left())
    }

    /// The deadline for a step that leaves some seconds for what follows it. However many are asked for, the
    /// step keeps most of the time that is left.
    pub fn leaving(&self, seconds: f64) -> Self {
        const GREATEST_SHARE_LEFT: f64 = 0.4;
        let seconds_left = self.seconds_left();
        self.within(seconds_left - seconds.min(GREATEST_SHARE_LEFT * seconds_left))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: f64 = 3600.0;

    fn whole_hours(deadline: Deadline) -> f64 {
        (deadline.seconds_left() / HOUR).round()
    }

    #[test]
    fn a_step_never_outlasts_its_search() {
        let search = Deadline::after(Duration::from_secs_f64(100.0 * HOUR), None);
        assert_eq!(whole_hours(search.share(0.25)), 25.0);
        assert_eq!(whole_hours(search.within(500.0 * HOUR)), 100.0);
        assert_eq!(whole_hours(search.leaving(10.0 * HOUR)), 90.0);
        assert_eq!(whole_hours(search.leaving(99.0 * HOUR)), 60.0);
        assert!(search.share(0.0).has_passed() && !Deadline::NEVER.share(0.5).has_passed());
    }

    #[test]
    fn the_flag_ends_every_step() {
        let stop = AtomicBool::new(false);
        let step = Deadline::after(Duration::MAX, Some(&stop)).share(0.5);
        assert!(!step.has_passed());
        stop.store(true, Ordering::Relaxed);
        assert!(step.has_passed() && step.left().is_zero());
    }
}
