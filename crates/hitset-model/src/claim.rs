//! What a solver says that it has found.

use hitset_online::SiteId;

use crate::{Curve, Objective};

/// A solver's word, which is no result until it has been [recounted](crate::Answer::recount).
#[derive(Clone, Debug)]
pub struct Claim {
    pub(crate) objective: Objective,
    pub(crate) sites: Vec<SiteId>,
    pub(crate) bound: f64,
    pub(crate) is_optimal: bool,
    pub(crate) weight: f64,
    pub(crate) curve: Option<Curve>,
}

impl Claim {
    /// The sites to open beside those that are open from the start, and a proved bound on the objective.
    pub fn new(objective: Objective, sites: Vec<SiteId>, bound: f64) -> Self {
        Self { objective, sites, bound, is_optimal: false, weight: 0.0, curve: None }
    }

    /// Says whether no other sites do better.
    pub fn optimal(self, is_optimal: bool) -> Self {
        Self { is_optimal, ..self }
    }

    /// Says that the sites cover at least this weight.
    pub fn covering(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Adds what smaller limits reach. The recount ends the curve with the answer's own figures.
    pub fn with_curve(self, curve: Option<Curve>) -> Self {
        Self { curve, ..self }
    }

    /// The sites.
    pub fn sites(&self) -> &[SiteId] {
        &self.sites
    }

    /// The curve, if there is one.
    pub fn curve(&self) -> Option<&Curve> {
        self.curve.as_ref()
    }
}
