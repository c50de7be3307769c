//! The settings of an online plan.

use std::path::PathBuf;

use hitset::{Effort, Method};
use hitset_message::mention;
use hitset_store::Store;

use crate::PlanError;
use crate::demand::Needs;

/// How a [`Plan`](crate::Plan) chooses its sites, and where it keeps them.
#[derive(Clone, Debug, Default)]
pub struct PlanOptions {
    /// `None` is `auto`.
    method: Option<Method>,
    is_lean: bool,
    pub(crate) effort: Effort,
    pub(crate) seed: u64,
    pub(crate) state: Option<PathBuf>,
    pub(crate) updates_sites: bool,
    /// Taken from the sources, for the heuristic to expect.
    pub(crate) common_need: Option<usize>,
}

impl PlanOptions {
    /// `auto` with the seed 0, and no stored plan.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    pub fn with_method(self, method: Method) -> Self {
        Self { method: Some(method).filter(|method| method.name() != "auto"), ..self }
    }

    /// Whether to open one of the algorithm's picks at a time.
    pub fn with_lean(self, is_lean: bool) -> Self {
        Self { is_lean, ..self }
    }

    /// Sets how much work `auto` may do.
    pub fn with_effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Sets the seed of every random choice.
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Keeps the open sites in a file, and goes on from any that are there.
    pub fn with_state(self, state: Option<PathBuf>) -> Self {
        Self { state, ..self }
    }

    /// Whether the stored plan takes sites that have changed, with any table or service areas.
    pub fn with_update_sites(self, updates_sites: bool) -> Self {
        Self { updates_sites, ..self }
    }

    /// Whether there is a stored plan with openings, which then shows how to read the sites.
    pub fn resumes(&self) -> bool {
        self.state.as_ref().and_then(Store::form_of).is_some()
    }

    pub(crate) fn check(&self) -> Result<(), PlanError> {
        if self.updates_sites && self.state.is_none() {
            let (update, state) = (mention("update-sites"), mention("state"));
            return Err(PlanError::input(format!(
                "{update} needs a stored plan; name it with {state}"
            )));
        }
        Ok(())
    }

    /// The options for requests with needs. They open just as many sites as they lack, which an
    /// algorithm that picks several at once does only in its lean form.
    pub(crate) fn suited_to(&self, needs: Needs) -> Self {
        let must_be_lean = needs.may_be_several() && self.method_name() != "nearest";
        Self { is_lean: self.is_lean || must_be_lean, common_need: needs.common, ..self.clone() }
    }

    /// The algorithm, unless it is `auto`.
    pub(crate) fn method(&self) -> Option<Method> {
        self.method
    }

    pub(crate) fn method_name(&self) -> &'static str {
        self.method.map_or("auto", Method::name)
    }

    /// `auto` opens one site at a time already, and has no other lean form.
    pub(crate) fn is_lean(&self) -> bool {
        self.is_lean && self.method.is_some()
    }
}
