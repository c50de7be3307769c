//! The obvious rule, for shapes and for lists.
//!
//! For a shape R that arrives unserved, with c as the centre of its bounding box:
//!
//! ```text
//! pick(R) = the site p in R with the least distance(p, c)
//! ```

use crate::{Algorithm, CountedSet, Error, FiniteSet, Guarantee, ListedSet, SiteSet, Turn};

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
        turn.pick(turn.open().nearest_closed_in(turn.range()));
        Ok(())
    }

    fn backs_up(&self) -> bool {
        true
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        Guarantee::new("n").with_ratio(open.sites().len() as f64)
    }
}

/// [`Nearest`] for lists: open the first site listed, which in a table has the least value. Its
/// ratio is n too, and [`ListedSet`]'s example runs it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct FirstListed;

impl FirstListed {
    /// The rule.
    pub fn new() -> Self {
        Self
    }
}

impl Algorithm<ListedSet> for FirstListed {
    fn name(&self) -> &str {
        "nearest"
    }

    fn propose(&mut self, turn: &mut Turn<ListedSet>) -> Result<(), Error> {
        turn.pick(turn.open().nearest_closed_in(turn.range()));
        Ok(())
    }

    fn backs_up(&self) -> bool {
        true
    }

    fn guarantee(&self, open: &ListedSet) -> Guarantee {
        Guarantee::new("n").with_ratio(open.site_count() as f64)
    }
}
