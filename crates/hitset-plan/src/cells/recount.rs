//! The last pass over some cells, which counts what an answer's sites reach and takes the sample for its page.

use hitset_io::CellSource;
use hitset_model::{Baseline, Census, Headcount, OpenSites, Request, Standing};
use hitset_report::Sample;

use super::rounds::{Cell, cells, judged};
use crate::{FaultKind, PlanError, Progress};

/// `surveyed` is the count from which the answer was made.
pub(crate) fn recount(
    source: &CellSource,
    open: &OpenSites,
    surveyed: &Headcount,
    sample: &mut Sample,
    progress: &mut dyn FnMut(Progress),
) -> Result<Census, PlanError> {
    let baseline = Baseline::new(open.candidates(), open.candidates().open_at_start());
    let judge = |cell: &Request| {
        let before = cell.group.map_or(Standing::Uncovered, |_| baseline.standing(cell));
        Ok((open.visit(cell), before))
    };
    let progress = &mut |step| {
        if let Progress::Cells(done) = step {
            progress(Progress::Recount(done));
        }
    };
    let (mut requests, mut census) = (source.read()?, Census::default());
    census.count.note_weights(surveyed.has_weights());
    judged(&mut requests, open, judge, progress, |round, _| {
        for Cell { request, verdict: (visit, before), .. } in cells(round) {
            census.add(open, &request, visit, || before);
        }
        for (batch, verdicts) in round {
            let standings = || verdicts.iter().map(|(visit, _)| visit.supply.standing());
            batch
                .own_columns()
                .iter()
                .for_each(|columns| sample.offer(batch.demand(), columns, standings()));
        }
        Ok::<(), PlanError>(())
    })?;
    let totals = |count: &Headcount| (count.requests(), count.total_weight());
    if totals(&census.count) != totals(surveyed) {
        let cause = format!("{}: the file changed while the plan was being made", requests.name());
        return Err(PlanError::new(FaultKind::Content, cause));
    }
    Ok(census)
}
