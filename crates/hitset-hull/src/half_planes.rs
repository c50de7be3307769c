//! `ranking` for half-planes.
//!
//! The vertices of the lower hull are v_0, v_1, … from left to right, and so are those of the upper. For a half-plane R that
//! arrives unserved, on the hull that faces it:
//!
//! ```text
//! rank(v_i) = the greatest k such that 2^k divides i + 1
//! pick(R)   = the vertex in R with the greatest rank
//! ```

use hitset_intervals::{Columns, rank_count, top_ranked};
use hitset_online::geom::exact::orientation;
use hitset_online::geom::sign;
use hitset_online::{
    Algorithm, Error, Guarantee, Range, Region, SiteId, SiteSet, Sites, Turn, unsupported,
};

use crate::round::lower_hull;

/// `ranking` for half-planes: open the highest-ranked vertex of the convex hull in the range.
///
/// A half-plane that lies below its line meets the lower hull in a run of vertices, and one above
/// its line meets the upper hull so. Each of the two is ranked as a path.
///
/// - **Preconditions:** half-planes.
/// - **Ratio:** 4·(⌊log₂ n⌋ + 1), deterministic, so against any adversary. A half-plane that holds
///   a site holds one of the two vertices beside it on that hull.
/// - **Time and memory:** O(n log n) for each hull when first needed, then O(log n).
/// - **Source:** Even and Smorodinsky, *Hitting Sets Online and Unique-Max Coloring*.
/// - **Departures:** a half-plane with a vertical line goes to the lower hull.
///
/// ```
/// use hitset_hull::{HalfPlaneRanking, Range, Sites, Solver};
///
/// let sites = Sites::plane([(0.0, 1.0), (1.0, 0.0), (2.0, 1.0)])?;
/// let mut solver = Solver::new(sites, HalfPlaneRanking::new());
/// assert_eq!(solver.serve(&Range::half_plane(0.0, 1.0, 5.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_hull::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct HalfPlaneRanking {
    /// The lower and the upper hull, from left to right.
    hulls: [Option<Vec<SiteId>>; 2],
}

impl HalfPlaneRanking {
    /// The algorithm, with nothing built yet.
    pub fn new() -> Self {
        Self::default()
    }
}

fn hull(sites: &Sites, is_upper: bool) -> Vec<SiteId> {
    let place = |site| {
        let [x, y] = sites.point(site).xy();
        [x, if is_upper { -y } else { y }]
    };
    let columns = Columns::new(sites.ids().map(|site| (site, place(site))));
    let points: Vec<_> = columns.sites().iter().map(|&site| place(site)).collect();
    columns.keep(&lower_hull(&points, |a, b, c| orientation(a, b, c).is_le())).sites().to_vec()
}

impl Algorithm for HalfPlaneRanking {
    fn name(&self) -> &str {
        "ranking"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        match range {
            Range::HalfPlane(_) => Ok(()),
            _ => Err(unsupported("ranking", "half-planes", range)),
        }
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (Range::HalfPlane(half), sites) = (turn.range(), turn.sites()) else { return Ok(()) };
        let [a, b, _] = half.coefficients();
        let hull = self.hulls[usize::from(b < 0.0)].get_or_insert_with(|| hull(sites, b < 0.0));
        // Along the hull, a·x + b·y falls and then rises.
        let (mut deepest, mut past) = (0, hull.len().saturating_sub(1));
        while deepest < past {
            let middle = (deepest + past) / 2;
            let [p, q] = [middle, middle + 1].map(|i| sites.point(hull[i]));
            if sign!(|n| n(a) * (n(q.x()) - n(p.x())) + n(b) * (n(q.y()) - n(p.y()))).is_lt() {
                deepest = middle + 1;
            } else {
                past = middle;
            }
        }
        let holds = |site: &SiteId| half.contains(sites.point(*site));
        let run = hull[..deepest].partition_point(|site| !holds(site))
            ..deepest + hull[deepest..].partition_point(holds);
        turn.pick(top_ranked(run).map(|vertex| hull[vertex]));
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        Guarantee::new("O(log n)").with_ratio(4.0 * rank_count(open.sites().len()) as f64)
    }
}
