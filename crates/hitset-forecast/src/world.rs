//! What the planner knows of the map: imagines each source's requests, and says how like them a real
//! one is.

use hitset_online::geom::{EARTH_RADIUS_KM, Overlap};
use hitset_online::{Areas, Bounds, Point, Range, Reach, Region, SiteList, Sites, Space};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::budget::Budget;
use crate::sample::Sample;
use crate::source::{BySource, Source, by_source};
use crate::{Forecast, PlannerTuning};

/// How many imagined requests show how many sites one holds.
const PROBES: usize = 64;
/// The same for the forecast, whose few largest requests must not be missed.
const FORECAST_PROBES: usize = 2048;
/// Its multiples spread evenly over [0, 1), so each place gets sizes from all over their range.
const GOLDEN_FRACTION: f64 = 0.618_033_988_749_895;
/// Sizes within this factor are one size, rounded in two ways.
const ONE_SIZE: f64 = 1.01;
/// Past this factor, the few smallest requests decide how many sites open.
const WIDE_SPREAD: f64 = 1.4;
/// The most places that are counted round a request.
const MOST_COUNTED: usize = 256;
/// Places that a request counts as near in any case, so that none rules a source out.
const LEAST_COUNT: f64 = 0.1;
/// The chance that a place asks with a size that gives one particular set of sites.
const SAME_SIZE_CHANCE: f64 = 0.25;

#[derive(Clone, Debug, Default)]
pub(crate) struct World {
    pub forecast: Forecast,
    /// `None` if they have no places.
    pub sites: Option<Sites>,
    pub areas: Option<Areas>,
    /// A table's rows.
    pub listed: Vec<SiteList>,
    /// The shapes that imagined requests take, the smallest first: the forecast's, or else those that
    /// have come.
    shapes: Vec<Range>,
    has_forecast_shapes: bool,
    /// The least and the greatest of their sizes.
    size_limits: Option<[f64; 2]>,
    forecast_places: Option<Sites>,
}

/// A range, somewhere else.
struct Moved<'a>(&'a Range, [f64; 2]);

fn shifted(bounds: &Bounds, [dx, dy]: [f64; 2]) -> Bounds {
    let [low, high] = [bounds.min(), bounds.max()].map(|[x, y]| [x + dx, y + dy]);
    Bounds::new(low, high)
}

impl Region for Moved<'_> {
    fn contains(&self, point: Point) -> bool {
        self.0.contains(Point::clamped(point.x() - self.1[0], point.y() - self.1[1]))
    }

    fn bounds(&self) -> Bounds {
        shifted(&self.0.bounds(), self.1)
    }

    fn overlap(&self, bounds: &Bounds) -> Overlap {
        self.0.overlap(&shifted(bounds, self.1.map(|offset| -offset)))
    }
}

/// Half a range's width and height if it stood at a place. An endless one has no length to blur by.
fn radii(range: &Range, at: Point) -> [f64; 2] {
    /// Nearer to a pole, a step east would go round it.
    const LEAST_COSINE: f64 = 0.05;
    let Range::Cap(cap) = range else {
        return range.bounds().size().map(|side| if side.is_finite() { side / 2.0 } else { 0.0 });
    };
    let degrees = (cap.radius_km() / EARTH_RADIUS_KM).to_degrees();
    [degrees / libm::cos(at.y().to_radians()).max(LEAST_COSINE), degrees]
}

fn size(range: &Range) -> f64 {
    radii(range, Point::clamped(0.0, 0.0)).iter().sum()
}

fn has_a_middle(range: &Range) -> bool {
    !matches!(range, Range::HalfPlane(_) | Range::Bottomless(_))
}

impl World {
    /// To be called once, when the forecast and the sites are known.
    pub fn survey(&mut self) {
        let Some(sites) = self.sites.clone() else { return };
        let mut places = Vec::new();
        for reach in self.forecast.clone().requests() {
            match reach {
                Reach::Shape(range) if has_a_middle(range) && sites.any_in(range).is_some() => {
                    self.add_shape(range);
                    places.push(range.centre());
                }
                Reach::Place(place) => places.push(*place),
                _ => {}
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
                self.add_shape(range)
            }
            _ => {}
        }
    }

    fn size_spread(&self) -> f64 {
        self.size_limits.map_or(1.0, |[least, greatest]| greatest / least.max(f64::MIN_POSITIVE))
    }

    fn sizes_vary(&self) -> bool {
        self.size_spread() > ONE_SIZE
    }

    pub fn sizes_vary_widely(&self) -> bool {
        self.size_spread() > WIDE_SPREAD
    }

    /// Whether enough shapes are known, and alike enough, to imagine more of them.
    pub fn shows_one_size(&self) -> bool {
        /// Fewer could be alike by chance. Until then, sites are picked without a draft.
        const FEWEST: usize = 5;
        self.shapes.len() >= FEWEST && !self.sizes_vary_widely()
    }

    fn add_shape(&mut self, range: &Range) {
        let size = size(range);
        let [least, greatest] = self.size_limits.unwrap_or([size; 2]);
        self.size_limits = Some([least.min(size), greatest.max(size)]);
        self.shapes.push(range.clone());
    }

    /// Replaces `members` with the sites in a reach.
    pub fn sites_in(&self, reach: &Reach, members: &mut Vec<u32>) {
        members.clear();
        match (reach, &self.sites, &self.areas) {
            (Reach::Shape(range), Some(sites), _) if range.fits(sites.space()) => {
                sites.for_each_in(range, |site, _| members.push(site.index() as u32));
            }
            (Reach::Place(place), _, Some(areas)) => {
                members.extend(areas.sites_serving(*place).iter().map(|site| site.index() as u32))
            }
            (Reach::List(list, _), ..) => {
                members.extend(list.sites().map(|site| site.index() as u32))
            }
            _ => {}
        }
    }

    /// The area of the site nearest to a place, which says how large a reach is there.
    fn area_near(&self, place: Point) -> Option<&Range> {
        self.areas.as_ref()?.of(self.sites.as_ref()?.nearest_in(&Bounds::EVERYTHING, place)?).next()
    }

    /// The shape for a draw from [0, 1), and its weight. Small requests are the ones that go unserved,
    /// and they are quick to weigh, so they are drawn more often and each weighs less.
    fn shape_at(&self, draw: f64) -> (Option<&Range>, f64) {
        let (rank, weight) =
            if self.sizes_vary() { (draw.powi(3), 3.0 * draw * draw) } else { (draw, 1.0) };
        (self.shapes.get((rank * self.shapes.len() as f64) as usize), weight)
    }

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
    /// them, the large ones are thinned: it is the small ones that need a site of their own.
    pub fn sample_of_forecast(&self, site_count: usize, budget: &Budget) -> Sample {
        let (mut sample, mut members, requests) =
            (Sample::default(), Vec::new(), &self.forecast.requests);
        let stride = requests.len().div_ceil(FORECAST_PROBES).max(1);
        let mut size_of = |(reach, _): &(Reach, f64)| {
            self.sites_in(reach, &mut members);
            members.len()
        };
        let sizes: Vec<_> = requests.iter().step_by(stride).map(&mut size_of).collect();
        // A set larger than this is kept with a chance of the square of their ratio.
        let chance = |size: usize, largest_sure: f64| (largest_sure / size as f64).powi(2).min(1.0);
        let pairs = |largest_sure| {
            stride as f64
                * sizes.iter().map(|&size| size as f64 * chance(size, largest_sure)).sum::<f64>()
        };
        let mut largest_sure = site_count as f64;
        while pairs(largest_sure) > budget.most_pairs as f64 {
            largest_sure /= 2.0;
        }
        let mut due = 1.0;
        for (reach, weight) in requests {
            self.sites_in(reach, &mut members);
            members.retain(|&site| (site as usize) < site_count);
            let chance = if members.is_empty() { 1.0 } else { chance(members.len(), largest_sure) };
            if due + chance >= 1.0 {
                sample.add(Source::Forecast, &members, weight / chance);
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
            self.sites_in(&Reach::List(self.listed[index].clone(), None), members);
            members.retain(|&site| (site as usize) < site_count);
            1.0
        });
        if self.shapes.is_empty() && self.areas.is_none() {
            return;
        }
        self.shapes.sort_by(|a, b| size(a).total_cmp(&size(b)));
        let sizes = if self.sizes_vary() { budget.copies.div_ceil(2) } else { 1 };
        let sources = [
            (
                Source::Resized,
                &self.forecast_places,
                if self.sizes_vary() { sizes } else { 0 },
                0.0,
            ),
            (Source::NearForecast, &self.forecast_places, budget.copies, tuning.forecast_blur),
            (Source::Sites, &self.sites, sizes, 0.0),
            (Source::NearSites, &self.sites, budget.copies, tuning.site_blur),
        ];
        for (source, origins, copies, blur) in sources {
            // The index gives neighbours together, which keeps what they reach in the cache.
            let mut places = Vec::new();
            origins.iter().for_each(|origins| {
                origins.for_each_in(&Bounds::EVERYTHING, |_, place| places.push(place))
            });
            let mut draw = 0.0_f64;
            add_evenly(sample, source, places.len(), copies, budget, |index, members| {
                draw = (draw + GOLDEN_FRACTION).fract();
                let (shape, weight) = self.shape_at(draw);
                self.imagine(shape, places[index], blur, rng, members);
                weight
            });
        }
    }

    /// How likely each source is to send a request. Only the proportions mean anything.
    pub fn likelihoods(
        &self,
        reach: &Reach,
        members: &[u32],
        sample: &Sample,
        tuning: &PlannerTuning,
    ) -> BySource {
        // A list has lost its request's place, so its nearest site stands in.
        let located = match (reach, &self.sites) {
            (Reach::Shape(range), _) => Some((range.centre(), range)),
            (Reach::List(list, _), Some(sites)) => {
                let place = list.sites().next().map(|site| sites.point(site));
                place.and_then(|place| Some((place, self.area_near(place)?)))
            }
            _ => None,
        };
        let share_within = |origins: &Option<Sites>, radius: f64, least_count: f64| {
            let Some((origins, (place, range))) = origins.as_ref().zip(located) else { return 0.0 };
            let corner = |side: f64| {
                [0, 1].map(|axis| place.xy()[axis] + side * radius * radii(range, place)[axis])
            };
            let mut count = 0;
            origins.sample_in(&Bounds::new(corner(-1.0), corner(1.0)), MOST_COUNTED, |_, _| {
                count += 1
            });
            (f64::from(count) + least_count) / origins.len() as f64
        };
        /// In radii. A centre that is worked out from a shape's sides is off by their rounding.
        const SAME_PLACE: f64 = 0.01;
        let at_the_place = |origins| SAME_SIZE_CHANCE * share_within(origins, SAME_PLACE, 0.0);
        let nearby = |origins| {
            tuning.nearby_evidence * share_within(origins, tuning.evidence_radius, LEAST_COUNT)
        };
        // A blurred source hardly ever hits a known place, whatever sites it reaches.
        let is_known_place = at_the_place(&self.forecast_places) + at_the_place(&self.sites) > 0.0;
        let blurred = |source, origins| match reach {
            Reach::Shape(_) if is_known_place => 0.0,
            _ => sample.share(source, members) + nearby(origins),
        };
        by_source(|source| match source {
            Source::Forecast => sample.share(source, members),
            Source::Resized if self.sizes_vary() => at_the_place(&self.forecast_places),
            Source::Resized => 0.0,
            Source::NearForecast => blurred(source, &self.forecast_places),
            Source::Sites => match reach {
                Reach::List(list, _) if self.areas.is_some() => {
                    let is_at_a_site =
                        list.values().next().is_some_and(|(_, distance)| distance == Some(0.0));
                    if is_at_a_site { sample.share(source, members) } else { 0.0 }
                }
                Reach::List(..) => sample.share(source, members),
                _ if self.sizes_vary() => at_the_place(&self.sites),
                _ => at_the_place(&self.sites) / SAME_SIZE_CHANCE,
            },
            Source::NearSites => blurred(source, &self.sites),
        })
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
            sample.add(source, &members, weight * count as f64 / made as f64);
            pairs_left = left;
        }
    }
}
