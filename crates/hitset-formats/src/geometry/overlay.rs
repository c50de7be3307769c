//! Makes valid polygons by overlay: out of rings that cross themselves, and out of several contours.

use hitset_geom::Bounds;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};

use super::rings::{Ring, edges, measure};

/// Each an outer ring and then its holes.
type Parts = Vec<Vec<Ring>>;

/// The share of a polygon's area that a repair may change. A router's loop is far smaller. Corners in the
/// wrong order make a bow tie, which is far larger, and which could have been meant in two ways.
const MOST_CHANGED: f64 = 0.1;
/// The overlay takes memory for each crossing, and a scribble of n vertices has about n² of them.
const MOST_CROSSINGS: usize = 20_000;
const MOST_EDGE_PAIRS: usize = 200_000_000;

fn overlaid(subject: &[Ring], clip: &[Ring], rule: OverlayRule) -> Parts {
    let options = OverlayOptions::<f64, i64>::ogc();
    FloatOverlay::<_, i64>::from_subj_and_clip_custom(subject, clip, options, Solver::default())
        .overlay(rule, FillRule::NonZero)
}

/// All that some rings go round, where shells are anticlockwise and holes clockwise.
fn filled(rings: &[Ring]) -> Parts {
    overlaid(rings, &[], OverlayRule::Subject)
}

fn area(parts: &[Vec<Ring>]) -> f64 {
    let rings = parts.iter().flat_map(|rings| rings.iter().enumerate());
    rings
        .map(|(position, ring)| measure(ring).0.abs() * if position == 0 { 1.0 } else { -1.0 })
        .sum()
}

/// The parts without their crossings, if those are small enough to leave no doubt what was meant.
pub(super) fn repaired(parts: &[Vec<Ring>]) -> Option<Parts> {
    let is_sound = |vertex: &[f64; 2]| vertex.iter().all(|own| own.abs() < 1e100);
    if !parts.iter().flatten().flatten().all(is_sound) || has_too_many_crossings(parts) {
        return None;
    }
    let mut mended = Parts::new();
    for (shell, holes) in parts.iter().filter_map(|rings| rings.split_first()) {
        let holes = holes.iter().flat_map(|hole| filled(std::slice::from_ref(hole))).flatten();
        let holes: Vec<_> = holes.collect();
        mended.extend(overlaid(std::slice::from_ref(shell), &holes, OverlayRule::Difference));
    }
    let is_alike = (area(&mended) - area(parts)).abs() <= MOST_CHANGED * area(&mended);
    (is_alike && !mended.is_empty()).then(|| with_own_vertices(mended, parts))
}

/// The union of some parts as OGC's rules want it: no two overlap, and no ring touches itself. Shells must
/// be anticlockwise and holes clockwise. Parts that keep to the rules come back just as they are.
pub fn valid_union(parts: Parts) -> Parts {
    if has_too_many_crossings(&parts) {
        return parts;
    }
    let union = with_own_vertices(filled(&parts.concat()), &parts);
    let outline = |parts: &Parts| {
        let mut vertices: Vec<_> = parts.iter().flatten().flatten().copied().collect();
        vertices.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        (parts.len(), parts.concat().len(), vertices)
    };
    if union.is_empty() || outline(&union) == outline(&parts) { parts } else { union }
}

/// The overlay works on a fine grid. This moves its vertices back to those of the input that they came from.
fn with_own_vertices(mut result: Parts, input: &[Vec<Ring>]) -> Parts {
    let mut own: Vec<_> = input.iter().flatten().flatten().copied().collect();
    own.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
    let bounds = Bounds::around(own.iter().copied());
    let magnitude = bounds.min().into_iter().chain(bounds.max()).map(f64::abs).fold(0.0, f64::max);
    let rounding = 16.0 * f64::EPSILON * magnitude;
    for [x, y] in result.iter_mut().flatten().flatten() {
        let mut rest = &own[own.partition_point(|vertex| vertex[0] < *x - rounding)..];
        // Vertices with one x are in the order of y, and a gridded outline has many of them.
        while let Some(&[near_x, _]) = rest.first().filter(|vertex| vertex[0] <= *x + rounding) {
            let (column, later) = rest.split_at(rest.partition_point(|vertex| vertex[0] <= near_x));
            let nearest = column.get(column.partition_point(|vertex| vertex[1] < *y - rounding));
            if let Some(&[_, near_y]) = nearest.filter(|vertex| vertex[1] <= *y + rounding) {
                (*x, *y) = (near_x, near_y);
                break;
            }
            rest = later;
        }
    }
    result
}

/// Sweeps the edges from left to right, and gives up when that is too much work.
fn has_too_many_crossings(parts: &[Vec<Ring>]) -> bool {
    let left_first = |(a, b): ([f64; 2], [f64; 2])| if a[0] <= b[0] { [a, b] } else { [b, a] };
    let mut all: Vec<_> =
        parts.iter().flatten().flat_map(|ring| edges(ring)).map(left_first).collect();
    all.sort_by(|one, other| one[0][0].total_cmp(&other[0][0]));
    let side = |[a, b]: [[f64; 2]; 2], at: [f64; 2]| {
        (b[0] - a[0]) * (at[1] - a[1]) - (b[1] - a[1]) * (at[0] - a[0])
    };
    let separates = |line, [from, to]: [[f64; 2]; 2]| side(line, from) * side(line, to) < 0.0;
    let (mut pairs, mut crossings) = (0, 0);
    for (index, &edge) in all.iter().enumerate() {
        for &other in all[index + 1..].iter().take_while(|other| other[0][0] <= edge[1][0]) {
            pairs += 1;
            crossings += usize::from(separates(edge, other) && separates(other, edge));
        }
        if pairs > MOST_EDGE_PAIRS || crossings > MOST_CROSSINGS {
            return true;
        }
    }
    false
}
