//! What the planner knows of the map: the forecast, the sites, and what a reach holds.

use hitset_online::{Areas, Bounds, Point, Range, Reach, Region, SiteId, SiteList, Sites, Space};

use crate::Forecast;
use crate::shapes::{Shapes, box_round, has_a_middle, radii};

/// In radii. A centre that is worked out from a shape's sides is off by their rounding.
pub(crate) const SAME_PLACE: f64 = 0.01;
/// Among no more sites than this, a draft with no forecast takes about a second.
const FEW_SITES: usize = 5000;

#[derive(Clone, Debug, Default)]
pub(crate) struct World {
    pub forecast: Forecast,
    /// What requests are expected to need, until the run shows it.
    pub need: usize,
    /// A long stream is not to be taken for granted.
    pub is_cautious: bool,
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

    /// Whether all that it knows of shapes is from the run.
    pub fn learns_shapes(&self) -> bool {
        !self.has_forecast_shapes && !self.shapes.is_empty()
    }

    pub fn site_count(&self) -> usize {
        self.sites.as_ref().map_or(0, Sites::len)
    }

    /// From 0 to 1: how far a stream with no forecast is feared to end early. The fewer the sites, the likelier
    /// it is that they were picked by hand, for requests that outnumber them.
    pub fn caution(&self) -> f64 {
        const MANY_SITES: f64 = 4000.0;
        if self.is_cautious { (self.site_count() as f64 / MANY_SITES).min(1.0) } else { 0.0 }
    }

    /// Scales the work for imagined requests. With no forecast and few sites, there is time for more.
    pub fn care(&self) -> f64 {
        if self.learns_shapes() && self.site_count() <= FEW_SITES { 2.0 } else { 1.0 }
    }

    /// Whether requests at the sites are blurred by the sites' spacing, and not by their own size. With many sizes
    /// no blur in radii suits them all, and among few sites it suits only where they are typically dense.
    pub fn blurs_by_spacing(&self) -> bool {
        self.learns_shapes() && (self.shapes.sizes_vary() || self.site_count() <= FEW_SITES)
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

    /// The same, without any that a list names beyond the `site_count` that there are.
    pub fn sites_among(&self, reach: &Reach, site_count: usize, members: &mut Vec<u32>) {
        self.sites_in(reach, members);
        members.retain(|&site| (site as usize) < site_count);
    }

    /// About how far north it is from a site's place to its third neighbour, if that is within a request's reach.
    pub fn spacing(&self, place: Point) -> f64 {
        /// The site itself is among them.
        const SITES: usize = 4;
        /// Each box that is tried is this share of the last,
        const STEP: f64 = 0.75;
        /// down to a few thousandths of a request.
        const STEPS: usize = 20;
        let Some((sites, shape)) = self.sites.as_ref().zip(self.shapes.largest()) else {
            return 0.0;
        };
        let has_neighbours =
            |&scale: &f64| sites.count_in(&box_round(shape, place, scale), SITES) >= SITES;
        let scales = std::iter::successors(Some(1.0), |scale| Some(scale * STEP)).take(STEPS);
        scales.take_while(has_neighbours).last().unwrap_or(1.0) * radii(shape, place)[1]
    }

    /// The area of the site nearest to a place, which says how large a reach is there.
    pub fn area_near(&self, place: Point) -> Option<&Range> {
        self.areas.as_ref()?.of(self.sites.as_ref()?.nearest_in(&Bounds::EVERYTHING, place)?).next()
    }
}
