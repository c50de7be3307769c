//! The least travel. With d_i the trip of request i to its site, it first serves the most weight, and then minimises
//!
//! ```text
//! worst:  max_i d_i        mean:  Σ_i weight_i·d_i / Σ_i weight_i        total:  Σ_i weight_i·d_i + Σ_j cost_j·x_j
//! ```

use hitset_message::figures::{json_number, rounded, rounded_down};
use hitset_model::{Answer, Measure, Objective, Standing};
use hitset_report::Verdict;
use serde_json::{Value, json};

use super::{Covering, Formulation};
use crate::output::counts::reached;

pub(crate) struct LeastTravel {
    pub measure: Measure,
    pub max_sites: Option<usize>,
    pub budget: Option<f64>,
}

impl Formulation for LeastTravel {
    fn objective(&self) -> Objective {
        Objective::LeastTravel {
            measure: self.measure,
            max_sites: self.max_sites,
            budget: self.budget,
        }
    }

    fn covering(&self) -> Option<&dyn Covering> {
        None
    }

    fn achievement(&self, answer: &Answer, unit: Option<&str>) -> Option<String> {
        let (value, unit) =
            (rounded(answer.travel()?), unit.map_or(String::new(), |unit| format!(" {unit}")));
        let travel = match self.measure {
            Measure::Total if answer.candidates().sites().has_costs() => {
                format!("with a total of {value} for trips and sites")
            }
            Measure::Total => format!("with a total of {value} for the trips"),
            measure => format!("with a {} trip of {value}{unit}", measure.as_str()),
        };
        let serves_all = answer.count().of(Standing::Covered) == answer.count().requests();
        Some(if serves_all {
            travel
        } else {
            format!("reaching {}, {travel}", reached(answer.count()))
        })
    }

    fn bound_in_words(&self, answer: &Answer) -> String {
        format!("none that reach as much are below {}", rounded_down(answer.bound()))
    }

    fn fields(&self, answer: &Answer) -> Vec<(&'static str, Value)> {
        let own = [
            ("minimize", json!(self.measure.as_str())),
            ("best", json!(answer.travel().map(json_number))),
            ("lower_bound", json_number(answer.bound())),
        ];
        let max_sites = self.max_sites.map(|count| ("max_sites", json!(count)));
        own.into_iter()
            .chain(max_sites)
            .chain(self.budget.map(|budget| ("budget", json_number(budget))))
            .collect()
    }

    fn verdict(&self, answer: &Answer) -> Verdict {
        let question = match self.measure {
            Measure::Worst => "How short can the longest trip be?",
            Measure::Mean => "How short can the mean trip be?",
            _ => "What is the least that trips and sites come to?",
        };
        Verdict::on_travel(question, answer)
    }
}
