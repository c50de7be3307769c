//! What a plan is drawn over: the main roads, the districts and the area, with few enough vertices.

use hitset_io::Prominence;
use hitset_online::{Bounds, Point, Range, Space};
use hitset_plot::{Colour, rings};

use crate::Subject;

/// So many stretches between junctions can be joined and thinned in a tenth of a second, and still read as roads.
const MOST_ROAD_EDGES: usize = 120_000;
/// The roads are taken from so much further round the plan, as a share of its extent.
const MARGIN: f64 = 0.5;
/// That margin in degrees, if the plan is hardly more than a point.
const LEAST_MARGIN: f64 = 0.005;
/// Vertices that are nearer than this share of the extent are never both kept.
const FINEST_DETAIL: f64 = 1.0 / 30_000.0;

/// Lines that are drawn alike.
pub(crate) struct Layer {
    /// Roads of several kinds share one entry of the legend.
    pub label: &'static str,
    pub colour: Colour,
    /// In pixels.
    pub width: f64,
    pub lines: Vec<Vec<[f64; 2]>>,
}

pub(crate) const ROADS: &str = "Main roads";

/// The layers in the order of drawing, with at most so many vertices between them.
pub(crate) fn layers(subject: &Subject, most_vertices: usize) -> Vec<Layer> {
    let (site_table, bounds) = (subject.site_table, subject.bounds());
    let extent = bounds.size()[0].max(bounds.size()[1]).max(0.0);
    let borders = |label, colour, width, polygons: &mut dyn Iterator<Item = &Range>| {
        let mut lines: Vec<_> =
            polygons.flat_map(|own| rings(own, Space::Plane, &bounds)).collect();
        lines.iter_mut().for_each(|ring| ring.extend(ring.first().copied()));
        Layer { label, colour: Colour::new(colour), width, lines }
    };
    let mut layers = roads(subject, &bounds, extent);
    layers.push(borders("Districts", 0x7a6a8f, 1.0, &mut site_table.districts().map(|own| own.1)));
    layers.push(borders("Area", 0x3d4350, 1.6, &mut site_table.area()));

    let mut tolerance = FINEST_DETAIL * extent;
    loop {
        layers.iter_mut().for_each(|layer| thin(&mut layer.lines, tolerance));
        if layers.iter().flat_map(|layer| &layer.lines).map(Vec::len).sum::<usize>()
            <= most_vertices
        {
            layers.retain(|layer| !layer.lines.is_empty());
            return layers;
        }
        tolerance = (1.5 * tolerance).max(f64::MIN_POSITIVE);
    }
}

/// A layer for each kind of road, the least prominent first.
fn roads(subject: &Subject, bounds: &Bounds, extent: f64) -> Vec<Layer> {
    let Some(roads) = subject.site_table.roads() else { return Vec::new() };
    let margin = (MARGIN * extent).max(LEAST_MARGIN);
    let around =
        Bounds::new(bounds.min().map(|own| own - margin), bounds.max().map(|own| own + margin));
    let mut all = roads.router().network().main_roads(&around, MOST_ROAD_EDGES);
    // A town's streets would grey out a surface just where most people live.
    let is_through_road = |own: &(Prominence, _)| own.0 > Prominence::Street;
    if subject.cell_size().is_some() && all.iter().any(is_through_road) {
        all.retain(is_through_road);
    }
    let layer = |lines: &[(Prominence, Vec<Point>)]| {
        let (colour, width) = match lines[0].0 {
            Prominence::Highway => (0x7d7668, 1.8),
            Prominence::Primary => (0x8f8878, 1.4),
            Prominence::Secondary => (0xa39d8f, 1.0),
            Prominence::Tertiary => (0xb5b0a4, 0.8),
            Prominence::Street => (0xbfbab0, 0.7),
            _ => (0xd3cfc6, 0.5),
        };
        let lines =
            lines.iter().map(|(_, line)| line.iter().map(|own| own.xy()).collect()).collect();
        Layer { label: ROADS, colour: Colour::new(colour), width, lines }
    };
    all.chunk_by(|one, other| one.0 == other.0).rev().map(layer).collect()
}

/// Drops the vertices that are near the one before them, and the lines that are then no more than specks.
fn thin(lines: &mut Vec<Vec<[f64; 2]>>, tolerance: f64) {
    let are_near = |one: &mut [f64; 2], other: &mut [f64; 2]| {
        (one[0] - other[0]).abs().max((one[1] - other[1]).abs()) <= tolerance
    };
    lines.retain_mut(|line| {
        let end = line.last().copied();
        line.dedup_by(are_near);
        let is_a_line = line.len() > 1;
        // A line keeps its end, where another joins it.
        if let Some((last, end)) = line.last_mut().zip(end) {
            *last = end;
        }
        is_a_line
    });
}

/// Each district's name, with a place inside its widest polygon.
pub(crate) fn district_names<'a>(subject: &Subject<'a>) -> Vec<(&'a str, Point)> {
    let mut widest = std::collections::BTreeMap::new();
    for (name, polygon) in subject.site_table.districts() {
        let Some((width, middle)) =
            widest_crossing(&rings(polygon, Space::Plane, &Bounds::EVERYTHING))
        else {
            continue;
        };
        let best = widest.entry(name).or_insert((width, middle));
        if width > best.0 {
            *best = (width, middle);
        }
    }
    widest.into_iter().map(|(name, (_, middle))| (name, middle)).collect()
}

/// The width and the middle of the longest stretch inside some rings, on the level through the middle of the
/// ring with the most vertices.
fn widest_crossing(rings: &[Vec<[f64; 2]>]) -> Option<(f64, Point)> {
    let level =
        Bounds::around(rings.iter().max_by_key(|ring| ring.len())?.iter().copied()).centre().y();
    let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let mut crossings: Vec<_> = edges
        .filter(|(from, to)| (from[1] <= level) != (to[1] <= level))
        .map(|(from, to)| from[0] + (to[0] - from[0]) * (level - from[1]) / (to[1] - from[1]))
        .collect();
    crossings.sort_by(f64::total_cmp);
    let stretch =
        |ends: &[f64]| (ends[1] - ends[0], Point::clamped(ends[0].midpoint(ends[1]), level));
    crossings.chunks_exact(2).map(stretch).max_by(|one, other| one.0.total_cmp(&other.0))
}
