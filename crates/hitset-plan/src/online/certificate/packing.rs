//! A weaker lower bound, which takes next to no time however large the plan is.

use hitset::{CountedSet, OpenSet};
use hitset_model::OpenSites;
use hitset_model::solving::Margin;

use crate::lack::Lack;

/// The sum of what some requests that share no site each cost at least. The latest go first, since
/// those that still open a site late in a stream are the small ones.
pub(super) fn by_packing(lacks: &[Lack], free: &OpenSites) -> f64 {
    /// A request that shares a site usually shows it at once. This ends the work where none does.
    const VISITS_PER_SITE: usize = 4;
    const MOST_VISITS: usize = 10_000_000;
    let mut is_taken = vec![false; free.sites().len()];
    let mut visits_left = MOST_VISITS + VISITS_PER_SITE * is_taken.len();
    let (mut sum, mut terms, mut are_whole, mut members) = (0.0, 0, true, Vec::new());
    for lack in lacks.iter().rev() {
        members.clear();
        let is_shared = free.has_site_in(lack.reach, |site| {
            members.extend((!free.is_open(&site)).then_some(site));
            is_taken[site.index()]
        });
        if !is_shared {
            members.iter().for_each(|site| is_taken[site.index()] = true);
            members.select_nth_unstable_by(lack.sites - 1, |a, b| {
                free.cost(a).total_cmp(&free.cost(b))
            });
            for cost in members[..lack.sites].iter().map(|site| free.cost(site)) {
                (sum, terms, are_whole) = (sum + cost, terms + 1, are_whole && cost.fract() == 0.0);
            }
        }
        let Some(left) = visits_left.checked_sub(members.len()) else { break };
        visits_left = left;
    }
    Margin::of_sum(terms, sum).unless_whole(are_whole).lower(sum)
}
