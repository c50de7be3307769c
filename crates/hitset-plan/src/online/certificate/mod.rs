//! A lower bound on a whole plan, from the requests that opened a site and the served ones that it kept.
//!
//! Any cover of all the requests serves those too. The work is counted in steps, and so the bound repeats
//! exactly, on any number of cores.

mod order;
mod packing;
mod relaxation;
mod witnesses;

use std::borrow::Cow;

use hitset::{CountedSet, Effort, OpenSet, Reach};
use hitset_io::SiteTable;
use hitset_model::OpenSites;

use self::packing::by_packing;
use self::relaxation::RelaxationRows;
pub(crate) use self::witnesses::Witnesses;
use super::resume::Past;
use crate::lack::{Lack, estimated_pairs};
use crate::{PlanOptions, routed};

/// How much of a run the relaxation takes. It grows with the requests that opened a site, as the run's own
/// work does.
struct Allowance {
    /// Of a request and a site.
    pairs: usize,
    /// Where the openers alone have more pairs than this, there is no relaxation.
    ceiling: usize,
    /// How many of the kept requests are chosen from.
    witnesses: usize,
}

impl Allowance {
    fn of(opener_count: usize, witnesses: &Witnesses, options: &PlanOptions) -> Self {
        const PAIRS_PER_OPENER: usize = 100;
        /// A long stream, or one at the quick effort, takes less time than the full work would. It gets
        /// these pairs and witnesses, and so many more for each opener.
        const LONG_PAIRS: [usize; 2] = [200_000, 20];
        const LONG_WITNESSES: [usize; 2] = [25_000, 2];
        let most = options.thresholds.most_relaxed_pairs;
        if witnesses.is_of_a_long_stream() || options.effort == Effort::Quick {
            let [pairs, witnesses] =
                [LONG_PAIRS, LONG_WITNESSES].map(|[least, each]| least + each * opener_count);
            return Self { pairs: pairs.min(most), ceiling: most, witnesses };
        }
        let ceiling = most.saturating_mul(2);
        let pairs = most.saturating_add(PAIRS_PER_OPENER * opener_count).min(ceiling);
        Self { pairs, ceiling, witnesses: usize::MAX }
    }
}

/// A cost that no cover of the plan's requests is below. `open` is what the plan has open now.
pub(super) fn lower_bound(
    past: &Past,
    witnesses: &Witnesses,
    site_table: &SiteTable,
    open: &OpenSites,
    options: &PlanOptions,
) -> f64 {
    let (free, mut reaches) = (past.free_sites(site_table), reaches_today(past, site_table));
    let candidates = site_table.candidates();
    if candidates.routes().is_some() {
        // Those that are past the limit stay bare places, which are slower but mean the same.
        let _ = routed::list_all(
            candidates,
            reaches.iter_mut().map(|(reach, _)| reach.to_mut()),
            &mut |_| {},
        );
    }
    // A request counts with the need that is met. After an update it may have further sites in reach,
    // which the plan was never asked for.
    let lack = |reach, met: usize| {
        let for_free = if free.members().is_empty() { 0 } else { free.count_open_in(reach, met) };
        (met > for_free).then(|| Lack { reach, sites: met - for_free, weight: 1.0, widening: 0.0 })
    };
    let met_openers = reaches.iter().filter(|(reach, _)| open.admit(reach).is_ok());
    let met_openers = met_openers.map(|(reach, need)| (&**reach, open.count_open_in(reach, *need)));
    let openers: Vec<_> = met_openers
        .filter(|&(_, met)| met > 0)
        .filter_map(|(reach, met)| lack(reach, met))
        .collect();

    let allowance = Allowance::of(openers.len(), witnesses, options);
    if estimated_pairs(openers.iter().map(|lack| lack.reach), openers.len(), &free)
        > allowance.ceiling
    {
        return by_packing(&openers, &free);
    }
    let mut rows = RelaxationRows::new(&free);
    // The estimate may have been far out.
    rows.extend(openers.iter().copied(), allowance.ceiling.saturating_mul(2));
    let mut served = order::most_telling_first(witnesses, open, &rows, allowance.witnesses);
    let listed;
    if candidates.routes().is_some() {
        let places = served.iter().map(|&(reach, _)| reach.clone());
        listed = routed::list_first(candidates, places, allowance.pairs);
        served = listed.iter().zip(served).map(|(list, (_, met))| (list, met)).collect();
    }
    let served = served.into_iter().filter_map(|(reach, met)| lack(reach, met));
    rows.extend(served, allowance.pairs);
    rows.into_lower_bound().unwrap_or_else(|_| by_packing(&openers, &free))
}

/// Each opening's reach and need. A table's row from before an update is read from today's table, and a
/// request's own list from before one is empty.
fn reaches_today<'a>(past: &'a Past, site_table: &SiteTable) -> Vec<(Cow<'a, Reach>, usize)> {
    let reaches = past.openings.iter().enumerate().map(|(position, opening)| {
        let travel =
            site_table.travel().filter(|_| position < past.outdated && opening.is_table_row());
        let listed_anew = travel.and_then(|travel| travel.reach_of(opening.request()));
        (
            listed_anew.map_or(Cow::Borrowed(opening.range()), |list| Cow::Owned(list.into())),
            opening.need(),
        )
    });
    reaches.collect()
}
