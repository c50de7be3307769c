//! A lower bound on a whole plan, from the requests that opened a site.
//!
//! Any cover of all the requests serves those too, and a plan remembers them anyway, so a served
//! request costs nothing here. The work is counted in steps, and so the bound repeats exactly.

use std::borrow::Cow;

use hitset::cover::SetSystem;
use hitset::{CountedSet, Error, OpenSet, Reach};
use hitset_io::SiteTable;
use hitset_model::{OpenSites, Pairs};

use super::resume::Past;
use crate::Thresholds;
use crate::lack::{Lack, estimated_pairs};

/// The relaxation reads each pair this often, within a total of a few hundredths of a second.
const VISITS_PER_PAIR: usize = 100;
const MOST_VISITS: usize = 10_000_000;

/// A cost that no cover of the plan's requests is below. `open` is what the plan has open now.
pub(super) fn lower_bound(
    past: &Past,
    table: &SiteTable,
    open: &OpenSites,
    thresholds: &Thresholds,
) -> f64 {
    let (free, reaches) = (past.free_sites(table), reaches_today(past, table));
    let lack = |(reach, need)| {
        // After an update a request may have sites in reach that the plan was never asked for.
        let met = open.count_open_in(reach, need);
        Lack { reach, sites: met.saturating_sub(free.count_open_in(reach, need)), weight: 1.0 }
    };
    let admitted = reaches
        .iter()
        .map(|(reach, need)| (&**reach, *need))
        .filter(|(reach, _)| open.admit(reach).is_ok());
    let lacks: Vec<_> = admitted.map(lack).filter(|lack| lack.sites > 0).collect();
    let most_pairs = thresholds.most_relaxed_pairs;
    let relaxed = (estimated_pairs(&lacks, &free) <= most_pairs)
        .then(|| by_relaxation(&lacks, &free, most_pairs));
    relaxed.and_then(Result::ok).unwrap_or_else(|| by_packing(&lacks, &free))
}

/// Each opening's reach and need. A list from before an update is read from today's table.
fn reaches_today<'a>(past: &'a Past, table: &SiteTable) -> Vec<(Cow<'a, Reach>, usize)> {
    let reaches = past.openings.iter().enumerate().map(|(position, opening)| {
        let is_outdated = position < past.outdated && matches!(opening.range(), Reach::List(..));
        let travel = table.travel().filter(|_| is_outdated);
        let listed_anew = travel.and_then(|travel| travel.reach_of(opening.request()));
        (
            listed_anew.map_or(Cow::Borrowed(opening.range()), |list| Cow::Owned(list.into())),
            opening.need(),
        )
    });
    reaches.collect()
}

/// The linear relaxation's bound, over only the sites that the requests reach.
fn by_relaxation(lacks: &[Lack], free: &OpenSites, most_pairs: usize) -> Result<f64, Error> {
    // From 1, so that the memory of sites that are never reached is never touched.
    let mut numbers = vec![0_u32; free.sites().len()];
    let (mut costs, mut pairs, mut members) = (Vec::new(), Pairs::new(), Vec::new());
    for lack in lacks {
        free.for_each_site_in(lack.reach, |site| {
            if free.is_open(&site) {
                return;
            }
            let number = &mut numbers[site.index()];
            if *number == 0 {
                costs.push(free.cost(&site));
                *number = costs.len() as u32;
            }
            members.push(*number - 1);
        });
        pairs.push(members.drain(..));
        // The estimate was far out. A bound on some of the requests holds for all.
        if pairs.total() > 2 * most_pairs {
            break;
        }
    }
    let mut system = SetSystem::new(costs)?;
    for (list, lack) in (0..pairs.len()).zip(lacks) {
        system.push_with(pairs.of(list), lack.sites, 1.0)?;
    }
    Ok(system.into_lower_bound((VISITS_PER_PAIR * pairs.total()).min(MOST_VISITS)))
}

/// The sum of what some requests that share no site each cost at least. The latest go first, since
/// those that still open a site late in a stream are the small ones.
fn by_packing(lacks: &[Lack], free: &OpenSites) -> f64 {
    /// A request that shares a site usually shows it at once. This ends the work where none does.
    const VISITS_PER_SITE: usize = 4;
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
    // Each addition may have rounded up, unless all the numbers are whole and small.
    let is_exact = are_whole && sum < 1.0 / f64::EPSILON;
    if is_exact { sum } else { sum * (1.0 - f64::from(terms + 1) * f64::EPSILON) }
}
