//! The lower bound on a cover's cost that some prices prove.
//!
//! For any prices y ≥ 0 on the sets, no cover costs less than Σ need·y − Σ max(0, load − cost), where
//! a site's load is the sum of its sets' prices. The best prices give the linear relaxation's value.

use crate::part::{LARGEST_EXACT_SUM, Part};
use crate::relaxation::loads;

pub(crate) struct Bound {
    pub value: f64,
    /// By site: its cost less its load. A cover with the site costs at least this above the value.
    pub slacks: Vec<f64>,
}

impl Bound {
    /// A first bound, from one pass over the sets.
    pub fn first(part: &Part) -> Self {
        Self::polished(part, &vec![0.0; part.sets.len()], true)
    }

    /// The bound at some prices, less all that rounding could have added.
    pub fn at(part: &Part, prices: &[f64]) -> Self {
        let loads = loads(part, prices);
        let earned: f64 =
            prices.iter().zip(&part.needs).map(|(price, &need)| price * f64::from(need)).sum();
        let slacks: Vec<_> =
            part.costs.iter().zip(&loads).map(|(cost, load)| cost - load).collect();
        let excess: f64 = slacks.iter().map(|slack| (-slack).max(0.0)).sum();
        // No sum has more terms than this, and none a term larger than the magnitude.
        let terms = (prices.len() + part.site_count() + 4) as f64;
        let magnitude = earned + loads.iter().sum::<f64>();
        Self { value: (earned - excess - f64::EPSILON * terms * magnitude).max(0.0), slacks }
    }

    /// The bound after each price in turn is moved to the best that the others allow. That removes
    /// most of the load that the relaxation leaves above the costs. Only with `prices_all` are the
    /// sets without a price tried too.
    pub fn polished(part: &Part, prices: &[f64], prices_all: bool) -> Self {
        let (mut prices, mut own_slacks) = (prices.to_vec(), Vec::new());
        let mut slacks = Self::at(part, &prices).slacks;
        for (set, price) in
            prices.iter_mut().enumerate().filter(|(_, price)| prices_all || **price > 0.0)
        {
            let of_members = part.sets.of(set).map(|site| slacks[site]);
            // A rise earns the need, and loses 1 for each member without slack.
            let room = match part.need(set) {
                1 => of_members
                    .fold(f64::INFINITY, |least, slack| if slack < least { slack } else { least }),
                need => {
                    own_slacks.clear();
                    own_slacks.extend(of_members);
                    *own_slacks.select_nth_unstable_by(need - 1, f64::total_cmp).1
                }
            };
            let step = room.max(-*price);
            if step != 0.0 {
                *price += step;
                part.sets.of(set).for_each(|site| slacks[site] -= step);
            }
        }
        Self::at(part, &prices)
    }
}

/// The step between the costs that covers can have, where that is known exactly.
#[derive(Clone, Copy)]
pub(crate) enum Grain {
    /// Every site has this cost.
    Common(f64),
    Whole,
    Any,
}

impl Grain {
    pub fn of(part: &Part) -> Self {
        match part.costs.first() {
            Some(&first) if part.costs.iter().all(|&cost| cost == first) => Self::Common(first),
            _ if part.has_whole_costs() && part.costs.iter().sum::<f64>() < LARGEST_EXACT_SUM => {
                Self::Whole
            }
            _ => Self::Any,
        }
    }

    /// The least cost that a cover can have at or above a bound.
    pub fn round_up(self, bound: f64) -> f64 {
        match self {
            // Summed as a cover's cost is, so that an optimal one compares as equal.
            Self::Common(cost) if cost.fract() != 0.0 || bound >= LARGEST_EXACT_SUM => {
                (0..(bound / cost).ceil() as usize).fold(0.0, |sum, _| sum + cost)
            }
            Self::Common(cost) => (bound / cost).ceil() * cost,
            Self::Whole => bound.ceil(),
            Self::Any => bound,
        }
    }

    /// The most that a cover may cost if it is cheaper than another.
    pub fn just_below(self, cost: f64) -> f64 {
        /// Leaves room for the rounding of whatever is compared with the result.
        const MARGIN: f64 = 1e-9;
        match self {
            Self::Common(step) => (cost - step + MARGIN * cost).min(cost),
            Self::Whole => (cost - 1.0 + MARGIN * cost).min(cost),
            Self::Any => cost * (1.0 + 1e-12),
        }
    }
}
