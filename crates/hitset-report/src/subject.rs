//! What a page is made from.

use std::collections::HashSet;

use hitset_io::SiteTable;
use hitset_model::{Answer, SiteId};

use crate::{Sample, Verdict};

pub(crate) struct Subject<'a> {
    pub answer: &'a Answer,
    pub table: &'a SiteTable,
    pub sample: &'a Sample,
    pub verdict: &'a Verdict,
    /// Those that were given and then the chosen ones, each with the request that called for it.
    pub open_sites: Vec<(SiteId, Option<&'a str>)>,
}

impl<'a> Subject<'a> {
    pub fn new(
        answer: &'a Answer,
        table: &'a SiteTable,
        sample: &'a Sample,
        verdict: &'a Verdict,
    ) -> Self {
        // After an update of the sites, some that were given may stand among those that were opened.
        let chosen: HashSet<_> = answer.chosen().iter().collect();
        let mut open_sites = answer.open_with_causes();
        open_sites.sort_by_key(|(site, _)| chosen.contains(site));
        Self { answer, table, sample, verdict, open_sites }
    }

    /// How many of the open sites, from the first on, were open to begin with.
    pub fn given(&self) -> usize {
        self.open_sites.len() - self.answer.chosen().len()
    }
}
