//! Requests: what each reaches, how much it counts, how many sites it needs, and how much room it takes.

use hitset_online::geom::MAX_MAGNITUDE;
use hitset_online::{Error, ErrorKind, Reach};

use crate::Texts;

/// One request of a [`Demand`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// Its id, which other requests may share.
    pub id: &'a str,
    /// Which sites could serve it.
    pub reach: &'a Reach,
    /// How many open sites it needs in reach.
    pub need: usize,
    /// How much it counts.
    pub weight: f64,
    /// How much of a site's capacity it takes.
    pub load: f64,
    /// The name of its group, if requests have groups.
    pub group: Option<&'a str>,
}

impl<'a> Request<'a> {
    /// A request that is in no [`Demand`].
    pub fn new(id: &'a str, reach: &'a Reach, need: usize, weight: f64) -> Self {
        Self { id, reach, need, weight, load: weight, group: None }
    }
}

/// Some requests, in order. Each weighs 1 and needs one site, unless it is given otherwise.
///
/// # Panics
/// [`id`](Self::id) panics like indexing if there is no such request.
#[derive(Clone, Debug)]
pub struct Demand<R = Reach> {
    reaches: Vec<R>,
    ids: Texts,
    /// Each of these three is empty unless it was given.
    weights: Vec<Option<f64>>,
    loads: Vec<f64>,
    needs: Vec<Option<usize>>,
    common_need: usize,
    /// It is empty too unless it was given.
    groups: Texts,
}

fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Value, message)
}

impl<R> Demand<R> {
    /// Requests with a reach and an id each.
    pub fn new(reaches: Vec<R>, ids: Texts) -> Result<Self, Error> {
        let (weights, loads, needs, groups) = Default::default();
        let demand = Self { reaches, ids, weights, loads, needs, common_need: 1, groups };
        demand.check_count(demand.ids.len(), "ids").map(|()| demand)
    }

    /// Gives each request a weight from 0 to 1e150, or `None` for none of its own.
    pub fn with_weights(
        self,
        weights: impl IntoIterator<Item: Into<Option<f64>>>,
    ) -> Result<Self, Error> {
        let weights: Vec<_> = weights.into_iter().map(Into::into).collect();
        self.check_count(weights.len(), "weights")?;
        weights.iter().flatten().try_for_each(|&weight| Demand::check_weight(weight))?;
        Ok(Self { weights, ..self })
    }

    /// Gives each request a load from 0 to 1e150, in place of its weight.
    pub fn with_loads(self, loads: Vec<f64>) -> Result<Self, Error> {
        self.check_count(loads.len(), "loads")?;
        loads.iter().try_for_each(|&load| Demand::check_load(load))?;
        Ok(Self { loads, ..self })
    }

    /// Gives each request a need of 1 or more, or `None` for the common one.
    pub fn with_needs(
        self,
        needs: impl IntoIterator<Item: Into<Option<usize>>>,
    ) -> Result<Self, Error> {
        let needs: Vec<_> = needs.into_iter().map(Into::into).collect();
        self.check_count(needs.len(), "needs")?;
        needs.iter().flatten().try_for_each(|&need| check_need(need))?;
        Ok(Self { needs, ..self })
    }

    /// Sets the need of each request that has none of its own.
    pub fn with_common_need(self, common_need: usize) -> Result<Self, Error> {
        check_need(common_need).map(|()| Self { common_need, ..self })
    }

    /// Gives each request the name of its group, such as a district, for which there will be figures.
    pub fn with_groups(self, groups: Texts) -> Result<Self, Error> {
        self.check_count(groups.len(), "groups").map(|()| Self { groups, ..self })
    }

    fn check_count(&self, count: usize, noun: &str) -> Result<(), Error> {
        match self.reaches.len() {
            requests if requests == count => Ok(()),
            requests => Err(refusal(format!("there are {count} {noun} for {requests} requests"))),
        }
    }

    /// Each request's reach.
    #[inline]
    pub fn reaches(&self) -> &[R] {
        &self.reaches
    }

    /// The same, to be put into another form.
    pub fn reaches_mut(&mut self) -> &mut [R] {
        &mut self.reaches
    }

    /// Each request's id.
    #[inline]
    pub fn ids(&self) -> &Texts {
        &self.ids
    }

    /// A request's id.
    #[inline]
    pub fn id(&self, index: usize) -> &str {
        self.ids.get(index)
    }

    /// A request's weight.
    #[inline]
    pub fn weight(&self, index: usize) -> f64 {
        self.weights.get(index).copied().flatten().unwrap_or(1.0)
    }

    /// How much of a site's capacity a request takes.
    #[inline]
    pub fn load(&self, index: usize) -> f64 {
        self.loads.get(index).copied().unwrap_or_else(|| self.weight(index))
    }

    /// Whether the requests have loads apart from their weights.
    pub fn has_loads(&self) -> bool {
        !self.loads.is_empty()
    }

    /// Whether some request has a weight of its own.
    pub fn has_weights(&self) -> bool {
        self.weights.iter().any(Option::is_some)
    }

    /// The name of a request's group, if the requests have groups.
    #[inline]
    pub fn group(&self, index: usize) -> Option<&str> {
        (index < self.groups.len()).then(|| self.groups.get(index))
    }

    /// How many open sites a request needs.
    #[inline]
    pub fn need(&self, index: usize) -> usize {
        self.own_need(index).unwrap_or(self.common_need)
    }

    /// A request's need, if it has one of its own.
    #[inline]
    pub fn own_need(&self, index: usize) -> Option<usize> {
        self.needs.get(index).copied().flatten()
    }
}

fn check_need(need: usize) -> Result<(), Error> {
    if need == 0 { Err(refusal("the need is 0, but must be 1 or more")) } else { Ok(()) }
}

#[inline]
fn check_amount(amount: f64, noun: &str) -> Result<(), Error> {
    if (0.0..=MAX_MAGNITUDE).contains(&amount) {
        return Ok(());
    }
    Err(refusal(format!("the {noun} is {amount}, but must be 0 or more, and at most 1e150")))
}

impl Demand {
    /// Refuses a weight that is negative, too large or no number.
    #[inline]
    pub fn check_weight(weight: f64) -> Result<(), Error> {
        check_amount(weight, "weight")
    }

    /// The same for a load.
    pub fn check_load(load: f64) -> Result<(), Error> {
        check_amount(load, "load")
    }

    /// Each request in turn.
    pub fn requests(&self) -> impl ExactSizeIterator<Item = Request<'_>> + Clone {
        self.reaches.iter().enumerate().map(|(index, reach)| Request {
            id: self.id(index),
            reach,
            need: self.need(index),
            weight: self.weight(index),
            load: self.load(index),
            group: self.group(index),
        })
    }
}
