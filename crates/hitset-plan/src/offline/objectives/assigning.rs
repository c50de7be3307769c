//! The search and the exported model for an objective that depends on who goes where.

use std::ops::ControlFlow;

use hitset::cover::SetSystem;
use hitset::{Reach, SiteList};
use hitset_assign::Solver;
use hitset_io::AssignmentModel;
use hitset_message::mention;
use hitset_model::solving::Deadline;
use hitset_model::{Answer, Claim, Measure, Objective, Pairs, Request, Standing};

use super::ask_for_a_limit;
use crate::{Instance, PlanError, Progress, Question};

/// About how long it takes to check and count each request once the search has ended.
const SECONDS_PER_RECOUNTED_REQUEST: f64 = 3e-6;

fn check(objective: Objective, instance: &Instance) -> Result<(), PlanError> {
    let is_unbounded = matches!(
        objective,
        Objective::LeastTravel { measure: Measure::Total, max_sites: None, budget: None }
    );
    if is_unbounded && !instance.site_table.sites().has_costs() {
        let (total, column) = (mention("minimize total"), mention("site-column cost=HEADER"));
        return Err(PlanError::setting(format!(
            "the sites have no costs, so {total} would open them all; name those with {column}, or {}",
            ask_for_a_limit()
        )));
    }
    if instance.cells.is_some() || instance.site_table.stand_ins().is_some() {
        return Err(PlanError::setting(
            "the instance was read for questions of covering; have this question prepare its sources",
        ));
    }
    Ok(())
}

pub(super) fn search(
    objective: Objective,
    instance: &Instance,
    question: &Question,
    deadline: Deadline,
    progress: &mut dyn FnMut(Progress),
) -> Result<Claim, PlanError> {
    check(objective, instance)?;
    let solver = Solver::new(instance.site_table.candidates(), &instance.demand)
        .splitting(question.may_split)
        .with_curve(question.has_curve)
        .with_thresholds(question.thresholds.assign);
    let for_the_recount = SECONDS_PER_RECOUNTED_REQUEST * instance.count.requests() as f64;
    let search = question.search_until(deadline.leaving(for_the_recount));
    Ok(solver
        .solve(objective, &search, &mut |best, bound| progress(Progress::Search(best, bound)))?)
}

/// Shows `write` the whole model. Where an answer could not serve everyone, the model asks for as much as that does.
pub(crate) fn with_assignment_model<T>(
    objective: Objective,
    instance: &Instance,
    question: &Question,
    answer: Option<&Answer>,
    write: impl FnOnce(AssignmentModel) -> Result<T, PlanError>,
) -> Result<T, PlanError> {
    check(objective, instance)?;
    SetSystem::check_members(instance.estimated_pairs())?;
    let requests: Vec<_> = instance.requests().collect();
    let pairs = possible_trips(instance, &requests, question.may_split);
    let least_weight = match objective {
        Objective::CheapestReaching(share) => {
            let most = answer
                .map_or(instance.count.reachable_weight(), |own| own.count().covered_weight());
            Some(Objective::weight_for(share, instance.count.total_weight()).min(most))
        }
        Objective::MostWeightWithSites(_) | Objective::MostWeightWithBudget(_) => None,
        _ => {
            let servable = pairs.iter().filter(|sites| !sites.is_empty()).count() as u64;
            let count =
                answer.map(Answer::count).filter(|count| count.of(Standing::Covered) < servable);
            count.map(|count| count.covered_weight())
        }
    };
    let model =
        AssignmentModel::new(instance.site_table.candidates(), &requests, &pairs, objective);
    write(model.splitting(question.may_split).serving(least_weight))
}

/// By request: the sites in its reach that could take it, each with the trip's value.
fn possible_trips(instance: &Instance, requests: &[Request], may_split: bool) -> Pairs {
    let (candidates, mut pairs) = (instance.site_table.candidates(), Pairs::with_values());
    let mut push = |list: &SiteList| {
        let load = requests[pairs.len()].load;
        let fits =
            |site: usize| may_split || candidates.capacities().is_none_or(|all| load <= all[site]);
        let trips = list.values().filter(|(site, _)| fits(site.index()));
        pairs.push_valued(trips.map(|(site, value)| (site.index() as u32, value.unwrap_or(0.0))));
    };
    let bare_places: Option<Vec<_>> = requests
        .iter()
        .map(|own| if let Reach::Place(place) = own.reach { Some(*place) } else { None })
        .collect();
    match candidates.routes().zip(bare_places) {
        Some((routes, places)) => routes.list_each(&places, None, &mut |_| {}, &mut |list| {
            push(&list);
            ControlFlow::Continue(())
        }),
        None => requests.iter().for_each(|request| push(&instance.open.list(request.reach))),
    }
    pairs
}
