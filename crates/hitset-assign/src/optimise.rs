//! One search of the [model](crate::model), in rounds in which one lane raises the bound and another improves the plan.
//!
//! A *lane* is a logical thread, and there are two whatever the machine's cores. A round's work is counted in *visits*
//! to pairs of a request and a site, and not in seconds. So a search that lists all the sites and ends at a proof
//! repeats exactly, on any machine.

use std::time::Instant;

use hitset_model::{Pairs, in_parallel};

use crate::bound::schedule::Schedule;
use crate::bound::tree::Tree;
use crate::bound::{AscentLimit, DualAscent, State, pricing, simple};
use crate::effort::Effort;
use crate::goal::Goal;
use crate::incumbent::Incumbent;
use crate::model::Model;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::shortlist::{Hints, model_around, wanted_horizons};
use crate::{capacity, median};

/// The first round's visits for each pair of the model, and the fewest in all.
const FIRST_VISITS_PER_PAIR: f64 = 6.0;
const FEWEST_VISITS: f64 = 2e5;
const GROWTH: f64 = 1.4;
/// Rounds stop growing at about half a second, unless the model is so large that they need more.
const LONGEST_ROUND: f64 = 2.5e8;
const MOST_VISITS_PER_PAIR: f64 = 60.0;
/// The bound has levelled off once a round closes less than this share of the gap.
const LEVEL: f64 = 0.05;
/// A shorter ascent does not show whether it has, and a longer one would only put off the branching.
const TELLING_STEPS: usize = 40;
const MOST_STEPS_IN_A_ROUND: usize = 1500;
/// A model is listed anew only after so many visits for each of its pairs, which take longer than that.
const VISITS_BETWEEN_MODELS: f64 = 60.0;

/// The best plan that was found, and what is proved.
pub(crate) struct Outcome {
    pub plan: Plan,
    pub bound: f64,
    /// No plan is better, or if the goal says what is enough, none is that.
    pub is_proved: bool,
}

/// What a lane that improves the plan is given.
pub(crate) struct Round<'a> {
    pub model: &'a Model<'a>,
    /// By site: how far it is open in the relaxation, and what it earns there. Both are empty at first.
    pub openness: &'a [f64],
    pub reduced_profits: &'a [f64],
    /// Lanes and rounds are counted together.
    pub number: u64,
    pub visits: usize,
    pub effort: &'a Effort<'a>,
}

/// The lane that raises the bound.
struct DualSearch {
    ascent: DualAscent,
    /// Those at which the bound on the model was the best.
    multipliers: Vec<f64>,
    reduced_profits: Vec<f64>,
    /// It holds only among the listed sites.
    bound: f64,
    tree: Option<Tree>,
    has_levelled: bool,
}

impl DualSearch {
    /// Without reduced profits, the next round could not draw a plan from the relaxation.
    fn new(ascent: DualAscent, reduced_profits: Vec<f64>) -> Self {
        let multipliers = ascent.multipliers.clone();
        Self {
            ascent,
            multipliers,
            reduced_profits,
            bound: f64::NEG_INFINITY,
            tree: None,
            has_levelled: false,
        }
    }

    fn work(&mut self, model: &Model, best: &mut Incumbent, visits: usize, effort: &Effort) {
        let (task, states) = (best.task(effort.deadline), State::at_the_root(&model.terms));
        let may_branch = model.has_all_sites() && effort.thresholds.branches;
        if may_branch
            && (self.has_levelled || !states.contains(&State::Free))
            && self.tree.is_none()
        {
            self.tree = Some(Tree::new(model, self.ascent.clone(), self.bound));
        }
        if let Some(tree) = self.tree.as_mut().filter(|tree| tree.can_grow(model)) {
            tree.grow(model, best, task, visits);
            self.bound = self.bound.max(tree.bound().min(best.task(effort.deadline).cutoff));
            return;
        }
        // A leaf that was too much for a short round may not be for this one.
        self.tree = None;
        let best_bound = self.ascent.ascend(
            model,
            &states,
            task,
            AscentLimit { steps: MOST_STEPS_IN_A_ROUND, visits },
        );
        let gain = best_bound.relaxed.value - self.bound;
        let is_telling =
            best_bound.steps >= TELLING_STEPS && self.ascent.steps >= 5 * TELLING_STEPS;
        let is_at_the_top = best_bound.steps < MOST_STEPS_IN_A_ROUND && best_bound.visits < visits;
        self.has_levelled =
            is_at_the_top || (is_telling && gain < LEVEL * (task.best - self.bound));
        if gain > 0.0 || self.reduced_profits.is_empty() {
            self.bound = self.bound.max(best_bound.relaxed.value);
            (self.multipliers, self.reduced_profits) =
                (best_bound.multipliers, best_bound.relaxed.reduced_profits);
        }
    }
}

/// What the relaxation says of the sites, by their numbers in the problem, since the next model may list others.
struct SiteOutlook {
    /// The sites to list, if not all can be. The likeliest come first.
    likeliest: Vec<u32>,
    reduced_profits: Vec<f64>,
}

enum Lane<'a> {
    Bound(&'a mut DualSearch),
    Improve(u64),
}

struct Search<'a> {
    model: Model<'a>,
    best: Incumbent<'a>,
    dual_search: DualSearch,
    /// It holds among all the sites.
    bound: f64,
    /// The visits of a lane since the model was listed.
    visits_to_model: f64,
    schedule: Schedule,
}

/// Searches from a plan that the goal allows. `report` is shown the best plan and the bound after each round.
pub(crate) fn optimise<'a>(
    problem: &'a Problem<'a>,
    goal: Goal,
    start: Plan,
    effort: &Effort,
    report: &mut dyn FnMut(&Plan, f64),
) -> Outcome {
    let best = Incumbent::new(problem, goal, start);
    let bound = simple::bound(problem, &goal, best.task(effort.deadline).allowance);
    if is_over(&best, bound, effort) {
        return outcome(best, bound, effort);
    }
    let model =
        model_around(problem, goal, &best.plan, Hints::default(), effort, &mut effort.random(0));
    let dual_search = DualSearch::new(DualAscent::from(&model, &best.plan), Vec::new());
    let mut schedule = Schedule::new(&model, effort);
    schedule.restart(&model, &dual_search.multipliers);
    let mut search = Search { model, best, dual_search, bound, visits_to_model: 0.0, schedule };
    let mut visits = (FIRST_VISITS_PER_PAIR * search.model.pairs.total() as f64).max(FEWEST_VISITS);
    for round in 0..u64::from(effort.thresholds.most_rounds) {
        search.run_round(round, visits, &search.schedule.for_a_round(effort));
        report(&search.best.plan, search.best.sharpened(search.bound));
        if is_over(&search.best, search.bound, effort) || effort.deadline.has_passed() {
            break;
        }
        search.renew_model(round, effort);
        visits = (visits * GROWTH)
            .min(LONGEST_ROUND.max(MOST_VISITS_PER_PAIR * search.model.pairs.total() as f64));
    }
    outcome(search.best, search.bound, effort)
}

fn is_over(best: &Incumbent, bound: f64, effort: &Effort) -> bool {
    best.is_enough() || bound >= best.task(effort.deadline).cutoff
}

fn outcome(best: Incumbent, bound: f64, effort: &Effort) -> Outcome {
    Outcome {
        is_proved: is_over(&best, bound, effort),
        // Of plans that serve enough the cheapest is kept, so a branch may have closed on one that serves more.
        bound: if best.is_enough() { 0.0 } else { best.sharpened(bound) },
        plan: best.plan,
    }
}

impl Search<'_> {
    fn run_round(&mut self, round: u64, visits: f64, effort: &Effort) {
        let Self { model, best, dual_search, .. } = self;
        let (openness, reduced_profits) =
            (dual_search.ascent.openness.clone(), dual_search.reduced_profits.clone());
        let allowance = best.task(effort.deadline).allowance;
        // Once the bound hardly moves, every other round goes to the plan alone.
        let rests = dual_search.has_levelled && round % 2 == 1 && visits >= LONGEST_ROUND / 4.0;
        let first = if rests { Lane::Improve(2 * round + 1) } else { Lane::Bound(dual_search) };
        let plans = in_parallel([first, Lane::Improve(2 * round)], effort.threads(), |lane| {
            let mut own = best.clone();
            match lane {
                Lane::Bound(dual_search) => {
                    dual_search.work(model, &mut own, visits as usize, effort)
                }
                Lane::Improve(number) => {
                    let round = Round {
                        model,
                        openness: &openness,
                        reduced_profits: &reduced_profits,
                        number,
                        visits: visits as usize,
                        effort,
                    };
                    match model.problem.room {
                        Some(_) => capacity::improve(&round, &mut own),
                        None => median::improve(&round, &mut own),
                    }
                }
            }
            own.plan
        });
        for plan in plans {
            let crossover = model
                .problem
                .room
                .is_none()
                .then(|| median::crossover(model, &best.plan, &plan))
                .flatten();
            best.offer(plan);
            crossover.into_iter().for_each(|plan| _ = best.offer(plan));
        }
        if model.has_all_sites() {
            self.bound = self.bound.max(dual_search.bound);
        }
        // A tree has cut off branches for the cost of a plan that served less. The root's bound still holds,
        // but it is not kept apart from the tree's.
        let now = best.task(effort.deadline).allowance;
        if now != allowance {
            self.bound = simple::bound(model.problem, &model.goal, now);
            *dual_search =
                DualSearch::new(dual_search.ascent.clone(), dual_search.reduced_profits.clone());
        }
        self.visits_to_model += visits;
    }

    /// Prices the unlisted sites and widens the lists, if either is called for and there is time.
    fn renew_model(&mut self, round: u64, effort: &Effort) {
        let is_early =
            self.visits_to_model < VISITS_BETWEEN_MODELS * self.model.pairs.total() as f64;
        let outlook = match self.model.has_all_sites() {
            true => (!is_early).then(|| self.outlook_of_listed_sites()),
            false => self.price_all_sites(effort),
        };
        let Some(SiteOutlook { likeliest, reduced_profits }) = outlook else { return };
        self.visits_to_model = 0.0;
        let Self { model, best, dual_search, schedule, .. } = self;
        let (least_horizons, is_any_wider) =
            wanted_horizons(model, &best.plan, &dual_search.ascent.multipliers);
        if !is_any_wider && model.has_all_sites() {
            return;
        }
        // The old lists are dropped first, since both together would double the memory.
        let earlier_sites = std::mem::take(&mut model.sites);
        model.pairs = Pairs::default();
        let hints = Hints { least_horizons, sites: likeliest };
        *model = model_around(
            model.problem,
            model.goal,
            &best.plan,
            hints,
            effort,
            &mut effort.random(round),
        );
        let of_listed = model.sites.iter().map(|&site| reduced_profits[site as usize]).collect();
        *dual_search =
            DualSearch::new(dual_search.ascent.clone().moved(&earlier_sites, model), of_listed);
        schedule.restart(model, &dual_search.multipliers);
    }

    /// The outlook where the model lists all the sites, so that none need be proposed.
    fn outlook_of_listed_sites(&self) -> SiteOutlook {
        let mut reduced_profits = vec![0.0; self.model.problem.site_count()];
        for (&site, &profit) in self.model.sites.iter().zip(&self.dual_search.reduced_profits) {
            reduced_profits[site as usize] = profit;
        }
        SiteOutlook { likeliest: Vec::new(), reduced_profits }
    }

    /// Takes a bound over all the sites, if one is due. It gives an outlook if there is time to work on new lists.
    fn price_all_sites(&mut self, effort: &Effort) -> Option<SiteOutlook> {
        let Self { model, best, dual_search, schedule, .. } = self;
        if !dual_search.has_levelled && !schedule.is_due(effort) {
            return None;
        }
        let (start, allowance) = (Instant::now(), best.task(effort.deadline).allowance);
        let multipliers: Vec<_> =
            dual_search.multipliers.iter().map(|own| own * schedule.lowering()).collect();
        let priced = pricing::price(model, &best.plan, &multipliers, allowance, effort.deadline)?;
        self.bound = self.bound.max(priced.bound);

        let openness = &dual_search.ascent.openness;
        let profit = |position: usize| priced.reduced_profits[model.sites[position] as usize];
        let mut listed: Vec<_> = (0..model.site_count()).collect();
        listed.sort_by(|&one, &other| {
            openness[other].total_cmp(&openness[one]).then(profit(other).total_cmp(&profit(one)))
        });
        let listed = listed.into_iter().map(|position| model.sites[position]);
        let likeliest = priced.proposed.into_iter().chain(listed).collect();
        schedule.record(start);
        let outlook = SiteOutlook { likeliest, reduced_profits: priced.reduced_profits };
        schedule.allows_new_lists(effort).then_some(outlook)
    }
}
