//! The cheapest cover, which is the location set covering problem:
//!
//! ```text
//! minimise Σ_j cost_j·x_j   such that   Σ_{j in reach of i} x_j ≥ need_i   for each request i
//! ```

use std::io::{self, Write};

use hitset::SiteId;
use hitset::cover::{Hindsight, Limit, SetSystem};
use hitset::geom::MAX_MAGNITUDE;
use hitset_message::figures::{json_number, rounded_down};
use hitset_model::solving::Deadline;
use hitset_model::{Answer, Claim, Objective, Standing};
use hitset_report::{Verdict, is_priced};
use serde_json::Value;

use super::most_weight::MostWeight;
use super::{Covering, Formulation};
use crate::offline::lister::Listing;
use crate::offline::searcher::{Listed, Searcher};
use crate::online::engine;

use crate::{Instance, PlanError, Progress};

/// The share of the time that goes into a bound from another system, where one is needed.
pub(super) const BOUNDING_SHARE: f64 = 0.3;
/// The share that goes into the cover, if a curve is to follow.
const SHARE_BEFORE_A_CURVE: f64 = 0.5;

pub(super) struct CheapestCover;

/// The claim of a search for the least cost, and with `has_curve` what less would reach.
pub(super) fn with_any_curve(
    search: impl FnOnce(Deadline, &mut dyn FnMut(Progress)) -> Result<Claim, PlanError>,
    searcher: &Searcher,
    has_curve: bool,
    deadline: Deadline,
    progress: &mut dyn FnMut(Progress),
) -> Result<Claim, PlanError> {
    if !has_curve {
        return search(deadline, progress);
    }
    let claim = search(deadline.share(SHARE_BEFORE_A_CURVE), progress)?;
    let candidates = searcher.instance.site_table.candidates();
    let limit = match candidates.sites().costs_differ() {
        true => Limit::Cost(candidates.cost_of(claim.sites()).min(MAX_MAGNITUDE)),
        false => Limit::Sites(claim.sites().len()),
    };
    let list = |deadline: Deadline| searcher.system_after_cover(claim.sites(), deadline);
    let with_less = MostWeight(limit).search_in(list, searcher, true, deadline, progress)?;
    Ok(claim.with_curve(with_less.curve().cloned()))
}

/// What a lower bound on the cost proves of some rivals. Where no site has a price, it is a number of sites.
pub(super) fn none_below_the_bound(rivals: &str, answer: &Answer) -> String {
    let less = if is_priced(answer) { "costs less" } else { "has fewer" };
    format!("no {rivals} {less} than {}", rounded_down(answer.bound()))
}

impl Formulation for CheapestCover {
    fn objective(&self) -> Objective {
        Objective::CheapestCover
    }

    fn covering(&self) -> Option<&dyn Covering> {
        Some(self)
    }

    fn bound_in_words(&self, answer: &Answer) -> String {
        // Only a lack of room keeps a cover from anyone who can be reached.
        let rivals = if answer.count().of(Standing::Uncovered) > 0 {
            "plan that reaches as much"
        } else {
            "cover"
        };
        none_below_the_bound(rivals, answer)
    }

    fn fields(&self, answer: &Answer) -> Vec<(&'static str, Value)> {
        vec![("best", json_number(answer.cost())), ("lower_bound", json_number(answer.bound()))]
    }

    fn verdict(&self, answer: &Answer) -> Verdict {
        let question = match is_priced(answer) {
            true => "What is the cheapest way to reach everyone?",
            false => "How few sites reach everyone?",
        };
        Verdict::on_cost(question, answer)
    }
}

impl Covering for CheapestCover {
    fn search(
        &self,
        searcher: &Searcher,
        has_curve: bool,
        deadline: Deadline,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Claim, PlanError> {
        with_any_curve(
            |deadline, progress| cover(searcher, deadline, progress),
            searcher,
            has_curve,
            deadline,
            progress,
        )
    }

    fn is_hitting_set(&self) -> bool {
        true
    }

    fn write_lp(&self, out: &mut dyn Write, system: &SetSystem, _: &Instance) -> io::Result<()> {
        hitset_io::write_lp(out, system)
    }
}

fn cover(
    searcher: &Searcher,
    deadline: Deadline,
    progress: &mut dyn FnMut(Progress),
) -> Result<Claim, PlanError> {
    // A bound among a shortlist would not hold for all the sites.
    let other_bound = (searcher.is_thinned() || searcher.needs_relaxing())
        .then(|| bound_apart(searcher, deadline.share(BOUNDING_SHARE)))
        .transpose()?;
    let bound = |found: &Hindsight| other_bound.unwrap_or(found.lower_bound());
    let Listed { system, is_whole, has_all_requests } =
        searcher.system(Listing::ForACover, deadline)?;
    let found = searcher.search_until(deadline).consume(system, |so_far| {
        // What covers only some of the requests is no answer to show.
        if has_all_requests {
            progress(Progress::Search(so_far.cost(), bound(so_far)));
        }
    });
    let (mut sites, lower_bound) = (searcher.sites_of(found.sites()), bound(&found));
    let mut is_optimal = found.is_optimal();
    if !is_whole {
        sites = completed(searcher.instance, &sites)?;
    }
    if !is_whole || other_bound.is_some() {
        is_optimal = searcher.instance.site_table.candidates().cost_of(&sites) <= lower_bound;
    }
    Ok(Claim::new(Objective::CheapestCover, sites, lower_bound).optimal(is_optimal))
}

fn bound_apart(searcher: &Searcher, deadline: Deadline) -> Result<f64, PlanError> {
    let Listed { system, .. } = searcher.system_for_a_bound(Listing::ForACover, deadline)?;
    Ok(searcher.search_until(deadline).consume(system, |_| {}).lower_bound())
}

/// Some sites, and those that the online heuristic adds for the requests that they miss.
pub(super) fn completed(instance: &Instance, sites: &[SiteId]) -> Result<Vec<SiteId>, PlanError> {
    let mut solver = engine::plain(instance.open.clone().with(sites));
    instance
        .requests()
        .try_for_each(|request| solver.serve_needing(request.reach, request.need).map(drop))?;
    let mut sites = solver.open().members()[instance.open.members().len()..].to_vec();
    sites.sort_unstable();
    Ok(sites)
}
