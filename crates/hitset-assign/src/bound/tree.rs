//! Best-first branch and bound on the sites, which closes the gap that the [relaxation](super) leaves.
//!
//! A node fixes some y_j to 0 or 1, and is bounded by a short dual ascent. Reduced-cost fixing then decides each site
//! whose other value would lift the bound to the cutoff, and the node branches on the most fractional of the rest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;

use super::{AscentLimit, DualAscent, Relaxed, State, Task, leaf, volume};
use crate::incumbent::Incumbent;
use crate::model::Model;

/// A node starts from its parent's multipliers, so a short ascent shows most of what it can prove.
const STEPS_PER_NODE: usize = 60;
/// The tree stops growing when its nodes take about so many bytes.
const MOST_BYTES: usize = 200_000_000;

/// A leaf that is only to offer a plan has this many times less work.
const QUICK_LEAF_DIVISOR: usize = 64;

struct Node {
    states: Vec<State>,
    /// Its parent's, which its sibling shares.
    ascent: Arc<DualAscent>,
}

/// The branches that may still hold a better plan.
pub(crate) struct Tree {
    /// Each node's bound, and its position. Of equals, the newest comes first.
    queue: BinaryHeap<(Reverse<OrderedFloat<f64>>, usize)>,
    nodes: Vec<Option<Node>>,
    /// The least bound of the leaves that could not be settled.
    unsettled: f64,
    /// The leaves that have been tried out of turn.
    tried: FxHashSet<Vec<State>>,
}

impl Tree {
    /// `bound` holds for the whole model, which must list all the sites.
    pub fn new(model: &Model, ascent: DualAscent, bound: f64) -> Self {
        let mut tree = Self {
            queue: BinaryHeap::new(),
            nodes: Vec::new(),
            unsettled: f64::INFINITY,
            tried: FxHashSet::default(),
        };
        tree.push(
            Node { states: State::at_the_root(&model.terms), ascent: Arc::new(ascent) },
            bound,
        );
        tree
    }

    fn push(&mut self, node: Node, bound: f64) {
        self.queue.push((Reverse(OrderedFloat(bound)), self.nodes.len()));
        self.nodes.push(Some(node));
    }

    /// No plan has a value below this, unless it is at or above a cutoff that the tree has been given.
    pub fn bound(&self) -> f64 {
        self.queue.peek().map_or(f64::INFINITY, |(Reverse(bound), _)| bound.0).min(self.unsettled)
    }

    /// Whether more work could raise the bound.
    pub fn can_grow(&self, model: &Model) -> bool {
        let bytes = self.queue.len() * 16 * (model.request_count() + model.site_count())
            + self.nodes.len() * size_of::<Node>()
            + self.tried.len() * model.site_count();
        !self.queue.is_empty() && bytes < MOST_BYTES
    }

    /// Works for about so many visits, or until a plan serves more than the tree was made for.
    pub fn grow(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        mut task: Task,
        most_visits: usize,
    ) {
        let mut visits = 0;
        while visits < most_visits && self.can_grow(model) && !task.deadline.has_passed() {
            let now = best.task(task.deadline);
            if now.allowance != task.allowance || best.is_enough() {
                return;
            }
            task = now;
            let Some((Reverse(OrderedFloat(bound)), position)) = self.queue.pop() else { return };
            let Some(node) = self.nodes[position].take().filter(|_| bound < task.cutoff) else {
                continue;
            };
            visits += self.expand(model, best, task, node, bound, most_visits);
        }
    }

    /// Bounds a node, and settles it or branches. It says how many visits that took.
    fn expand(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        task: Task,
        node: Node,
        bound: f64,
        most_visits: usize,
    ) -> usize {
        let Node { mut states, ascent } = node;
        if !close_unaffordable(model, &mut states) {
            return model.site_count();
        }
        if !states.contains(&State::Free) {
            // Once one leaf is left unsettled there will be no proof, and the others only offer plans.
            let own_visits = if self.unsettled < task.cutoff {
                most_visits / QUICK_LEAF_DIVISOR
            } else {
                most_visits
            };
            let leaf = leaf::settle(model, &states, best, task, own_visits);
            self.unsettled = self.unsettled.min(leaf.bound.max(bound));
            return leaf.visits;
        }
        let mut ascent =
            DualAscent { step_factor: volume::FIRST_STEP_FACTOR, ..Arc::unwrap_or_clone(ascent) };
        let best_bound = ascent.ascend(
            model,
            &states,
            task,
            AscentLimit { steps: STEPS_PER_NODE, visits: most_visits },
        );
        let (relaxed, mut visits) = (best_bound.relaxed, best_bound.visits);
        if relaxed.value >= task.cutoff {
            return visits;
        }
        // A best-first search seldom comes to a leaf, so one that the relaxation all but names is tried now.
        if let Some(rounded) =
            rounded(model, &states, &ascent.openness).filter(|own| self.tried.insert(own.clone()))
        {
            visits +=
                leaf::settle(model, &rounded, best, task, most_visits / QUICK_LEAF_DIVISOR).visits;
        }
        fix_by_reduced_profits(&mut states, &relaxed, task.cutoff);
        self.branch(Node { states, ascent: Arc::new(ascent) }, &relaxed, bound);
        visits
    }

    /// Queues a node's two children, or the node itself once it is a leaf. `bound` is its parent's.
    fn branch(&mut self, node: Node, relaxed: &Relaxed, bound: f64) {
        /// Just above 1, so that of two sites that are equally fractional the more open is taken.
        const FULLY_OPEN: f64 = 1.1;
        let openness = &node.ascent.openness;
        let fractionality =
            |&site: &usize| OrderedFloat(openness[site] * (FULLY_OPEN - openness[site]));
        let free = (0..node.states.len()).filter(|&site| node.states[site] == State::Free);
        let Some(site) = free.max_by_key(fractionality) else {
            return self.push(node, bound.max(relaxed.value));
        };
        for state in [State::Closed, State::Open] {
            let mut states = node.states.clone();
            states[site] = state;
            self.push(
                Node { states, ascent: node.ascent.clone() },
                bound.max(relaxed.value_with(site, state)),
            );
        }
    }
}

/// Decides each free site for which the other choice would lift the bound to the cutoff.
fn fix_by_reduced_profits(states: &mut [State], relaxed: &Relaxed, cutoff: f64) {
    for (site, state) in states.iter_mut().enumerate().filter(|(_, state)| **state == State::Free) {
        if relaxed.value_with(site, State::Closed) >= cutoff {
            *state = State::Open;
        } else if relaxed.value_with(site, State::Open) >= cutoff {
            *state = State::Closed;
        }
    }
}

/// The leaf that is nearest to some openness, if that leaves little doubt and keeps the limit.
fn rounded(model: &Model, states: &[State], openness: &[f64]) -> Option<Vec<State>> {
    /// The most by which all free sites together may differ from being open or closed.
    const MOST_DOUBT: f64 = 1.5;
    let free = states.iter().zip(openness).filter(|(state, _)| **state == State::Free);
    let doubt: f64 = free.map(|(_, &own)| own.min(1.0 - own)).sum();
    let decided = |(&state, &own): (&State, &f64)| match state {
        State::Free if own > 0.5 => State::Open,
        State::Free => State::Closed,
        decided => decided,
    };
    let mut rounded: Vec<_> = states.iter().zip(openness).map(decided).collect();
    (doubt <= MOST_DOUBT && close_unaffordable(model, &mut rounded)).then_some(rounded)
}

/// Closes the free sites that the limit no longer has room for, and says whether the open ones keep it.
fn close_unaffordable(model: &Model, states: &mut [State]) -> bool {
    let budget_costs = states.iter().zip(&model.terms.budget_costs);
    let left = model.terms.limit
        - budget_costs
            .filter(|(state, _)| **state == State::Open)
            .map(|(_, budget_cost)| budget_cost)
            .sum::<i64>();
    for (state, &budget_cost) in states.iter_mut().zip(&model.terms.budget_costs) {
        if *state == State::Free && budget_cost > left {
            *state = State::Closed;
        }
    }
    left >= 0
}
