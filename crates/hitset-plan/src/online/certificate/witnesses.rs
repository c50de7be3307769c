//! The served requests that a run keeps for its certificate, in bounded memory however many come.
//!
//! It keeps the first ones whole. Of the rest it keeps a sample, which favours those with few open sites
//! to spare, since those show best why a cover needs its sites. The sample goes by the requests' order
//! alone, so it repeats exactly.

use hitset::{CountedSet, Range, Reach};
use hitset_model::OpenSites;

use crate::Thresholds;

/// A request with more sites to spare than this counts as having this many.
const MOST_SPARE: usize = 3;
/// Each site to spare halves a request's chance to be sampled so many times.
const HALVINGS_PER_SPARE: u32 = 2;
/// Counting open sites takes longer than serving. So past the first requests only one in 2 to this power is
/// looked at, and half as many each time that the stream's length doubles.
const FIRST_HALVINGS: u32 = 3;
/// The entries of lists that may be kept, for each request that may.
const ENTRIES_PER_REQUEST: usize = 8;
/// A polygon is indexed, so a vertex takes as much memory as this many entries.
const ENTRIES_PER_VERTEX: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub reach: Reach,
    pub need: usize,
}

/// What some more requests may take.
#[derive(Clone, Copy, Debug)]
struct Room {
    requests: usize,
    entries: usize,
}

impl Room {
    fn for_requests(requests: usize) -> Self {
        Self { requests, entries: ENTRIES_PER_REQUEST.saturating_mul(requests) }
    }

    /// What is left after a request, if it fits.
    #[inline]
    fn less(self, reach: &Reach) -> Option<Self> {
        let entries = match reach {
            Reach::List(list, _) => list.len(),
            Reach::Shape(Range::Polygon(polygon)) => {
                ENTRIES_PER_VERTEX * polygon.parts().flatten().map(<[_]>::len).sum::<usize>()
            }
            Reach::Shape(_) | Reach::Place(_) => 0,
        };
        Some(Self {
            requests: self.requests.checked_sub(1)?,
            entries: self.entries.checked_sub(entries)?,
        })
    }
}

#[derive(Debug)]
pub(crate) struct Witnesses {
    first: Vec<Witness>,
    /// Each with the number of halvings that it outlasts.
    sampled: Vec<(Witness, u32)>,
    /// For the first ones, and after those for the sample.
    room: Room,
    most_kept: usize,
    halvings: u32,
    counted: u64,
    /// One less than the power of two whose multiples are wanted. It is 0 for the first ones.
    stride_mask: u64,
}

impl Witnesses {
    pub fn new(thresholds: &Thresholds) -> Self {
        Self {
            first: Vec::new(),
            sampled: Vec::new(),
            room: Room::for_requests(thresholds.most_witnesses),
            most_kept: thresholds.most_witnesses,
            halvings: FIRST_HALVINGS,
            counted: 0,
            stride_mask: 0,
        }
    }

    /// Whether there were more requests than it would keep whole.
    pub(super) fn is_of_a_long_stream(&self) -> bool {
        self.counted > self.most_kept as u64
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Witness> + Clone {
        self.first.iter().chain(self.sampled.iter().map(|(witness, _)| witness))
    }

    /// Counts a request, and says whether to [offer](Self::offer) it, if it turns out to be served already.
    #[inline(always)]
    pub fn count_and_want(&mut self) -> bool {
        self.counted += 1;
        self.counted & self.stride_mask == 0
    }

    /// Keeps the request that was counted last, or gives it its chance in the sample.
    pub fn offer(&mut self, reach: &Reach, need: usize, open: &OpenSites) {
        if self.stride_mask == 0 {
            if let Some(room) = self.room.less(reach) {
                self.room = room;
                return self.first.push(Witness { reach: reach.clone(), need });
            }
            self.room = self.room_for_the_sample();
        }
        let doublings = (self.counted / self.first.len().max(1) as u64).max(1).ilog2();
        let stride_halvings = self.halvings.max(FIRST_HALVINGS + doublings).min(u32::BITS);
        self.stride_mask = (1 << stride_halvings) - 1;
        let [_, spare] = met_and_spare(reach, need, open);
        let handicap = HALVINGS_PER_SPARE * spare as u32;
        let outlasted = self.counted.trailing_zeros().saturating_sub(handicap);
        if outlasted >= stride_halvings {
            self.sample(Witness { reach: reach.clone(), need }, outlasted);
        }
    }

    fn room_for_the_sample(&self) -> Room {
        Room::for_requests(self.most_kept / 4)
    }

    fn sample(&mut self, witness: Witness, outlasted: u32) {
        let empty = self.room_for_the_sample();
        if empty.less(&witness.reach).is_none() {
            return;
        }
        while outlasted >= self.halvings {
            if let Some(room) = self.room.less(&witness.reach) {
                self.room = room;
                return self.sampled.push((witness, outlasted));
            }
            self.halvings += 1;
            self.sampled.retain(|&(_, outlasted)| outlasted >= self.halvings);
            let taken =
                |room: Room, (kept, _): &(Witness, u32)| room.less(&kept.reach).unwrap_or(room);
            self.room = self.sampled.iter().fold(empty, taken);
        }
    }
}

/// How many of the open sites that a request needs it has, and how many more, up to [`MOST_SPARE`].
pub(super) fn met_and_spare(reach: &Reach, need: usize, open: &OpenSites) -> [usize; 2] {
    let count = open.count_open_in(reach, need.saturating_add(MOST_SPARE));
    [count.min(need), count.saturating_sub(need)]
}

#[cfg(test)]
mod tests {
    use hitset::{SiteId, SiteList};
    use hitset_model::{Candidates, Ids};

    use super::*;

    #[test]
    fn a_long_stream_leaves_few_requests_and_mostly_those_with_no_site_to_spare() {
        let sites = Candidates::without_places(Ids::from_iter(["a", "b", "c"])).unwrap();
        let open = OpenSites::all_closed(&sites).with(&[0, 1, 2].map(SiteId::new));
        let lists =
            [1, 2, 3].map(|length| Reach::from(SiteList::new((0..length).map(SiteId::new))));
        let mut witnesses =
            Witnesses::new(&Thresholds { most_witnesses: 400, ..Thresholds::default() });
        for list in lists.iter().cycle().take(1_000_000) {
            if witnesses.count_and_want() {
                witnesses.offer(list, 1, &open);
            }
        }

        let spare = witnesses.iter().skip(400).map(|kept| met_and_spare(&kept.reach, 1, &open)[1]);
        let (sampled, tight) = (spare.clone().count(), spare.filter(|&spare| spare == 0).count());
        assert!((30..=100).contains(&sampled) && 3 * tight > 2 * sampled, "{tight} of {sampled}");
        assert!(witnesses.halvings > FIRST_HALVINGS);
    }
}
