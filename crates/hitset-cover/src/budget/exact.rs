//! Branch and bound, for budgets with few sites or a tight relaxation.
//!
//! A node has two [upper bounds](super::knapsack). One uses the relaxation's prices. The other prices each uncovered set
//! at its full weight, which is the tighter once several sites are chosen. The search branches on the sites in the order
//! of their gain for their cost.

use hitset_model::solving::Deadline;

use super::frontier::Frontier;
use super::knapsack::Knapsack;
use super::problem::Problem;
use super::true_totals::{Totals, TrueTotals};
use super::workers::Round;

/// The search gives up at more sites than this, which bounds the depth of its recursion.
const MOST_CHOSEN: usize = 300;

/// Looks for sites that reach more than a point's. If it has tried all that could, the point is solved.
pub(super) fn prove(prices: &Knapsack, frontier: &mut Frontier, point: usize, round: Round) {
    let Round { problem, visits, deadline, .. } = round;
    let mut price_sums = vec![0.0; problem.subproblem.site_count()];
    prices.items.iter().for_each(|&(site, price_sum)| price_sums[site] = price_sum);
    let mut search = Branching {
        problem,
        prices,
        is_decided: vec![false; price_sums.len()],
        price_sums,
        true_totals: TrueTotals::new(problem),
        limit: frontier.limits[point],
        chosen: Vec::new(),
        best: None,
        best_weight: frontier.best_totals[point].weight,
        visits_left: visits,
        deadline,
    };
    let is_finished =
        search.branch(Node { left: frontier.budgets[point], weight: 0.0, price_sum: 0.0 });
    if let Some((sites, totals)) = search.best {
        frontier.offer(point, &sites, totals);
    }
    if is_finished {
        frontier.bounds[point] = frontier.best_totals[point].weight;
    }
}

/// What the chosen sites come to on the grid.
#[derive(Clone, Copy)]
struct Node {
    /// What is left of the budget.
    left: f64,
    weight: f64,
    /// The sum of their s_j, at the relaxation's prices.
    price_sum: f64,
}

struct Branching<'a> {
    problem: &'a Problem,
    prices: &'a Knapsack,
    price_sums: Vec<f64>,
    true_totals: TrueTotals<'a>,
    limit: f64,
    is_decided: Vec<bool>,
    chosen: Vec<u32>,
    best: Option<(Vec<u32>, Totals)>,
    /// Its true weight. The bounds are on the grid, which only adds weight, so none prunes a better one.
    best_weight: f64,
    visits_left: usize,
    deadline: Deadline<'a>,
}

impl Branching<'_> {
    /// Searches all ways to spend what is left. It returns false if the work or the time ran out.
    fn branch(&mut self, node: Node) -> bool {
        /// Sorting the sites by gain takes about so many visits for each, and the bounds of one branch so many.
        const VISITS_TO_SORT: usize = 16;
        const VISITS_TO_BOUND: usize = 3;
        // The grid rounds costs down, so it may let in sites that the limit does not.
        if !self.true_totals.keeps(self.limit) {
            return true;
        }
        let totals = self.true_totals.totals();
        if totals.weight > self.best_weight {
            (self.best, self.best_weight) = (Some((self.chosen.clone(), totals)), totals.weight);
        }
        let site_count = self.is_decided.len();
        let visits = self.problem.sets_by_site.total() + VISITS_TO_SORT * site_count;
        if !self.spend(visits) || self.chosen.len() > MOST_CHOSEN {
            return false;
        }
        let gains = self.at_full_prices(node);

        // Each site in turn is chosen, and then ruled out for those after it.
        let (mut is_finished, mut tried) = (true, 0);
        for &(site, _) in &gains.items {
            let may_improve = self.may_improve(&gains, node.left, Node { price_sum: 0.0, ..node })
                && self.may_improve(self.prices, node.left, node);
            if !is_finished || !may_improve {
                break;
            }
            self.is_decided[site] = true;
            tried += 1;
            self.visits_left = self.visits_left.saturating_sub(VISITS_TO_BOUND * site_count);
            is_finished = self.branch_with(site, node) && self.spend(0);
        }
        gains.items[..tried].iter().for_each(|&(site, _)| self.is_decided[site] = false);
        is_finished
    }

    /// Searches the child of a node that has one more site, unless its bound rules it out.
    fn branch_with(&mut self, site: usize, parent: Node) -> bool {
        let left = parent.left - self.problem.subproblem.costs[site];
        let child = Node { left, price_sum: parent.price_sum + self.price_sums[site], ..parent };
        if !self.may_improve(self.prices, parent.left, child) {
            return true;
        }
        self.chosen.push(site as u32);
        let gained = self.true_totals.flip(site);
        let is_finished = self.branch(Node { weight: parent.weight + gained, ..child });
        self.chosen.pop();
        self.true_totals.flip(site);
        is_finished
    }

    /// Counts some work, and says whether there is still work and time left.
    fn spend(&mut self, visits: usize) -> bool {
        self.visits_left = self.visits_left.saturating_sub(visits);
        self.visits_left > 0 && !self.deadline.has_passed()
    }

    /// Whether a knapsack of the undecided sites that cost at most `dearest` lifts a node above the best weight.
    fn may_improve(&self, knapsack: &Knapsack, dearest: f64, node: Node) -> bool {
        let problem = self.problem;
        let is_allowed =
            |site: usize| !self.is_decided[site] && problem.subproblem.costs[site] <= dearest;
        let mut bounds = knapsack.bounds(problem, [node.left], is_allowed);
        bounds.any(|bound| problem.round_down(bound + node.price_sum) > self.best_weight)
    }

    /// The knapsack in which each uncovered set shares its whole weight among the sites that it still needs.
    fn at_full_prices(&self, node: Node) -> Knapsack {
        let (problem, costs) = (self.problem, &self.problem.subproblem.costs);
        let price = |set: usize| match self.true_totals.selection.surplus(set) {
            0.. => 0.0,
            surplus => problem.weights[set] / f64::from(-surplus),
        };
        let candidates =
            (0..costs.len()).filter(|&site| !self.is_decided[site] && costs[site] <= node.left);
        let gains = candidates.map(|site| (site, problem.sets_by_site.of(site).map(price).sum()));
        Knapsack::of(node.weight, gains.filter(|&(_, gain)| gain > 0.0).collect(), problem)
    }
}
