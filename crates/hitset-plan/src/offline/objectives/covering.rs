//! The search for an objective that is only about who is in reach, and the choice among its equal answers.

use hitset_assign::Preference;
use hitset_message::mention;
use hitset_model::Claim;
use hitset_model::solving::Deadline;

use super::Covering;
use crate::offline::searcher::Searcher;
use crate::{Instance, PlanError, Progress, Question};

/// About how long it takes to list and go through each pair, and to index each request and site.
const SECONDS_PER_PAIR: f64 = 1.2e-7;
const SECONDS_PER_PLACE: f64 = 1e-6;
/// The most of the time that is taken from the search to find nearer sites, and the share for backup, which
/// is asked for by name.
const SHARE_FOR_NEAR: f64 = 0.05;
const SHARE_FOR_BACKUP: f64 = 0.3;
/// So little time is always to be had.
const SECONDS_IN_NO_TIME: f64 = 0.03;

pub(super) fn search(
    covering: &dyn Covering,
    instance: &Instance,
    question: &Question,
    deadline: Deadline,
    progress: &mut dyn FnMut(Progress),
) -> Result<(Claim, Vec<String>), PlanError> {
    let (searcher, wants_backup) =
        (Searcher::new(instance, question, deadline)?, question.preference == Preference::Backup);
    let places = instance.site_table.sites().len()
        + instance.demand.iter().map(|part| part.reaches().len()).sum::<usize>();
    let needed =
        SECONDS_PER_PAIR * instance.estimated_pairs() as f64 + SECONDS_PER_PLACE * places as f64;
    let left = deadline.seconds_left();
    let reserved = match wants_backup {
        true => SHARE_FOR_BACKUP * left,
        false => Some(needed).filter(|&own| own <= SHARE_FOR_NEAR * left).unwrap_or(0.0),
    };
    let claim =
        covering.search(&searcher, question.has_curve, deadline.leaving(reserved), progress)?;
    let mut notes: Vec<_> = searcher.note_if_thinned().into_iter().collect();
    // A preference lists every pair, and goes by the requests themselves and not by blocks of them.
    let is_too_large = searcher.is_thinned() || instance.greatest_spread().is_some();
    drop(searcher);

    let allowed = deadline.seconds_left().max(reserved).max(SECONDS_IN_NO_TIME);
    if deadline.is_stopped() || needed > allowed || is_too_large {
        let enough = mention(&format!("time-limit {}", (2.0 * needed / SHARE_FOR_BACKUP).ceil()));
        let on_backup = format!(
            "the time was too short to look for more backup among so many pairs; {enough} would do"
        );
        notes.extend((wants_backup && !deadline.is_stopped()).then_some(on_backup));
        return Ok((claim, notes));
    }
    let search = question.search_until(Deadline::NEVER.within(allowed));
    Ok((
        question.preference.apply(
            claim,
            instance.site_table.candidates(),
            &instance.demand,
            &search,
        )?,
        notes,
    ))
}
