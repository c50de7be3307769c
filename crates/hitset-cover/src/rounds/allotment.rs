//! Shares a round's work among the components, and within each among its cover, its bound and its exact search.
//!
//! What a technique has left to gain is taken to be inversely proportional to the work that it has had. A further
//! visit then gains the same everywhere if each technique gets work in proportion to its *expected gain*.

use super::workload::Workload;
use crate::Thresholds;
use crate::component::{Allotment, Component};

/// About this share of a component's gap can be closed by a better cover. The rest is the integrality gap.
const GAP_WITHIN_REACH: f64 = 0.125;
/// After this many rounds without gain, a cover's expected gain is half what the gap suggests.
const STALLED_ROUNDS_TO_HALVE: f64 = 4.0;
/// A bound that has stalled keeps this share of the cover's expected gain, since a tiny rise may round up to a proof.
const LEAST_BOUNDING_SHARE: f64 = 0.03;
/// However small its gap, a component's cover gets this many visits for each of its members.
const FEWEST_VISITS_PER_MEMBER: f64 = 2.0;
/// The exact search's visits for each that improves the cover. It runs in each round that is a power of two.
const EXACT_SHARE: f64 = 0.075;

struct ExpectedGains {
    improving: f64,
    bounding: f64,
}

impl ExpectedGains {
    fn of(component: &Component, thresholds: &Thresholds) -> Self {
        let gap = component.state.cost() - component.lower_bound();
        let patience = STALLED_ROUNDS_TO_HALVE
            / (STALLED_ROUNDS_TO_HALVE + f64::from(component.rounds_without_gain));
        let improving = GAP_WITHIN_REACH * gap * patience;
        let bounding =
            component.dual_search.gain_left().min(thresholds.most_bounding_share * improving);
        Self { improving, bounding: bounding.max(LEAST_BOUNDING_SHARE * improving) }
    }
}

pub(super) fn allotments(
    components: &[&mut Component],
    workload: &Workload,
    thresholds: &Thresholds,
) -> Vec<Allotment> {
    let gains: Vec<_> =
        components.iter().map(|component| ExpectedGains::of(component, thresholds)).collect();
    let all_gains: f64 = gains.iter().map(|own| own.improving + own.bounding).sum();
    let visits_for = |gain: f64| gain / all_gains * workload.visits;
    let share = |(component, gains): (&&mut Component, ExpectedGains)| {
        let members = component.member_count();
        let improving = visits_for(gains.improving).max(FEWEST_VISITS_PER_MEMBER * members as f64);
        let is_tried_exactly =
            workload.round.is_power_of_two() && members <= thresholds.largest_tried_exactly;
        // The rounds since the last try have earned it their share too.
        let exact = EXACT_SHARE * improving * f64::from(workload.round.max(4));
        Allotment {
            improving: improving as usize,
            bounding: visits_for(gains.bounding) as usize,
            exact: is_tried_exactly.then_some(exact as usize),
            lane: (workload.visits as usize / workload.lanes).max(1),
        }
    };
    components.iter().zip(gains).map(share).collect()
}
