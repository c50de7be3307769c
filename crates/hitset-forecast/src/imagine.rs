//! Imagines each source's requests, as far as the budget allows.

use hitset_online::{Bounds, Point, Range, Reach, Region};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::PlannerTuning;
use crate::budget::Budget;
use crate::outline::Outline;
use crate::sample::Sample;
use crate::shapes::{Moved, radii};
use crate::sizes::Sizes;
use crate::source::Source;
use crate::world::World;

/// How many imagined requests show how many sites one holds.
const PROBES: usize = 64;
/// In radii. A request that is moved farther from a lone site would seldom reach it.
const MOST_BLUR: f64 = 1.0;
/// Its multiples spread evenly over [0, 1), so each place gets sizes from all over their range.
const GOLDEN_FRACTION: f64 = 0.618_033_988_749_895;

impl World {
    /// Replaces `members` with the sites of a request that is imagined about `blur` radii from a place.
    pub fn imagine(
        &self,
        shape: Option<&Range>,
        place: Point,
        blur: f64,
        rng: &mut ChaCha8Rng,
        members: &mut Vec<u32>,
    ) {
        members.clear();
        let Some(sites) = &self.sites else { return };
        let model = shape.or_else(|| (blur > 0.0).then(|| self.area_near(place)).flatten());
        let radii = model.map_or([0.0; 2], |range| radii(range, place));
        // Three even draws make a bell with a standard deviation of 1.
        let mut bell = || (0..3).map(|_| rng.random_range(-1.0..1.0)).sum::<f64>();
        let [x, y] = [0, 1].map(|axis| place.xy()[axis] + blur * radii[axis] * bell());
        let reach = match shape {
            None => Point::new(x, y).map(Reach::Place),
            Some(Range::Cap(cap)) => Range::cap(x, y, cap.radius_km()).map(Reach::Shape),
            Some(Range::Disk(disk)) => Range::disk(x, y, disk.radius()).map(Reach::Shape),
            Some(range) => {
                let moved = Moved(range, [x - range.centre().x(), y - range.centre().y()]);
                return sites.for_each_in(&moved, |site, _| members.push(site.index() as u32));
            }
        };
        if let Ok(reach) = reach {
            self.sites_in(&reach, members);
        }
    }

    /// The forecast's own requests, among `site_count` sites. Where they hold too many sites between
    /// them, the large ones are thinned: it is the small ones that need a site of their own. An outline
    /// is given them all.
    pub fn sample_of_forecast(
        &self,
        sizes: &Sizes,
        site_count: usize,
        mut outline: Option<&mut Outline>,
        budget: &Budget,
    ) -> Sample {
        // A set larger than the limit is kept with a chance of the square of their ratio.
        let chance = |size: f64, limit: f64| (limit * limit / (size * size)).min(1.0);
        let largest_sure =
            sizes.largest_limit(budget.most_pairs, |size, limit| size * chance(size, limit));
        let (mut sample, mut members, mut due) = (Sample::default(), Vec::new(), 1.0);
        for expected in &self.forecast.requests {
            self.sites_among(&expected.reach, site_count, &mut members);
            if let Some(outline) = &mut outline {
                outline.add(expected, &members);
            }
            let size = members.len() as f64;
            let chance = if members.is_empty() { 1.0 } else { chance(size, largest_sure) };
            if due + chance >= 1.0 {
                sample.add(Source::Forecast, &members, expected.chance / chance, expected.need);
            } else {
                sample.remember(&members);
            }
            due = (due + chance).fract();
        }
        sample
    }

    /// Adds every other source that there is.
    pub fn add_the_rest(
        &mut self,
        sample: &mut Sample,
        site_count: usize,
        budget: &Budget,
        tuning: &PlannerTuning,
        rng: &mut ChaCha8Rng,
    ) {
        add_evenly(sample, Source::Sites, self.listed.len(), 1, budget, |index, members| {
            self.sites_among(&Reach::List(self.listed[index].clone(), None), site_count, members);
            1.0
        });
        if self.shapes.is_empty() && self.areas.is_none() {
            return;
        }
        self.shapes.sort();
        // Copies take little of the time, so they grow faster with care than the moves do.
        let copies = (self.care() * self.care() * budget.copies as f64) as usize;
        let sizes = if self.shapes.sizes_vary() { copies.div_ceil(2) } else { 1 };
        let sources = [
            (
                Source::Resized,
                &self.forecast_places,
                if self.shapes.sizes_vary() { sizes } else { 0 },
                0.0,
            ),
            (Source::NearForecast, &self.forecast_places, copies, tuning.forecast_blur),
            (Source::Sites, &self.sites, sizes, 0.0),
            (Source::NearSites, &self.sites, copies, tuning.site_blur),
        ];
        for (source, origins, copies, blur) in sources {
            // The index gives neighbours together, which keeps what they reach in the cache.
            let mut places = Vec::new();
            origins.iter().for_each(|origins| {
                origins.for_each_in(&Bounds::EVERYTHING, |_, place| places.push(place))
            });
            let mut draw = 0.0_f64;
            let follows_spacing = source == Source::NearSites && self.blurs_by_spacing();
            let mut spacings = vec![None; places.len()];
            add_evenly(sample, source, places.len(), copies, budget, |index, members| {
                draw = (draw + GOLDEN_FRACTION).fract();
                let (shape, weight) = self.shapes.draw(draw);
                let place = places[index];
                let blur = match shape.filter(|_| follows_spacing) {
                    Some(shape) => {
                        let spacing = spacings[index].get_or_insert_with(|| self.spacing(place));
                        (tuning.spacing_blur * *spacing / radii(shape, place)[1]).min(MOST_BLUR)
                    }
                    None => blur,
                };
                self.imagine(shape, place, blur, rng, members);
                weight
            });
        }
    }
}

/// Adds copies of each of `count` requests, or as even a part of them as the budget allows. `make`
/// fills in a request's sites, and gives its weight.
fn add_evenly(
    sample: &mut Sample,
    source: Source,
    count: usize,
    copies: usize,
    budget: &Budget,
    mut make: impl FnMut(usize, &mut Vec<u32>) -> f64,
) {
    let (mut members, probes) = (Vec::new(), PROBES.min(count * copies));
    let mut size_of = |probe: usize| {
        make(probe * count / probes, &mut members);
        members.len()
    };
    let mean_size = (0..probes).map(&mut size_of).sum::<usize>().div_ceil(probes.max(1)).max(1);
    let made = (count * copies).min(budget.most_sets).min(budget.most_pairs.div_ceil(mean_size));
    // The probes can miss a few huge sets, which must not fill the memory.
    let mut pairs_left = 2 * budget.most_pairs;
    for index in 0..made {
        let weight = make((index as u64 * count as u64 / made as u64) as usize, &mut members);
        if let Some(left) = pairs_left.checked_sub(members.len()) {
            sample.add(source, &members, weight * count as f64 / made as f64, None);
            pairs_left = left;
        }
    }
}
