//! The best that each limit achieves, as a table.

use hitset_message::figures::json_number;
use hitset_model::{Answer, CurveAxis, CurveStep, Headcount};
use serde_json::{Value, json};

const COLUMNS: [&str; 7] =
    ["budget", "sites", "cost", "covered_weight", "share", "upper_bound", "optimal"];
const COLUMNS_OF_TRAVEL: [&str; 8] =
    ["budget", "sites", "cost", "covered_weight", "share", "best", "lower_bound", "optimal"];

/// The weight that is reached with each number of sites, or each step of cost, from none upwards.
/// Where travel is minimised, it has that too.
#[derive(Clone, Debug)]
pub struct Curve {
    is_of_costs: bool,
    is_of_travel: bool,
    steps: Vec<CurveStep>,
    count: Headcount,
}

impl Curve {
    pub(super) fn of(answer: &Answer) -> Option<Self> {
        answer.curve().map(|curve| Self {
            is_of_costs: curve.axis() == CurveAxis::Cost,
            is_of_travel: answer.travel().is_some(),
            steps: curve.steps().to_vec(),
            count: *answer.count(),
        })
    }

    /// The names of the columns. The first is the limit: `sites`, or `budget`.
    pub fn columns(&self) -> &'static [&'static str] {
        let all: &[&str] = if self.is_of_travel { &COLUMNS_OF_TRAVEL } else { &COLUMNS };
        &all[usize::from(!self.is_of_costs)..]
    }

    /// A value for each column, row by row.
    pub fn rows(&self) -> Vec<Vec<Value>> {
        let row = |step: &CurveStep| {
            let share = (self.count.share(step.weight) * 1e6).floor() / 1e6;
            let sites_used = self.is_of_costs.then(|| json!(step.site_count));
            let figures = [step.cost, step.weight, share].map(json_number);
            let bounds = match self.is_of_travel {
                true => vec![step.travel, step.travel.map(|_| step.lower_bound)],
                false => vec![Some(step.upper_bound)],
            };
            [json_number(step.limit)]
                .into_iter()
                .chain(sites_used)
                .chain(figures)
                .chain(bounds.into_iter().map(|own| json!(own.map(json_number))))
                .chain([json!(step.is_optimal)])
                .collect()
        };
        self.steps.iter().map(row).collect()
    }
}
