//! Shares a round's work among the pieces, and within each among its cover, its bound and its exact search.
//!
//! What a technique has left to gain falls about as 1 over the work that it has had. All then gain equally fast if
//! each gets work in proportion to what it has left, which is its *claim*.

use super::workload::Workload;
use crate::Thresholds;
use crate::piece::{Piece, Share};

/// About this share of a piece's gap can be closed by a better cover. The rest is the relaxation's own.
const GAP_WITHIN_REACH: f64 = 0.125;
/// After this many rounds without gain, a cover's claim is half what the gap would give it.
const IDLE_ROUNDS_TO_HALVE: f64 = 4.0;
/// A bound that has stalled keeps this share of the cover's claim, since a hair's gain may round up to a proof.
const LEAST_PROVING_SHARE: f64 = 0.03;
/// However small its gap, a piece's cover gets this many visits for each of its members.
const FEWEST_VISITS_PER_MEMBER: f64 = 2.0;
/// The exact search's visits for each that improves the cover. It runs in each round that is a power of two.
const EXACT_SHARE: f64 = 0.075;

struct Claims {
    improving: f64,
    proving: f64,
}

impl Claims {
    fn of(piece: &Piece, thresholds: &Thresholds) -> Self {
        let gap = piece.known.cost() - piece.lower_bound();
        let patience = IDLE_ROUNDS_TO_HALVE / (IDLE_ROUNDS_TO_HALVE + f64::from(piece.idle_rounds));
        let improving = GAP_WITHIN_REACH * gap * patience;
        let proving = piece.prover.gain_left().min(thresholds.most_proving_share * improving);
        Self { improving, proving: proving.max(LEAST_PROVING_SHARE * improving) }
    }
}

pub(super) fn shares(
    pieces: &[&mut Piece],
    workload: &Workload,
    thresholds: &Thresholds,
) -> Vec<Share> {
    let claims: Vec<_> = pieces.iter().map(|piece| Claims::of(piece, thresholds)).collect();
    let all_claims: f64 = claims.iter().map(|own| own.improving + own.proving).sum();
    let visits_for = |claim: f64| claim / all_claims * workload.visits;
    let share = |(piece, claims): (&&mut Piece, Claims)| {
        let members = piece.member_count();
        let improving = visits_for(claims.improving).max(FEWEST_VISITS_PER_MEMBER * members as f64);
        let is_tried_exactly =
            workload.round.is_power_of_two() && members <= thresholds.largest_tried_exactly;
        // The rounds since the last try have earned it their share too.
        let exact = EXACT_SHARE * improving * f64::from(workload.round.max(4));
        Share {
            improving: improving as usize,
            proving: visits_for(claims.proving) as usize,
            exact: is_tried_exactly.then_some(exact as usize),
            lane: (workload.visits as usize / workload.lanes).max(1),
        }
    };
    pieces.iter().zip(claims).map(share).collect()
}
