use crate::{Algorithm, Error, Guarantee, Range, Region, SiteId, SiteSet, Turn};

/// Runs an algorithm on a private *virtual* set, and opens one site of that set for each unserved
/// request: the cheapest inside the range, and of those the nearest to its centre.
///
/// The open sites are a subset of the virtual ones, so the algorithm's ratio holds. It costs one
/// more [`SiteSet`].
///
/// ```
/// use hitset_online::{Lean, Nearest, Range, Sites, Solver};
///
/// let mut solver = Solver::new(Sites::plane([(0.0, 0.0)])?, Lean::new(Nearest::new()));
/// assert_eq!(solver.serve(&Range::disk(0.0, 0.0, 1.0)?)?.opened().len(), 1);
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Lean<A> {
    algorithm: A,
    virtual_set: Option<SiteSet>,
}

impl<A: Algorithm> Lean<A> {
    /// The lean form of an algorithm.
    pub fn new(algorithm: A) -> Self {
        Self { algorithm, virtual_set: None }
    }

    /// The algorithm inside.
    pub fn inner(&self) -> &A {
        &self.algorithm
    }
}

impl<A: Algorithm> Algorithm for Lean<A> {
    fn name(&self) -> &str {
        self.algorithm.name()
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (range, sites) = (turn.range(), turn.sites());
        let set = self.virtual_set.get_or_insert_with(|| SiteSet::new(sites.clone()));
        if set.any_in(range).is_none() {
            let mut inner = Turn::new(range, &*set, None);
            self.algorithm.propose(&mut inner)?;
            for site in inner.picks {
                set.insert(site);
            }
        }
        let ruler = sites.space().ruler(range.centre());
        let mut best: Option<(f64, f64, SiteId)> = None;
        set.for_each_in(range, |site, point| {
            let candidate = (sites.cost(site), ruler.to(point), site);
            if best.is_none_or(|best| candidate < best) {
                best = Some(candidate);
            }
        });
        turn.pick(best.map(|(_, _, site)| site));
        Ok(())
    }

    #[inline]
    fn admit(&mut self, range: &Range, open: &SiteSet) -> Result<(), Error> {
        self.algorithm.admit(range, open)
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        self.algorithm.guarantee(open)
    }

    fn uses_costs(&self) -> bool {
        self.algorithm.uses_costs()
    }
}
