//! The solver, which owns the open sites and checks what an algorithm proposes.
//!
//! Requests R_1, R_2, … come one at a time, each as the set of sites in its reach. After each, the open sites H_t must keep
//!
//! ```text
//! H_{t−1} ⊆ H_t,      |H_t ∩ R_t| ≥ min(need_t, |R_t|)
//! ```
//!
//! without knowing any later request. An algorithm has the *ratio* c if cost(H_t) ≤ c·cost(H*) for every H* that does the
//! same for R_1, …, R_t.

use crate::algorithm::Picks;
use crate::{
    Algorithm, Decision, Error, ErrorKind, Guarantee, OpenSet, SiteSet, Sites, Tally, Turn,
};

/// Serves requests one at a time. It owns the open sites, and never closes one.
#[derive(Debug)]
pub struct Solver<A = Box<dyn Algorithm>, O = SiteSet> {
    pub(crate) algorithm: A,
    pub(crate) open: O,
    pub(crate) tally: Tally,
    /// Why the algorithm's proof does not cover the run, from the first request that it did not.
    pub(crate) excuse: Option<&'static str>,
}

pub(crate) const FELL_BACK: &str =
    "the algorithm picked no site in a request's reach, so the solver chose one";

const DECIDED_OTHERWISE: &str =
    "the plan's earlier runs opened other sites than the algorithm picks for their requests";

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
        Self { algorithm, open, tally: Tally::default(), excuse: None }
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
    pub(crate) fn admit(&mut self, range: &O::Range) -> Result<(), Error> {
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
        let Turn { picks: mut opened, excuse, .. } = turn;
        // The algorithm is not trusted: its picks count only by the exact predicate.
        let inside = opened.iter().find(|site| self.open.lies_in(site, range)).cloned();
        self.excuse = self.excuse.or(excuse);
        let site = inside.unwrap_or_else(|| self.fall_back(reachable, &mut opened));
        self.open_all(&mut opened);
        self.tally.requests += 1;
        self.tally.unserved += 1;
        Ok(Decision { site: Some(site), opened })
    }

    /// Adds a site to picks that have none inside their range.
    #[cold]
    pub(crate) fn fall_back(&mut self, site: O::Site, picks: &mut Picks<O::Site>) -> O::Site {
        self.tally.fallbacks += 1;
        self.excuse.get_or_insert(FELL_BACK);
        picks.push(site.clone());
        site
    }

    /// Opens some picks, and keeps those that were closed.
    pub(crate) fn open_all(&mut self, picks: &mut Picks<O::Site>) {
        picks.retain(|site| self.open.open(site));
        self.tally.opened += picks.len() as u64;
        self.tally.cost += picks.iter().map(|site| self.open.cost(site)).sum::<f64>();
    }

    /// Takes up one step of an earlier run: opens exactly the sites that were opened for a range
    /// then, and lets the algorithm see the range again so that its bound carries on.
    ///
    /// After all the requests that opened something are replayed in order, the solver decides as
    /// if it had never stopped. The other requests left no trace, and need no replay.
    pub fn replay(&mut self, range: &O::Range, opened: &[O::Site]) -> Result<(), Error> {
        self.admit_record(range, opened)?;
        if self.open.open_site_in(range).is_none() {
            self.replay_turn(range, opened, 1, false)?;
        }
        for site in opened {
            self.open.open(site);
        }
        Ok(())
    }

    pub(crate) fn admit_record(
        &mut self,
        range: &O::Range,
        opened: &[O::Site],
    ) -> Result<(), Error> {
        self.admit(range)?;
        if opened.iter().any(|site| self.open.lies_in(site, range)) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::Value, "none of the recorded sites lies in their request"))
    }

    /// Shows the algorithm one turn again, and gives its picks.
    pub(crate) fn replay_turn(
        &mut self,
        range: &O::Range,
        recorded: &[O::Site],
        need: usize,
        is_backup: bool,
    ) -> Result<Picks<O::Site>, Error> {
        let mut turn = Turn::new(range, &self.open, Some(recorded)).needing(need, is_backup);
        self.algorithm.propose(&mut turn)?;
        // An algorithm need not pick in a replay. With a need, the record goes on into later turns.
        let of_this_turn = if need == 1 { recorded } else { &recorded[..recorded.len().min(1)] };
        let is_as_recorded = of_this_turn.iter().all(|site| turn.picks.contains(site))
            && turn
                .picks
                .iter()
                .all(|site| recorded.contains(site) || !self.open.lies_in(site, range));
        let has_strayed = !turn.picks.is_empty() && !is_as_recorded;
        self.excuse = self.excuse.or(turn.excuse).or(has_strayed.then_some(DECIDED_OTHERWISE));
        Ok(turn.picks)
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

    /// What is proved about the cost of the run so far. After a fallback that is nothing, with a reason.
    pub fn guarantee(&self) -> Guarantee {
        let claimed = self.algorithm.guarantee(&self.open);
        if let Some(reason) = self.excuse.filter(|_| claimed.formula().is_some()) {
            return Guarantee::withdrawn(reason);
        }
        let Some((site_count, cost_spread)) = self.open.count_and_cost_spread() else {
            return claimed;
        };
        if cost_spread > 1.0 && self.algorithm.uses_costs() {
            return claimed;
        }
        // The claim is on the number of sites. No run opens more than all, where the optimum opens at
        // least one. At worst the run's are all of the dearest kind, and the optimum's of the cheapest.
        claimed.at_most(site_count.max(1) as f64).times(cost_spread)
    }
}
