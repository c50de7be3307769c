//! The weight that each limit reaches, as a table.

use hitset::cover::{Limit, Step};
use serde_json::{Value, json};

use crate::demand::Headcount;
use crate::words::json_number;

const COLUMNS: [&str; 7] =
    ["budget", "sites", "cost", "covered_weight", "share", "upper_bound", "optimal"];

/// The best that is known for one limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    pub limit: f64,
    pub site_count: usize,
    pub cost: f64,
    pub weight: f64,
    pub upper_bound: f64,
    pub is_optimal: bool,
}

impl Row {
    /// Unless `is_whole`, the search saw only a part of the instance, and its bound says nothing.
    pub fn of(step: &Step, is_whole: bool, count: &Headcount) -> Self {
        let upper_bound = if is_whole {
            step.upper_bound().min(count.reachable_weight)
        } else {
            count.reachable_weight
        };
        Self {
            limit: step.limit(),
            site_count: step.site_count(),
            cost: step.cost(),
            weight: step.weight().min(upper_bound),
            upper_bound,
            is_optimal: is_whole && step.is_optimal(),
        }
    }

    /// With the weight as it was counted from the requests themselves.
    pub fn reaching(self, weight: f64) -> Self {
        let is_optimal = self.is_optimal || weight >= self.upper_bound;
        Self { weight, upper_bound: self.upper_bound.max(weight), is_optimal, ..self }
    }
}

/// The weight that is reached with each number of sites, or each step of cost, from none upwards.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(crate) is_of_costs: bool,
    pub(crate) steps: Vec<Row>,
    pub(crate) count: Headcount,
}

impl Curve {
    /// `last` takes the place of any rows at or past its limit, unless the rows before it reach everything.
    pub(crate) fn new(limit: Limit, mut steps: Vec<Row>, last: Row, count: Headcount) -> Self {
        steps.retain(|step| step.limit < last.limit);
        if steps.last().is_none_or(|step| step.weight < count.reachable_weight) {
            steps.push(last);
        }
        Self { is_of_costs: matches!(limit, Limit::Cost(_)), steps, count }
    }

    /// The names of the columns. The first is the limit: `sites`, or `budget`.
    pub fn columns(&self) -> &'static [&'static str] {
        &COLUMNS[usize::from(!self.is_of_costs)..]
    }

    /// A value for each column, row by row.
    pub fn rows(&self) -> Vec<Vec<Value>> {
        let row = |step: &Row| {
            let share = (self.count.share(step.weight) * 1e6).floor() / 1e6;
            let sites_used = self.is_of_costs.then(|| json!(step.site_count));
            let figures = [step.cost, step.weight, share, step.upper_bound].map(json_number);
            [json_number(step.limit)]
                .into_iter()
                .chain(sites_used)
                .chain(figures)
                .chain([json!(step.is_optimal)])
                .collect()
        };
        self.steps.iter().map(row).collect()
    }
}
