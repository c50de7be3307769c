//! The exact predicates for peeling with disks.

use std::cmp::Ordering;

use hitset_online::geom::exact::{Number, orientation};
use hitset_online::geom::sign;

/// The positions of the points that some empty disk centred on the line y = `line` touches: the
/// lower hull of their lift to (x, x² + (y − line)²). The points ascend strictly in x.
pub(crate) fn touchable(points: &[[f64; 2]], line: f64) -> Vec<usize> {
    let clockwise = |a: [f64; 2], b: [f64; 2], c: [f64; 2]| {
        sign!(|n| {
            let run = |p: [f64; 2]| n(p[0]) - n(a[0]);
            let rise = |p: [f64; 2]| {
                run(p).square() + (n(p[1]) - n(line)).square() - (n(a[1]) - n(line)).square()
            };
            run(b) * rise(c) - run(c) * rise(b)
        })
        .is_lt()
    };
    lower_hull(points, clockwise)
}

/// The positions that stay when the middle of any three in a row that `drops` is removed.
pub(crate) fn lower_hull(
    points: &[[f64; 2]],
    drops: impl Fn([f64; 2], [f64; 2], [f64; 2]) -> bool,
) -> Vec<usize> {
    let mut hull: Vec<usize> = Vec::new();
    for (next, &point) in points.iter().enumerate() {
        while matches!(hull[..], [.., a, b] if drops(points[a], points[b], point)) {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}

/// The radius of the circle through three points that turn clockwise, compared exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Circumradius([[f64; 2]; 3]);

impl Circumradius {
    /// `None` if the points do not turn clockwise: no disk is then too large to reach the middle one.
    pub fn new(points: [[f64; 2]; 3]) -> Option<Self> {
        orientation(points[0], points[1], points[2]).is_lt().then_some(Self(points))
    }

    /// Four times the squared radius, as a fraction.
    fn fraction<N: Number>(&self, n: impl Fn(f64) -> N) -> (N, N) {
        let [a, b, c] = self.0;
        let gap = |p: [f64; 2], q: [f64; 2], i: usize| n(q[i]) - n(p[i]);
        let length = |p, q| gap(p, q, 0).square() + gap(p, q, 1).square();
        let area = gap(a, b, 0) * gap(a, c, 1) - gap(a, b, 1) * gap(a, c, 0);
        (length(a, b) * length(b, c) * length(c, a), area.square())
    }
}

impl Ord for Circumradius {
    fn cmp(&self, other: &Self) -> Ordering {
        sign!(|n| {
            let (mine, theirs) = (self.fraction(n), other.fraction(n));
            mine.0 * theirs.1 - theirs.0 * mine.1
        })
    }
}

impl PartialOrd for Circumradius {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Circumradius {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Circumradius {}
