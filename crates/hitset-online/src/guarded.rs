//! The guard, which gives any heuristic a proved bound.
//!
//! With τ = ⌈log₂ n⌉ for n sites, the heuristic may serve a request only while this stays true of every site p:
//!
//! ```text
//! Σ { what was spent on R : the heuristic served request R, and R holds p }  ≤  τ·cost(p)
//! ```
//!
//! Every request holds a site of the optimum, so summing over those sites bounds the heuristic's cost by τ times the
//! optimum. Any other request goes to a proved algorithm.

use crate::chase::Chase;
use crate::credits::{Credits, price, strikes_allowed};
use crate::{Algorithm, Error, FiniteSet, Guarantee, Lean, Ledger, SiteId, SiteSet, Turn};

/// Lets a heuristic choose freely until it starts to be fooled, and then hands over to the lean
/// form of a proved algorithm.
///
/// Each site has credit for τ = ⌈log₂ n⌉ times its cost. Opening a site for a freely served request
/// *strikes* every site in the range, taking the opened site's cost off their credit. A request is
/// served freely only if all its sites can afford that. Where requests keep striking the same sites,
/// the guard opens the middle one of them, which halves what is left.
///
/// - **Ratio:** τ + c, where c is the proved algorithm's, and τ alone until that is handed a request.
///   Every free request holds a site of the optimum, and that site pays for it. The proof uses no
///   geometry, so it holds for lists too.
///   Where requests need up to K sites, a strike takes a K-th as much, and the ratio is K·τ + c.
/// - **Time and memory:** on top of the two algorithms, about 11 bytes a site, and a visit to the
///   sites near the border of each unserved range.
///
/// ```
/// use hitset_online::{Guarded, Nearest, Range, Sites, Solver};
///
/// let sites = Sites::plane([(0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (3.0, 0.0)])?;
/// let mut solver = Solver::new(sites, Guarded::new(Nearest::new(), Nearest::new()));
/// solver.serve(&Range::interval(0.0, 2.0)?)?;
/// assert_eq!(solver.guarantee().ratio(), Some(2.0));
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Debug)]
pub struct Guarded<H, A, O: FiniteSet = SiteSet> {
    heuristic: H,
    proved: Lean<A, O>,
    credits: Option<Credits<O>>,
    chase: Chase<O>,
    handed_over: u64,
    greatest_need: usize,
}

impl<H: Algorithm, A: Algorithm> Guarded<H, A> {
    /// Guards a heuristic for shapes. Only its first pick inside each range counts.
    pub fn new(heuristic: H, proved: A) -> Self {
        Self::of(heuristic, proved)
    }
}

impl<H: Default, A: Default> Default for Guarded<H, A> {
    fn default() -> Self {
        Self {
            heuristic: H::default(),
            proved: Lean::default(),
            credits: None,
            chase: Chase::new(),
            handed_over: 0,
            greatest_need: 1,
        }
    }
}

impl<H: Algorithm<O>, A: Algorithm<O>, O: FiniteSet> Guarded<H, A, O> {
    /// Guards a heuristic for any form of range.
    pub fn of(heuristic: H, proved: A) -> Self {
        Self {
            heuristic,
            proved: Lean::of(proved),
            credits: None,
            chase: Chase::new(),
            handed_over: 0,
            greatest_need: 1,
        }
    }

    /// The proved algorithm.
    pub fn proved(&self) -> &A {
        self.proved.inner()
    }

    /// How many requests have gone to the proved algorithm, replayed ones included.
    pub fn handed_over(&self) -> u64 {
        self.handed_over
    }

    /// The closed site in the range that the heuristic wants, or that was recorded.
    fn wish(heuristic: &mut H, turn: &Turn<O>) -> Result<Option<SiteId>, Error> {
        let (range, open, mut free) = (turn.range(), turn.open(), turn.again());
        if !turn.is_backup() || heuristic.backs_up() {
            heuristic.propose(&mut free)?;
        }
        let picks = turn.recorded().unwrap_or(free.picks());
        Ok(picks.iter().copied().find(|site| !open.is_open(site) && open.lies_in(site, range)))
    }
}

impl<H: Algorithm<O>, A: Algorithm<O>, O: FiniteSet> Algorithm<O> for Guarded<H, A, O> {
    fn name(&self) -> &str {
        "guarded"
    }

    fn propose(&mut self, turn: &mut Turn<O>) -> Result<(), Error> {
        let (range, open) = (turn.range(), turn.open());
        let credits = self.credits.get_or_insert_with(|| Credits::new(open));
        if turn.is_backup() {
            credits.retire(open);
        }
        self.greatest_need = self.greatest_need.max(turn.need());
        // A greater need opens that many times the sites, which is no sign of being fooled.
        let share = 1.0 / turn.need() as f64;

        // The hand-over depends on the range and the credit alone, not on the heuristic's pick, so
        // a replay takes the same turns under any heuristic.
        let (cheapest, least_price) = credits.cheapest_in(range);
        if !credits.credit.all_have(range, share * least_price) {
            self.handed_over += 1;
            return self.proved.propose(turn);
        }

        let wish = Self::wish(&mut self.heuristic, turn)?;
        let pick = if open.costs_differ() {
            wish.filter(|&site| credits.credit.all_have(range, share * price(open, site)))
                .or(cheapest)
        } else {
            // Any site is as affordable as the one just tested.
            let wish = wish.or_else(|| open.nearest_closed_in(range));
            let pick = wish.map(|site| self.chase.middle_if_chased(site, turn).unwrap_or(site));
            self.chase.remember(range);
            pick
        };
        if let Some(site) = pick {
            // The proof's one step: whichever site of the range the optimum has, it now pays for the
            // pick.
            credits.credit.add_in(range, -share * price(open, site));
        }
        turn.pick(pick);
        Ok(())
    }

    #[inline]
    fn admit(&mut self, range: &O::Range, open: &O) -> Result<(), Error> {
        self.heuristic.admit(range, open)?;
        self.proved.admit(range, open)
    }

    fn guarantee(&self, open: &O) -> Guarantee {
        let formula = match self.greatest_need {
            1 => "⌈log₂ n⌉".to_owned(),
            need => format!("{need}·⌈log₂ n⌉"),
        };
        let free_ratio = self.greatest_need as f64 * strikes_allowed(open);
        let proved = self.proved.guarantee(open);
        let proved = if self.handed_over == 0 { proved.unused() } else { proved };
        Guarantee::new(formula).with_ratio(free_ratio).plus(&proved)
    }

    fn uses_costs(&self) -> bool {
        self.proved.uses_costs()
    }

    fn backs_up(&self) -> bool {
        self.proved.backs_up()
    }
}
