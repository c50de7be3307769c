//! Serves requests that need several open sites, as one turn for each site that they lack.

use crate::algorithm::Picks;
use crate::{Algorithm, CountedSet, Decision, Error, ErrorKind, Solver, Turn};

const CANNOT_BACK_UP: &str = "the algorithm has no proof for requests that need several sites";

#[cold]
fn no_need() -> Error {
    Error::new(ErrorKind::Value, "the need is 0, but must be 1 or more")
}

impl<A: Algorithm<O>, O: CountedSet> Solver<A, O> {
    /// Makes sure that a range holds `need` open sites, or that all its sites are open. A
    /// [`Lean`](crate::Lean) or [`Guarded`](crate::Guarded) algorithm opens just as many as it lacks.
    ///
    /// ```
    /// use hitset_online::{Nearest, Range, Sites, Solver};
    ///
    /// let mut solver = Solver::new(Sites::plane([(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)])?, Nearest::new());
    /// assert_eq!(solver.serve_needing(&Range::disk(0.0, 0.0, 5.0)?, 2)?.opened().len(), 2);
    /// # Ok::<(), hitset_online::Error>(())
    /// ```
    #[inline(always)]
    pub fn serve_needing(
        &mut self,
        range: &O::Range,
        need: usize,
    ) -> Result<Decision<O::Site>, Error> {
        if need == 1 { self.serve(range) } else { self.serve_several(range, need) }
    }

    #[inline(never)]
    fn serve_several(&mut self, range: &O::Range, need: usize) -> Result<Decision<O::Site>, Error> {
        if need == 0 {
            return Err(no_need());
        }
        self.admit(range)?;
        let mut open_count = self.open.count_open_in(range, need);
        let possible = if open_count == need { need } else { self.open.count_in(range, need) };
        let mut opened = Picks::new();
        while open_count < possible {
            let mut picks = match self.picks_for(range, need, open_count > 0) {
                Err(error) if opened.is_empty() => return Err(error),
                // Sites are open for the request by now, so it has to be seen through.
                picks => picks.unwrap_or_default(),
            };
            if !picks.iter().any(|site| self.open.lies_in(site, range) && !self.open.is_open(site))
            {
                let Some(site) = self.open.nearest_closed_in(range) else { break };
                self.fall_back(site, &mut picks);
            }
            self.open_all(&mut picks);
            open_count += picks.iter().filter(|site| self.open.lies_in(site, range)).count();
            opened.extend(picks);
        }
        self.tally.requests += 1;
        self.tally.unserved += u64::from(!opened.is_empty());
        self.tally.unreachable += u64::from(possible == 0);
        self.tally.short += u64::from((1..need).contains(&possible));
        let first_opened = opened.iter().find(|site| self.open.lies_in(site, range)).cloned();
        Ok(Decision { site: first_opened.or_else(|| self.open.open_site_in(range)), opened })
    }

    /// Whether the algorithm can be asked. If not, its guarantee is lost.
    fn can_ask(&mut self, is_backup: bool) -> bool {
        let can_ask = !is_backup || self.algorithm.backs_up();
        self.excuse = self.excuse.or((!can_ask).then_some(CANNOT_BACK_UP));
        can_ask
    }

    fn picks_for(
        &mut self,
        range: &O::Range,
        need: usize,
        is_backup: bool,
    ) -> Result<Picks<O::Site>, Error> {
        if !self.can_ask(is_backup) {
            return Ok(self.open.nearest_closed_in(range).into_iter().collect());
        }
        let mut turn = Turn::new(range, &self.open, None).needing(need, is_backup);
        self.algorithm.propose(&mut turn)?;
        self.excuse = self.excuse.or(turn.excuse);
        Ok(turn.picks)
    }

    /// As [`replay`](Self::replay), for a request that was served [with a need](Self::serve_needing).
    pub fn replay_needing(
        &mut self,
        range: &O::Range,
        need: usize,
        opened: &[O::Site],
    ) -> Result<(), Error> {
        match need {
            0 => return Err(no_need()),
            1 => return self.replay(range, opened),
            _ => self.admit_record(range, opened)?,
        }
        let mut rest = opened;
        while !rest.is_empty() {
            let is_backup = self.open.open_site_in(range).is_some();
            let mut picks = Picks::new();
            if self.open.nearest_closed_in(range).is_some() && self.can_ask(is_backup) {
                picks = self.replay_turn(range, rest, need, is_backup)?;
            }
            // The record does not say where a turn ended, but the algorithm picks as many again.
            let of_this_turn = rest.iter().take_while(|site| picks.contains(site)).count().max(1);
            for site in &rest[..of_this_turn] {
                self.open.open(site);
            }
            rest = &rest[of_this_turn..];
        }
        Ok(())
    }
}
