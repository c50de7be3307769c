//! What is proved about a run.

use std::fmt;

/// What is proved about a run: how many times the best cover in hindsight it can cost.
#[derive(Clone, Debug, PartialEq)]
pub struct Guarantee {
    formula: Option<String>,
    ratio: Option<f64>,
    /// The ratio is greater by this times the logarithm of the stream's length.
    growth: f64,
    reason: Option<String>,
}

impl Guarantee {
    /// Nothing is proved.
    pub fn none() -> Self {
        Self { formula: None, ratio: None, growth: 0.0, reason: None }
    }

    /// A proved ratio, as a formula such as `O(log n)`.
    pub fn new(formula: impl Into<String>) -> Self {
        Self { formula: Some(formula.into()), ..Self::none() }
    }

    /// The proof does not cover this run, for a reason.
    pub fn withdrawn(reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..Self::none() }
    }

    /// Adds the formula's value for the sites and ranges so far, constants included.
    pub fn with_ratio(self, ratio: f64) -> Self {
        self.with_growing_ratio(ratio, 0.0)
    }

    /// Adds a value of `ratio` + `growth`·ln m. It is known only [after](Self::after) m requests.
    pub fn with_growing_ratio(self, ratio: f64, growth: f64) -> Self {
        Self { ratio: ratio.is_finite().then_some(ratio), growth, ..self }
    }

    /// The guarantee for a stream of this length in all, with its served requests counted too.
    pub fn after(self, requests: u64) -> Self {
        let grown = self.growth * libm::log(requests.max(1) as f64);
        Self { ratio: self.ratio.map(|ratio| ratio + grown), growth: 0.0, ..self }
    }

    /// The guarantee for two algorithms that each serve a part of one stream.
    pub fn plus(&self, other: &Self) -> Self {
        match (&self.formula, &other.formula) {
            (Some(a), Some(b)) => Self {
                formula: Some(if a == b { a.clone() } else { format!("{a} + {b}") }),
                ratio: self.ratio.zip(other.ratio).map(|(a, b)| a + b),
                growth: self.growth + other.growth,
                reason: None,
            },
            _ => Self { reason: self.reason.clone().or(other.reason.clone()), ..Self::none() },
        }
    }

    /// The formula, if anything is proved.
    pub fn formula(&self) -> Option<&str> {
        self.formula.as_deref()
    }

    /// The formula's value, where the algorithm can know it. For a randomized algorithm it bounds
    /// the expected cost.
    pub fn ratio(&self) -> Option<f64> {
        self.ratio.filter(|_| self.growth == 0.0)
    }

    /// Why it was [withdrawn](Self::withdrawn).
    pub fn reason(&self) -> Option<&str> {
        self.reason.as_deref()
    }
}

impl fmt::Display for Guarantee {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.formula().unwrap_or("none"))
    }
}
