//! `lowest-point` as an algorithm: what it takes, and what it guarantees.
//!
//! Columns are numbered from left to right, and a *canonical interval* is a run I = [q·2^k, (q + 1)·2^k) of them. A range R
//! has the lowest-point property if
//!
//! ```text
//! I ⊆ span(R)  and  R holds a site of I     ⇒     R holds the lowest site of I
//! ```
//!
//! So it is enough to open lowest sites of canonical intervals, and at most two are opened for a range.

use hitset_online::{Algorithm, Error, Guarantee, Range, Region, SiteSet, Turn, unsupported};
use ordered_float::OrderedFloat;

use crate::{Columns, LowestPoints, rank_count};

/// `lowest-point`: online hitting set for bottomless rectangles, and for any object with the
/// lowest-point property.
///
/// An object has that property if, whenever it holds a site of a vertical strip within its span, it
/// also holds the strip's lowest sites. The algorithm cuts the span into canonical intervals and
/// opens at most two of their lowest sites.
///
/// - **Preconditions:** bottomless rectangles, intervals, or [custom](Range::custom) ranges with
///   the property. A custom range without it is still served, with no bound.
/// - **Ratio:** 8·(⌊log₂ n⌋ + 1), deterministic, so against any adversary.
/// - **Time and memory:** O(n log n) at the first unserved request, then O(log n) for each, and two
///   searches for the span of a custom range; 20 bytes a site.
/// - **Source:** De, Singh and Tóth, *Online Hitting Sets for Disks of Bounded Radii*, section 2.
/// - **Departures:** ranks replace integer coordinates, and a span of one column opens its lowest
///   site.
///
/// ```
/// use hitset_intervals::{LowestPoint, Range, Sites, Solver};
///
/// let mut solver = Solver::new(Sites::plane([(0.0, 5.0), (1.0, 2.0)])?, LowestPoint::new());
/// assert_eq!(solver.serve(&Range::bottomless(0.0, 1.0, 3.0)?)?.opened()[0].index(), 1);
/// # Ok::<(), hitset_intervals::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct LowestPoint {
    built: Option<(Columns, LowestPoints)>,
}

impl LowestPoint {
    /// The algorithm, with nothing built yet.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Algorithm for LowestPoint {
    fn name(&self) -> &str {
        "lowest-point"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        match range {
            Range::Bottomless(_) | Range::Interval(_) | Range::Custom(_) => Ok(()),
            _ => Err(unsupported("lowest-point", "bottomless rectangles and intervals", range)),
        }
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (range, sites) = (turn.range(), turn.sites());
        let (columns, lowest) = self.built.get_or_insert_with(|| {
            let columns = Columns::of(sites);
            let heights: Vec<_> =
                columns.sites().iter().map(|&site| OrderedFloat(sites.point(site).y())).collect();
            (columns, LowestPoints::new(&heights))
        });
        let (mut low, mut high) = (range.bounds().min()[0], range.bounds().max()[0]);
        // The property holds only within the span of the sites that the range holds, and a custom
        // range's box may be wider.
        if let Range::Custom(_) = range {
            let x = |site| sites.point(site).x();
            low = sites.least_in(range, |p| p.x(), |b| b.min()[0]).map_or(low, x);
            high = sites.least_in(range, |p| -p.x(), |b| -b.max()[0]).map_or(high, x);
        }
        let site = |column: usize| columns.sites()[column];
        turn.pick(
            lowest
                .pick(columns.between(low, high), |column| {
                    range.contains(sites.point(site(column)))
                })
                .map(site),
        );
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        Guarantee::new("O(log n)").with_ratio(8.0 * rank_count(open.sites().len()) as f64)
    }
}
