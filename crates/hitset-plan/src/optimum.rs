//! The best cover in hindsight.

use std::collections::HashMap;
use std::time::Duration;

use hitset::cover::{Hindsight, Search};
use hitset::{OpenSet, Reach, SiteId};
use hitset_plot::Picture;
use serde_json::{Value, json};

use crate::map::Map;
use crate::open::Open;
use crate::words::{counted, json_number, rounded};
use crate::{Instance, PlanError, Progress};

/// The best cover that was found for an [`Instance`], and a proved bound.
#[derive(Debug)]
pub struct Optimum<'a> {
    instance: &'a Instance,
    pub(crate) best: Hindsight,
    chosen: Vec<SiteId>,
}

impl Instance {
    /// Searches for the cheapest sites that serve every request that can be served.
    pub fn optimum(
        &self,
        time_limit: Duration,
        seed: u64,
        progress: &mut dyn FnMut(Progress),
    ) -> Optimum<'_> {
        let report =
            |so_far: &Hindsight| progress(Progress::Search(so_far.cost(), so_far.lower_bound()));
        let best =
            Search::new().time_limit(time_limit).seed(seed).run_with_progress(&self.system, report);
        Optimum {
            instance: self,
            chosen: best.sites().iter().copied().map(SiteId::new).collect(),
            best,
        }
    }
}

impl<'a> Optimum<'a> {
    /// The result in one line.
    pub fn title(&self) -> String {
        let verdict = if self.best.is_optimal() {
            "proved optimal".to_owned()
        } else {
            format!("no cover costs less than {}", rounded(self.best.lower_bound()))
        };
        let (sites, cost) = (counted(self.chosen.len() as u64, "site"), rounded(self.best.cost()));
        format!("in hindsight: {sites} at a cost of {cost}; {verdict}")
    }

    /// Every field, as one object.
    pub fn to_json(&self) -> Value {
        let Instance { table, open, unreachable, .. } = self.instance;
        let ids = |sites: &[SiteId]| sites.iter().map(|&site| table.id(site)).collect::<Vec<_>>();
        json!({
            "best": json_number(self.best.cost()),
            "lower_bound": json_number(self.best.lower_bound()),
            "optimal": self.best.is_optimal(),
            "sites": ids(&self.chosen),
            "already_open": ids(open.members()),
            "requests": self.instance.request_count(),
            "unreachable": unreachable.count,
        })
    }

    /// Each chosen site with the first request that would have needed it.
    fn first_requests(&self) -> Vec<(SiteId, &'a str, &'a Reach)> {
        let (mut cover, mut needed) =
            (Open::all_closed(&self.instance.table), self.instance.open.clone());
        self.chosen.iter().for_each(|site| _ = cover.open(site));
        let first = |(id, reach)| {
            let site =
                needed.open_site_in(reach).is_none().then(|| cover.open_site_in(reach))??;
            needed.open(&site).then_some((site, id, reach))
        };
        self.instance.requests().filter_map(first).collect()
    }

    /// The sites that were open already and then the chosen ones, each of those with the first
    /// request that would have needed it.
    pub fn open_sites(&self) -> Vec<(SiteId, Option<&'a str>)> {
        let causes: HashMap<_, _> =
            self.first_requests().into_iter().map(|(site, id, _)| (site, id)).collect();
        let all = self.instance.open.members().iter().chain(&self.chosen);
        all.map(|site| (*site, causes.get(site).copied())).collect()
    }

    /// The sites, the cover, a reach for each of its sites, and the unreachable requests. It is an
    /// error if the sites have no coordinates.
    pub fn picture(&self) -> Result<Picture, PlanError> {
        let mut map = Map::new(&self.instance.table, "first range of each site")?;
        self.first_requests().into_iter().for_each(|(site, _, reach)| map.add(reach, &[site]));
        let all_open = [self.instance.open.members(), &self.chosen].concat();
        Ok(map.picture(&self.title(), &all_open, &self.instance.unreachable))
    }
}
