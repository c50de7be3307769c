//! The objectives in hindsight. Each has one module, with its search, its words and its exported model.

mod assigning;
mod cheapest_cover;
mod cheapest_reaching;
mod covering;
mod least_travel;
mod most_weight;

use std::io::{self, Write};

use hitset::cover::{Limit, SetSystem};
use hitset_message::mention;
use hitset_model::solving::Deadline;
use hitset_model::{Answer, Claim, Objective};
use hitset_report::Verdict;
use serde_json::Value;

pub(crate) use self::assigning::with_assignment_model;
use self::cheapest_cover::CheapestCover;
pub(crate) use self::cheapest_reaching::CheapestReaching;
pub(crate) use self::least_travel::LeastTravel;
use self::most_weight::MostWeight;
use super::searcher::Searcher;
use crate::output::counts::reached;
use crate::{Instance, PlanError, Progress, Question};

/// All that differs from one [`Objective`] to another, but for its recount, which is the model's so that
/// it owes nothing to the search.
pub(crate) trait Formulation {
    fn objective(&self) -> Objective;

    /// Its form for sites without capacities, if it is only about who is in reach.
    fn covering(&self) -> Option<&dyn Covering>;

    /// What the sites achieve, to follow their number and cost in a title. The unit is that of the trips.
    fn achievement(&self, answer: &Answer, _unit: Option<&str>) -> Option<String> {
        Some(format!("reaching {}", reached(answer.count())))
    }

    /// What the bound proves, to end the title of an answer that is not proved optimal.
    fn bound_in_words(&self, answer: &Answer) -> String;

    /// The fields of the JSON that only this objective has.
    fn fields(&self, answer: &Answer) -> Vec<(&'static str, Value)>;

    /// The question and the verdict of the page.
    fn verdict(&self, answer: &Answer) -> Verdict;
}

/// An objective that a set system holds all of.
pub(crate) trait Covering {
    /// The best sites that the time finds, and with `has_curve` what fewer would reach.
    fn search(
        &self,
        searcher: &Searcher,
        has_curve: bool,
        deadline: Deadline,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError>;

    /// Whether it is plain hitting set, which is all that the `.hgr` format holds.
    fn is_hitting_set(&self) -> bool;

    /// Writes its model in CPLEX LP format.
    fn write_lp(
        &self,
        out: &mut dyn Write,
        system: &SetSystem,
        instance: &Instance,
    ) -> io::Result<()>;
}

pub(crate) fn of_limit(limit: Option<Limit>) -> Box<dyn Formulation> {
    match limit {
        None => Box::new(CheapestCover),
        Some(limit) => Box::new(MostWeight(limit)),
    }
}

/// The objective's form as a set system, unless the instance asks more than who is in reach.
pub(crate) fn covering_of<'a>(
    formulation: &'a dyn Formulation,
    instance: &Instance,
) -> Option<&'a dyn Covering> {
    formulation.covering().filter(|_| instance.site_table.candidates().capacities().is_none())
}

/// The best sites that the time finds, with any notes on the search.
pub(crate) fn search(
    formulation: &dyn Formulation,
    instance: &Instance,
    question: &Question,
    deadline: Deadline,
    progress: &mut dyn FnMut(Progress),
) -> Result<(Claim, Vec<String>), PlanError> {
    match covering_of(formulation, instance) {
        Some(own) => covering::search(own, instance, question, deadline, progress),
        None => Ok((
            assigning::search(formulation.objective(), instance, question, deadline, progress)?,
            Vec::new(),
        )),
    }
}

pub(crate) fn ask_for_a_limit() -> String {
    format!("say how many with {} or {}", mention("max-sites P"), mention("budget COST"))
}
