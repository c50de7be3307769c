//! What an algorithm implements, and what it is shown of a request.

use std::fmt;

use smallvec::SmallVec;

use crate::{Error, ErrorKind, Guarantee, OpenSet, Range, SiteSet, Sites};

pub(crate) type Picks<Site> = SmallVec<[Site; 4]>;

/// A rule for choosing the sites to open.
///
/// An algorithm belongs to one [`Solver`](crate::Solver), so it may keep whatever it builds from
/// that solver's sites, and should build it when first needed. It is asked only about ranges that
/// hold a site and no open one, unless it [backs up](Self::backs_up). The solver checks every answer,
/// so a faulty algorithm can waste sites but never leave a request unserved.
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

    /// Whether it can pick a further site for a request that has some and [needs](Turn::need) more.
    /// If not, the solver opens the nearest closed one and withdraws the guarantee.
    fn backs_up(&self) -> bool {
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

    fn backs_up(&self) -> bool {
        (**self).backs_up()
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
    need: usize,
    is_backup: bool,
    pub(crate) picks: Picks<O::Site>,
    /// Why the algorithm's bound does not cover this request.
    pub(crate) excuse: Option<&'static str>,
}

impl<'a, O: OpenSet> Turn<'a, O> {
    pub(crate) fn new(range: &'a O::Range, open: &'a O, recorded: Option<&'a [O::Site]>) -> Self {
        Self { range, open, recorded, need: 1, is_backup: false, picks: Picks::new(), excuse: None }
    }

    pub(crate) fn needing(self, need: usize, is_backup: bool) -> Self {
        Self { need, is_backup, ..self }
    }

    /// A fresh turn at the same request, for an algorithm inside another.
    pub(crate) fn again(&self) -> Self {
        Self::new(self.range, self.open, self.recorded).needing(self.need, self.is_backup)
    }

    /// How many open sites the request needs. There is a turn for each that it lacks.
    pub fn need(&self) -> usize {
        self.need
    }

    /// Whether the range holds open sites already, though too few. The pick must be a closed one.
    pub fn is_backup(&self) -> bool {
        self.is_backup
    }

    /// Says why the algorithm's proof does not cover this request. Either another algorithm takes it, or
    /// the guarantee is withdrawn. So the algorithm must not count on any picks of this turn being opened.
    pub fn decline(&mut self, reason: &'static str) {
        self.excuse = Some(reason);
    }

    /// Lets another algorithm pick, unless it [declines](Self::decline). Says whether it took the request.
    pub fn offer(&mut self, algorithm: &mut (impl Algorithm<O> + ?Sized)) -> Result<bool, Error> {
        let mut inner = self.again();
        algorithm.propose(&mut inner)?;
        let is_taken = inner.excuse.is_none();
        if is_taken {
            self.take_over(inner);
        }
        Ok(is_taken)
    }

    fn take_over<P: OpenSet<Site = O::Site>>(&mut self, inner: Turn<P>) {
        self.picks.extend(inner.picks);
        self.excuse = self.excuse.or(inner.excuse);
    }

    /// The request's range. It holds a closed site, and except for a backup no open one.
    pub fn range(&self) -> &'a O::Range {
        self.range
    }

    /// The sites that were open before this turn.
    pub fn open(&self) -> &'a O {
        self.open
    }

    /// While history is [replayed](crate::Solver::replay), the sites that were opened for this
    /// request. Picks then open nothing, and an algorithm need only bring its state up to date. If it
    /// picks other sites than those, its proof does not fit the history, and the guarantee is withdrawn.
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
        let mut inner = Turn::new(range, open, self.recorded).needing(self.need, self.is_backup);
        algorithm.propose(&mut inner)?;
        self.take_over(inner);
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
