//! The wrapper that opens one of an algorithm's picks at a time.

use crate::{Algorithm, Error, FiniteSet, Guarantee, SiteSet, Turn};

/// Runs an algorithm on a private *virtual* set, and opens one site of that set for each unserved
/// request: the cheapest inside the range, and of those the nearest to its centre.
///
/// The open sites are a subset of the virtual ones, so the algorithm's ratio holds. It costs one
/// more set of sites.
///
/// ```
/// use hitset_online::{Lean, Nearest, Range, Sites, Solver};
///
/// let mut solver = Solver::new(Sites::plane([(0.0, 0.0)])?, Lean::new(Nearest::new()));
/// assert_eq!(solver.serve(&Range::disk(0.0, 0.0, 1.0)?)?.opened().len(), 1);
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Debug)]
pub struct Lean<A, O = SiteSet> {
    algorithm: A,
    virtual_set: Option<O>,
}

impl<A: Algorithm> Lean<A> {
    /// The lean form of an algorithm for shapes.
    pub fn new(algorithm: A) -> Self {
        Self::of(algorithm)
    }
}

impl<A: Algorithm<O>, O: FiniteSet> Lean<A, O> {
    /// The lean form of an algorithm for any form of range.
    pub fn of(algorithm: A) -> Self {
        Self { algorithm, virtual_set: None }
    }

    /// The algorithm inside.
    pub fn inner(&self) -> &A {
        &self.algorithm
    }
}

impl<A: Default> Default for Lean<A> {
    fn default() -> Self {
        Self { algorithm: A::default(), virtual_set: None }
    }
}

impl<A: Algorithm<O>, O: FiniteSet> Algorithm<O> for Lean<A, O> {
    fn name(&self) -> &str {
        self.algorithm.name()
    }

    fn propose(&mut self, turn: &mut Turn<O>) -> Result<(), Error> {
        let range = turn.range();
        let virtual_set = self.virtual_set.get_or_insert_with(|| turn.open().all_closed());
        if virtual_set.open_site_in(range).is_none() {
            // The recorded sites are withheld: the virtual set was never stored, so a replay has to
            // make the algorithm pick again.
            let mut inner = Turn::new(range, &*virtual_set, None);
            self.algorithm.propose(&mut inner)?;
            for site in inner.picks {
                virtual_set.open(&site);
            }
        }
        turn.pick(virtual_set.best_open_in(range));
        Ok(())
    }

    #[inline]
    fn admit(&mut self, range: &O::Range, open: &O) -> Result<(), Error> {
        self.algorithm.admit(range, open)
    }

    fn guarantee(&self, open: &O) -> Guarantee {
        self.algorithm.guarantee(open)
    }

    fn uses_costs(&self) -> bool {
        self.algorithm.uses_costs()
    }
}
