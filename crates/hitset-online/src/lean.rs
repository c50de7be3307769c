//! The wrapper that opens one of an algorithm's picks at a time.

use crate::solver::FELL_BACK;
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
        let (range, open) = (turn.range(), turn.open());
        let virtual_set = self.virtual_set.get_or_insert_with(|| open.all_closed());
        let best = |virtual_set: &O| virtual_set.best_open_in(range, |site| !open.is_open(&site));
        if best(virtual_set).is_none() {
            // Each virtual site in the range is really open, so for a backup the real set shows which
            // are left. The recorded sites are withheld: the virtual set was never stored, so a replay
            // has to make the algorithm pick again.
            let shown = if turn.is_backup() { open } else { &*virtual_set };
            let mut inner = Turn::new(range, shown, None).needing(turn.need(), turn.is_backup());
            self.algorithm.propose(&mut inner)?;
            turn.excuse = turn.excuse.or(inner.excuse);
            for site in inner.picks {
                virtual_set.open(&site);
            }
        }
        match best(virtual_set) {
            None => _ = turn.excuse.get_or_insert(FELL_BACK),
            pick => turn.pick(pick),
        }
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

    fn backs_up(&self) -> bool {
        self.algorithm.backs_up()
    }
}
