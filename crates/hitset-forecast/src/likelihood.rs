//! How like each source's requests a real one is.

use hitset_online::{Reach, Region, Sites};

use crate::PlannerTuning;
use crate::sample::Sample;
use crate::shapes::box_round;
use crate::source::{BySource, Source, by_source};
use crate::world::{SAME_PLACE, World};

/// The most places that are counted round a request.
const MOST_COUNTED: usize = 256;
/// Places that a request counts as near in any case, so that none rules a source out.
const LEAST_COUNT: f64 = 0.1;
/// The chance that a place asks with a size that gives one particular set of sites.
const SAME_SIZE_CHANCE: f64 = 0.25;

impl World {
    /// How likely each source is to send a request. Only the proportions mean anything.
    pub fn likelihoods(
        &self,
        reach: &Reach,
        members: &[u32],
        sample: &Sample,
        tuning: &PlannerTuning,
    ) -> BySource {
        // A list has lost its request's place, so its nearest site stands in.
        let located = match reach {
            Reach::Shape(range) => Some((range.centre(), range)),
            Reach::List(list, _) => {
                let nearest = self.sites.as_ref().zip(list.sites().next());
                let place = nearest.map(|(sites, site)| sites.point(site));
                place.and_then(|place| Some((place, self.area_near(place)?)))
            }
            Reach::Place(_) => None,
        };
        let share_within = |origins: &Option<Sites>, radius: f64, least_count: f64| {
            let Some((origins, (place, range))) = origins.as_ref().zip(located) else { return 0.0 };
            let mut count = 0;
            origins.sample_in(&box_round(range, place, radius), MOST_COUNTED, |_, _| count += 1);
            (f64::from(count) + least_count) / origins.len() as f64
        };
        let at_the_place = |origins| SAME_SIZE_CHANCE * share_within(origins, SAME_PLACE, 0.0);
        let nearby = |origins| {
            tuning.nearby_evidence * share_within(origins, tuning.evidence_radius, LEAST_COUNT)
        };
        // A blurred source hardly ever hits a known place, whatever sites it reaches.
        let is_known_place = at_the_place(&self.forecast_places) + at_the_place(&self.sites) > 0.0;
        let blurred = |source, origins| match reach {
            Reach::Shape(_) if is_known_place => 0.0,
            Reach::Shape(_) | Reach::Place(_) | Reach::List(..) => {
                sample.share(source, members) + nearby(origins)
            }
        };
        by_source(|source| match source {
            Source::Forecast => sample.share(source, members),
            Source::Resized if self.shapes.sizes_vary() => at_the_place(&self.forecast_places),
            Source::Resized => 0.0,
            Source::NearForecast => blurred(source, &self.forecast_places),
            Source::Sites => match reach {
                Reach::List(list, _) if self.areas.is_some() => {
                    let is_at_a_site =
                        list.values().next().is_some_and(|(_, distance)| distance == Some(0.0));
                    if is_at_a_site { sample.share(source, members) } else { 0.0 }
                }
                Reach::List(..) => sample.share(source, members),
                Reach::Shape(_) | Reach::Place(_) if self.shapes.sizes_vary() => {
                    at_the_place(&self.sites)
                }
                Reach::Shape(_) | Reach::Place(_) => at_the_place(&self.sites) / SAME_SIZE_CHANCE,
            },
            Source::NearSites => blurred(source, &self.sites),
        })
    }
}
