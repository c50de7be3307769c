//! The likelihood L_s(r) that source s sends a real request r, up to a factor that all sources share.
//!
//! It is built from three estimates. For a source whose requests come from some known places:
//!
//! ```text
//! same(r)    = the source's share of requests whose set of sites is exactly r's
//! at(r)      = SAME_SIZE_CHANCE · the share of its places that are at r's own place
//! nearby(r)  = nearby_evidence · (LEAST_COUNT + its places within evidence_radius of r) / (all its places)
//! ```
//!
//! | source | L for a shape | L for a list |
//! |---|---|---|
//! | the forecast | same | same |
//! | the forecast's places with other sizes | at, if sizes vary | at, if sizes vary |
//! | the sites' own places | at, without the chance if sizes are equal | same, and among areas only at a site |
//! | blurred copies of either | same + nearby, or 0 at a known place | same + nearby |

use hitset_online::{Point, Range, Reach, Region, Sites};

use crate::PlannerTuning;
use crate::sample::Sample;
use crate::shapes::box_round;
use crate::source::{BySource, Source, by_source};
use crate::world::{SAME_PLACE, World};

/// The most places that are counted round a request.
const MOST_COUNTED: usize = 256;
/// So many places count as near any request, so that no single request rules a source out.
const LEAST_COUNT: f64 = 0.1;
/// The chance that a place asks with a size that gives one particular set of sites.
const SAME_SIZE_CHANCE: f64 = 0.25;

/// A real request, as evidence.
struct Observed<'a> {
    reach: &'a Reach,
    members: &'a [u32],
    /// Its place, and a range that gives the scale of lengths there.
    located: Option<(Point, &'a Range)>,
    sample: &'a Sample,
    tuning: &'a PlannerTuning,
}

impl Observed<'_> {
    fn same(&self, source: Source) -> f64 {
        self.sample.share(source, self.members)
    }

    fn at(&self, places: &Option<Sites>) -> f64 {
        SAME_SIZE_CHANCE * self.share_within(places, SAME_PLACE, 0.0)
    }

    fn nearby(&self, places: &Option<Sites>) -> f64 {
        self.tuning.nearby_evidence
            * self.share_within(places, self.tuning.evidence_radius, LEAST_COUNT)
    }

    /// The share of some places that lie within so many of the request's radii, counting `extra` more.
    fn share_within(&self, places: &Option<Sites>, radii: f64, extra: f64) -> f64 {
        let Some((places, (place, range))) = places.as_ref().zip(self.located) else { return 0.0 };
        let mut count = 0;
        places.sample_in(&box_round(range, place, radii), MOST_COUNTED, |_, _| count += 1);
        (f64::from(count) + extra) / places.len() as f64
    }
}

impl World {
    /// How likely each source is to send a request. Only the proportions mean anything.
    pub fn likelihoods(
        &self,
        reach: &Reach,
        members: &[u32],
        sample: &Sample,
        tuning: &PlannerTuning,
    ) -> BySource {
        let request = Observed { reach, members, located: self.locate(reach), sample, tuning };
        // A blurred source hardly ever hits a known place exactly, whatever sites it reaches.
        let is_at_a_known_place = matches!(reach, Reach::Shape(_))
            && request.at(&self.forecast_places) + request.at(&self.sites) > 0.0;
        by_source(|source| match source {
            Source::Forecast => request.same(source),
            Source::Resized if self.shapes.sizes_vary() => request.at(&self.forecast_places),
            Source::Resized => 0.0,
            Source::Sites => self.likelihood_at_the_sites(&request),
            Source::NearForecast | Source::NearSites if is_at_a_known_place => 0.0,
            Source::NearForecast => request.same(source) + request.nearby(&self.forecast_places),
            Source::NearSites => request.same(source) + request.nearby(&self.sites),
        })
    }

    fn locate<'a>(&'a self, reach: &'a Reach) -> Option<(Point, &'a Range)> {
        match reach {
            Reach::Shape(range) => Some((range.centre(), range)),
            // A list has lost its request's place, so its nearest site stands in.
            Reach::List(list, _) => {
                let place = self.sites.as_ref()?.point(list.sites().next()?);
                Some((place, self.area_near(place)?))
            }
            Reach::Place(_) => None,
        }
    }

    fn likelihood_at_the_sites(&self, request: &Observed) -> f64 {
        match request.reach {
            Reach::List(list, _) => {
                let is_at_a_site =
                    list.values().next().is_some_and(|(_, distance)| distance == Some(0.0));
                if is_at_a_site || self.areas.is_none() { request.same(Source::Sites) } else { 0.0 }
            }
            Reach::Shape(_) | Reach::Place(_) if self.shapes.sizes_vary() => {
                request.at(&self.sites)
            }
            Reach::Shape(_) | Reach::Place(_) => request.at(&self.sites) / SAME_SIZE_CHANCE,
        }
    }
}
