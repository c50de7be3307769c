//! What measures the way between the sites and any place, such as a network of roads.

use std::fmt::Debug;
use std::ops::ControlFlow;

use hitset_online::{Point, SiteId, SiteList};

/// How far from a place its sites are sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Horizon {
    /// As far as it reaches.
    InReach,
    /// As far as any route goes.
    Anywhere,
}

/// Gives any place the sites in its reach, each with its time or distance. Every method must agree on
/// a pair's value to the last bit.
pub trait Routes: Debug + Send + Sync {
    /// How many sites it is among.
    fn site_count(&self) -> usize;

    /// Hands `take` the list of each place in turn, until it says to stop. The lists are among some
    /// of the sites, or with `None` among all. `progress` is told the share that is done.
    ///
    /// Many places at once should take far less work than each alone.
    fn list_each(
        &self,
        places: &[Point],
        among: Option<&[SiteId]>,
        progress: &mut dyn FnMut(f64),
        take: &mut dyn FnMut(SiteList) -> ControlFlow<()>,
    );

    /// The same routes, as far as their values are at most `limit`. Short ones are quicker to list.
    fn within(&self, limit: f64) -> Box<dyn Routes>;

    /// An index that has no sites yet, and will know the nearest `depth` of them from any place.
    fn nearest_sites(&self, depth: usize, horizon: Horizon) -> Box<dyn NearestSites>;

    /// At most so many places, spread as requests are likely to be.
    fn likely_places(&self, most: usize) -> Vec<Point>;

    /// A number that changes when any pair's value would, so that a stored plan notices.
    fn digest(&self) -> u64;

    /// One place's list, among all the sites.
    fn list(&self, place: Point) -> SiteList {
        let mut only = SiteList::default();
        self.list_each(&[place], None, &mut |_| {}, &mut |list| {
            only = list;
            ControlFlow::Break(())
        });
        only
    }
}

/// Knows the nearest few of some sites from any place, without a search.
pub trait NearestSites: Debug + Send + Sync {
    /// Adds some sites that it does not have yet.
    fn add(&mut self, sites: &[SiteId]);

    /// A place's nearest sites with their values, in the order of a [`SiteList`].
    fn of(&self, place: Point) -> Vec<(SiteId, f64)>;
}
