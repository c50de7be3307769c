//! The settings that say what a request reaches.

use hitset_online::Template;

use crate::radius::Radius;
use crate::units::Within;

/// What requests share, so that their rows need not say it.
#[derive(Clone, Debug, Default)]
pub struct RequestOptions {
    pub(crate) radius: Option<Radius>,
    pub(crate) template: Option<Template>,
    pub(crate) within: Option<Within>,
    pub(crate) takes_centroids: bool,
    pub(crate) need: Option<usize>,
    pub(crate) capacity: Option<f64>,
    pub(crate) is_unlimited: bool,
}

impl RequestOptions {
    /// The radius of each point that has none of its own.
    pub fn with_radius(self, radius: Option<Radius>) -> Self {
        Self { radius, ..self }
    }

    /// The template that rows with a `scale` are copies of.
    pub fn with_template(self, template: Option<Template>) -> Self {
        Self { template, ..self }
    }

    /// The greatest value of a table's pair, of a site's contour or of a trip by road that is in reach.
    /// Roads need a [limit with a unit](Self::with_limit).
    pub fn with_within(self, within: Option<f64>) -> Self {
        self.with_limit(within.map(Within::from))
    }

    /// The [same](Self::with_within), which may have a unit.
    pub fn with_limit(self, within: Option<Within>) -> Self {
        Self { within, ..self }
    }

    /// Whether a polygon is demand at its centroid, and not a reach.
    pub fn with_centroids(self, takes_centroids: bool) -> Self {
        Self { takes_centroids, ..self }
    }

    /// How many open sites each request needs, unless it has a need of its own.
    pub fn with_need(self, need: Option<usize>) -> Self {
        Self { need, ..self }
    }

    /// The most load that each site can take, unless it has a capacity of its own.
    pub fn with_capacity(self, capacity: Option<f64>) -> Self {
        Self { capacity, ..self }
    }

    /// Whether every site is in reach where nothing limits that: a point then needs no radius, and a table
    /// or roads no limit.
    pub fn with_unlimited_reach(self, is_unlimited: bool) -> Self {
        Self { is_unlimited, ..self }
    }

    /// Whether [reach is unlimited](Self::with_unlimited_reach), as no setting limits it.
    pub fn has_unlimited_reach(&self) -> bool {
        self.is_unlimited && self.within.is_none() && !self.gives_size()
    }

    /// The limit that a table is read with.
    pub(crate) fn limit_of_table(&self) -> Option<Within> {
        self.within.or(self.is_unlimited.then_some(Within::ANY_ROUTE))
    }

    /// The [need](Self::with_need).
    pub fn need(&self) -> Option<usize> {
        self.need
    }

    /// The [radius](Self::with_radius).
    pub fn radius(&self) -> Option<Radius> {
        self.radius
    }

    /// The [template](Self::with_template).
    pub fn template(&self) -> Option<&Template> {
        self.template.as_ref()
    }

    /// The number of the [limit](Self::with_within), without any unit.
    pub fn within(&self) -> Option<f64> {
        self.within.map(|limit| limit.number)
    }

    /// The [limit](Self::with_limit).
    pub fn limit(&self) -> Option<Within> {
        self.within
    }

    /// Whether a setting gives points a shape.
    pub(crate) fn gives_size(&self) -> bool {
        self.radius.is_some() || self.template.is_some()
    }
}

/// Which inputs must have the column that a setting names for the weights.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum WeightColumn {
    #[default]
    Required,
    /// There is a forecast, and the column may be in that alone.
    OptionalBesideForecast,
}
