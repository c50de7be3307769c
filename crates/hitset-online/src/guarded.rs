use hitset_index::SiteValues;

use crate::{Algorithm, Error, Guarantee, Lean, OpenSet, Range, SiteSet, Sites, Turn};

/// Lets a heuristic choose freely until it starts to be fooled, and then hands over to the lean
/// form of a proved algorithm.
///
/// Each site has credit for τ = ⌈log₂ n⌉ times its cost. Opening a site for a freely served request
/// *strikes* every site in the range, taking the opened site's cost off their credit. A request is
/// served freely only if all its sites can afford that.
///
/// - **Ratio:** τ + c, where c is the proved algorithm's. Every free request holds a site of the
///   optimum, and that site pays for it.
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
#[derive(Debug, Default)]
pub struct Guarded<H, A> {
    heuristic: H,
    proved: Lean<A>,
    books: Option<Books>,
    handed_over: u64,
}

#[derive(Debug)]
struct Books {
    /// In units of the common cost when all are equal, so that whole strikes add up exactly.
    credit: SiteValues,
    /// Only where costs differ.
    costs: Option<SiteValues>,
}

fn strikes_allowed(sites: &Sites) -> f64 {
    f64::from(sites.len().next_power_of_two().ilog2().max(1))
}

impl<H: Algorithm, A: Algorithm> Guarded<H, A> {
    /// Guards a heuristic. Only its first pick inside each range counts.
    pub fn new(heuristic: H, proved: A) -> Self {
        Self { heuristic, proved: Lean::new(proved), books: None, handed_over: 0 }
    }

    /// The proved algorithm.
    pub fn proved(&self) -> &A {
        self.proved.inner()
    }

    /// How many requests have gone to the proved algorithm, replayed ones included.
    pub fn handed_over(&self) -> u64 {
        self.handed_over
    }
}

impl<H: Algorithm, A: Algorithm> Algorithm for Guarded<H, A> {
    fn name(&self) -> &str {
        "guarded"
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        let (range, sites) = (turn.range(), turn.sites());
        let price = |site| if sites.costs_differ() { sites.cost(site) } else { 1.0 };
        let Books { credit, costs } = self.books.get_or_insert_with(|| {
            let strikes = strikes_allowed(sites);
            Books {
                credit: SiteValues::new(sites, |site| strikes * price(site)),
                costs: sites.costs_differ().then(|| SiteValues::new(sites, price)),
            }
        });
        let affordable = |price: f64| {
            price <= credit.least()
                || credit.least_in(range).is_some_and(|(_, least)| price <= least)
        };
        // The hand-over depends on the range and the credit alone, not on the heuristic's pick, so
        // a replay takes the same turns under any heuristic.
        let cheapest = costs.as_ref().and_then(|costs| costs.least_in(range));
        if !affordable(cheapest.map_or(1.0, |(_, cost)| cost)) {
            self.handed_over += 1;
            return self.proved.propose(turn);
        }
        let mut free = Turn::new(range, turn.open(), turn.recorded());
        self.heuristic.propose(&mut free)?;
        let picks = turn.recorded().unwrap_or(free.picks());
        let pick = (picks.iter().copied().find(|site| turn.open().lies_in(site, range)))
            .filter(|&site| cheapest.is_none() || affordable(price(site)))
            .or(cheapest.map(|(site, _)| site));
        credit.add_in(range, -pick.map_or(1.0, price));
        turn.pick(pick);
        Ok(())
    }

    #[inline]
    fn admit(&mut self, range: &Range, open: &SiteSet) -> Result<(), Error> {
        self.heuristic.admit(range, open)?;
        self.proved.admit(range, open)
    }

    fn guarantee(&self, open: &SiteSet) -> Guarantee {
        Guarantee::new("⌈log₂ n⌉")
            .with_ratio(strikes_allowed(open.sites()))
            .plus(&self.proved.guarantee(open))
    }

    fn uses_costs(&self) -> bool {
        self.proved.uses_costs()
    }
}
