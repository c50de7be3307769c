//! The report: one page of HTML with the answer in words, a map and tables.
//!
//! The words are written here. Everything else goes into the page as JSON, which the script in
//! `page/` draws, and which it only ever shows as text.

mod answer;
mod atlas;
mod data;
mod html;
mod sample;
mod sheet;
mod tiles;

use hitset::SiteId;
use hitset::cover::Limit;
use hitset_io::SiteTable;
pub(crate) use sample::Sample;
pub use tiles::Tiles;

use crate::Curve;
use crate::demand::Headcount;
use crate::open::Open;

/// Which question was answered, and what is proved of the answer.
#[derive(Clone, Copy)]
pub(crate) enum Quality {
    /// Nothing was opened.
    Today,
    /// `earlier_sites` were opened by earlier runs of a stored plan.
    Online { lower_bound: f64, earlier_sites: usize },
    /// The last `chosen` of the open sites are the answer. The bound is on their cost, or with a limit on
    /// the weight.
    Hindsight { limit: Option<Limit>, bound: f64, is_optimal: bool, chosen: usize },
}

/// What any question's report is made from.
pub(crate) struct Findings<'a> {
    pub table: &'a SiteTable,
    pub open: &'a Open,
    /// In the order of opening, each with the request that called for it.
    pub open_sites: Vec<(SiteId, Option<&'a str>)>,
    pub count: Headcount,
    pub quality: Quality,
    pub curve: Option<&'a Curve>,
    pub sample: &'a Sample,
}

impl Findings<'_> {
    pub fn page(mut self, tiles: Option<&Tiles>) -> String {
        if let Quality::Online { .. } = self.quality {
            // After an update of the sites, some that were given may stand among those that were opened.
            self.open_sites.sort_by_key(|(_, request)| request.is_some());
        }
        let (data, remarks) = data::gather(&self, tiles);
        html::page(&answer::of(&self), &remarks, &data, tiles)
    }

    /// How many of the open sites, from the first on, were open to begin with.
    fn given(&self) -> usize {
        match self.quality {
            Quality::Hindsight { chosen, .. } => self.open_sites.len() - chosen,
            _ => self.open_sites.iter().filter(|(_, request)| request.is_none()).count(),
        }
    }
}
