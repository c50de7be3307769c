//! `ranking`, for whichever of its two shapes a request has.

use crate::hull::HalfPlaneRanking;
use crate::intervals::IntervalRanking;
use crate::{Algorithm, Error, Guarantee, Range, SiteSet, Turn, unsupported};

/// `ranking` for a stream of intervals, half-planes or both: [`IntervalRanking`] for the former and
/// [`HalfPlaneRanking`] for the latter.
#[derive(Clone, Debug, Default)]
pub struct Ranking {
    intervals: Option<IntervalRanking>,
    half_planes: Option<HalfPlaneRanking>,
}

impl Ranking {
    /// The algorithm, with nothing built yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn for_range(&mut self, range: &Range) -> Result<&mut dyn Algorithm, Error> {
        match range {
            Range::Interval(_) => Ok(self.intervals.get_or_insert_default()),
            Range::HalfPlane(_) => Ok(self.half_planes.get_or_insert_default()),
            _ => Err(unsupported("ranking", "intervals and half-planes", range)),
        }
    }
}

impl Algorithm for Ranking {
    fn name(&self) -> &str {
        "ranking"
    }

    fn admit(&mut self, range: &Range, _: &SiteSet) -> Result<(), Error> {
        self.for_range(range).map(drop)
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        self.for_range(turn.range())?.propose(turn)
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        match (&self.intervals, &self.half_planes) {
            (Some(intervals), Some(half_planes)) => {
                intervals.guarantee(open).plus(&half_planes.guarantee(open))
            }
            (None, Some(half_planes)) => half_planes.guarantee(open),
            (_, None) => IntervalRanking::new().guarantee(open),
        }
    }
}
