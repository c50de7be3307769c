//! An index of the nearest sites by their routes, which is built when it is first asked, and kept up.

use std::sync::{PoisonError, RwLock};

use hitset_online::{Point, SiteId};

use crate::{Horizon, NearestSites, Routes};

/// An index takes memory in proportion to its depth, so more sites than this are found by a search.
pub(crate) const MOST_DEPTH: usize = 16;

/// It is for a list of sites that only ever grows at its end.
#[derive(Debug, Default)]
pub(crate) struct NearestCache {
    /// Each horizon has an index of its own.
    in_reach: RwLock<Option<Built>>,
    anywhere: RwLock<Option<Built>>,
}

#[derive(Debug)]
struct Built {
    index: Box<dyn NearestSites>,
    depth: usize,
    site_count: usize,
}

/// A clone builds its own index, if it ever needs one. Most do not.
impl Clone for NearestCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl NearestCache {
    /// The nearest `count` of some sites from a place, or as many as there are.
    pub fn nearest(
        &self,
        routes: &dyn Routes,
        sites: &[SiteId],
        place: Point,
        count: usize,
        horizon: Horizon,
    ) -> Vec<(SiteId, f64)> {
        if sites.is_empty() || count == 0 {
            return Vec::new();
        }
        let lock = match horizon {
            Horizon::InReach => &self.in_reach,
            Horizon::Anywhere => &self.anywhere,
        };
        let look_up = |built: &Built| {
            let mut nearest = built.index.of(place);
            nearest.truncate(count);
            nearest
        };
        let is_current = |built: &&Built| built.depth >= count && built.site_count == sites.len();
        let shared = lock.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(built) = shared.as_ref().filter(is_current) {
            return look_up(built);
        }
        drop(shared);

        let mut slot = lock.write().unwrap_or_else(PoisonError::into_inner);
        let mut built = slot.take().filter(|built| built.depth >= count).unwrap_or_else(|| Built {
            index: routes.nearest_sites(count, horizon),
            depth: count,
            site_count: 0,
        });
        built.index.add(&sites[built.site_count..]);
        built.site_count = sites.len();
        look_up(slot.insert(built))
    }
}
