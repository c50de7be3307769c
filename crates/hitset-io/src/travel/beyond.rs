//! Keeps, of the pairs that are out of reach, those that say how far a request is from a site.
//!
//! Which side of the table is the sites is not known while it is read, so all of this works for both.

use hitset_model::{Candidates, Dictionary};

/// No more pairs than this are kept for a page, in 64 MB.
const MOST_KEPT: usize = 4_000_000;

/// The numbers of a pair's two ends, and its value.
pub(super) type Pair = ([u32; 2], f64);

/// Each request's nearest site, of some wanted ones.
struct Nearest {
    /// By site.
    is_wanted: Vec<bool>,
    /// By side and number: whether that would be a wanted site.
    stands_for_one: [Vec<bool>; 2],
    /// By the side of the sites, and the other side's number: the least value, and its site's number.
    nearest: [Vec<(f64, u32)>; 2],
}

impl Nearest {
    fn among(is_wanted: Vec<bool>) -> Self {
        Self { is_wanted, stands_for_one: Default::default(), nearest: Default::default() }
    }

    #[inline]
    fn add(&mut self, (ends, value): Pair, sides: &[Dictionary; 2], sites: &Candidates) {
        for side in 0..sides.len() {
            let (site, request) = (ends[side] as usize, ends[1 - side] as usize);
            if site >= self.stands_for_one[side].len() || request >= self.nearest[side].len() {
                self.make_room(side, [site, request], &sides[side], sites);
            }
            if value < self.nearest[side][request].0 && self.stands_for_one[side][site] {
                self.nearest[side][request] = (value, ends[side]);
            }
        }
    }

    #[cold]
    fn make_room(
        &mut self,
        side: usize,
        [site, request]: [usize; 2],
        ids: &Dictionary,
        sites: &Candidates,
    ) {
        for number in self.stands_for_one[side].len()..=site {
            // A matrix has no ids, and goes by the order of the sites.
            let position = match number < ids.texts().len() {
                true => sites.ids().find(ids.texts().get(number)),
                false => Some(number),
            };
            let is_wanted = position.and_then(|position| self.is_wanted.get(position));
            self.stands_for_one[side].push(is_wanted == Some(&true));
        }
        let nearest = &mut self.nearest[side];
        nearest.resize(nearest.len().max(request + 1), (f64::INFINITY, 0));
    }

    /// Each pair with its request first.
    fn pairs(&self, site_side: usize) -> impl Iterator<Item = Pair> {
        let by_request = self.nearest[site_side].iter().zip(0..);
        by_request
            .filter(|((value, _), _)| value.is_finite())
            .map(|(&(value, site), request)| ([request, site], value))
    }
}

/// What is kept of the pairs that lie beyond the limit.
pub(crate) struct PairsBeyond {
    sites: Candidates,
    of_all: Nearest,
    of_the_open: Option<Nearest>,
    /// All the pairs whose values are below the cut. Whichever sites come to be open, a request's nearest
    /// among these is then its nearest of all.
    kept: Vec<Pair>,
    cut: f64,
}

impl PairsBeyond {
    /// Keeps each request's nearest site.
    pub fn new(sites: &Candidates) -> Self {
        let of_all = Nearest::among(vec![true; sites.sites().len()]);
        Self { sites: sites.clone(), of_all, of_the_open: None, kept: Vec::new(), cut: 0.0 }
    }

    /// Keeps its nearest open site too. These ids are open beside those that the sites' file marks.
    pub fn with_open(self, more_ids: &[String]) -> Self {
        let mut is_open = vec![false; self.sites.sites().len()];
        let named = more_ids.iter().filter_map(|id| self.sites.find(id));
        let open = named.chain(self.sites.open_at_start().iter().copied());
        open.for_each(|site| is_open[site.index()] = true);
        Self { of_the_open: Some(Nearest::among(is_open)), ..self }
    }

    /// Keeps as many of the nearer pairs as there is room for, since the open sites are yet to be chosen.
    pub fn with_nearer_pairs(self) -> Self {
        Self { cut: f64::INFINITY, ..self }
    }

    #[inline]
    pub(super) fn add(&mut self, pair: Pair, sides: &[Dictionary; 2]) {
        self.of_all.add(pair, sides, &self.sites);
        if let Some(nearest) = &mut self.of_the_open {
            nearest.add(pair, sides, &self.sites);
        }
        if pair.1 < self.cut {
            self.keep(pair, MOST_KEPT);
        }
    }

    fn keep(&mut self, pair: Pair, most: usize) {
        self.kept.push(pair);
        if self.kept.len() >= most {
            let (_, &mut (_, median), _) =
                self.kept.select_nth_unstable_by(most / 2, |a, b| a.1.total_cmp(&b.1));
            self.cut = median;
            self.kept.retain(|&(_, value)| value < median);
        }
    }

    /// Each request's nearest open site, with the request first.
    pub(super) fn nearest_open(&self, site_side: usize) -> impl Iterator<Item = Pair> {
        self.of_the_open.iter().flat_map(move |nearest| nearest.pairs(site_side))
    }

    /// The first few of each request's sites, with the request first and in no order.
    pub(super) fn into_nearest(mut self, site_side: usize) -> Vec<Pair> {
        for (ends, _) in &mut self.kept {
            *ends = [ends[1 - site_side], ends[site_side]];
        }
        let cut = self.cut;
        self.kept.extend(self.of_all.pairs(site_side).filter(|&(_, value)| value >= cut));
        self.kept
    }
}

#[cfg(test)]
mod tests {
    use hitset_model::Ids;

    use super::*;

    #[test]
    fn without_room_for_all_pairs_it_keeps_exactly_those_below_its_cut() {
        let sites = Candidates::without_places(Ids::from_iter(["mill"])).unwrap();
        let mut pairs_beyond = PairsBeyond::new(&sites).with_nearer_pairs();
        let pairs = (0..1000).map(|request| ([0, request], f64::from(request * 37 % 101)));
        for pair in pairs.clone() {
            if pair.1 < pairs_beyond.cut {
                pairs_beyond.keep(pair, 64);
            }
        }
        pairs_beyond.kept.sort_by_key(|&(ends, _)| ends);
        assert!(pairs_beyond.kept.len() > 16 && pairs_beyond.kept.len() < 64);
        assert_eq!(
            pairs_beyond.kept,
            pairs.filter(|pair| pair.1 < pairs_beyond.cut).collect::<Vec<_>>()
        );
    }
}
