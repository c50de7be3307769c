//! The sites in reach of each request, from which the page counts a reader's own plan.

use std::ops::ControlFlow;

use hitset_model::{OpenSites, Reach, SiteList};
use hitset_online::CountedSet;
use serde_json::{Value, json};

use super::Gatherer;
use super::sites::PageSites;
use crate::packed;
use crate::subject::Shown;

/// A pair's value is kept in so many steps of the greatest, which takes three characters at most.
const VALUE_STEPS: f64 = 32_766.0;
/// A pair takes at least about so many bytes.
const BYTES_FOR_A_PAIR: usize = 4;
/// So many requests show how long the lists are.
const SAMPLED_REQUESTS: usize = 24;

/// Hands `take` each request's sites among some, the nearest first, for as long as it returns true.
pub(super) fn for_each_list(
    among: &OpenSites,
    requests: &[&Shown],
    mut take: impl FnMut(SiteList) -> bool,
) {
    let (candidates, reaches) =
        (among.candidates(), requests.iter().map(|own| own.kept.request().reach));
    let bare_place =
        |reach: &Reach| if let Reach::Place(place) = reach { Some(*place) } else { None };
    let places: Option<Vec<_>> = reaches.clone().map(bare_place).collect();
    if let Some((routes, places)) = candidates.routes().zip(places) {
        let take =
            &mut |list| if take(list) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
        return routes.list_each(&places, Some(among.members()), &mut |_| {}, take);
    }
    let list_of = |reach: &Reach| match reach {
        Reach::Place(_) if candidates.routes().is_some() => only(among, &among.list(reach)),
        Reach::List(list, _) => only(among, list),
        Reach::Shape(_) | Reach::Place(_) => {
            let (sites, place, mut measured) =
                (among.sites(), reach.place().unwrap_or_default(), Vec::new());
            among.for_each_open_in(reach, |site| {
                measured.push((site, sites.space().distance(place, sites.point(site))))
            });
            SiteList::by_value(measured)
        }
    };
    reaches.map(list_of).all(take);
}

fn only(among: &OpenSites, list: &SiteList) -> SiteList {
    let kept = list.values().filter(|(site, _)| among.is_open(site));
    match list.greatest_value() {
        Some(_) => SiteList::by_value(kept.filter_map(|(site, value)| Some((site, value?)))),
        None => SiteList::new(kept.map(|own| own.0)),
    }
}

impl Gatherer<'_> {
    /// The pairs with every site of the page if those fit some bytes, or else with the sites of its plans.
    pub(super) fn pairs(
        &mut self,
        sites: &PageSites,
        requests: &[&Shown],
        most_bytes: usize,
    ) -> Option<Value> {
        let subject = self.subject;
        let is_whole = requests.len() as u64 == subject.answer.count().requests();
        // Without all the requests no figure can be counted, and the pairs only colour the curve's plans.
        let mut tries = match is_whole {
            true => vec![sites.all.len(), sites.in_some_plan],
            false => subject.answer.curve().map(|_| sites.in_some_plan).into_iter().collect(),
        };
        tries.dedup();
        let mut tries = tries.into_iter().filter(|_| sites.has_all_open);
        let fitting = tries.find_map(|count| {
            Some((count, self.packed_pairs(sites, count, requests, most_bytes)?))
        });
        let remark = match &fitting {
            _ if !is_whole => Some(
                "No site can be switched off or on, since the requests do not all fit in this page.",
            ),
            None => Some(
                "No site can be switched off or on, since the pairs of a request and a site would not fit in this page.",
            ),
            Some((count, _)) if *count < sites.all.len() => Some(
                "Only the sites of the plans on this page can be switched off or on, since the pairs with all candidates would not fit in it.",
            ),
            Some(_) => None,
        };
        self.remarks.extend(remark.map(str::to_owned));
        fitting.map(|(count, (text, step))| json!({"sites": count, "isWhole": is_whole, "step": step, "lists": text}))
    }

    /// The lists among the page's first `site_count` sites, and the value of one step. A list is its length,
    /// and then for each pair the site's position, and 0 for no value or 1 more than the steps from the value before.
    fn packed_pairs(
        &self,
        sites: &PageSites,
        site_count: usize,
        requests: &[&Shown],
        most_bytes: usize,
    ) -> Option<(String, f64)> {
        let among =
            OpenSites::all_closed(self.subject.answer.candidates()).with(&sites.all[..site_count]);
        let most_pairs = most_bytes / BYTES_FOR_A_PAIR;
        if self.estimated_pairs(&among, requests) > most_pairs {
            return None;
        }
        let (mut lists, mut pair_count) = (Vec::new(), 0);
        for_each_list(&among, requests, |list| {
            pair_count += list.len();
            lists.push(list);
            pair_count <= most_pairs
        });
        let greatest = lists.iter().filter_map(SiteList::greatest_value).fold(0.0, f64::max);
        let (step, mut text) = ((greatest / VALUE_STEPS).max(f64::MIN_POSITIVE), String::new());
        for list in &lists {
            packed::push(&mut text, list.len() as u64);
            let mut steps_before = 0;
            for (site, value) in list.values() {
                let steps = value.map(|own| (own / step).round() as u64);
                packed::push(&mut text, sites.position(site)? as u64);
                packed::push(
                    &mut text,
                    steps.map_or(0, |own| 1 + own.saturating_sub(steps_before)),
                );
                steps_before = steps.unwrap_or(steps_before);
            }
        }
        (pair_count <= most_pairs && text.len() <= most_bytes).then_some((text, step))
    }

    /// Listing by road is slow, so a sample first shows whether it is worth trying.
    fn estimated_pairs(&self, among: &OpenSites, requests: &[&Shown]) -> usize {
        if self.subject.site_table.options().has_unlimited_reach()
            && among.candidates().routes().is_some()
        {
            return requests.len().saturating_mul(among.members().len());
        }
        let stride = requests.len().div_ceil(SAMPLED_REQUESTS).max(1);
        let (sample, mut pairs) = (requests.iter().copied().step_by(stride).collect::<Vec<_>>(), 0);
        for_each_list(among, &sample, |list| {
            pairs += list.len();
            true
        });
        pairs * stride
    }
}
