//! What an algorithm implements, and what it is shown of a request.

use std::fmt;

use smallvec::SmallVec;

use crate::{Error, ErrorKind, Guarantee, OpenSet, Range, SiteSet, Sites};

pub(crate) type Picks<Site> = SmallVec<[Site; 4]>;

/// A rule for choosing the sites to open.
///
/// An algorithm belongs to one [`Solver`](crate::Solver), so it may keep whatever it builds from
/// that solver's sites, and should build it when first needed. It is asked only about ranges that
/// hold a site and no open one. The solver checks every answer, so a faulty algorithm can waste
/// sites but never leave a request unserved.
///
/// For each request the solver calls [`admit`](Self::admit), and then, only if the request is
/// unserved, [`propose`](Self::propose). The other methods may be called at any time.
///
/// ```
/// use hitset_online::{Algorithm, Error, Range, SiteId, Sites, Solver, Turn};
///
/// struct Northmost;
///
/// impl Algorithm for Northmost {
///     fn name(&self) -> &str {
///         "northmost"
///     }
///
///     fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
///         turn.pick(turn.sites().least_in(turn.range(), |p| -p.y(), |b| -b.max()[1]));
///         Ok(())
///     }
/// }
///
/// let mut solver = Solver::new(Sites::plane([(0.0, 0.0), (0.0, 1.0)])?, Northmost);
/// assert_eq!(solver.serve(&Range::disk(0.0, 0.0, 2.0)?)?.opened(), [SiteId::new(1)]);
/// # Ok::<(), Error>(())
/// ```
pub trait Algorithm<O: OpenSet = SiteSet>: Send {
    /// A short name, for messages and tables.
    fn name(&self) -> &str;

    /// Picks sites for an unserved request. At least one should lie in its range.
    fn propose(&mut self, turn: &mut Turn<'_, O>) -> Result<(), Error>;

    /// Refuses a range that the algorithm cannot serve. It is called for every request, served or
    /// not, so it must be quick.
    fn admit(&mut self, _range: &O::Range, _open: &O) -> Result<(), Error> {
        Ok(())
    }

    /// What is proved about the run so far.
    fn guarantee(&self, _open: &O) -> Guarantee {
        Guarantee::none()
    }

    /// Whether the algorithm takes the sites' costs into account.
    fn uses_costs(&self) -> bool {
        false
    }
}

impl<O: OpenSet, A: Algorithm<O> + ?Sized> Algorithm<O> for Box<A> {
    fn name(&self) -> &str {
        (**self).name()
    }

    fn propose(&mut self, turn: &mut Turn<'_, O>) -> Result<(), Error> {
        (**self).propose(turn)
    }

    #[inline]
    fn admit(&mut self, range: &O::Range, open: &O) -> Result<(), Error> {
        (**self).admit(range, open)
    }

    fn guarantee(&self, open: &O) -> Guarantee {
        (**self).guarantee(open)
    }

    fn uses_costs(&self) -> bool {
        (**self).uses_costs()
    }
}

/// The error for [`Algorithm::admit`] to return: `algorithm` serves only what `serves` says.
#[cold]
pub fn unsupported(algorithm: &str, serves: &str, range: &Range) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format!("{algorithm} serves {serves}, not {}", range.family()),
    )
}

/// One unserved request, as an algorithm sees it, and the sites picked for it so far.
pub struct Turn<'a, O: OpenSet = SiteSet> {
    range: &'a O::Range,
    open: &'a O,
    recorded: Option<&'a [O::Site]>,
    pub(crate) picks: Picks<O::Site>,
}

impl<'a, O: OpenSet> Turn<'a, O> {
    pub(crate) fn new(range: &'a O::Range, open: &'a O, recorded: Option<&'a [O::Site]>) -> Self {
        Self { range, open, recorded, picks: Picks::new() }
    }

    /// The request's range. It holds a site, and no open one.
    pub fn range(&self) -> &'a O::Range {
        self.range
    }

    /// The sites that were open before this request.
    pub fn open(&self) -> &'a O {
        self.open
    }

    /// While history is [replayed](crate::Solver::replay), the sites that were opened for this
    /// request. Picks then count for nothing, and an algorithm need only bring its state up to date.
    pub fn recorded(&self) -> Option<&'a [O::Site]> {
        self.recorded
    }

    /// Proposes sites: an `Option`, an array, or any other collection. Open ones are passed over.
    pub fn pick(&mut self, sites: impl IntoIterator<Item = O::Site>) {
        self.picks.extend(sites);
    }

    /// Lets another algorithm pick, to which the same request and sites are shown in another form.
    pub fn delegate<P: OpenSet<Site = O::Site>>(
        &mut self,
        algorithm: &mut (impl Algorithm<P> + ?Sized),
        range: &P::Range,
        open: &P,
    ) -> Result<(), Error> {
        let mut inner = Turn::new(range, open, self.recorded);
        algorithm.propose(&mut inner)?;
        self.picks.extend(inner.picks);
        Ok(())
    }

    /// The sites picked so far.
    pub fn picks(&self) -> &[O::Site] {
        &self.picks
    }
}

impl<'a> Turn<'a> {
    /// All the sites.
    pub fn sites(&self) -> &'a Sites {
        self.open.sites()
    }
}

impl<O: OpenSet> fmt::Debug for Turn<'_, O> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Turn").field("picks", &self.picks).finish_non_exhaustive()
    }
}
