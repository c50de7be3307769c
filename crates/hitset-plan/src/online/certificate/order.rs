//! Puts the served requests in order, for a certificate that has no room for all.
//!
//! A request tells most if it has no open site to spare. Those that share an open site tell much the same,
//! so each site's requests take turns with those of the others, and each site to spare doubles the wait.
//! Where requests have many sites in reach they take more room, and get fewer turns.

use hitset::{OpenSet, Reach};
use hitset_model::OpenSites;
use hitset_model::{core_count, in_parallel};

use super::relaxation::RelaxationRows;
use super::witnesses::{Witness, Witnesses, met_and_spare};

/// How many requests a thread looks up at a time.
const RUN: usize = 4096;

/// At most `most` of the witnesses, each as its reach and how much of its need is met.
/// `rows` has the requests that opened sites.
pub(super) fn most_telling_first<'a>(
    witnesses: &'a Witnesses,
    open: &OpenSites,
    rows: &RelaxationRows,
    most: usize,
) -> Vec<(&'a Reach, usize)> {
    let stride = witnesses.iter().count().div_ceil(most).max(1);
    let some: Vec<_> = witnesses.iter().step_by(stride).collect();
    let look_up = |&witness: &&'a Witness| {
        let site = open.open_site_in(&witness.reach)?;
        let [met, spare] = met_and_spare(&witness.reach, witness.need, open);
        Some((site, spare, (&witness.reach, met)))
    };
    let runs = in_parallel(some.chunks(RUN), core_count(), |run| {
        run.iter().filter_map(look_up).collect::<Vec<_>>()
    });
    let mut by_site = runs.concat();
    by_site.sort_by_key(|&(site, spare, _)| (site, spare));

    let mut ranked = Vec::new();
    for of_one_site in by_site.chunk_by(|a, b| a.0 == b.0) {
        // If a site's k requests fall short of its share of the bound by 1/√k, and take k times their size
        // in room, the sum of the shortfalls is least where k falls with this power of the size.
        let size = u64::from(rows.row_size_near(of_one_site[0].0));
        let wait = libm::cbrt((size * size) as f64);
        for (&(_, spare, witness), turn) in of_one_site.iter().zip(1_u64..) {
            ranked.push(((wait * (turn << spare) as f64) as u64, witness));
        }
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, witness)| witness).collect()
}
