//! The search for the most weight within a limit, from the system to the result.

use hitset_model::in_parallel;
use hitset_model::solving::Deadline;
use hitset_online::Error;

use super::frontier::Frontier;
use super::knapsack::Knapsack;
use super::local_search::LocalSearch;
use super::offsets::Offsets;
use super::problem::Problem;
use super::steps::curve_limits;
use super::true_totals::Totals;
use super::workers::{Round, Worker, sweep};
use super::{Limit, Reached, Step};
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

        let mut run = Run {
            search: self,
            problem: &problem,
            offsets,
            frontier: Frontier::new(&problem, limits),
            local_search: LocalSearch::new(&problem, self.seed),
            has_curve,
            deadline,
        };
        run.start_greedily();
        run.try_a_full_cover();
        run.work_in_rounds(&mut report);
        Ok(run.into_result())
    }
}

/// One search for the most weight.
struct Run<'a> {
    search: &'a Search,
    problem: &'a Problem,
    offsets: Offsets,
    frontier: Frontier,
    /// It makes the first sites, and tidies the last. The workers have local searches of their own.
    local_search: LocalSearch<'a>,
    has_curve: bool,
    deadline: Deadline<'a>,
}

impl<'a> Run<'a> {
    /// Gives every point the greedy rule's sites, and the bound at which each set's price is its full weight.
    fn start_greedily(&mut self) {
        let Self { problem, frontier, local_search, .. } = self;
        let weights_and_needs = problem.weights.iter().zip(&problem.subproblem.needs);
        let full_prices: Vec<_> =
            weights_and_needs.map(|(weight, &need)| weight / f64::from(need)).collect();
        frontier.tighten(problem, &Knapsack::at(problem, &full_prices));
        let last = frontier.last();
        local_search.grow(&frontier.budgets.clone(), |local_search, point| {
            let totals = local_search.settle(frontier.limits[point]);
            // An offer copies the sites for the last point. With a point for each number of sites that would take
            // quadratic time, and is needless, since each such point has the sites of the one before.
            if problem.limits_cost || point == last {
                frontier.offer(point, local_search.sites(), totals);
            } else {
                frontier.set(point, local_search.sites(), totals);
            }
        });
    }

    /// If the greedy rule reaches nearly all, offers every point what is left of a cheap cover. The search for a
    /// cover is much better at the last few sets, and at doing with few sites.
    fn try_a_full_cover(&mut self) {
        let Self { search, problem, deadline, .. } = *self;
        if self.local_search.weight() < NEARLY_ALL * problem.total_weight || deadline.has_passed() {
            return;
        }
        let most_rounds = COVERING_ROUNDS.min(search.thresholds.most_rounds);
        let thresholds = Thresholds { most_rounds, ..search.thresholds };
        let for_a_cover = Search::new().seed(search.seed).with_thresholds(thresholds);
        let cover = cheapest_cover(
            problem.subproblem.clone(),
            &for_a_cover,
            deadline.share(COVERING_SHARE),
            |_| {},
        );
        self.local_search.go_to(&cover.sites().iter().map(|&site| site as u32).collect::<Vec<_>>());
        let downwards: Vec<_> = (0..=self.frontier.last()).rev().collect();
        let without_annealing = Round { problem, number: 0, visits: 0, deadline };
        sweep(&mut self.local_search, &mut self.frontier, &downwards, without_annealing);
    }

    fn work_in_rounds(&mut self, report: &mut impl FnMut(&Step)) {
        let Self { search, problem, deadline, .. } = *self;
        let mut workers = self.first_workers();
        let size = problem.sets_by_site.total() + self.frontier.limits.len();
        let mut visits = FIRST_VISITS_PER_MEMBER * size as f64;
        let most_visits = visits.max(LONGEST_ROUND);
        for number in 0..search.thresholds.most_rounds as usize {
            let so_far = self.step(self.frontier.last());
            let is_settled =
                search.goal.is_some_and(|goal| so_far.weight >= goal || so_far.upper_bound < goal);
            if self.frontier.unsolved().is_empty() || is_settled || deadline.has_passed() {
                break;
            }
            report(&so_far);
            let round = Round { problem, number, visits: visits as usize, deadline };
            let worked = in_parallel(&mut workers, search.thresholds.thread_count(), |worker| {
                let mut own_frontier = self.frontier.clone();
                worker.work(&mut own_frontier, round);
                own_frontier
            });
            worked.into_iter().for_each(|own_frontier| self.frontier.merge(own_frontier));
            // Once the rounds have their full length, more workers join, in the same way on any number of cores.
            if visits == most_visits
                && number.is_multiple_of(ROUNDS_TO_WIDEN)
                && workers.len() < MOST_LANES
            {
                let new_lanes = workers.len()..workers.len() + FEWEST_LANES;
                workers.extend(
                    new_lanes.map(|lane| Worker::ImproveAnswer(self.local_search_for(lane))),
                );
            }
            visits = (visits * GROWTH).min(most_visits);
        }
    }

    fn first_workers(&self) -> Vec<Worker<'a>> {
        let relaxation =
            Relaxation::new(&self.problem.subproblem, self.local_search.marginal_score_per_cost());
        let mut workers = vec![
            Worker::BoundAnswer(relaxation.clone()),
            Worker::ImproveAnswer(self.local_search_for(1)),
        ];
        if self.has_curve {
            workers.extend([
                Worker::BoundCurve(relaxation),
                Worker::ImproveCurve(self.local_search_for(2)),
            ]);
        }
        workers
    }

    fn local_search_for(&self, lane: usize) -> LocalSearch<'a> {
        LocalSearch::new(self.problem, self.search.seed.wrapping_add(lane as u64))
    }

    fn step(&self, point: usize) -> Step {
        let Frontier { limits, best_totals, bounds, .. } = &self.frontier;
        self.offsets.step(limits[point], best_totals[point], bounds[point])
    }

    /// Drops the answer's redundant sites, and puts everything into the system's own numbers.
    fn into_result(mut self) -> Reached {
        let (problem, last) = (self.problem, self.frontier.last());
        self.local_search.go_to(&self.frontier.sites);
        self.local_search.drop_redundant();
        self.frontier.best_totals[last] = self.local_search.settle(self.frontier.limits[last]);
        self.frontier.kept_sites[last] = Some(self.local_search.sites().into());

        let is_full = |totals: &Totals| totals.weight >= problem.true_total_weight;
        let first_full = self
            .frontier
            .best_totals
            .iter()
            .position(is_full)
            .filter(|_| self.offsets.is_all(problem));
        let points = (0..=first_full.unwrap_or(last)).filter(|_| self.has_curve);
        let of_system = |sites: &[u32]| {
            let origin = |&site: &u32| problem.subproblem.origins[site as usize] as usize;
            let mut sites: Vec<_> = sites.iter().map(origin).collect();
            sites.sort_unstable();
            sites
        };
        Reached {
            sites: of_system(self.local_search.sites()),
            best: self.step(last),
            curve: points.clone().map(|point| self.step(point)).collect(),
            curve_sites: points
                .map(|point| self.frontier.kept_sites[point].as_deref().map(of_system))
                .collect(),
        }
    }
}
