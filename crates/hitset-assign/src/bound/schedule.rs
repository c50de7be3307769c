//! When to [price](super::pricing) the unlisted sites, and how thoroughly, so that it fits the time limit.

use std::time::Instant;

use super::pricing;
use crate::effort::Effort;
use crate::model::Model;

/// A pricing for travel may take this share of a search's time.
const MOST_SHARE: f64 = 0.35;
/// A round leaves so many times the length of a pricing for the last one.
const TO_SPARE: f64 = 1.5;
/// The next round is taken to last half as long as the time since the last pricing, and at most so many seconds.
const LONGEST_ROUND_SECONDS: f64 = 1.0;

pub(crate) struct Schedule {
    /// When the sites were last priced or listed.
    last: Instant,
    /// How long a pricing at the multipliers themselves takes. It is unknown while all the sites are listed.
    full_seconds: Option<f64>,
    most_seconds: f64,
}

impl Schedule {
    pub fn new(model: &Model, effort: &Effort) -> Self {
        let share = if model.goal.counts_travel() { MOST_SHARE } else { f64::INFINITY };
        let most_seconds = share * effort.deadline.seconds_left().max(f64::MIN_POSITIVE);
        Self { last: Instant::now(), full_seconds: None, most_seconds }
    }

    /// Takes note of a model that has just been listed.
    pub fn restart(&mut self, model: &Model, multipliers: &[f64]) {
        let known = self.full_seconds;
        self.full_seconds = (!model.has_all_sites())
            .then(|| known.unwrap_or_else(|| pricing::estimated_seconds(model, multipliers)));
        self.last = Instant::now();
    }

    fn seconds(&self) -> f64 {
        self.full_seconds.unwrap_or(0.0).min(self.most_seconds)
    }

    /// The factor by which the multipliers must be lowered for a pricing to fit its time. Any multipliers give a
    /// true bound, and in the plane the pairs that could earn anything grow with their square.
    pub fn lowering(&self) -> f64 {
        (self.most_seconds / self.full_seconds.unwrap_or(0.0)).sqrt().min(1.0)
    }

    /// A round among some of the sites proves nothing until the others are priced, so it ends in time for that.
    pub fn for_a_round<'e>(&self, effort: &Effort<'e>) -> Effort<'e> {
        let reserved = TO_SPARE * self.seconds();
        let left = effort.deadline.seconds_left() - reserved;
        if reserved > 0.0 && left > 0.0 { effort.for_seconds(left) } else { *effort }
    }

    /// Whether the rounds have had as long as a pricing takes, or this is the last chance for one.
    pub fn is_due(&self, effort: &Effort) -> bool {
        let elapsed = self.last.elapsed().as_secs_f64();
        let next_round = (elapsed / 2.0).min(LONGEST_ROUND_SECONDS);
        elapsed >= self.seconds()
            || effort.deadline.seconds_left() < TO_SPARE * self.seconds() + next_round
    }

    /// Takes note of a pricing that has just ended.
    pub fn record(&mut self, start: Instant) {
        self.full_seconds = Some(start.elapsed().as_secs_f64() / self.lowering().powi(2));
        self.last = Instant::now();
    }

    /// Whether new lists could still be worked on and priced.
    pub fn allows_new_lists(&self, effort: &Effort) -> bool {
        effort.deadline.seconds_left() > 2.0 * self.seconds()
    }
}
