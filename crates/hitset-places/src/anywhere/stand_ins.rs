//! A few points that between them do at least as well as any places could.

use hitset_online::{Error, Point, Sites, Space};

use crate::Circle;

/// Points that each reach a little farther than a site would. For any place at all, one of them reaches every
/// request that a site there serves. So a bound that is proved for these holds for sites anywhere.
#[derive(Clone, Debug)]
pub struct StandIns {
    /// Some points, and how much farther those reach. They are numbered on from one layer to the next.
    layers: Vec<(Sites, f64)>,
}

impl StandIns {
    pub(super) fn new(
        space: Space,
        layers: impl Iterator<Item = (Vec<Point>, f64)>,
    ) -> Result<Self, Error> {
        let indexed = |(points, slack)| Ok((Sites::new(space, points)?, slack));
        Ok(Self { layers: layers.map(indexed).collect::<Result<_, Error>>()? })
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.layers.iter().map(|(points, _)| points.len()).sum()
    }

    /// Visits the number of each one that reaches a request. It is an error if the circle is not of their space.
    pub fn for_each_reaching(
        &self,
        circle: Circle,
        mut visit: impl FnMut(usize),
    ) -> Result<(), Error> {
        let mut first = 0;
        for (points, slack) in &self.layers {
            let range = circle.widened(*slack).range(points.space())?;
            points.for_each_in(&range, |own, _| visit(first + own.index()));
            first += points.len();
        }
        Ok(())
    }
}
