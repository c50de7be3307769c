//! A table's pairs as they are gathered between its two sides, and the way from those to each request's sites.

use hitset_cover::SetSystem;
use hitset_message::{Fault, quoted};
use hitset_model::{Dictionary, Ids, PairTable, Pairs};
use hitset_online::SiteId;

use super::beyond::{Pair, PairsBeyond};
use super::far_pairs::FarPairs;
use crate::error::{InputError, Label};

/// Numbers of ids are kept in 32 bits.
const MOST_IDS: usize = u32::MAX as usize;

pub(super) struct Gathered {
    /// Each side's ids.
    pub sides: [Dictionary; 2],
    /// How many pairs there were, in reach or not.
    pub seen: u64,
    /// How many of those have the value 0.
    pub zeros: u64,
    /// The least and the greatest value of those that have a route.
    range: [f64; 2],
    /// `None` if the table has pairs alone.
    limit: Option<f64>,
    /// By side: the last id's number.
    last: [usize; 2],
    /// By side: the last expected step from one number to the next, 0 or 1.
    steps: [usize; 2],
    /// By the side that would change more slowly: whether the pairs have come in strictly rising order.
    is_rising: [bool; 2],
    last_pair: Option<[usize; 2]>,
    near: Vec<Pair>,
    far: FarPairs,
    pairs_beyond: PairsBeyond,
}

fn log_fault(error: std::io::Error) -> Fault {
    format!("cannot keep a temporary file to check the table: {error}").into()
}

/// A list for each request, from pairs that have their request first and are in the order of those.
fn packed(pairs: Vec<Pair>, request_count: usize, has_values: bool) -> Pairs {
    let mut packed = if has_values { Pairs::with_values() } else { Pairs::new() };
    packed.reserve(request_count, pairs.len());
    let mut rest = pairs.as_slice();
    for request in 0..request_count as u32 {
        let length = rest.iter().take_while(|([own, _], _)| *own == request).count();
        packed.push_valued(rest[..length].iter().map(|&([_, site], value)| (site, value)));
        rest = &rest[length..];
    }
    packed
}

impl Gathered {
    /// For pairs alone, until a limit is set.
    pub fn new(pairs_beyond: PairsBeyond) -> Self {
        let (sides, far) = (Default::default(), FarPairs::new());
        Self {
            sides,
            seen: 0,
            zeros: 0,
            range: [f64::INFINITY, 0.0],
            limit: None,
            last: [0; 2],
            steps: [0; 2],
            is_rising: [true; 2],
            last_pair: None,
            near: Vec::new(),
            far,
            pairs_beyond,
        }
    }

    pub fn in_reach(&self) -> u64 {
        self.near.len() as u64
    }

    pub fn limit(&self) -> Option<f64> {
        self.limit
    }

    /// In the unit of the values. No pair may have been added yet.
    pub fn set_limit(&mut self, limit: f64) {
        self.limit = Some(limit);
    }

    /// The least and the greatest value, unless no pair has a route.
    pub fn range(&self) -> Option<[f64; 2]> {
        self.range[0].is_finite().then_some(self.range)
    }

    /// An id's number on one side, if it is the last id again or the one after that. In a sorted
    /// table it is, which saves decoding and hashing.
    #[inline(always)]
    pub fn expected_number(&mut self, side: usize, id: &[u8]) -> Option<usize> {
        let (ids, last) = (self.sides[side].texts(), self.last[side]);
        let step = self.steps[side];
        self.steps[side] = [step, 1 - step].into_iter().find(|step| ids.has_at(last + step, id))?;
        self.last[side] += self.steps[side];
        Some(self.last[side])
    }

    /// An id's number on one side.
    #[inline]
    pub fn number(&mut self, side: usize, id: &str) -> usize {
        self.last[side] = self
            .expected_number(side, id.as_bytes())
            .unwrap_or_else(|| self.sides[side].number(id));
        self.last[side]
    }

    #[inline(always)]
    pub fn add(&mut self, [first, second]: [usize; 2], value: f64, line: u64) -> Result<(), Fault> {
        self.seen += 1;
        if value <= self.range[0] {
            self.range[0] = value + 0.0;
            self.zeros += u64::from(value == 0.0);
        }
        if value > self.range[1] && value.is_finite() {
            self.range[1] = value;
        }
        if let Some([last_first, last_second]) = self.last_pair.replace([first, second]) {
            self.is_rising[0] &= (last_first, last_second) < (first, second);
            self.is_rising[1] &= (last_second, last_first) < (second, first);
        }
        if first.max(second) >= MOST_IDS - 1 {
            return Err(format!("the table has more than the limit of {MOST_IDS} ids").into());
        }
        if self.limit.is_some_and(|limit| value > limit) {
            self.pairs_beyond.add(([first as u32, second as u32], value), &self.sides);
            return self.far.push([first as u64, second as u64, line]).map_err(log_fault);
        }
        if self.near.len() == SetSystem::MAX_MEMBERS {
            return Err(format!(
                "more than the limit of {} pairs are in reach",
                SetSystem::MAX_MEMBERS
            )
            .into());
        }
        // Adding 0 makes −0 the same as 0.
        self.near.push(([first as u32, second as u32], value + 0.0));
        Ok(())
    }

    /// The table, where one side is the sites. Pairs with an id that is no site's are left out.
    pub fn into_table(
        self,
        site_side: usize,
        sites: &Ids,
        label: &Label,
    ) -> Result<PairTable, InputError> {
        let Self { mut sides, mut near, far, limit, pairs_beyond, is_rising, .. } = self;
        let request_side = 1 - site_side;
        let requests = std::mem::take(&mut sides[request_side]);
        let site_of: Vec<_> = sides[site_side]
            .texts()
            .iter()
            .map(|id| sites.find(id).map(|site| site as u32))
            .collect();
        near.retain_mut(|(ends, _)| {
            let site = site_of[ends[site_side] as usize];
            *ends = [ends[request_side], site.unwrap_or(0)];
            site.is_some()
        });
        sort_and_keep_least(&mut near);

        let request_count = requests.texts().len();
        let in_reach = packed(near, request_count, limit.is_some());
        let table = PairTable::new(requests, in_reach).map_err(|error| label.error(None, error))?;
        let table = with_pairs_beyond(table, pairs_beyond, site_side, &site_of);
        // Pairs in rising order cannot repeat.
        if is_rising.contains(&true) {
            return Ok(table);
        }

        let is_also_near = |entry: [u64; 3]| {
            let in_reach = table.pairs().get(entry[request_side] as usize);
            site_of[entry[site_side] as usize]
                .is_some_and(|site| in_reach.binary_search(&site).is_ok())
        };
        let Some(entry) =
            far.find(is_also_near).map_err(|error| label.error(None, log_fault(error)))?
        else {
            return Ok(table);
        };
        let site = quoted(sides[site_side].texts().get(entry[site_side] as usize));
        let request = quoted(table.requests().texts().get(entry[request_side] as usize));
        let cause = format!(
            "the pair of site {site} and request {request} is given twice with different values: here it is out of reach, and elsewhere in reach"
        );
        Err(label.error(Some(entry[2]), cause))
    }
}

/// Sorts pairs by request and site. Of a pair that is there twice, the least value stays.
fn sort_and_keep_least(pairs: &mut Vec<Pair>) {
    pairs.sort_unstable_by_key(|&([request, site], _)| {
        u64::from(request) << u32::BITS | u64::from(site)
    });
    pairs.dedup_by(|(ends, value), (kept_ends, kept)| {
        if ends == kept_ends {
            *kept = kept.min(*value);
        }
        ends == kept_ends
    });
}

/// Adds what was kept of the pairs beyond the limit. `site_of` has the site for each id on the sites' side.
fn with_pairs_beyond(
    table: PairTable,
    pairs_beyond: PairsBeyond,
    site_side: usize,
    site_of: &[Option<u32>],
) -> PairTable {
    let with_site =
        |([request, number], value): Pair| Some(([request, site_of[number as usize]?], value));
    let mut open_beyond = Vec::new();
    for ([request, site], value) in pairs_beyond.nearest_open(site_side).filter_map(with_site) {
        open_beyond.resize(request as usize, None);
        open_beyond.push(Some((SiteId::new(site as usize), value)));
    }
    let mut beyond: Vec<_> =
        pairs_beyond.into_nearest(site_side).into_iter().filter_map(with_site).collect();
    beyond.sort_unstable_by_key(|&([request, site], value)| (request, value.to_bits(), site));
    let request_count = table.requests().texts().len();
    table.with_open_beyond(open_beyond).with_nearest_beyond(packed(beyond, request_count, true))
}
