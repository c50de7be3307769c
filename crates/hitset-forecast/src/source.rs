//! The places that requests are imagined to come from.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// The forecast's own requests.
    Forecast,
    /// Its places, with other sizes.
    Resized,
    /// Places near its places.
    NearForecast,
    /// The sites' own places, or the rows of a table.
    Sites,
    /// Places near the sites.
    NearSites,
}

impl Source {
    pub const ALL: [Self; 5] =
        [Self::Forecast, Self::Resized, Self::NearForecast, Self::Sites, Self::NearSites];
}

/// A number for each source.
pub(crate) type BySource = [f64; Source::ALL.len()];

pub(crate) fn by_source(value: impl FnMut(Source) -> f64) -> BySource {
    Source::ALL.map(value)
}
