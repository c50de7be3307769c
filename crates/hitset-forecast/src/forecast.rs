//! The requests that are expected.

use hitset_online::{Error, ErrorKind, Reach};

/// Requests that may come, in no order. They may be all of those to come, more, or only like them.
#[derive(Clone, Debug, Default)]
pub struct Forecast {
    pub(crate) requests: Vec<(Reach, f64)>,
}

impl Forecast {
    /// A forecast of nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a request with a weight: how many times it is expected. Below 1 that is its chance of
    /// coming, and more than 1 counts as 1.
    pub fn push(&mut self, reach: impl Into<Reach>, weight: f64) -> Result<(), Error> {
        if weight.is_nan() || weight < 0.0 {
            return Err(Error::new(
                ErrorKind::Value,
                format!("the weight is {weight}, but must be 0 or more"),
            ));
        }
        self.requests.extend((weight > 0.0).then(|| (reach.into(), weight.min(1.0))));
        Ok(())
    }

    /// The requests that have some chance of coming.
    pub fn requests(&self) -> impl ExactSizeIterator<Item = &Reach> {
        self.requests.iter().map(|(reach, _)| reach)
    }

    /// Whether it expects nothing.
    pub fn is_empty(&self) -> bool {
        self.requests.is_empty()
    }

    /// Those of its requests that pass a test.
    pub fn filtered(&self, mut is_kept: impl FnMut(&Reach) -> bool) -> Self {
        Self {
            requests: self.requests.iter().filter(|(reach, _)| is_kept(reach)).cloned().collect(),
        }
    }
}

/// Each request with the weight 1.
impl<R: Into<Reach>> FromIterator<R> for Forecast {
    fn from_iter<I: IntoIterator<Item = R>>(requests: I) -> Self {
        Self { requests: requests.into_iter().map(|reach| (reach.into(), 1.0)).collect() }
    }
}
