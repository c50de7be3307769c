use std::fmt;

/// What is proved about a run: how many times the best cover in hindsight it can cost.
#[derive(Clone, Debug, PartialEq)]
pub struct Guarantee {
    formula: Option<String>,
    ratio: Option<f64>,
}

impl Guarantee {
    /// Nothing is proved.
    pub fn none() -> Self {
        Self { formula: None, ratio: None }
    }

    /// A proved ratio, as a formula such as `O(log n)`.
    pub fn new(formula: impl Into<String>) -> Self {
        Self { formula: Some(formula.into()), ratio: None }
    }

    /// Adds the formula's value for the sites and ranges so far, constants included.
    pub fn with_ratio(self, ratio: f64) -> Self {
        Self { ratio: ratio.is_finite().then_some(ratio), ..self }
    }

    /// The guarantee for two algorithms that each serve a part of one stream.
    pub fn plus(&self, other: &Self) -> Self {
        match (&self.formula, &other.formula) {
            (Some(a), Some(b)) => Self {
                formula: Some(if a == b { a.clone() } else { format!("{a} + {b}") }),
                ratio: self.ratio.zip(other.ratio).map(|(a, b)| a + b),
            },
            _ => Self::none(),
        }
    }

    /// The formula, if anything is proved.
    pub fn formula(&self) -> Option<&str> {
        self.formula.as_deref()
    }

    /// The formula's value, where the algorithm can know it. For a randomized algorithm it bounds
    /// the expected cost.
    pub fn ratio(&self) -> Option<f64> {
        self.ratio
    }
}

impl fmt::Display for Guarantee {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.formula().unwrap_or("none"))
    }
}
