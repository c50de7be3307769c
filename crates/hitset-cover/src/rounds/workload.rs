//! How much work a round has, and for how many lanes it is planned.

use crate::Thresholds;
use crate::thresholds::{FEWEST_LANES, MOST_LANES};

/// The first rounds' visits for each member of the system. They are short, so that even under a tight time limit
/// every component gets a turn.
const FIRST_VISITS_PER_MEMBER: [f64; 4] = [4.0, 7.0, 11.0, 16.0];
/// How the visits grow from then on. Longer rounds waste less on their setup, and adapt more slowly.
const GROWTH: f64 = 1.1;
/// Rounds stop growing at this many visits for each lane, about a second, unless their setup needs more.
const LONGEST_ROUND: f64 = 5e8;

pub(super) struct Workload {
    pub round: u32,
    pub visits: f64,
    pub lanes: usize,
}

impl Workload {
    /// `members` are those of all unsolved components.
    pub fn of(round: u32, members: usize, thresholds: &Thresholds) -> Self {
        let members = members.max(thresholds.fewest_members_counted) as f64;
        let short_rounds = (round as usize).min(FIRST_VISITS_PER_MEMBER.len() - 1);
        let least = FIRST_VISITS_PER_MEMBER[short_rounds] * members;
        let growth = libm::pow(GROWTH, f64::from(round - short_rounds as u32));
        let visits = (least * growth).min((LONGEST_ROUND * MOST_LANES as f64).max(least));
        let lanes = ((visits / LONGEST_ROUND).ceil() as usize).clamp(FEWEST_LANES, MOST_LANES);
        Self { round, visits, lanes }
    }
}
