//! The heuristic for lists: open the site that serves most of the demand that is still expected.

use crate::{Algorithm, Error, FiniteSet, ListedSet, OpenSet, SiteId, SiteList, Turn};

/// The weight of a request with one site in reach. Weights are whole numbers, so that a site's gain
/// does not depend on the order in which its requests were served.
const FULL_WEIGHT: u64 = 1 << 24;

/// The heuristic behind `auto` for lists: of a request's sites, open the one that would serve the
/// most of some expected requests, for its cost.
///
/// An expected request with k sites in reach weighs 1/k. One with many is likely to be served in
/// passing, and one with few will otherwise take a site of its own. Of equal sites the nearest wins.
///
/// - **Preconditions:** none. With nothing expected, it opens the nearest of the cheapest sites.
/// - **Ratio:** none. Put it in a [`Guarded`](crate::Guarded) for one.
/// - **Time and memory:** one pass over the request's list; over the whole run, two passes over the
///   expected lists, and four bytes for each of their sites. Its state follows from the open sites
///   alone, so a replay restores it exactly.
/// - **Source:** the greedy rule for set cover, held to the request in hand.
///
/// ```
/// use hitset_online::{Greedy, ListedSet, SiteId, SiteList, Solver};
///
/// let list = |sites: &[usize]| SiteList::new(sites.iter().copied().map(SiteId::new));
/// let greedy = Greedy::expecting(vec![list(&[0, 2]), list(&[1, 2])]);
/// let mut solver = Solver::with_open(ListedSet::new(vec![1.0; 3])?, greedy);
/// assert_eq!(solver.serve(&list(&[0, 2]))?.opened(), [SiteId::new(2)]);
/// # Ok::<(), hitset_online::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Greedy {
    /// Emptied as they are served.
    expected: Vec<SiteList>,
    /// By site: the positions of the expected requests that it could serve.
    servable: Vec<Vec<u32>>,
    /// By site: the weight of those that are not served yet.
    gains: Vec<u64>,
    /// How many of the open sites the gains take into account.
    heeded: usize,
}

fn weight(list: &SiteList) -> u64 {
    FULL_WEIGHT.div_ceil(list.len().max(1) as u64)
}

impl Greedy {
    /// The heuristic for requests that will be like these.
    pub fn expecting(expected: Vec<SiteList>) -> Self {
        Self { expected, ..Self::default() }
    }

    fn index_expected(&mut self, open: &ListedSet) {
        self.expected.retain(|list| open.admit(list).is_ok());
        self.servable = vec![Vec::new(); open.site_count()];
        self.gains = vec![0; open.site_count()];
        for (position, list) in (0..=u32::MAX).zip(&self.expected) {
            for site in list.sites() {
                self.servable[site.index()].push(position);
                self.gains[site.index()] += weight(list);
            }
        }
    }

    /// Takes the requests that a newly opened site serves out of every site's gain.
    fn heed(&mut self, opened: SiteId) {
        for position in std::mem::take(&mut self.servable[opened.index()]) {
            let served = std::mem::take(&mut self.expected[position as usize]);
            for site in served.sites() {
                self.gains[site.index()] -= weight(&served);
            }
        }
    }
}

impl Algorithm<ListedSet> for Greedy {
    fn name(&self) -> &str {
        "greedy"
    }

    fn propose(&mut self, turn: &mut Turn<ListedSet>) -> Result<(), Error> {
        let (list, open) = (turn.range(), turn.open());
        if self.gains.is_empty() {
            self.index_expected(open);
        }
        for &site in &open.open_sites()[self.heeded..] {
            self.heed(site);
        }
        self.heeded = open.open_sites().len();

        // The request in hand counts too, or cost would not matter where nothing is expected.
        let merit =
            |site: SiteId| (self.gains[site.index()] + weight(list)) as f64 / open.cost(&site);
        turn.pick(list.sites().min_by(|&a, &b| merit(b).total_cmp(&merit(a))));
        Ok(())
    }

    fn uses_costs(&self) -> bool {
        true
    }
}
