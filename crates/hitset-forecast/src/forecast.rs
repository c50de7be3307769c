//! The requests that are expected.

use std::num::NonZeroU32;

use hitset_online::{Error, ErrorKind, Reach};

/// Requests that may come, in no order. They may be all of those to come, more, or only like them.
#[derive(Clone, Debug, Default)]
pub struct Forecast {
    pub(crate) requests: Vec<Expected>,
    /// Its requests are only like those to come.
    pub(crate) is_a_sample: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Expected {
    pub reach: Reach,
    pub chance: f64,
    /// `None` if it needs as many sites as the run's requests usually do.
    pub need: Option<NonZeroU32>,
}

impl Forecast {
    /// A forecast of nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a request with a weight: how many times it is expected. Below 1 that is its chance of
    /// coming, and more than 1 counts as 1.
    pub fn push(&mut self, reach: impl Into<Reach>, weight: f64) -> Result<(), Error> {
        self.push_needing(reach, weight, None)
    }

    /// The same for a request that may have a need of its own.
    pub fn push_needing(
        &mut self,
        reach: impl Into<Reach>,
        weight: f64,
        need: Option<usize>,
    ) -> Result<(), Error> {
        if weight.is_nan() || weight < 0.0 {
            return Err(Error::new(
                ErrorKind::Value,
                format!("the weight is {weight}, but must be 0 or more"),
            ));
        }
        let need = need.and_then(|need| NonZeroU32::new(u32::try_from(need).unwrap_or(u32::MAX)));
        self.requests.extend((weight > 0.0).then(|| Expected {
            reach: reach.into(),
            chance: weight.min(1.0),
            need,
        }));
        Ok(())
    }

    /// The requests that have some chance of coming.
    pub fn requests(&self) -> impl ExactSizeIterator<Item = &Reach> {
        self.requests.iter().map(|expected| &expected.reach)
    }

    /// Whether it expects nothing.
    pub fn is_empty(&self) -> bool {
        self.requests.is_empty()
    }

    /// Says that its requests are only like those to come, which saves the work of covering them to the last.
    #[doc(hidden)]
    pub fn into_sample(self) -> Self {
        Self { is_a_sample: true, ..self }
    }

    /// Those of its requests that pass a test.
    pub fn filtered(&self, mut is_kept: impl FnMut(&Reach) -> bool) -> Self {
        Self {
            requests: self
                .requests
                .iter()
                .filter(|expected| is_kept(&expected.reach))
                .cloned()
                .collect(),
            ..*self
        }
    }
}

/// Each request with the weight 1.
impl<R: Into<Reach>> FromIterator<R> for Forecast {
    fn from_iter<I: IntoIterator<Item = R>>(requests: I) -> Self {
        Self {
            requests: requests
                .into_iter()
                .map(|reach| Expected { reach: reach.into(), chance: 1.0, need: None })
                .collect(),
            is_a_sample: false,
        }
    }
}
