//! Swaps sites for others that cover as much, by simulated annealing on the preference.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Preference;
use super::books::Books;
use crate::effort::Effort;

/// The visits for each pair, and the fewest in all. Backup is asked for by name, and so gets more.
const VISITS_PER_PAIR: usize = 30;
const FEWEST_VISITS: usize = 1_000_000;
const MORE_FOR_BACKUP: usize = 100;
/// The first temperature, as a share of the drawback for each site.
const TEMPERATURE: f64 = 0.1;
/// So many replacements are tried for a site at a time.
const MOST_TRIED: usize = 8;

pub(super) fn swap(books: &mut Books, effort: &Effort) {
    let visits = (VISITS_PER_PAIR * books.model.pairs.total()).max(FEWEST_VISITS);
    // A descent comes first, since annealing that is cut short may end above its start.
    anneal(books, effort, visits, 0.0);
    if books.preference == Preference::Backup {
        anneal(books, effort, MORE_FOR_BACKUP * visits, TEMPERATURE);
    }
}

fn anneal(books: &mut Books, effort: &Effort, visits: usize, heat: f64) {
    let (mut random, start) = (effort.random(0), books.visits);
    let first_temperature = heat * books.drawback.abs() / books.chosen.len().max(1) as f64;
    let (seconds, mut restored) = (effort.seconds_left(), vec![0.0; books.model.site_count()]);
    loop {
        let (mut sites, before) = (books.chosen.to_vec(), books.drawback);
        sites.shuffle(&mut random);
        let by_clock = 1.0 - effort.seconds_left() / seconds;
        let progress = (books.visits - start) as f64 / visits as f64;
        // The clock has a say only where it would cut the walk short.
        let temperature = first_temperature
            * (1.0 - 1.2 * if by_clock > 0.5 { progress.max(by_clock) } else { progress }).max(0.0);
        for site in sites.into_iter().map(|site| site as usize) {
            if books.visits - start > visits || effort.deadline.has_passed() {
                return books.offer();
            }
            let mut least = books.drawback - temperature * libm::log(1.0 - random.random::<f64>());
            books.toggle(site);
            let mut best = site;
            for other in replacements(books, site, &mut restored)
                .sample(&mut random, MOST_TRIED)
                .copied()
                .collect::<Vec<_>>()
            {
                books.toggle(other);
                if books.drawback < least && books.is_allowed() {
                    (best, least) = (other, books.drawback);
                }
                books.toggle(other);
            }
            books.toggle(best);
        }
        books.offer();
        if books.chosen.is_empty()
            || (temperature == 0.0 && books.drawback >= before && progress > 0.3)
        {
            return;
        }
    }
}

/// The closed sites that would cover again what a site that has just closed has left uncovered.
/// `restored` is by site, and all 0 between calls.
fn replacements(books: &mut Books, closed: usize, restored: &mut [f64]) -> Vec<usize> {
    let (vicinity, priorities) = (books.vicinity, &books.model.problem.priorities);
    let fallen = vicinity.by_site.of(closed).filter(|&request| {
        books.counts[request] + 1 == books.needs[request] && priorities[request] > 0.0
    });
    let (mut lost, mut touched) = (0.0, Vec::new());
    for request in fallen {
        lost += priorities[request];
        for site in vicinity.by_request.of(request) {
            touched.extend((restored[site] == 0.0).then_some(site));
            restored[site] += priorities[request];
        }
        books.visits += vicinity.by_request.get(request).len();
    }
    if touched.is_empty() {
        touched.extend(
            vicinity.by_site.of(closed).take(1).flat_map(|request| vicinity.by_request.of(request)),
        );
    }
    let spare = books.allowances().1 - books.spent;
    touched.retain(|&site| {
        let restores_all = std::mem::take(&mut restored[site]) >= lost * (1.0 - 1e-9);
        restores_all
            && site != closed
            && !books.is_open[site]
            && books.model.terms.prices[site] <= spare
    });
    touched
}
