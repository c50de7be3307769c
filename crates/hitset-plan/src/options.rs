//! The settings of an online plan.

use std::path::PathBuf;

use hitset::{Effort, Method};

/// How a [`Plan`](crate::Plan) chooses its sites, and where it keeps them.
#[derive(Clone, Debug, Default)]
pub struct PlanOptions {
    /// `None` is `auto`.
    method: Option<Method>,
    is_lean: bool,
    pub(crate) effort: Effort,
    pub(crate) seed: u64,
    pub(crate) state: Option<PathBuf>,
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
