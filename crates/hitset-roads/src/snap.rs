//! Puts a place on the nearest point of a street.
//!
//! The junctions are in the order of a Hilbert curve already, so the index is only the boxes round runs of
//! them. That is 2 bytes for each junction, where an R-tree of the segments would be larger than the network.

use std::cell::Cell;
use std::sync::atomic::{AtomicU64, Ordering};

use hitset_model::{core_count, in_parallel};
use hitset_online::geom::EARTH_RADIUS_KM;
use hitset_online::{Bounds, Point, Space};

use crate::cost::ticks;
use crate::network::{Footing, Network, Street};
use crate::position::{Extent, Position, UNITS_IN_A_DEGREE, km_between, point_at, position_of};

/// A box at the lowest level is round the streets of so many junctions, and any other round so many boxes.
const FAN_OUT: usize = 8;
/// A street in a small part is taken only if it is nearer than any in a large one by so many kilometres.
const SMALL_PART_HANDICAP_KM: f64 = 0.5;
/// The same for a private road. A house that is about as near to a public one mostly faces that.
const PRIVATE_HANDICAP_KM: f64 = 0.03;
const KM_IN_A_UNIT: f64 = EARTH_RADIUS_KM.to_radians() / UNITS_IN_A_DEGREE;
const FULL_CIRCLE: f64 = 360.0 * UNITS_IN_A_DEGREE;

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// The levels of boxes, from the lowest up to a single one.
    levels: Vec<Vec<Extent>>,
    /// No other index that has been built has this.
    serial: u64,
}

thread_local! {
    /// A request is often asked about several times in a row, as for its open sites and then for all.
    static LAST_SPOT: Cell<Option<(u64, Spot)>> = const { Cell::new(None) };
}

fn junctions_of_leaf(network: &Network, leaf: usize) -> std::ops::Range<u32> {
    (leaf * FAN_OUT) as u32..((leaf + 1) * FAN_OUT).min(network.junction_count()) as u32
}

impl Index {
    pub fn of(network: &Network) -> Self {
        let leaves = (0..network.junction_count().div_ceil(FAN_OUT)).map(|leaf| {
            let mut extent = Extent::EMPTY;
            network.for_each_street(junctions_of_leaf(network, leaf), |street| {
                extent = street.vertices().fold(extent, with_both_sides_of_the_date_line);
            });
            extent
        });
        let above = |level: &Vec<Extent>| {
            let round = |boxes: &[Extent]| boxes.iter().copied().fold(Extent::EMPTY, Extent::union);
            (level.len() > 1).then(|| level.chunks(FAN_OUT).map(round).collect())
        };
        static SERIALS: AtomicU64 = AtomicU64::new(1);
        Self {
            levels: std::iter::successors(Some(leaves.collect()), above).collect(),
            serial: SERIALS.fetch_add(1, Ordering::Relaxed),
        }
    }
}

/// A street that crosses the date line runs outside the box of its vertices, so it gets the whole width.
fn with_both_sides_of_the_date_line(extent: Extent, vertex: Position) -> Extent {
    const DATE_LINE: i32 = (FULL_CIRCLE / 2.0) as i32;
    let Extent([low, high]) = extent.with(vertex);
    match low[0].abs_diff(high[0]) > DATE_LINE as u32 {
        true => Extent([[-DATE_LINE, low[1]], [DATE_LINE, high[1]]]),
        false => Extent([low, high]),
    }
}

/// Where a place meets the network.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub place: Point,
    /// Its street, by the junction that has it and its position among all the arcs.
    pub tail: u32,
    pub arc: u32,
    /// How far from the tail it is, in ticks.
    pub along: u32,
    pub off_road_km: f64,
}

/// A flat map in kilometres, whose origin is a place and whose scale is true there.
struct Chart {
    origin: [f64; 2],
    km_in_a_unit_east: f64,
}

/// A difference of longitudes, the short way round.
#[inline]
fn wrapped(units: f64) -> f64 {
    if units.abs() <= FULL_CIRCLE / 2.0 { units } else { units - FULL_CIRCLE.copysign(units) }
}

impl Chart {
    fn round(place: Point) -> Self {
        let origin = place.xy().map(|degrees| degrees * UNITS_IN_A_DEGREE);
        Self { origin, km_in_a_unit_east: KM_IN_A_UNIT * libm::cos(place.y().to_radians()).abs() }
    }

    #[inline]
    fn step(&self, from: [f64; 2], to: Position) -> [f64; 2] {
        let [east, north] = [0, 1].map(|axis| f64::from(to[axis]) - from[axis]);
        [wrapped(east) * self.km_in_a_unit_east, north * KM_IN_A_UNIT]
    }

    #[inline]
    fn squared_distance_to_box(&self, extent: Extent) -> f64 {
        let Extent([low, high]) = extent;
        let gap = |axis: usize, at: f64| {
            (f64::from(low[axis]) - at).max(at - f64::from(high[axis])).max(0.0)
        };
        let [lon, lat] = self.origin;
        let east =
            gap(0, lon).min(gap(0, lon - FULL_CIRCLE.copysign(lon))) * self.km_in_a_unit_east;
        let north = gap(1, lat) * KM_IN_A_UNIT;
        if extent.is_empty() { f64::INFINITY } else { east * east + north * north }
    }

    /// The squared distance to a street, its nearest segment, and the share of that before the nearest point.
    #[inline]
    fn to_street(&self, street: &Street) -> (f64, usize, f64) {
        let ([mut from, last], mut nearest) = (street.ends, (f64::INFINITY, 0, 0.0));
        for segment in 0..=street.between.len() {
            let to = street.between.get(segment).copied().unwrap_or(last);
            let (squared, share) = self.to_segment(from, to);
            if squared < nearest.0 {
                nearest = (squared, segment, share);
            }
            from = to;
        }
        nearest
    }

    /// The squared distance to a segment, and the share of the segment that lies before its nearest point.
    #[inline]
    fn to_segment(&self, from: Position, to: Position) -> (f64, f64) {
        let ([x, y], [run, rise]) =
            (self.step(self.origin, from), self.step(from.map(f64::from), to));
        let squared_length = run * run + rise * rise;
        let share = if squared_length > 0.0 {
            (-(x * run + y * rise) / squared_length).clamp(0.0, 1.0)
        } else {
            0.0
        };
        let [east, north] = [x + share * run, y + share * rise];
        (east * east + north * north, share)
    }
}

/// The nearest point of a street.
#[derive(Clone, Copy)]
struct Foot<'a> {
    street: Street<'a>,
    segment: usize,
    share: f64,
    /// With any handicap.
    distance: f64,
}

impl Network {
    /// How many metres each of some places is from the road that it is put on.
    pub fn metres_to_road(&self, places: &[Point]) -> Vec<f64> {
        self.snap_all(places).iter().map(|spot| spot.off_road_km * 1000.0).collect()
    }

    /// Whether a place is in the box round all the roads that can hold one.
    pub fn spans(&self, place: Point) -> bool {
        Chart::round(place).squared_distance_to_box(self.extent()) == 0.0
    }

    /// That box, in degrees.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.extent().0.map(|corner| point_at(corner).xy()))
    }

    fn extent(&self) -> Extent {
        self.index.levels.last().map_or(Extent::EMPTY, |top| top[0])
    }

    pub(crate) fn snap_all(&self, places: &[Point]) -> Vec<Spot> {
        const PLACES_PER_TASK: usize = 4096;
        if places.len() <= PLACES_PER_TASK {
            return places.iter().map(|&place| self.snap(place)).collect();
        }
        // Neighbours go through the same boxes, which are then still in the processor's cache.
        let mut order: Vec<_> = (0..places.len()).collect();
        order.sort_by_cached_key(|&index| self.extent().hilbert_rank(position_of(places[index])));
        let snap_run =
            |run: &[usize]| run.iter().map(|&index| self.snap(places[index])).collect::<Vec<_>>();
        let runs = in_parallel(order.chunks(PLACES_PER_TASK), core_count(), snap_run);
        let mut spots = vec![runs[0][0]; places.len()];
        order.iter().zip(runs.into_iter().flatten()).for_each(|(&index, spot)| spots[index] = spot);
        spots
    }

    pub(crate) fn snap(&self, place: Point) -> Spot {
        let last = LAST_SPOT
            .get()
            .filter(|(serial, spot)| (*serial, spot.place) == (self.index.serial, place));
        let spot = last.map_or_else(|| self.snap_anew(place), |(_, spot)| spot);
        LAST_SPOT.set(Some((self.index.serial, spot)));
        spot
    }

    fn snap_anew(&self, place: Point) -> Spot {
        let mut nearest = None;
        self.descend(&Chart::round(place), self.index.levels.len() - 1, 0, &mut nearest);
        let Foot { street, segment, share, .. } = nearest.expect("a network has a street");
        let mut segments = street.vertices().zip(street.vertices().skip(1));
        let km_before: f64 =
            segments.by_ref().take(segment).map(|(from, to)| km_between(from, to)).sum();
        let (from, to) = segments.next().expect("the foot is on one of the street's segments");
        let [lon, lat] = point_at(from).xy();
        let [east, north] = [0, 1]
            .map(|axis| wrapped(f64::from(to[axis]) - f64::from(from[axis])) / UNITS_IN_A_DEGREE);
        let foot = Point::clamped(lon + share * east, lat + share * north);
        Spot {
            place,
            tail: street.tail,
            arc: street.number,
            along: ticks(km_before + share * km_between(from, to)).min(street.arc.length),
            off_road_km: Space::Sphere.distance(place, foot),
        }
    }

    /// Looks in one box for a nearer foot.
    fn descend<'a>(
        &'a self,
        chart: &Chart,
        level: usize,
        number: usize,
        nearest: &mut Option<Foot<'a>>,
    ) {
        let least = |nearest: &Option<Foot>| nearest.map_or(f64::INFINITY, |foot| foot.distance);
        let Some(lower_level) = level.checked_sub(1) else {
            return self.for_each_street(junctions_of_leaf(self, number), |street| {
                let (squared, segment, share) = chart.to_street(&street);
                if squared >= least(nearest).powi(2) {
                    return;
                }
                let distance = squared.sqrt() + self.handicap_km(&street);
                if distance < least(nearest) {
                    *nearest = Some(Foot { street, segment, share, distance });
                }
            });
        };
        let (first_child, mut distances) = (number * FAN_OUT, [f64::INFINITY; FAN_OUT]);
        for (distance, &extent) in
            distances.iter_mut().zip(&self.index.levels[lower_level][first_child..])
        {
            *distance = chart.squared_distance_to_box(extent);
        }
        // Few of the boxes are near enough to be entered, so picking the nearest each time beats a sort.
        loop {
            let nearer = |best: usize, child: usize| {
                if distances[child] < distances[best] { child } else { best }
            };
            let child = (1..FAN_OUT).fold(0, nearer);
            if std::mem::replace(&mut distances[child], f64::INFINITY) >= least(nearest).powi(2) {
                return;
            }
            self.descend(chart, lower_level, first_child + child, nearest);
        }
    }

    fn handicap_km(&self, street: &Street) -> f64 {
        let kind = self.kind(street.arc);
        let of_part = if kind.footing == Footing::Small { SMALL_PART_HANDICAP_KM } else { 0.0 };
        of_part + if kind.is_leaving_copy { PRIVATE_HANDICAP_KM } else { 0.0 }
    }
}
