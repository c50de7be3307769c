//! What is proved about a run.

use std::fmt;

/// A bound on a ratio, which may grow with the number m of requests: `value` + `growth`·ln m.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Figure {
    value: f64,
    growth: f64,
    /// What the ratio cannot pass however long the stream is.
    ceiling: f64,
}

impl Figure {
    fn new(value: f64, growth: f64) -> Option<Self> {
        value.is_finite().then_some(Self { value, growth, ceiling: f64::INFINITY })
    }

    fn sum(one: Option<Self>, other: Option<Self>) -> Option<Self> {
        one.zip(other).map(|(one, other)| Self {
            value: one.value + other.value,
            growth: one.growth + other.growth,
            ceiling: one.ceiling + other.ceiling,
        })
    }

    fn known(self) -> Option<f64> {
        let value = self.value.min(self.ceiling);
        (self.growth == 0.0 && value.is_finite()).then_some(value)
    }
}

/// What is proved about a run: how many times the best cover in hindsight it can cost.
///
/// Its [`ratio`](Self::ratio) is true of the run in hand. A randomized algorithm has an
/// [`expected_ratio`](Self::expected_ratio) too, which a single run may pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Guarantee {
    formula: Option<String>,
    of_this_run: Option<Figure>,
    /// For a deterministic algorithm this is its ratio, which a [sum](Self::plus) may need.
    on_average: Option<Figure>,
    is_randomized: bool,
    reason: Option<String>,
}

impl Guarantee {
    /// Nothing is proved.
    pub fn none() -> Self {
        Self {
            formula: None,
            of_this_run: None,
            on_average: None,
            is_randomized: false,
            reason: None,
        }
    }

    /// A proved ratio, as a formula such as `O(log n)`.
    pub fn new(formula: impl Into<String>) -> Self {
        Self { formula: Some(formula.into()), ..Self::none() }
    }

    /// The proof does not cover this run, for a reason.
    pub fn withdrawn(reason: impl Into<String>) -> Self {
        Self { reason: Some(reason.into()), ..Self::none() }
    }

    /// Adds a value that this run's ratio does not pass, whatever the stream and any coins did.
    pub fn with_ratio(self, ratio: f64) -> Self {
        self.with_growing_ratio(ratio, 0.0)
    }

    /// Adds a value of `ratio` + `growth`·ln m. It is known only [after](Self::after) m requests.
    pub fn with_growing_ratio(self, ratio: f64, growth: f64) -> Self {
        let of_this_run = Figure::new(ratio, growth);
        let on_average = if self.is_randomized { self.on_average } else { of_this_run };
        Self { of_this_run, on_average, ..self }
    }

    /// Adds a value of `ratio` + `growth`·ln m that holds only on average over the seeds, and only for a
    /// stream that does not depend on the algorithm's choices.
    pub fn with_expected_ratio(self, ratio: f64, growth: f64) -> Self {
        Self { on_average: Figure::new(ratio, growth), is_randomized: true, ..self }
    }

    /// The same for an algorithm that has had no turn, and so adds nothing to this run's ratio.
    pub fn unused(self) -> Self {
        Self { of_this_run: self.formula.as_ref().and(Figure::new(0.0, 0.0)), ..self }
    }

    /// The guarantee for a stream of this length in all, with its served requests counted too.
    pub fn after(self, requests: u64) -> Self {
        let log_length = libm::log(requests.max(1) as f64);
        self.with_figures(|figure| Figure {
            value: figure.value + figure.growth * log_length,
            growth: 0.0,
            ..figure
        })
    }

    /// The same where it is known that no run's ratio passes a ceiling.
    pub(crate) fn at_most(self, ceiling: f64) -> Self {
        self.with_figures(|figure| Figure { ceiling: figure.ceiling.min(ceiling), ..figure })
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        self.with_figures(|Figure { value, growth, ceiling }| Figure {
            value: factor * value,
            growth: factor * growth,
            ceiling: factor * ceiling,
        })
    }

    fn with_figures(self, change: impl Fn(Figure) -> Figure) -> Self {
        let [of_this_run, on_average] =
            [self.of_this_run, self.on_average].map(|figure| figure.map(&change));
        Self { of_this_run, on_average, ..self }
    }

    /// The guarantee for two algorithms that each serve a part of one stream.
    pub fn plus(&self, other: &Self) -> Self {
        match (&self.formula, &other.formula) {
            (Some(a), Some(b)) => Self {
                formula: Some(if a == b { a.clone() } else { format!("{a} + {b}") }),
                of_this_run: Figure::sum(self.of_this_run, other.of_this_run),
                on_average: Figure::sum(self.on_average, other.on_average),
                is_randomized: self.is_randomized || other.is_randomized,
                reason: None,
            },
            _ => Self { reason: self.reason.clone().or(other.reason.clone()), ..Self::none() },
        }
    }

    /// The formula, if anything is proved.
    pub fn formula(&self) -> Option<&str> {
        self.formula.as_deref()
    }

    /// How many times the optimum this very run costs at most, where the algorithm can know that.
    pub fn ratio(&self) -> Option<f64> {
        self.of_this_run?.known()
    }

    /// For a randomized algorithm, the formula's value: a bound on the average over all seeds, for a stream
    /// that does not depend on its choices.
    pub fn expected_ratio(&self) -> Option<f64> {
        self.on_average.filter(|_| self.is_randomized)?.known()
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
