//! The settings of an online plan.

use std::path::PathBuf;

use hitset::{Effort, Method};
use hitset_message::mention;
use hitset_store::Store;

use crate::needs::Needs;
use crate::{PlanError, Thresholds};

/// The name under which a stored plan has its form.
pub(crate) const LEAN: &str = "lean";

/// How a [`Plan`](crate::Plan) chooses its sites, and where it keeps them.
#[derive(Clone, Debug)]
pub struct PlanOptions {
    pub(crate) method: Method,
    is_lean: bool,
    pub(crate) effort: Effort,
    pub(crate) seed: u64,
    pub(crate) state: Option<PathBuf>,
    pub(crate) updates_sites: bool,
    /// Taken from the sources, for the heuristic to expect.
    pub(crate) common_need: Option<usize>,
    pub(crate) thresholds: Thresholds,
    /// Only for a stored plan from before lists had coins of their own.
    pub(crate) shares_coins: bool,
}

impl Default for PlanOptions {
    fn default() -> Self {
        Self {
            method: Method::AUTO,
            is_lean: false,
            effort: Effort::default(),
            seed: 0,
            state: None,
            updates_sites: false,
            common_need: None,
            thresholds: Thresholds::default(),
            shares_coins: false,
        }
    }
}

impl PlanOptions {
    /// `auto` with the seed 0, and no stored plan.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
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

    /// Whether the stored plan takes sites that have changed, with any table, service areas or roads.
    pub fn with_update_sites(self, updates_sites: bool) -> Self {
        Self { updates_sites, ..self }
    }

    #[doc(hidden)]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }

    /// Whether there is a stored plan with openings, which then shows how to read the sites.
    pub fn resumes(&self) -> bool {
        self.state.as_ref().and_then(Store::form_of).is_some()
    }

    pub(crate) fn check(&self) -> Result<(), PlanError> {
        if self.updates_sites && self.state.is_none() {
            let (update, state) = (mention("update-sites"), mention("state"));
            return Err(PlanError::setting(format!(
                "{update} needs a stored plan; name it with {state}"
            )));
        }
        Ok(())
    }

    /// The options for requests with needs. They open just as many sites as they lack, which an
    /// algorithm that picks several at once does only in its lean form.
    pub(crate) fn suited_to(&self, needs: Needs) -> Self {
        let must_be_lean = needs.may_be_several() && self.method != Method::NEAREST;
        Self { is_lean: self.is_lean || must_be_lean, common_need: needs.common, ..self.clone() }
    }

    /// The same for a plan that may be stored. That keeps the form in which it began, whatever its
    /// requests need now, since its history fits no other.
    pub(crate) fn suited_to_plan(&self, needs: Needs) -> Self {
        let suited = self.suited_to(needs);
        let stored = self.state.as_ref().and_then(|path| Store::option_and_needs_of(path, LEAN));
        let Some((was_lean, has_had_needs)) = stored else { return suited };
        // Without any need it was lean by choice, and a choice must be repeated.
        let is_lean_by_need = was_lean == true.to_string() && (has_had_needs || needs.are_given());
        Self { is_lean: self.is_lean || is_lean_by_need, ..suited }
    }

    /// A stream of shapes and lists has an algorithm for each, and the proof needs their coins to differ.
    pub(crate) fn seed_for_lists(&self) -> u64 {
        if self.shares_coins { self.seed } else { !self.seed }
    }

    /// `auto` opens one site at a time already, and has no other lean form.
    pub(crate) fn is_lean(&self) -> bool {
        self.is_lean && self.method != Method::AUTO
    }
}
