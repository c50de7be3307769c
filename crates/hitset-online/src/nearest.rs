use crate::{Algorithm, Error, Guarantee, SiteSet, Turn};

/// `nearest`, the obvious rule: open the site in the range that is nearest to the centre of its
/// bounding box, and of equals the first.
///
/// - **Preconditions:** none.
/// - **Ratio:** n, against any adversary, and nested ranges force that much.
/// - **Time and memory:** one nearest-neighbour search a request, and no state.
/// - **Source:** folklore. It is the baseline for the other algorithms.
///
/// The [crate's example](crate) runs it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Nearest;

impl Nearest {
    /// The rule.
    pub fn new() -> Self {
        Self
    }
}

impl Algorithm for Nearest {
    fn name(&self) -> &str {
        "nearest"
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        turn.pick(turn.sites().central_in(turn.range()));
        Ok(())
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        Guarantee::new("n").with_ratio(open.sites().len() as f64)
    }
}
