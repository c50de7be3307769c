//! Estimates what share π_s of the stream each source s accounts for, from the requests that needed a site.
//!
//! Served requests are never seen, and the better a source is planned for, the fewer of its requests need a site. So
//! the shares are those that maximise the likelihood of a truncated mixture:
//!
//! ```text
//! Π over the requests r of   Σ_s π_s·L_s(r) / Σ_s π_s·U_s(r)
//! ```
//!
//! L_s(r) is the [likelihood](crate::likelihood) of r under source s, and U_s(r) is the part of that source that was
//! still unserved when r came. The fit is a fixed-point iteration in the manner of expectation maximisation.

use crate::sample::Sample;
use crate::source::{BySource, Source, by_source};

/// Steps of the fit. It moves little after a few dozen.
const STEPS: usize = 60;
/// Requests that each source is credited with beforehand. More is slower to give a source up.
const PRIOR_REQUESTS: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Evidence {
    /// How likely each source is to send this request.
    pub likelihoods: BySource,
    /// How many sites were open when it came.
    pub open_count: usize,
}

/// The order in which sites have opened.
#[derive(Clone, Debug)]
pub(crate) struct Openings {
    /// By site: its place in that order, or `CLOSED`.
    ranks: Vec<u32>,
    count: usize,
}

const CLOSED: u32 = u32::MAX;

impl Openings {
    pub fn none(site_count: usize) -> Self {
        Self { ranks: vec![CLOSED; site_count], count: 0 }
    }

    pub fn push(&mut self, site: usize) {
        self.ranks[site] = self.count as u32;
        self.count += 1;
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn site_count(&self) -> usize {
        self.ranks.len()
    }
}

/// By count of open sites: the share of each source that those leave unserved.
fn unserved_shares(sample: &Sample, openings: &Openings, usual_need: usize) -> Vec<BySource> {
    let (open_ranks, open_count) = (&openings.ranks, openings.count);
    let mut shares = vec![BySource::default(); open_count + 1];
    let mut ranks = Vec::new();
    for (members, masses, need) in sample.sets(usual_need) {
        ranks.clear();
        ranks.extend(
            members.iter().map(|&site| open_ranks[site as usize]).filter(|&rank| rank != CLOSED),
        );
        let served_by =
            if need <= ranks.len() { *ranks.select_nth_unstable(need - 1).1 } else { CLOSED };
        let last_unserved = &mut shares[open_count.min(served_by as usize)];
        for source in Source::ALL.into_iter().filter(|&source| sample.has(source)) {
            last_unserved[source as usize] +=
                masses[source as usize] / sample.totals[source as usize];
        }
    }
    for count in (0..open_count).rev() {
        shares[count] =
            by_source(|source| shares[count][source as usize] + shares[count + 1][source as usize]);
    }
    shares
}

pub(crate) fn weighted_sum(shares: &BySource, values: &BySource) -> f64 {
    shares.iter().zip(values).map(|(share, value)| share * value).sum()
}

/// Each source's share of the stream. They sum to 1, unless the sample is empty.
pub(crate) fn shares(
    sample: &Sample,
    evidence: &[Evidence],
    openings: &Openings,
    usual_need: usize,
) -> BySource {
    let unserved = unserved_shares(sample, openings, usual_need);
    let present = by_source(|source| f64::from(sample.has(source)));
    let mut shares = present;
    for _ in 0..STEPS {
        // By source: the requests that it is credited with, and those it would be if its share were 1.
        let (mut credited, mut exposed) =
            ([PRIOR_REQUESTS; 5], [PRIOR_REQUESTS * present.iter().sum::<f64>(); 5]);
        for Evidence { likelihoods, open_count } in evidence {
            let unserved = &unserved[*open_count];
            let (likelihood, all_unserved) =
                (weighted_sum(&shares, likelihoods), weighted_sum(&shares, unserved));
            if likelihood > 0.0 && all_unserved > 0.0 {
                for source in 0..Source::ALL.len() {
                    credited[source] += shares[source] * likelihoods[source] / likelihood;
                    exposed[source] += unserved[source] / all_unserved;
                }
            }
        }
        let rates = by_source(|source| {
            present[source as usize] * credited[source as usize]
                / exposed[source as usize].max(f64::MIN_POSITIVE)
        });
        let total = rates.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        shares = rates.map(|rate| rate / total);
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The forecast has requests for the sites 0 to 9, and the other source for the sites 0 to 19.
    fn overlapping_sources() -> Sample {
        let mut sample = Sample::default();
        (0..10).for_each(|site| sample.add(Source::Forecast, &[site], 1.0, None));
        (0..20).for_each(|site| sample.add(Source::Sites, &[site], 1.0, None));
        sample
    }

    fn evidence(sample: &Sample, site: u32, open_count: usize) -> Evidence {
        Evidence { likelihoods: by_source(|source| sample.share(source, &[site])), open_count }
    }

    /// With a share f of the forecast, a request is at one of the sites 10 to 19 with the chance
    /// (1 − f) / 2. So if a part p of the requests are there, the likeliest share is f = 1 − 2p.
    #[test]
    fn the_fit_finds_the_likeliest_share() {
        let sample = overlapping_sources();
        for (outside, likeliest) in [(50, 0.9), (200, 0.6), (400, 0.2)] {
            let request = |index| evidence(&sample, if index < outside { 10 } else { 0 }, 0);
            let requests: Vec<_> = (0..1000).map(request).collect();
            let share =
                shares(&sample, &requests, &Openings::none(20), 1)[Source::Forecast as usize];
            assert!((share - likeliest).abs() < 0.01, "{share} for {likeliest}");
        }
    }

    /// With the sites 0 to 8 open, a request that needs a site is at site 9 with the chance
    /// (1 + f) / 20, and at one of the sites 10 to 19 with (1 − f) / 2. Those are as 3 to 10 at f = 1/2.
    #[test]
    fn the_fit_allows_for_the_requests_that_were_served_unseen() {
        let sample = overlapping_sources();
        let mut openings = Openings::none(20);
        (0..9).for_each(|site| openings.push(site));
        let request = |index| evidence(&sample, if index < 300 { 9 } else { 10 }, 9);
        let requests: Vec<_> = (0..1300).map(request).collect();
        let share = shares(&sample, &requests, &openings, 1)[Source::Forecast as usize];
        assert!((share - 0.5).abs() < 0.01, "{share}");
    }
}
