//! Shares a search's work among its pieces and the cores, round by round.
//!
//! A round's work is counted in visits to members and not in seconds, and is planned for a number of
//! *lanes* that does not depend on the cores. So a search that ends by proving its cover optimal repeats
//! exactly, on any machine.

use crate::Thresholds;
use crate::deadline::Deadline;
use crate::in_parallel;
use crate::part::Part;
use crate::piece::{Attempt, Outcome, Piece, Prover};
use crate::thresholds::{FEWEST_LANES, MOST_LANES};

/// The first round's visits for each member of the system, and how they grow from round to round.
const FIRST_VISITS_PER_MEMBER: f64 = 9.0;
const GROWTH: f64 = 1.1;
/// At first it is new regions that find most, and not longer searches, so these rounds do not grow.
const SHORT_ROUNDS: u32 = 8;
/// The visits that raise the bounds, for each that improves the covers.
const PROVING_SHARE: f64 = 0.3;
/// However small its gap, a piece gets this many visits for each of its members.
const FEWEST_VISITS_PER_MEMBER: f64 = 2.0;
/// Rounds stop growing at this many visits for each lane, about a second, unless their setup needs more.
const LONGEST_ROUND: f64 = 5e8;
/// The exact search's share of a piece's visits, in every round that is a power of two.
const EXACT_SHARE: f64 = 0.3;

/// After this many rounds without gain, a piece's claim to work is half what its gap would give it.
const IDLE_ROUNDS_TO_HALVE: u32 = 4;

enum Task<'a> {
    Prove(&'a Part, &'a mut Prover, usize),
    /// With the piece, and which of its rival searches the attempt belongs to.
    Improve(Box<Attempt>, [usize; 2]),
}

/// A bound that has stalled is tried ever more seldom. On a large piece even one pass takes long, so
/// once the prices are good enough to choose a core by, most rounds go to the cover alone.
fn is_time_to_prove(piece: &Piece, round: u32) -> bool {
    const LARGE: usize = 300_000;
    const ROUNDS_TO_SETTLE: u32 = 6;
    const ROUNDS_APART: u32 = 4;
    let rests = piece.part.sets.total() > LARGE
        && round >= ROUNDS_TO_SETTLE
        && !round.is_multiple_of(ROUNDS_APART);
    if piece.prover.has_stalled { round.is_power_of_two() } else { !rests }
}

/// One round on the unsolved pieces, of which the largest come first.
pub(crate) fn play(pieces: &mut [Piece], round: u32, thresholds: &Thresholds, deadline: Deadline) {
    let threads = thresholds.thread_count();
    let mut pieces: Vec<_> = pieces.iter_mut().filter(|piece| !piece.is_solved()).collect();
    let members = pieces.iter().map(|piece| piece.part.sets.total()).sum::<usize>() as f64;
    let first_visits =
        FIRST_VISITS_PER_MEMBER * members.max(thresholds.fewest_members_counted as f64);
    let visits = (first_visits * libm::pow(GROWTH, f64::from(round.saturating_sub(SHORT_ROUNDS))))
        .min((LONGEST_ROUND * MOST_LANES as f64).max(4.0 * first_visits));
    let lanes = (visits / LONGEST_ROUND).ceil().clamp(FEWEST_LANES as f64, MOST_LANES as f64);
    let region_size = thresholds.region_size(round);

    // Work goes where the gap is, and less of it where it has long been in vain.
    let claim = |piece: &&mut Piece| {
        (piece.cost() - piece.lower_bound()) / f64::from(IDLE_ROUNDS_TO_HALVE + piece.idle_rounds)
    };
    let claims: Vec<_> = pieces.iter().map(claim).collect();
    let all_claims: f64 = claims.iter().sum();
    let shares = pieces.iter_mut().zip(claims.iter().map(|claim| claim / all_claims));
    let searches = in_parallel(shares, threads, |(piece, share)| {
        let own_visits =
            (share * visits).max(FEWEST_VISITS_PER_MEMBER * piece.part.sets.total() as f64);
        if round.is_power_of_two() && piece.part.sets.total() <= thresholds.largest_tried_exactly {
            // The rounds since the last try have earned it their share too.
            piece.try_exactly(
                (EXACT_SHARE * own_visits * f64::from(round.div_ceil(4))) as usize,
                deadline,
            );
        }
        // The first round has no prices yet to choose a core by.
        if round == 0 || piece.is_solved() || deadline.has_passed() {
            return Vec::new();
        }
        // A piece that is one region, and has the work of several lanes, gets rival searches.
        let is_one_region = 2 * piece.cover.len() < 3 * region_size;
        let rivals = if is_one_region { ((share * lanes).round() as usize).max(1) } else { 1 };
        (0..rivals)
            .map(|_| {
                piece.attempts(region_size, thresholds.core_scale, own_visits as usize / rivals)
            })
            .collect()
    });

    let mut covers: Vec<_> =
        searches.iter().map(|rivals| vec![Outcome::default(); rivals.len()]).collect();
    let mut tasks = Vec::new();
    for (index, (piece, rivals)) in pieces.iter_mut().zip(searches).enumerate() {
        if !piece.is_solved() && is_time_to_prove(piece, round) {
            let visits = PROVING_SHARE * visits * piece.part.sets.total() as f64 / members;
            tasks.push(Task::Prove(&piece.part, &mut piece.prover, visits as usize));
        }
        for (rival, attempts) in rivals.into_iter().enumerate() {
            tasks.extend(
                attempts
                    .into_iter()
                    .map(|attempt| Task::Improve(Box::new(attempt), [index, rival])),
            );
        }
    }
    tasks.sort_by_key(|task| {
        std::cmp::Reverse(match task {
            Task::Prove(_, _, visits) => *visits,
            Task::Improve(attempt, _) => attempt.visits,
        })
    });
    let results = in_parallel(tasks, threads, |task| match task {
        Task::Prove(part, prover, visits) => {
            if !deadline.has_passed() {
                prover.advance(part, visits, deadline);
            }
            None
        }
        Task::Improve(attempt, owner) => Some((owner, attempt.run(deadline))),
    });
    for ([index, rival], outcome) in results.into_iter().flatten() {
        covers[index][rival].cover.extend(outcome.cover);
        covers[index][rival].stakes.extend(outcome.stakes);
    }
    for (piece, rivals) in pieces.into_iter().zip(covers) {
        let cheapest = rivals
            .into_iter()
            .min_by(|a, b| piece.part.cost_of(&a.cover).total_cmp(&piece.part.cost_of(&b.cover)));
        if let Some(cover) = cheapest {
            piece.offer(cover);
        }
    }
}
