//! The ranking of a path, and `ranking` for intervals.
//!
//! The sites are p_0, p_1, … from left to right. For an interval R that arrives unserved:
//!
//! ```text
//! rank(p_i) = the greatest k such that 2^k divides i + 1
//! pick(R)   = the site in R with the greatest rank
//! ```

use hitset_online::{Algorithm, Error, Guarantee, Range, Region, SiteSet, Turn, unsupported};

use crate::Columns;

/// The position with the highest rank in a span of a path, where position i has the rank
/// `(i + 1).trailing_zeros()`. Between two equal ranks lies a higher one, so it is unique.
pub fn top_ranked(span: std::ops::Range<usize>) -> Option<usize> {
    (!span.is_empty()).then(|| {
        // Counted from 1, the span is start + 1 to end. Its number with the most trailing zeros is the
        // end, cleared below the highest bit in which that differs from the start.
        let level = (span.start ^ span.end).ilog2();
        (span.end >> level << level) - 1
    })
}

/// How many ranks a path of n positions uses: ⌊log₂ n⌋ + 1.
pub fn rank_count(positions: usize) -> usize {
    positions.max(1).ilog2() as usize + 1
}

/// `ranking` for intervals on a line: open the site of highest rank in the interval.
///
/// - **Preconditions:** intervals. The sites' y plays no part.
/// - **Ratio:** ⌊log₂ n⌋ + 1, deterministic, and no deterministic algorithm does better. Unserved
///   intervals that share a site get sites of different ranks.
/// - **Time and memory:** O(n log n) at the first unserved request, then O(log n); 12 bytes a site.
/// - **Source:** Even and Smorodinsky, *Hitting Sets Online and Unique-Max Coloring*.
/// - **Departures:** none.
///
/// ```
/// use hitset_intervals::{IntervalRanking, Range, Sites, Solver};
///
/// let sites = Sites::plane((1..=7).map(|x| (f64::from(x), 0.0)))?;
/// let mut solver = Solver::new(sites, IntervalRanking::new());
/// assert_eq!(solver.serve(&Range::interval(1.0, 4.5)?)?.opened()[0].index(), 3);
/// # Ok::<(), hitset_intervals::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct IntervalRanking {
    columns: Option<Columns>,
}

impl IntervalRanking {
    /// The algorithm, with nothing built yet.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Algorithm for IntervalRanking {
    fn name(&self) -> &str {
        "ranking"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        match range {
            Range::Interval(_) => Ok(()),
            _ => Err(unsupported("ranking", "intervals", range)),
        }
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let columns = self.columns.get_or_insert_with(|| Columns::of(turn.sites()));
        let bounds = turn.range().bounds();
        turn.pick(
            top_ranked(columns.between(bounds.min()[0], bounds.max()[0]))
                .map(|i| columns.sites()[i]),
        );
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        Guarantee::new("⌊log₂ n⌋ + 1").with_ratio(rank_count(open.sites().len()) as f64)
    }
}
