//! The router beside a plain Dijkstra, which has a node for every vertex and measures in floating point.

use std::ops::ControlFlow;
use std::sync::Arc;

use hitset_model::{Horizon, Point, Routes, SiteId, SiteList};
use hitset_online::Space;
use hitset_roads::{Limit, Mode, Network, Profile, Router, Towards, Trips, Ways};
use hitset_testkit::{Rng, lon_lat, rng};
use rand::RngExt;
use rand::seq::IndexedRandom;

const BLOCK_KM: f64 = 0.4;
const OFF_ROAD_KMH: f64 = 4.0;
/// Each with its km/h by car, and in the order of their ranks.
const CLASSES: [(&str, f64); 3] = [("service", 15.0), ("residential", 25.0), ("primary", 65.0)];
/// In minutes or kilometres. Each edge is rounded to a hundred-thousandth.
const TOLERANCE: f64 = 1e-3;

#[derive(Clone, Copy)]
struct Segment {
    ends: [usize; 2],
    class: usize,
    is_one_way: bool,
    is_private: bool,
}

/// A grid of bent streets. Its rows and its first column are public and go both ways, so all of it is one part.
struct Town {
    side: usize,
    vertices: Vec<Point>,
    segments: Vec<Segment>,
}

fn place(random: &mut Rng, [east, north]: [f64; 2], spread: f64) -> Point {
    let [lon, lat] = lon_lat([east, north].map(|km| km + random.random_range(-spread..spread)));
    Point::clamped(lon, lat)
}

fn km(from: Point, to: Point) -> f64 {
    Space::Sphere.distance(from, to)
}

impl Town {
    /// The last seeds make a town that takes several pages of a search, and several levels of the index.
    fn new(seed: u64, random: &mut Rng) -> (Self, Network) {
        let side = if seed < 18 { 6 } else { 15 };
        let corner = |number: usize| {
            [(number % side) as f64, (number / side) as f64].map(|step| BLOCK_KM * step)
        };
        let vertices = (0..side * side).map(|number| place(random, corner(number), 0.1)).collect();
        let (mut town, mut ways) = (Self { side, vertices, segments: Vec::new() }, Ways::default());
        let along_rows = (0..side * side)
            .filter(|from| from % side + 1 < side)
            .map(|from| ([from, from + 1], true));
        let across = (0..side * (side - 1)).map(|from| ([from, from + side], from % side == 0));
        for (mut ends, is_backbone) in along_rows.chain(across) {
            if !is_backbone && random.random_bool(0.3) {
                continue;
            }
            ends.rotate_left(random.random_range(0..2));
            let [is_one_way, is_private] =
                [0.4, 0.3].map(|chance| !is_backbone && random.random_bool(chance));
            let class = random.random_range(0..CLASSES.len());
            let mut chain = vec![ends[0]];
            for _ in 0..random.random_range(0..3) {
                let middle =
                    [0, 1].map(|axis| (corner(ends[0])[axis] + corner(ends[1])[axis]) / 2.0);
                town.vertices.push(place(random, middle, 0.1));
                chain.push(town.vertices.len() - 1);
            }
            chain.push(ends[1]);
            let segments = chain.windows(2).map(|pair| Segment {
                ends: [pair[0], pair[1]],
                class,
                is_one_way,
                is_private,
            });
            town.segments.extend(segments);

            let tags = [("highway", CLASSES[class].0), ("oneway", "yes"), ("access", "private")];
            let tags: Vec<_> = tags
                .into_iter()
                .zip([true, is_one_way, is_private])
                .filter_map(|(tag, has)| has.then_some(tag))
                .collect();
            let road = Profile::new(Mode::Car).road(&tags).unwrap();
            // Some streets are cut into a way for each segment, which must change nothing.
            for piece in chain.windows(if random.random_bool(0.5) { 2 } else { chain.len() }) {
                ways.add_line(road, piece.iter().map(|&vertex| town.vertices[vertex].xy()))
                    .unwrap();
            }
        }
        (town, Network::new(Mode::Car, ways, &mut |_| {}).unwrap())
    }

    /// Places all over the town, and a little beyond it.
    fn scattered(&self, random: &mut Rng, count: usize) -> Vec<Point> {
        let middle = BLOCK_KM * (self.side - 1) as f64 / 2.0;
        (0..count).map(|_| place(random, [middle; 2], middle + 0.2)).collect()
    }

    /// The minutes that are lost on coming to a vertex by a road of some class.
    fn delay(&self, vertex: usize, class: usize) -> f64 {
        let classes: Vec<_> = self
            .segments
            .iter()
            .filter(|own| own.ends.contains(&vertex))
            .map(|own| own.class)
            .collect();
        let seconds = match classes.len() {
            ..3 => 0.0,
            _ if classes.iter().any(|&other| other > class) => 3.0,
            _ if classes.iter().any(|&other| other < class) => 0.2,
            _ => 0.5,
        };
        seconds / 60.0
    }

    /// Gives a place a vertex on its nearest segment, and says how far that is. A private road must be nearer by 30 m.
    fn attach(&mut self, place: Point) -> (usize, f64) {
        let foot = |segment: &Segment| {
            let ([from, to], at) = (segment.ends.map(|end| self.vertices[end].xy()), place.xy());
            let dot = |other: [f64; 2]| {
                (0..2).map(|axis| (other[axis] - from[axis]) * (to[axis] - from[axis])).sum::<f64>()
            };
            let share = (dot(at) / dot(to)).clamp(0.0, 1.0);
            (
                Point::clamped(
                    from[0] + share * (to[0] - from[0]),
                    from[1] + share * (to[1] - from[1]),
                ),
                share,
            )
        };
        let score = |segment: &Segment| {
            km(place, foot(segment).0) + if segment.is_private { 0.03 } else { 0.0 }
        };
        let nearest = (0..self.segments.len())
            .min_by(|&a, &b| score(&self.segments[a]).total_cmp(&score(&self.segments[b])))
            .unwrap();
        let (segment, (point, share)) = (self.segments[nearest], foot(&self.segments[nearest]));
        if share == 0.0 || share == 1.0 {
            return (segment.ends[share as usize], km(place, point));
        }
        let vertex = self.vertices.len();
        self.vertices.push(point);
        self.segments[nearest].ends[1] = vertex;
        self.segments.push(Segment { ends: [vertex, segment.ends[1]], ..segment });
        (vertex, km(place, point))
    }

    /// A place at such a vertex has no business on a private road, even on one that starts there.
    fn is_on_public_road(&self, vertex: usize) -> bool {
        self.segments.iter().any(|own| !own.is_private && own.ends.contains(&vertex))
    }

    /// By vertex: the least minutes or kilometres from one. A trip has three phases, and may use private
    /// roads only in its first and its last.
    fn least_from(&self, start: usize, is_by_time: bool) -> Vec<f64> {
        let (mut least, mut is_settled) =
            (vec![f64::INFINITY; 3 * self.vertices.len()], vec![false; 3 * self.vertices.len()]);
        least[3 * start + usize::from(self.is_on_public_road(start))] = 0.0;
        let waiting = |least: &[f64], is_settled: &[bool]| {
            (0..least.len())
                .filter(|&state| !is_settled[state] && least[state].is_finite())
                .min_by(|&a, &b| least[a].total_cmp(&least[b]))
        };
        while let Some(state) = waiting(&least, &is_settled) {
            is_settled[state] = true;
            for segment in &self.segments {
                let to = match segment.ends {
                    [from, to] if from == state / 3 => to,
                    [to, from] if from == state / 3 && !segment.is_one_way => to,
                    _ => continue,
                };
                let phase = match (state % 3, segment.is_private) {
                    (0, true) => 0,
                    (_, true) => 2,
                    (2, false) => continue,
                    (_, false) => 1,
                };
                let length = km(self.vertices[state / 3], self.vertices[to]);
                let step = if is_by_time {
                    60.0 * length / CLASSES[segment.class].1 + self.delay(to, segment.class)
                } else {
                    length
                };
                least[3 * to + phase] = least[3 * to + phase].min(least[state] + step);
            }
        }
        let at_end = |(vertex, phases): (usize, &[f64])| match self.is_on_public_road(vertex) {
            true => phases[0].min(phases[1]),
            false => phases.iter().copied().fold(f64::INFINITY, f64::min),
        };
        least.chunks(3).enumerate().map(at_end).collect()
    }
}

fn lists(router: &Router, places: &[Point], among: Option<&[SiteId]>) -> Vec<SiteList> {
    let mut lists = Vec::new();
    router.list_each(places, among, &mut |_| {}, &mut |list| {
        lists.push(list);
        ControlFlow::Continue(())
    });
    lists
}

fn valued(list: &SiteList) -> impl Iterator<Item = (SiteId, f64)> {
    list.values().map(|(site, value)| (site, value.unwrap()))
}

fn trips(seed: u64) -> Trips {
    let limit = [None, Some(Limit::Minutes(4.0)), Some(Limit::Kilometres(1.3))][seed as usize % 3];
    let towards = [Towards::Requests, Towards::Sites][seed as usize % 2];
    Trips::default()
        .with_towards(towards)
        .with_limit(limit)
        .unwrap()
        .with_off_road_speed(OFF_ROAD_KMH)
        .unwrap()
}

#[test]
fn every_value_is_that_of_a_plain_dijkstra() {
    let (mut in_reach, mut beyond) = (0, 0);
    for seed in 0..24 {
        let (mut random, trips) = (rng(seed), trips(seed));
        let (mut town, network) = Town::new(seed, &mut random);
        let (sites, places) = (town.scattered(&mut random, 8), town.scattered(&mut random, 30));
        let router = Router::new(Arc::new(network), trips, &sites);
        let (is_by_time, limit) = match trips.limit() {
            Some(Limit::Minutes(most)) => (true, most),
            Some(Limit::Kilometres(most)) => (false, most),
            _ => (true, f64::MAX),
        };
        let attached: Vec<_> = sites.iter().chain(&places).map(|&own| town.attach(own)).collect();
        let least: Vec<_> =
            attached.iter().map(|&(vertex, _)| town.least_from(vertex, is_by_time)).collect();
        for (list, place) in lists(&router, &places, None).iter().zip(sites.len()..) {
            for site in 0..sites.len() {
                let [from, to] =
                    if trips.towards() == Towards::Sites { [place, site] } else { [site, place] };
                let off_road = (attached[from].1 + attached[to].1)
                    * if is_by_time { 60.0 / OFF_ROAD_KMH } else { 1.0 };
                let expected = least[from][attached[to].0] + off_road;
                match valued(list).find(|(own, _)| own.index() == site) {
                    Some((_, value)) => {
                        assert!(
                            (value - expected).abs() < TOLERANCE && value <= limit,
                            "{seed}: {value}, {expected}"
                        );
                        in_reach += 1;
                    }
                    None => {
                        assert!(expected > limit - TOLERANCE, "{seed}: {expected}");
                        beyond += 1;
                    }
                }
            }
        }
    }
    assert!(in_reach > 2000 && beyond > 1000, "{in_reach} in reach, and {beyond} beyond");
}

#[test]
fn searches_from_either_end_and_look_ups_agree_to_the_last_bit() {
    for seed in 0..24 {
        let mut random = rng(seed);
        let (town, network) = Town::new(seed, &mut random);
        // Places that coincide, and those at junctions, make ties.
        let mut sites = town.scattered(&mut random, 20);
        sites.extend([sites[0], town.vertices[7], town.vertices[8]]);
        let places = [
            town.scattered(&mut random, 60),
            sites.clone(),
            town.vertices[..town.side.pow(2)].to_vec(),
        ]
        .concat();
        let network = Arc::new(network);
        let router = Router::new(network.clone(), trips(seed), &sites);
        let from_sites = lists(&router, &places, None);
        assert_eq!(from_sites, places.iter().map(|&own| router.list(own)).collect::<Vec<_>>());

        let depth = 1 + seed as usize % 4;
        let all: Vec<_> = (0..sites.len()).map(SiteId::new).collect();
        let order: Vec<_> = all.sample(&mut random, 12).copied().collect();
        let mut nearest = router.nearest_sites(depth, Horizon::InReach);
        for added in [0..1, 1..2, 2..9, 9..12] {
            nearest.add(&order[added.clone()]);
            let among = &order[..added.end];
            for ((&place, list), of_some) in
                places.iter().zip(&from_sites).zip(lists(&router, &places, Some(among)))
            {
                let expected: Vec<_> =
                    valued(list).filter(|(site, _)| among.contains(site)).collect();
                assert_eq!(valued(&of_some).collect::<Vec<_>>(), expected);
                assert_eq!(nearest.of(place), expected[..depth.min(expected.len())], "{seed}");
            }
        }

        let mut anywhere = router.nearest_sites(1, Horizon::Anywhere);
        anywhere.add(&all);
        let far = trips(seed).limit().map(|own| {
            if matches!(own, Limit::Minutes(_)) {
                Limit::Minutes(1e3)
            } else {
                Limit::Kilometres(1e3)
            }
        });
        let unlimited = Router::new(network, trips(seed).with_limit(far).unwrap(), &sites);
        for &place in &places {
            assert_eq!(anywhere.of(place).pop(), valued(&unlimited.list(place)).next());
        }
    }
}

#[test]
fn a_road_may_cross_the_date_line_or_have_no_length() {
    let street = Profile::new(Mode::Foot).road(&[("highway", "path")]).unwrap();
    let mut ways = Ways::default();
    ways.add_line(street, [[179.99, -16.8], [179.99, -16.8], [-179.99, -16.8]]).unwrap();
    ways.add_line(street, [[179.99, -16.8]]).unwrap();
    let network = Arc::new(Network::new(Mode::Foot, ways, &mut |_| {}).unwrap());
    let [west, east] = [179.995, -179.996].map(|lon| Point::clamped(lon, -16.8));
    let list = Router::new(network.clone(), Trips::default(), &[west]).list(east);
    assert!((valued(&list).next().unwrap().1 - 12.0 * km(west, east)).abs() < TOLERANCE);
    assert!(network.metres_to_road(&[Point::clamped(0.0, 90.0)])[0] > 1e7);
}
