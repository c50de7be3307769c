//! Columns of figures that an answer adds to its list of open sites.

use std::collections::HashMap;

use hitset_online::SiteId;

/// Some named columns, each with a number for some of the sites.
#[derive(Clone, Debug, Default)]
pub struct SiteFigures {
    columns: Vec<(&'static str, HashMap<SiteId, f64>)>,
}

impl SiteFigures {
    /// Adds a column. It is blank for the sites that it lacks.
    pub fn with(
        mut self,
        header: &'static str,
        figures: impl IntoIterator<Item = (SiteId, f64)>,
    ) -> Self {
        self.columns.push((header, figures.into_iter().collect()));
        self
    }

    /// The columns' names.
    pub fn headers(&self) -> impl Iterator<Item = &'static str> {
        self.columns.iter().map(|(header, _)| *header)
    }

    /// A site's figure in each column.
    pub fn of(&self, site: SiteId) -> impl Iterator<Item = Option<f64>> {
        self.columns.iter().map(move |(_, figures)| figures.get(&site).copied())
    }
}
