//! The objectives in hindsight. Each has one module, with its search, its words and its exported model.

mod cheapest_cover;
mod most_weight;

use std::io::{self, Write};

use hitset::cover::{Limit, SetSystem};
use hitset_model::{Answer, Claim};
use hitset_report::Verdict;
use serde_json::Value;

use self::cheapest_cover::CheapestCover;
use self::most_weight::MostWeight;
use super::clock::Clock;
use super::searcher::Searcher;
use crate::{PlanError, Progress};

/// All that differs from one [objective](hitset_model::Objective) to another, but for its recount,
/// which is the model's so that it owes nothing to the search.
pub(crate) trait Formulation {
    /// The best sites that the time finds, and with `has_curve` what fewer would reach.
    fn search(
        &self,
        searcher: &Searcher,
        has_curve: bool,
        clock: &Clock,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError>;

    /// What the sites achieve, to follow their number and cost in a title.
    fn achievement(&self, answer: &Answer) -> Option<String>;

    /// What the bound proves, to end the title of an answer that is not proved optimal.
    fn bound_in_words(&self, answer: &Answer) -> String;

    /// The fields of the JSON that only this objective has.
    fn fields(&self, answer: &Answer) -> Vec<(&'static str, Value)>;

    /// The question and the verdict of the page.
    fn verdict(&self, answer: &Answer) -> Verdict;

    /// Whether it is plain hitting set, which is all that the `.hgr` format holds.
    fn is_hitting_set(&self) -> bool;

    /// Writes its model in CPLEX LP format.
    fn write_lp(&self, out: &mut dyn Write, system: &SetSystem) -> io::Result<()>;
}

pub(crate) fn of_limit(limit: Option<Limit>) -> Box<dyn Formulation> {
    match limit {
        None => Box::new(CheapestCover),
        Some(limit) => Box::new(MostWeight(limit)),
    }
}
