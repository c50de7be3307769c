//! One search from start to end: rounds in which one lane raises the bound and another improves the plan.
//!
//! A round's work is counted in visits to pairs and not in seconds, and there are two lanes whatever the
//! cores. So a search that lists all the sites and ends at a proof repeats exactly, on any machine.

use std::time::Instant;

use hitset_model::in_parallel;

use crate::bound::schedule::Schedule;
use crate::bound::tree::Tree;
use crate::bound::{Ascent, Length, State, pricing, simple};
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
/// A shorter climb says too little of that, and a longer one would only put off the branching.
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
struct Prover {
    ascent: Ascent,
    /// Those at which the bound on the model was the best.
    multipliers: Vec<f64>,
    reduced_profits: Vec<f64>,
    /// It holds only among the listed sites.
    bound: f64,
    tree: Option<Tree>,
    has_levelled: bool,
}

impl Prover {
    /// Without reduced profits, the next round could not draw a plan from the relaxation.
    fn new(ascent: Ascent, reduced_profits: Vec<f64>) -> Self {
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
        let summit = self.ascent.climb(
            model,
            &states,
            task,
            Length { steps: MOST_STEPS_IN_A_ROUND, visits },
        );
        let gain = summit.relaxed.value - self.bound;
        let is_telling = summit.steps >= TELLING_STEPS && self.ascent.steps >= 5 * TELLING_STEPS;
        let is_at_the_top = summit.steps < MOST_STEPS_IN_A_ROUND && summit.visits < visits;
        self.has_levelled =
            is_at_the_top || (is_telling && gain < LEVEL * (task.best - self.bound));
        if gain > 0.0 || self.reduced_profits.is_empty() {
            self.bound = self.bound.max(summit.relaxed.value);
            (self.multipliers, self.reduced_profits) =
                (summit.multipliers, summit.relaxed.reduced_profits);
        }
    }
}

enum Lane<'a> {
    Prove(&'a mut Prover),
    Improve(u64),
}

struct Search<'a> {
    model: Model<'a>,
    best: Incumbent<'a>,
    prover: Prover,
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
    let prover = Prover::new(Ascent::from(&model, &best.plan), Vec::new());
    let mut schedule = Schedule::new(&model, effort);
    schedule.restart(&model, &prover.multipliers);
    let mut search = Search { model, best, prover, bound, visits_to_model: 0.0, schedule };
    let mut visits = (FIRST_VISITS_PER_PAIR * search.model.pairs.total() as f64).max(FEWEST_VISITS);
    for round in 0..u64::from(effort.thresholds.most_rounds) {
        search.play(round, visits, &search.schedule.for_a_round(effort));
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
    fn play(&mut self, round: u64, visits: f64, effort: &Effort) {
        let Self { model, best, prover, .. } = self;
        let (openness, reduced_profits) =
            (prover.ascent.openness.clone(), prover.reduced_profits.clone());
        let allowance = best.task(effort.deadline).allowance;
        // Once the bound hardly moves, every other round goes to the plan alone.
        let rests = prover.has_levelled && round % 2 == 1 && visits >= LONGEST_ROUND / 4.0;
        let first = if rests { Lane::Improve(2 * round + 1) } else { Lane::Prove(prover) };
        let plans = in_parallel([first, Lane::Improve(2 * round)], effort.threads(), |lane| {
            let mut own = best.clone();
            match lane {
                Lane::Prove(prover) => prover.work(model, &mut own, visits as usize, effort),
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
            let blend = model
                .problem
                .room
                .is_none()
                .then(|| median::blend(model, &best.plan, &plan))
                .flatten();
            best.offer(plan);
            blend.into_iter().for_each(|plan| _ = best.offer(plan));
        }
        if model.has_all_sites() {
            self.bound = self.bound.max(prover.bound);
        }
        // A tree has cut off branches for the cost of a plan that served less. The root's bound still holds,
        // but it is not kept apart from the tree's.
        let now = best.task(effort.deadline).allowance;
        if now != allowance {
            self.bound = simple::bound(model.problem, &model.goal, now);
            *prover = Prover::new(prover.ascent.clone(), prover.reduced_profits.clone());
        }
        self.visits_to_model += visits;
    }

    /// Prices the unlisted sites and widens the lists, if either is called for and there is time.
    fn renew_model(&mut self, round: u64, effort: &Effort) {
        let Self { model, best, prover, schedule, .. } = self;
        let is_early = self.visits_to_model < VISITS_BETWEEN_MODELS * model.pairs.total() as f64;
        if model.has_all_sites() && is_early {
            return;
        }
        let mut sites = Vec::new();
        // These go by the problem's sites, since the next model may list others.
        let mut reduced_profits = vec![0.0; model.problem.site_count()];
        for (&site, &profit) in model.sites.iter().zip(&prover.reduced_profits) {
            reduced_profits[site as usize] = profit;
        }
        if !model.has_all_sites() {
            if !prover.has_levelled && !schedule.is_due(effort) {
                return;
            }
            let (start, allowance) = (Instant::now(), best.task(effort.deadline).allowance);
            let multipliers: Vec<_> =
                prover.multipliers.iter().map(|own| own * schedule.lowering()).collect();
            let Some(priced) =
                pricing::price(model, &best.plan, &multipliers, allowance, effort.deadline)
            else {
                return;
            };
            self.bound = self.bound.max(priced.bound);
            reduced_profits = priced.reduced_profits;
            let mut listed: Vec<_> = (0..model.site_count()).collect();
            let profit = |site: usize| reduced_profits[model.sites[site] as usize];
            listed.sort_by(|&one, &other| {
                prover.ascent.openness[other]
                    .total_cmp(&prover.ascent.openness[one])
                    .then(profit(other).total_cmp(&profit(one)))
            });
            sites = priced
                .proposed
                .into_iter()
                .chain(listed.into_iter().map(|site| model.sites[site]))
                .collect();
            schedule.record(start);
            if !schedule.allows_new_lists(effort) {
                return;
            }
        }
        self.visits_to_model = 0.0;
        let (least_horizons, is_any_wider) =
            wanted_horizons(model, &best.plan, &prover.ascent.multipliers);
        if !is_any_wider && model.has_all_sites() {
            return;
        }
        // The old lists go first, since both together would double the memory.
        let (earlier_sites, _) =
            (std::mem::take(&mut model.sites), std::mem::take(&mut model.pairs));
        *model = model_around(
            model.problem,
            model.goal,
            &best.plan,
            Hints { least_horizons, sites },
            effort,
            &mut effort.random(round),
        );
        let of_listed = model.sites.iter().map(|&site| reduced_profits[site as usize]).collect();
        *prover = Prover::new(prover.ascent.clone().moved(&earlier_sites, model), of_listed);
        schedule.restart(model, &prover.multipliers);
    }
}
