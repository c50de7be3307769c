//! Who goes where: a request and the open site that is nearest to it, in any form of reach.

use hitset_online::{Bounds, CountedSet, Point, Reach, SiteId, SiteList};

use crate::{OpenSites, Request, Supply};

/// Where one request goes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Assignment<'a> {
    /// The request.
    pub request: Request<'a>,
    /// How far it has what it needs.
    pub supply: Supply,
    /// The nearest open site in reach, or if there is none the nearest of all, where that is known.
    pub site: Option<SiteId>,
    /// The table's value for that site, or else how far it is: in km on the globe, and in the
    /// coordinates' unit in the plane.
    pub distance: Option<f64>,
    /// How many open sites are in reach.
    pub open_in_reach: usize,
}

/// A site, and its value or distance if that is known.
type Nearest = Option<(SiteId, Option<f64>)>;

impl OpenSites {
    /// Sends a request to its nearest open site.
    pub fn assign<'a>(&self, request: Request<'a>) -> Assignment<'a> {
        let mut in_reach = Vec::new();
        self.for_each_open_in(request.reach, |site| in_reach.push(site));
        let nearest = match request.reach {
            Reach::List(list, _) => self.nearest_listed(request.id, list, &in_reach),
            Reach::Shape(_) | Reach::Place(_) => {
                request.reach.place().and_then(|place| self.nearest_to(place, &in_reach))
            }
        };
        let (site, distance) = nearest.unzip();
        Assignment {
            request,
            supply: self.supply(request.reach, request.need),
            site,
            distance: distance.flatten(),
            open_in_reach: in_reach.len(),
        }
    }

    fn nearest_listed(&self, id: &str, list: &SiteList, in_reach: &[SiteId]) -> Nearest {
        let beyond = || {
            let table = self.candidates().table().filter(|table| table.has_row(id, list))?;
            let first_open = || table.nearest_beyond(id).find(|(site, _)| self.is_open(site));
            let (site, value) = table.nearest_open_beyond(id).or_else(first_open)?;
            Some((site, Some(value)))
        };
        // A list has its nearest site first.
        list.values().find(|(site, _)| in_reach.first() == Some(site)).or_else(beyond)
    }

    fn nearest_to(&self, place: Point, in_reach: &[SiteId]) -> Nearest {
        let sites = self.sites();
        let measured = |site: SiteId| (sites.space().distance(place, sites.point(site)), site);
        let nearest_in_reach = in_reach
            .iter()
            .copied()
            .map(measured)
            .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (distance, site) = nearest_in_reach
            .or_else(|| self.for_shapes().nearest_in(&Bounds::EVERYTHING, place).map(measured))?;
        Some((site, Some(distance)))
    }
}
