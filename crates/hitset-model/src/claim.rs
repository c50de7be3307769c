//! What a solver says that it has found.

use hitset_online::SiteId;

use crate::{Allocation, Curve, Objective};

/// A solver's word, which is no result until it has been [recounted](crate::Answer::recount).
#[derive(Clone, Debug)]
pub struct Claim {
    pub(crate) objective: Objective,
    pub(crate) sites: Vec<SiteId>,
    pub(crate) bound: f64,
    pub(crate) is_optimal: bool,
    pub(crate) weight: f64,
    pub(crate) weight_bound: Option<f64>,
    pub(crate) curve: Option<Curve>,
    pub(crate) allocation: Option<Allocation>,
    pub(crate) allocation_before: Option<Allocation>,
}

impl Claim {
    /// The sites to open beside those that are open from the start, and a proved bound on the objective.
    pub fn new(objective: Objective, sites: Vec<SiteId>, bound: f64) -> Self {
        let (weight_bound, curve, allocation, allocation_before) = Default::default();
        Self {
            objective,
            sites,
            bound,
            is_optimal: false,
            weight: 0.0,
            weight_bound,
            curve,
            allocation,
            allocation_before,
        }
    }

    /// Says whether no other sites do better.
    pub fn optimal(self, is_optimal: bool) -> Self {
        Self { is_optimal, ..self }
    }

    /// Says that the sites cover at least this weight.
    pub fn covering(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Says that no sites that are allowed cover more than this weight. A claim needs that if it is
    /// to serve everyone, and leaves out some who have a site in reach.
    pub fn covering_at_most(self, weight: f64) -> Self {
        Self { weight_bound: Some(weight), ..self }
    }

    /// Says who goes where, as a claim among sites with capacities must. `before` is the same with only
    /// the sites that are open from the start, for the figures of how things stood.
    pub fn allocating(self, allocation: Allocation, before: Option<Allocation>) -> Self {
        Self { allocation: Some(allocation), allocation_before: before, ..self }
    }

    /// The same claim for other sites, which are as good.
    pub fn with_sites(self, sites: Vec<SiteId>) -> Self {
        Self { sites, ..self }
    }

    /// Adds what smaller limits reach. The recount ends the curve with the answer's own figures.
    pub fn with_curve(self, curve: Option<Curve>) -> Self {
        Self { curve, ..self }
    }

    /// What the sites are chosen for.
    pub fn objective(&self) -> Objective {
        self.objective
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
