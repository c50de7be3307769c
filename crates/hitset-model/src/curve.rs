//! The best that each of some limits achieves.

use std::sync::Arc;

use hitset_online::SiteId;

/// What the limits of a [`Curve`] count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CurveAxis {
    /// New sites.
    Sites,
    /// What they cost.
    Cost,
}

/// The best that is known for one limit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CurveStep {
    /// The number of sites, or the cost, that was allowed.
    pub limit: f64,
    /// How many sites were used.
    pub site_count: usize,
    /// Those sites, unless the curve is too long to keep them for every step.
    pub sites: Option<Arc<[SiteId]>>,
    /// What they cost.
    pub cost: f64,
    /// The weight that they reach.
    pub weight: f64,
    /// No sites within the limit reach more.
    pub upper_bound: f64,
    /// Where travel is minimised, its value with these sites, unless they serve nobody.
    pub travel: Option<f64>,
    /// No sites within the limit that reach as much have less travel.
    pub lower_bound: f64,
    /// Whether the weight is proved to be the greatest, and any travel the least.
    pub is_optimal: bool,
}

/// The weight that is reached with each number of sites, or each step of cost, from none upwards.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    axis: CurveAxis,
    steps: Vec<CurveStep>,
}

impl Curve {
    /// A curve from its steps, whose limits ascend.
    pub fn new(axis: CurveAxis, steps: Vec<CurveStep>) -> Self {
        Self { axis, steps }
    }

    /// What the limits count.
    pub fn axis(&self) -> CurveAxis {
        self.axis
    }

    /// The steps.
    pub fn steps(&self) -> &[CurveStep] {
        &self.steps
    }

    /// `last` takes the place of any steps at or past its limit, unless those before it reach all the
    /// weight that can be reached and travel does not count.
    pub(crate) fn ending_with(mut self, last: CurveStep, reachable_weight: f64) -> Self {
        self.steps.retain(|step| step.limit < last.limit);
        let adds_weight = self.steps.last().is_none_or(|step| step.weight < reachable_weight);
        if adds_weight || last.travel.is_some() {
            self.steps.push(last);
        }
        self
    }
}
