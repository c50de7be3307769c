//! The search for the most weight within a limit, from the system to the result.

use hitset_model::Total;
use hitset_online::Error;

use super::accounts::Find;
use super::knapsack::Knapsack;
use super::problem::Problem;
use super::rows::Rows;
use super::steps::curve_limits;
use super::walk::Walk;
use super::workers::{Shift, Worker, sweep};
use super::{Limit, Reached, Step};
use crate::deadline::Deadline;
use crate::in_parallel;
use crate::part::LARGEST_EXACT_SUM;
use crate::relaxation::Relaxation;
use crate::search::cheapest_cover;
use crate::thresholds::{FEWEST_LANES, MOST_LANES};
use crate::{Search, SetSystem, Thresholds};

/// A worker's visits in the first round for each member, and their growth up to about a second's worth.
const FIRST_VISITS_PER_MEMBER: f64 = 20.0;
const GROWTH: f64 = 1.5;
const LONGEST_ROUND: f64 = 4e8;
/// How many of the longest rounds pass before more workers join.
const ROUNDS_TO_WIDEN: usize = 8;
/// If the greedy rule reaches this share of the weight, a full cover may be within the limit.
const NEARLY_ALL: f64 = 0.97;
/// The most of the time and of the rounds that go into looking for one.
const COVERING_SHARE: f64 = 0.4;
const COVERING_ROUNDS: u32 = 24;
const REDUCING_SHARE: f64 = 0.15;

impl Search {
    /// Searches for the sites that serve the most weight within a limit, and with `has_curve` within
    /// each smaller one too. `report` is shown the best so far after each round of work.
    ///
    /// ```
    /// use hitset_cover::{Limit, Search, SetSystem};
    ///
    /// let mut system = SetSystem::new(vec![1.0; 3])?;
    /// system.push_with([0, 1], 1, 500.0)?;
    /// system.push_with([1], 1, 200.0)?;
    /// system.push_with([2], 1, 600.0)?;
    /// let reached = Search::new().reach(system, Limit::Sites(1), false, |_| {})?;
    /// assert_eq!((reached.sites(), reached.best().weight()), (&[1][..], 700.0));
    /// # Ok::<(), hitset_cover::Error>(())
    /// ```
    pub fn reach(
        &self,
        system: SetSystem,
        limit: Limit,
        has_curve: bool,
        mut report: impl FnMut(&Step),
    ) -> Result<Reached, Error> {
        limit.check()?;
        let (deadline, threads) = (self.deadline(), self.thresholds.thread_count());
        let offsets = Offsets::of(&system);
        let problem = Problem::new(system, limit, threads, deadline.share(REDUCING_SHARE));
        let mut limits =
            if has_curve { curve_limits(limit, &problem.true_costs) } else { Vec::new() };
        limits.pop_if(|end| *end == limit.amount());
        limits.push(limit.amount());
        let mut rows = Rows::new(&problem, limits);
        let last = rows.last();

        let mut walk = Walk::new(&problem, self.seed);
        start(&problem, &mut walk, &mut rows, self, deadline);
        let relaxation = Relaxation::new(&problem.part, walk.marginal_worth());
        let walk_with = |index: usize| Walk::new(&problem, self.seed.wrapping_add(index as u64));
        let mut workers = vec![Worker::Prover(relaxation.clone()), Worker::Polisher(walk_with(1))];
        if has_curve {
            workers.extend([Worker::CurveProver(relaxation), Worker::Sweeper(walk_with(2))]);
        }

        let mut visits =
            FIRST_VISITS_PER_MEMBER * (problem.hits.total() + rows.limits.len()) as f64;
        let most_visits = visits.max(LONGEST_ROUND);
        for round in 0..self.thresholds.most_rounds as usize {
            let so_far = offsets.step(limit.amount(), rows.finds[last], rows.bounds[last]);
            let is_settled =
                self.goal.is_some_and(|goal| so_far.weight >= goal || so_far.upper_bound < goal);
            if rows.unsolved().is_empty() || is_settled || deadline.has_passed() {
                break;
            }
            report(&so_far);
            let shift = Shift { problem: &problem, round, visits: visits as usize, deadline };
            let worked = in_parallel(&mut workers, threads, |worker| {
                let mut own_rows = rows.clone();
                worker.work(&mut own_rows, shift);
                own_rows
            });
            worked.into_iter().for_each(|own_rows| rows.merge(own_rows));
            // Rounds that can grow no longer grow wider, by the same steps on any number of cores.
            if visits == most_visits
                && round.is_multiple_of(ROUNDS_TO_WIDEN)
                && workers.len() < MOST_LANES
            {
                let new_lanes = workers.len()..workers.len() + FEWEST_LANES;
                workers.extend(new_lanes.map(|lane| Worker::Polisher(walk_with(lane))));
            }
            visits = (visits * GROWTH).min(most_visits);
        }

        walk.go_to(&rows.sites);
        walk.drop_idle();
        rows.finds[last] = walk.settle(limit.amount());
        let step = |row: usize| offsets.step(rows.limits[row], rows.finds[row], rows.bounds[row]);
        let is_full = |find: &Find| find.weight >= problem.true_total_weight;
        let first_full = rows.finds.iter().position(is_full).filter(|_| offsets.is_all(&problem));
        let of_system = |sites: &[u32]| {
            let mut sites: Vec<_> =
                sites.iter().map(|&site| problem.part.origins[site as usize] as usize).collect();
            sites.sort_unstable();
            sites
        };
        rows.kept_sites[last] = Some(walk.sites().into());
        let curve_rows = (0..=first_full.unwrap_or(last)).filter(|_| has_curve);
        let sites_of_row = |row: usize| rows.kept_sites[row].as_deref().map(of_system);
        Ok(Reached {
            sites: of_system(walk.sites()),
            best: step(last),
            curve: curve_rows.clone().map(step).collect(),
            curve_sites: curve_rows.map(sites_of_row).collect(),
        })
    }
}

/// Gives every row the greedy rule's sites and a first bound, and tries for a full cover.
fn start(problem: &Problem, walk: &mut Walk, rows: &mut Rows, search: &Search, deadline: Deadline) {
    let full_prices = problem
        .weights
        .iter()
        .zip(&problem.part.needs)
        .map(|(weight, &need)| weight / f64::from(need));
    rows.tighten(problem, &Knapsack::at(problem, &full_prices.collect::<Vec<_>>()));
    let last = rows.last();
    walk.grow(&rows.budgets.clone(), |walk, row| {
        let find = walk.settle(rows.limits[row]);
        // An offer copies the sites for the last row. That is quadratic where there is a row for each number of sites,
        // and needless too, since each such row has the sites of the one before.
        if problem.limits_cost || row == last {
            rows.offer(row, walk.sites(), find);
        } else {
            rows.set(row, walk.sites(), find);
        }
    });
    if walk.weight() < NEARLY_ALL * problem.total_weight || deadline.has_passed() {
        return;
    }
    // The search for a cover is much the better at the last few sets, and at doing with few sites.
    let most_rounds = COVERING_ROUNDS.min(search.thresholds.most_rounds);
    let for_a_cover = Search::new()
        .seed(search.seed)
        .with_thresholds(Thresholds { most_rounds, ..search.thresholds });
    let cover =
        cheapest_cover(problem.part.clone(), &for_a_cover, deadline.share(COVERING_SHARE), |_| {});
    walk.go_to(&cover.sites().iter().map(|&site| site as u32).collect::<Vec<_>>());
    let downwards: Vec<_> = (0..=last).rev().collect();
    sweep(walk, rows, &downwards, Shift { problem, round: 0, visits: 0, deadline });
}

/// What turns a row of the problem into a step of the system.
struct Offsets {
    served_weight: f64,
    set_count: usize,
    are_sums_exact: bool,
    /// The sets that weigh anything.
    weighty_count: usize,
}

impl Offsets {
    fn of(system: &SetSystem) -> Self {
        let all = || system.weights.iter().chain([&system.served_weight]);
        Self {
            served_weight: system.served_weight,
            set_count: system.weights.len(),
            are_sums_exact: all().all(|weight| weight.fract() == 0.0)
                && all().sum::<f64>() < LARGEST_EXACT_SUM,
            weighty_count: system.weights.iter().filter(|&&weight| weight > 0.0).count(),
        }
    }

    /// Whether the limit has ruled out none of the sets.
    fn is_all(&self, problem: &Problem) -> bool {
        problem.weights.len() == self.weighty_count
    }

    fn step(&self, limit: f64, find: Find, bound: f64) -> Step {
        /// For the sum of the served sets' weights, whose count is not known.
        const LEAST_MARGIN: f64 = 1e-12;
        let margin = if self.are_sums_exact {
            0.0
        } else {
            LEAST_MARGIN + self.set_count as f64 * f64::EPSILON
        };
        Step {
            limit,
            site_count: find.site_count,
            cost: find.cost,
            weight: Total::from_iter([self.served_weight, find.weight]).value(),
            upper_bound: (self.served_weight + bound.max(find.weight)) * (1.0 + margin),
            is_optimal: find.weight >= bound,
        }
    }
}
