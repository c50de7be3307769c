//! An online plan that is opened when its first requests come.
//!
//! The first request shows the form of reach and the coordinates to use. Waiting for it is what makes
//! a plan decide just as the command does.

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use hitset::{Effort, Method};
use hitset_plan::{Findings, PlanError, PlanOptions};
use pyo3::prelude::*;

use crate::answer::{Answer, BoundIs, Holder};
use crate::errors::{parsed, raised, warnings};
use crate::request_columns::RequestColumns;
use crate::setup::Setup;
use crate::source::Source;
use crate::watch::{Watch, locked, watched, watched_partly};

/// The keywords that say how sites are chosen online.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Choosing {
    algorithm: String,
    lean: bool,
    effort: String,
    pub seed: u64,
    state: Option<PathBuf>,
    update_sites: bool,
}

impl Choosing {
    pub fn options(&self) -> PyResult<PlanOptions> {
        Ok(PlanOptions::new()
            .with_method(parsed("algorithm", &self.algorithm, str::parse::<Method>)?)
            .with_lean(self.lean)
            .with_effort(parsed("effort", &self.effort, str::parse::<Effort>)?)
            .with_seed(self.seed)
            .with_state(self.state.clone())
            .with_update_sites(self.update_sites))
    }
}

struct Waiting {
    setup: Setup,
    options: PlanOptions,
    plan: Option<hitset_plan::Plan>,
    /// It answers for a plan that has had no request yet.
    stand_in: Option<hitset_plan::Plan>,
    /// The findings since the last request, so that several outputs share one certificate.
    certified: Option<Findings>,
}

impl Waiting {
    fn opened(
        &self,
        requests: Option<&Source>,
        options: &PlanOptions,
        watch: &Watch,
    ) -> Result<hitset_plan::Plan, PlanError> {
        hitset_plan::Plan::open(self.setup.sources(requests)?, options, &mut |progress| {
            watch.progress(progress)
        })
    }

    /// The rows that were served, and the error that kept the rest from it.
    fn serve(
        &mut self,
        requests: &Source,
        may_open_with_them: bool,
        watch: &Watch,
    ) -> Result<(RequestColumns, Option<PlanError>), PlanError> {
        let opens_with_them = may_open_with_them && self.plan.is_none();
        let input = (!opens_with_them).then(|| requests.input(false)).transpose()?;
        let plan = match self.plan.take() {
            Some(plan) => plan,
            None => {
                self.opened(Some(requests).filter(|_| opens_with_them), &self.options, watch)?
            }
        };
        (self.stand_in, self.certified) = (None, None);
        let (plan, mut rows) = (
            self.plan.insert(plan),
            RequestColumns::new(self.setup.names_requests(Some(requests))),
        );
        let served = plan.serve_until(input, &watch.stop, |batch, decisions| {
            for (index, decision) in decisions.iter().enumerate() {
                let (line, status) = (batch.line(index).unwrap_or(0), decision.status().as_str());
                rows.push(
                    batch.id(index),
                    line,
                    status,
                    decision.site().copied(),
                    decision.opened().len(),
                );
                rows.push_opened(decision.opened());
            }
            watch.say(format!("serving: {} requests", rows.count()));
        });
        Ok((rows.among(plan.sites()), served.err()))
    }
}

impl Holder for Waiting {
    fn findings(&mut self, bound: BoundIs, watch: &Watch) -> Result<Cow<'_, Findings>, PlanError> {
        if self.plan.is_none() && self.stand_in.is_none() {
            let unstored = self.options.clone().with_state(None).with_update_sites(false);
            self.stand_in = Some(self.opened(None, &unstored, watch)?);
        }
        let plan = self.plan.as_ref().or(self.stand_in.as_ref());
        let plan = plan.expect("one of the two was just opened");
        Ok(match (&mut self.certified, bound) {
            (Some(findings), _) => Cow::Borrowed(findings),
            (none, BoundIs::Shown) => Cow::Borrowed(none.insert(plan.findings()?)),
            (None, BoundIs::Unused) => Cow::Owned(plan.uncertified_findings()),
        })
    }
}

#[pyclass(frozen, module = "hitset._native")]
pub struct Plan(Arc<Mutex<Waiting>>);

#[pymethods]
impl Plan {
    /// A stored plan with openings shows what the first request would, so it is opened at once, unless
    /// it `must_wait`.
    #[new]
    fn new(
        show: &Bound<PyAny>,
        setup: Setup,
        choosing: Choosing,
        must_wait: bool,
    ) -> PyResult<Self> {
        let mut waiting = Waiting {
            setup,
            options: choosing.options()?,
            plan: None,
            stand_in: None,
            certified: None,
        };
        watched(show, |watch| {
            if waiting.options.resumes() && !must_wait {
                waiting.plan = Some(waiting.opened(None, &waiting.options, watch)?);
                return Ok(());
            }
            let sources = waiting.setup.sources(None)?;
            hitset_plan::Plan::try_out(sources, &waiting.options, &mut |progress| {
                watch.progress(progress)
            })
        })?;
        Ok(Self(Arc::new(Mutex::new(waiting))))
    }

    fn answer(&self) -> Answer {
        Answer(self.0.clone())
    }

    /// The rows that were served, and any exception that kept the rest from it.
    fn serve(
        &self,
        show: &Bound<PyAny>,
        requests: &Source,
        may_open_with_them: bool,
    ) -> PyResult<(RequestColumns, Option<PyErr>)> {
        let ((rows, refusal), interruption) = watched_partly(show, |watch| {
            locked(&self.0).serve(requests, may_open_with_them, watch)
        })?;
        Ok((rows, interruption.or(refusal.map(raised))))
    }

    /// The notes that have come up, and with `has_run` those on the run so far.
    fn take_warnings(&self, py: Python, has_run: bool) -> Vec<String> {
        py.detach(|| {
            let Some(plan) = &mut locked(&self.0).plan else { return Vec::new() };
            let closing = if has_run { plan.closing_notes() } else { Vec::new() };
            warnings(plan.take_notes().iter().chain(&closing))
        })
    }

    fn close(&self, py: Python) {
        py.detach(|| locked(&self.0).plan.iter_mut().for_each(hitset_plan::Plan::close));
    }
}
