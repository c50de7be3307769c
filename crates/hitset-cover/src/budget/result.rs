//! A limit on what may be opened, and what is reached within it.

use hitset_online::geom::MAX_MAGNITUDE;
use hitset_online::{Error, ErrorKind};

/// How much may be opened.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// This many sites, whatever they cost.
    Sites(usize),
    /// Sites that cost this much together.
    Cost(f64),
}

impl Limit {
    /// Refuses a cost that is negative, too large or no number.
    pub fn check(self) -> Result<(), Error> {
        match self {
            Self::Cost(cost) if !(0.0..=MAX_MAGNITUDE).contains(&cost) => {
                let message =
                    format!("the budget is {cost}, but must be 0 or more, and at most 1e150");
                Err(Error::new(ErrorKind::Value, message))
            }
            _ => Ok(()),
        }
    }

    /// The count or the cost.
    pub fn amount(self) -> f64 {
        match self {
            Self::Sites(count) => count as f64,
            Self::Cost(cost) => cost,
        }
    }
}

/// The best that was found for one limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub(super) limit: f64,
    pub(super) site_count: usize,
    pub(super) cost: f64,
    pub(super) weight: f64,
    pub(super) upper_bound: f64,
    pub(super) is_optimal: bool,
}

impl Step {
    /// The number of sites, or the cost, that was allowed.
    pub fn limit(&self) -> f64 {
        self.limit
    }

    /// How many sites were used.
    pub fn site_count(&self) -> usize {
        self.site_count
    }

    /// What they cost.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The weight of the sets that have all they need, with those that needed nothing.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// No sites within the limit reach more. Unless all weights are whole numbers, it is raised by a rounding
    /// margin, so it stays slightly above even an optimal weight.
    pub fn upper_bound(&self) -> f64 {
        self.upper_bound
    }

    /// Whether the weight is proved to be the greatest.
    pub fn is_optimal(&self) -> bool {
        self.is_optimal
    }
}

/// The sites that reach the most weight within a [`Limit`], as far as was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Reached {
    pub(super) sites: Vec<usize>,
    pub(super) best: Step,
    pub(super) curve: Vec<Step>,
    pub(super) curve_sites: Vec<Option<Vec<usize>>>,
}

impl Reached {
    /// The sites, in ascending order.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// Their cost and weight, and the bound.
    pub fn best(&self) -> &Step {
        &self.best
    }

    /// If it was asked for, the best for each limit from 0 up to this one or to full cover.
    pub fn curve(&self) -> &[Step] {
        &self.curve
    }

    /// The sites of the [curve's](Self::curve) step at a position, in ascending order. A curve of more than
    /// some 600 steps keeps them only for evenly spread ones.
    pub fn sites_of_step(&self, position: usize) -> Option<&[usize]> {
        self.curve_sites.get(position)?.as_deref()
    }
}
