//! What the planner knows of the map: the forecast, the sites, and what a reach holds.

use hitset_online::{Areas, Bounds, Point, Range, Reach, Region, SiteId, SiteList, Sites, Space};

use crate::Forecast;
use crate::shapes::{Shapes, has_a_middle};

#[derive(Clone, Debug, Default)]
pub(crate) struct World {
    pub forecast: Forecast,
    /// What requests are expected to need, until the run shows it.
    pub need: usize,
    /// `None` if they have no places.
    pub sites: Option<Sites>,
    pub areas: Option<Areas>,
    /// A table's rows.
    pub listed: Vec<SiteList>,
    /// The forecast's, or else those that have come.
    pub shapes: Shapes,
    has_forecast_shapes: bool,
    pub forecast_places: Option<Sites>,
}

impl World {
    /// To be called once, when the forecast and the sites are known.
    pub fn survey(&mut self) {
        let Some(sites) = self.sites.clone() else { return };
        let mut places = Vec::new();
        for reach in self.forecast.requests() {
            match reach {
                Reach::Shape(range) if has_a_middle(range) && sites.any_in(range).is_some() => {
                    self.shapes.add(range);
                    places.push(range.centre());
                }
                Reach::Place(place) => places.push(*place),
                Reach::Shape(_) | Reach::List(..) => {}
            }
        }
        self.has_forecast_shapes = !self.shapes.is_empty();
        self.forecast_places =
            Sites::new(Space::Plane, places).ok().filter(|places| !places.is_empty());
    }

    /// Takes note of a real request's shape, unless the forecast has shapes.
    pub fn learn(&mut self, reach: &Reach) {
        match reach {
            Reach::Shape(range) if !self.has_forecast_shapes && has_a_middle(range) => {
                self.shapes.add(range)
            }
            Reach::Shape(_) | Reach::Place(_) | Reach::List(..) => {}
        }
    }

    /// Replaces `members` with the sites in a reach.
    pub fn sites_in(&self, reach: &Reach, members: &mut Vec<u32>) {
        members.clear();
        let mut add = |site: SiteId| members.push(site.index() as u32);
        match reach {
            Reach::Shape(range) => {
                if let Some(sites) = self.sites.as_ref().filter(|sites| range.fits(sites.space())) {
                    sites.for_each_in(range, |site, _| add(site));
                }
            }
            Reach::Place(place) => {
                self.areas.iter().flat_map(|areas| areas.sites_serving(*place)).for_each(add)
            }
            Reach::List(list, _) => list.sites().for_each(add),
        }
    }

    /// The area of the site nearest to a place, which says how large a reach is there.
    pub fn area_near(&self, place: Point) -> Option<&Range> {
        self.areas.as_ref()?.of(self.sites.as_ref()?.nearest_in(&Bounds::EVERYTHING, place)?).next()
    }
}
