//! The guard, which gives any heuristic a proved bound.

use crate::{Algorithm, Error, FiniteSet, Guarantee, Lean, Ledger, SiteId, SiteSet, Turn};

/// Lets a heuristic choose freely until it starts to be fooled, and then hands over to the lean
/// form of a proved algorithm.
///
/// Each site has credit for τ = ⌈log₂ n⌉ times its cost. Opening a site for a freely served request
/// *strikes* every site in the range, taking the opened site's cost off their credit. A request is
/// served freely only if all its sites can afford that.
///
/// - **Ratio:** τ + c, where c is the proved algorithm's. Every free request holds a site of the
///   optimum, and that site pays for it. The proof uses no geometry, so it holds for lists too.
/// - **Time and memory:** on top of the two algorithms, about 11 bytes a site, and a visit to the
///   sites near the border of each unserved range.
///
/// ```
/// use hitset_online::{Guarded, Nearest, Range, Sites, Solver};
///
/// let sites = Sites::plane([(0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (3.0, 0.0)])?;
/// let mut solver = Solver::new(sites, Guarded::new(Nearest::new(), Nearest::new()));
/// solver.serve(&Range::interval(0.0, 2.0)?)?;
/// assert_eq!(solver.guarantee().ratio(), Some(2.0 + 4.0));
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Debug)]
pub struct Guarded<H, A, O: FiniteSet = SiteSet> {
    heuristic: H,
    proved: Lean<A, O>,
    books: Option<Books<O>>,
    handed_over: u64,
}

#[derive(Debug)]
struct Books<O: FiniteSet> {
    credit: O::Ledger,
    /// Only where costs differ.
    costs: Option<O::Ledger>,
}

/// What every site costs in the books when all cost the same, so that strikes add up exactly.
const COMMON_PRICE: f64 = 1.0;

fn price(open: &impl FiniteSet, site: SiteId) -> f64 {
    if open.costs_differ() { open.cost(&site) } else { COMMON_PRICE }
}

fn strikes_allowed(open: &impl FiniteSet) -> f64 {
    f64::from(open.site_count().next_power_of_two().ilog2().max(1))
}

impl<O: FiniteSet> Books<O> {
    fn new(open: &O) -> Self {
        let strikes = strikes_allowed(open);
        Self {
            credit: open.ledger(|site| strikes * price(open, site)),
            costs: open.costs_differ().then(|| open.ledger(|site| price(open, site))),
        }
    }
}

impl<H: Algorithm, A: Algorithm> Guarded<H, A> {
    /// Guards a heuristic for shapes. Only its first pick inside each range counts.
    pub fn new(heuristic: H, proved: A) -> Self {
        Self::of(heuristic, proved)
    }
}

impl<H: Default, A: Default> Default for Guarded<H, A> {
    fn default() -> Self {
        Self { heuristic: H::default(), proved: Lean::default(), books: None, handed_over: 0 }
    }
}

impl<H: Algorithm<O>, A: Algorithm<O>, O: FiniteSet> Guarded<H, A, O> {
    /// Guards a heuristic for any form of range.
    pub fn of(heuristic: H, proved: A) -> Self {
        Self { heuristic, proved: Lean::of(proved), books: None, handed_over: 0 }
    }

    /// The proved algorithm.
    pub fn proved(&self) -> &A {
        self.proved.inner()
    }

    /// How many requests have gone to the proved algorithm, replayed ones included.
    pub fn handed_over(&self) -> u64 {
        self.handed_over
    }

    /// τ, the ratio for the requests that were not handed over.
    pub fn free_ratio(&self, open: &O) -> f64 {
        strikes_allowed(open)
    }
}

impl<H: Algorithm<O>, A: Algorithm<O>, O: FiniteSet> Algorithm<O> for Guarded<H, A, O> {
    fn name(&self) -> &str {
        "guarded"
    }

    fn propose(&mut self, turn: &mut Turn<O>) -> Result<(), Error> {
        let (range, open) = (turn.range(), turn.open());
        let Books { credit, costs } = self.books.get_or_insert_with(|| Books::new(open));

        // The hand-over depends on the range and the credit alone, not on the heuristic's pick, so
        // a replay takes the same turns under any heuristic.
        let cheapest = costs.as_ref().and_then(|costs| costs.least_in(range));
        let least_price = cheapest.map_or(COMMON_PRICE, |(_, cost)| cost);
        if !credit.all_have(range, least_price) {
            self.handed_over += 1;
            return self.proved.propose(turn);
        }

        let mut free = Turn::new(range, open, turn.recorded());
        self.heuristic.propose(&mut free)?;
        let picks = turn.recorded().unwrap_or(free.picks());
        let wanted = picks.iter().copied().find(|site| open.lies_in(site, range));
        let pick = match cheapest {
            // All costs are equal, so any site is as affordable as the one just tested.
            None => wanted,
            Some((cheapest, _)) => {
                wanted.filter(|&site| credit.all_have(range, price(open, site))).or(Some(cheapest))
            }
        };
        // Without a pick the solver opens some site, which is paid for all the same.
        credit.add_in(range, -pick.map_or(COMMON_PRICE, |site| price(open, site)));
        turn.pick(pick);
        Ok(())
    }

    #[inline]
    fn admit(&mut self, range: &O::Range, open: &O) -> Result<(), Error> {
        self.heuristic.admit(range, open)?;
        self.proved.admit(range, open)
    }

    fn guarantee(&self, open: &O) -> Guarantee {
        Guarantee::new("⌈log₂ n⌉")
            .with_ratio(strikes_allowed(open))
            .plus(&self.proved.guarantee(open))
    }

    fn uses_costs(&self) -> bool {
        self.proved.uses_costs()
    }
}
