use crate::algorithm::Picks;
use crate::{
    Algorithm, Decision, Error, ErrorKind, Guarantee, OpenSet, SiteSet, Sites, Tally, Turn,
};

/// Serves requests one at a time. It owns the open sites, and never closes one.
#[derive(Debug)]
pub struct Solver<A = Box<dyn Algorithm>, O = SiteSet> {
    algorithm: A,
    open: O,
    tally: Tally,
}

impl<A: Algorithm> Solver<A> {
    /// A solver with every site closed.
    pub fn new(sites: Sites, algorithm: A) -> Self {
        Self::with_open(SiteSet::new(sites), algorithm)
    }

    /// All the sites.
    pub fn sites(&self) -> &Sites {
        self.open.sites()
    }
}

impl<A: Algorithm<O>, O: OpenSet> Solver<A, O> {
    /// A solver that starts from an open set, whose members cost nothing.
    pub fn with_open(open: O, algorithm: A) -> Self {
        Self { algorithm, open, tally: Tally::default() }
    }

    /// Makes sure that a range holds an open site, if it holds any site.
    ///
    /// An error means that the sites or the algorithm cannot take such a range. Nothing is opened
    /// then, and the solver can go on.
    #[inline(always)]
    pub fn serve(&mut self, range: &O::Range) -> Result<Decision<O::Site>, Error> {
        self.admit(range)?;
        let Some(site) = self.open.open_site_in(range) else { return self.serve_unserved(range) };
        self.tally.requests += 1;
        Ok(Decision { site: Some(site), opened: Picks::new() })
    }

    #[inline(always)]
    fn admit(&mut self, range: &O::Range) -> Result<(), Error> {
        self.open.admit(range)?;
        self.algorithm.admit(range, &self.open)
    }

    #[inline(never)]
    fn serve_unserved(&mut self, range: &O::Range) -> Result<Decision<O::Site>, Error> {
        let Some(reachable) = self.open.any_site_in(range) else {
            self.tally.requests += 1;
            self.tally.unreachable += 1;
            return Ok(Decision { site: None, opened: Picks::new() });
        };
        let mut turn = Turn::new(range, &self.open, None);
        self.algorithm.propose(&mut turn)?;
        let mut opened = turn.picks;
        let inside = opened.iter().find(|site| self.open.lies_in(site, range)).cloned();
        let site = inside.unwrap_or_else(|| {
            self.tally.fallbacks += 1;
            opened.push(reachable.clone());
            reachable
        });
        opened.retain(|site| self.open.open(site));
        self.tally.requests += 1;
        self.tally.unserved += 1;
        self.tally.opened += opened.len() as u64;
        self.tally.cost += opened.iter().map(|site| self.open.cost(site)).sum::<f64>();
        Ok(Decision { site: Some(site), opened })
    }

    /// Takes up one step of an earlier run: opens exactly the sites that were opened for a range
    /// then, and lets the algorithm see the range again so that its bound carries on.
    ///
    /// After all the requests that opened something are replayed in order, the solver decides as
    /// if it had never stopped. The other requests left no trace, and need no replay.
    pub fn replay(&mut self, range: &O::Range, opened: &[O::Site]) -> Result<(), Error> {
        self.admit(range)?;
        if !opened.iter().any(|site| self.open.lies_in(site, range)) {
            return Err(Error::new(
                ErrorKind::Value,
                "none of the recorded sites lies in their request",
            ));
        }
        if self.open.open_site_in(range).is_none() {
            self.algorithm.propose(&mut Turn::new(range, &self.open, Some(opened)))?;
        }
        for site in opened {
            self.open.open(site);
        }
        Ok(())
    }

    /// The open sites.
    pub fn open(&self) -> &O {
        &self.open
    }

    /// The counts so far.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// The algorithm, to look at.
    pub fn algorithm(&self) -> &A {
        &self.algorithm
    }

    /// What is proved about the run so far.
    pub fn guarantee(&self) -> Guarantee {
        self.algorithm.guarantee(&self.open)
    }
}
