//! The cheapest sites that reach some weight, without capacities:
//!
//! ```text
//! minimise Σ cost·x,  such that the sets that have their need weigh at least the target
//! ```
//!
//! For one budget that is the question of the most weight, so a [search over the budget](crate::threshold)
//! answers it.

use hitset_cover::{Limit, Reached, Search, SetSystem};
use hitset_model::Total;
use hitset_online::Error;
use hitset_online::geom::MAX_MAGNITUDE;

use crate::effort::{Effort, Thresholds};
use crate::goal::OPTIMALITY_GAP;
use crate::threshold::{self, Trial, Verdict};
use crate::units::Step;

/// The cheapest sites that were found to reach a weight.
#[derive(Clone, Debug, PartialEq)]
pub struct Reaching {
    sites: Vec<usize>,
    cost: f64,
    lower_bound: f64,
}

impl Reaching {
    /// The sites, in ascending order.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// What they cost.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// No sites that reach the weight cost less.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Whether the bound is the cost.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound >= self.cost
    }
}

struct Target<'a> {
    system: &'a SetSystem,
    weight: f64,
    step: Option<Step>,
    best: Reaching,
    /// Whether the last question halved the range.
    is_halving: bool,
    fault: Option<Error>,
}

/// Searches for the cheapest sites whose sets weigh at least `weight`, with those that needed nothing. It is
/// `None` if not even all the sites reach that. `report` is told the cost so far and the bound.
///
/// ```
/// use hitset_assign::cheapest_reaching;
/// use hitset_cover::{Search, SetSystem};
///
/// let mut system = SetSystem::new(vec![1.0, 3.0, 1.0])?;
/// for (site, people) in [500.0, 700.0, 300.0].into_iter().enumerate() {
///     system.push_with([site], 1, people)?;
/// }
/// let best = cheapest_reaching(&system, 700.0, &Search::new(), &mut |_, _| {})?.unwrap();
/// assert_eq!((best.sites(), best.is_optimal()), (&[0, 2][..], true));
/// # Ok::<(), hitset_cover::Error>(())
/// ```
pub fn cheapest_reaching(
    system: &SetSystem,
    weight: f64,
    search: &Search,
    report: &mut dyn FnMut(f64, f64),
) -> Result<Option<Reaching>, Error> {
    let most_rounds = search.seed_and_thresholds().1.most_rounds;
    let effort = Effort::of(search, Thresholds { most_rounds, ..Thresholds::default() });
    if system.weights().iter().copied().chain([system.served_weight()]).collect::<Total>().value()
        < weight
    {
        return Ok(None);
    }
    let (sites, cost) = if system.served_weight() >= weight {
        Default::default()
    } else {
        let cover = effort.for_seconds(0.0).cover_search().run(system);
        (cover.sites().to_vec(), cover.cost())
    };
    let (step, best) =
        (Step::of(system.costs().iter().copied()), Reaching { sites, cost, lower_bound: 0.0 });
    let mut target = Target { system, weight, step, best, is_halving: false, fault: None };
    let lower = target.by_the_greedy_rule(&effort)?;
    let lower = threshold::least(&mut target, lower, &effort, report);
    // Costs that are no short decimals are asked about until they differ only in their last digits.
    let lower_bound =
        if lower >= target.best.cost * (1.0 - OPTIMALITY_GAP) && target.fault.is_none() {
            target.closed(lower, &effort)
        } else {
            lower
        };
    target.fault.map_or(Ok(Some(Reaching { lower_bound, ..target.best })), Err)
}

impl Target<'_> {
    /// The least cost above another that sites can have.
    fn above(&self, cost: f64) -> f64 {
        self.step.map_or(cost.next_up(), |step| {
            step.nearest(((cost / step.size() + 1e-6).floor() + 1.0) * step.size())
        })
    }

    fn reach(&mut self, budget: f64, has_curve: bool, search: Search) -> Result<Reached, Error> {
        let found = search.settling_for(self.weight).reach(
            self.system.clone(),
            Limit::Cost(budget.min(MAX_MAGNITUDE)),
            has_curve,
            |_| {},
        )?;
        if found.best().weight() >= self.weight && found.best().cost() < self.best.cost {
            self.best = Reaching {
                sites: found.sites().to_vec(),
                cost: found.best().cost(),
                lower_bound: 0.0,
            };
        }
        Ok(found)
    }

    /// Takes the greedy rule's sites, as far as its curve shows them to be needed, and gives a first bound.
    fn by_the_greedy_rule(&mut self, effort: &Effort) -> Result<f64, Error> {
        let mut lower = 0.0_f64;
        // A curve of costs has about a hundred steps, so a second one over the first's range is finer.
        for _ in 0..if self.best.cost > 0.0 { 2 } else { 0 } {
            let at_once = || effort.for_seconds(0.0).cover_search();
            let found = self.reach(self.best.cost, true, at_once())?;
            let short = found.curve().iter().filter(|step| step.upper_bound() < self.weight);
            lower = short.map(|step| self.above(step.limit())).fold(lower, f64::max);
            if let Some(first) = found.curve().iter().find(|step| step.weight() >= self.weight) {
                self.reach(first.limit(), false, at_once())?;
            }
            if effort.deadline.has_passed() {
                break;
            }
        }
        Ok(lower)
    }

    /// The bound, or the cost if no cheaper sites at all reach the weight.
    fn closed(&mut self, lower: f64, effort: &Effort) -> f64 {
        if lower >= self.best.cost {
            return self.best.cost;
        }
        let verdict = self.ask(self.best.cost.next_down(), effort);
        if verdict.is_impossible { self.best.cost } else { lower.min(self.best.cost) }
    }
}

impl Trial for Target<'_> {
    fn upper(&self) -> f64 {
        self.best.cost
    }

    /// Halving alone would take thirty questions to close a gap of fine costs, so every other one is about
    /// the dearest limit that could do better.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.is_halving ^= true;
        let just_below =
            self.step.map_or(high.next_down(), |step| step.nearest(high - step.size()));
        let middle = self.step.map_or((low + high) / 2.0, |step| step.nearest((low + high) / 2.0));
        if self.is_halving { middle.min(just_below) } else { just_below }.max(0.0)
    }

    fn ask(&mut self, budget: f64, effort: &Effort) -> Verdict {
        match self.reach(budget, false, effort.cover_search()) {
            Ok(found) => {
                let best = found.best();
                let is_impossible = best.weight() < self.weight
                    && (best.is_optimal() || best.upper_bound() < self.weight);
                Verdict { is_impossible, next: self.above(budget) }
            }
            Err(error) => {
                self.fault = Some(error);
                Verdict { is_impossible: true, next: f64::INFINITY }
            }
        }
    }
}
