//! Settles which side of a table is the sites, by the ids that each holds.

use hitset_model::{Dictionary, Ids};

use super::known_ids::{IdKind, KnownIds};
use super::sample::has_word;

/// One reading is better only if the other has this many times its share of unknown ids,
const STRAYS_MARGIN: f64 = 4.0;
/// or if it finds this many times as many ids.
const MATCHES_MARGIN: f64 = 1.1;

/// How a side's ids fit a party's.
#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    pub matches: usize,
    pub strays: usize,
}

impl Fit {
    pub fn of(side: &Dictionary, id_kind: &Ids) -> Self {
        let matches = side.texts().iter().filter(|id| id_kind.has(id)).count();
        Self { matches, strays: side.texts().len() - matches }
    }

    pub fn is_mostly_known(self) -> bool {
        self.matches >= self.strays
    }

    fn stray_share(self) -> f64 {
        self.strays as f64 / (self.matches + self.strays).max(1) as f64
    }
}

/// The side of the sites, or `None` if both readings fit.
pub(super) fn site_side(sides: &[Dictionary; 2], known_ids: &KnownIds) -> Option<usize> {
    // By the side that is read as the sites: how the sites fit, and how the requests do.
    let readings = [0, 1].map(|side| {
        let fit = |id_kind, side: usize| {
            known_ids.ids(id_kind).map_or(Fit::default(), |ids| Fit::of(&sides[side], ids))
        };
        [fit(IdKind::Sites, side), fit(IdKind::Requests, 1 - side)]
    });
    let matches = readings.map(|[sites, requests]| (sites.matches + requests.matches) as f64);
    let by_matches = (0..2).find(|&side| matches[side] > MATCHES_MARGIN * matches[1 - side]);
    let by_strays = |id_kind: IdKind| {
        let shares = readings.map(|reading| reading[id_kind as usize].stray_share());
        (0..2).find(|&side| STRAYS_MARGIN * shares[side] < shares[1 - side])
    };
    // A table is made for its sites, but may well have more requests than have come so far.
    match (by_matches, by_strays(IdKind::Sites)) {
        (Some(one), Some(other)) => (one == other).then_some(one),
        _ if matches == [0.0; 2] && known_ids.lacks_sites => None,
        // Nothing fits either way. That is reported for the side that the sites have in some column.
        _ if matches == [0.0; 2] => {
            Some(usize::from(known_ids.column_holding(IdKind::Sites, &sides[1]).is_some()))
        }
        // A shortlist of the sites may by chance have just the ids of the table's requests. A stored plan
        // would notice a table that is turned round.
        (None, Some(side))
            if known_ids.occasion.earlier.is_none()
                && by_strays(IdKind::Requests) == Some(1 - side) =>
        {
            None
        }
        (one, other) => one.or(other).or_else(|| by_strays(IdKind::Requests)),
    }
}

/// Whether the other side has every site's id too, so that only the ids which match nothing told the two apart.
pub(super) fn is_close_call(
    sides: &[Dictionary; 2],
    site_side: usize,
    known_ids: &KnownIds,
) -> bool {
    let is_whole = |id_kind, side: usize| {
        known_ids
            .ids(id_kind)
            .is_none_or(|ids| Fit::of(&sides[side], ids).matches == ids.texts().len())
    };
    let lacks_requests = known_ids
        .ids(IdKind::Requests)
        .is_none_or(|ids| Fit::of(&sides[1 - site_side], ids).strays > 0);
    is_whole(IdKind::Sites, 1 - site_side)
        && is_whole(IdKind::Requests, site_side)
        && lacks_requests
}

/// The side of the sites, if the headers of a long table's two sides say so. With `one_is_enough`, the other
/// header need only say nothing against it.
pub(super) fn by_headers(headers: [&str; 2], one_is_enough: bool) -> Option<usize> {
    const SITES: [&str; 7] =
        ["site", "facility", "depot", "station", "candidate", "store", "supply"];
    const REQUESTS: [&str; 5] = ["request", "demand", "customer", "client", "incident"];
    let says = |header, words: &[&str], others: &[&str]| {
        has_word(header, words) && !has_word(header, others)
    };
    let votes = [0, 1].map(|side| {
        u8::from(says(headers[side], &SITES, &REQUESTS))
            + u8::from(says(headers[1 - side], &REQUESTS, &SITES))
    });
    (0..2).find(|&side| votes[1 - side] == 0 && votes[side] > u8::from(!one_is_enough))
}
