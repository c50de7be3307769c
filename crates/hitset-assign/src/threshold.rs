//! Finds the least limit that something can be done within, by asking about one limit at a time.
//!
//! A question may stay undecided in the time that it has. The search then goes on above and below the limits
//! that did, and comes back to them with twice the time.

use std::time::Instant;

use crate::effort::Effort;
use crate::goal::OPTIMALITY_GAP;

/// The first questions each have this share of the time, and at most so many seconds.
const FIRST_SHARE: f64 = 0.03;
const MOST_FIRST_SECONDS: f64 = 1.0;
/// After a question that took so many times its time, the next get so many times what it took.
const OVERRUN: f64 = 1.5;
const TIME_OVER_SETTING_UP: f64 = 3.0;
/// Beside undecided limits, a range is asked about only if it is this share of the gap.
const LEAST_RANGE: f64 = 0.06;

pub(crate) trait Trial {
    /// The least limit that the best plan so far is within.
    fn upper(&self) -> f64;

    /// A limit worth asking about, from `low` up to but not including `high`.
    fn between(&mut self, low: f64, high: f64) -> f64;

    /// Looks for a plan within a limit, and keeps any that is better than the best.
    fn ask(&mut self, limit: f64, effort: &Effort) -> Verdict;
}

/// What is known of a limit that no plan has been found within.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    pub is_impossible: bool,
    /// Every limit from this one up to, but not including, `next` is the same question.
    pub next: f64,
}

/// Narrows the gap from a lower bound until it closes or the time is up, and gives the bound.
/// `report` is told the upper limit and the bound after each question.
pub(crate) fn least(
    trial: &mut impl Trial,
    mut lower: f64,
    effort: &Effort,
    report: &mut dyn FnMut(f64, f64),
) -> f64 {
    let mut seconds = (FIRST_SHARE * effort.deadline.seconds_left()).min(MOST_FIRST_SECONDS);
    // The least limit that is undecided, and the first past all that are.
    let mut doubt: Option<(f64, f64)> = None;
    for question in 0..effort.thresholds.most_rounds.saturating_mul(8) {
        let upper = trial.upper();
        if lower >= upper * (1.0 - OPTIMALITY_GAP) || effort.deadline.has_passed() {
            break;
        }
        let is_wide = |&(low, high): &(f64, f64)| high - low > LEAST_RANGE * (upper - lower);
        let beside = doubt.map(|(first, past)| {
            [(past.max(lower), upper), (lower, first.min(upper))].into_iter().find(is_wide)
        });
        if let Some(None) = beside {
            (seconds, doubt) = (2.0 * seconds, None);
        }
        let (low, high) = beside.flatten().unwrap_or((lower, upper));
        let (limit, start) = (trial.between(low, high), Instant::now());
        let verdict = trial.ask(
            limit,
            &Effort {
                seed: effort.seed.wrapping_add(question.into()),
                ..effort.for_seconds(seconds)
            },
        );
        // A question that could not even be set up in its time has learnt nothing.
        let taken = start.elapsed().as_secs_f64();
        if taken > OVERRUN * seconds {
            seconds = TIME_OVER_SETTING_UP * taken;
        }
        if verdict.is_impossible {
            lower = lower.max(verdict.next);
        } else if trial.upper() > limit {
            doubt = Some(doubt.map_or((limit, verdict.next), |(first, past)| {
                (first.min(limit), past.max(verdict.next))
            }));
        }
        report(trial.upper(), lower.min(trial.upper()));
    }
    lower.min(trial.upper())
}
