//! Keeps each request's nearest open site among the pairs that are out of reach.

use std::collections::HashSet;

use hitset_model::{Candidates, Dictionary};

/// Which side is the sites is not known yet, so it works for both.
pub(crate) struct Watch {
    open_ids: HashSet<String>,
    /// For a matrix, whose sides have no ids but go by the order of the sites.
    open_positions: HashSet<usize>,
    /// By side and number: whether that would be an open site.
    is_open: [Vec<bool>; 2],
    /// By the side of the sites, and the other side's number: the least value, and its site's number.
    nearest: [Vec<(f64, usize)>; 2],
}

impl Watch {
    pub fn new(sites: &Candidates, more_ids: &[String]) -> Self {
        let marked = sites.open_at_start();
        let open = more_ids.iter().filter_map(|id| sites.find(id)).chain(marked.iter().copied());
        let (open_ids, open_positions) =
            open.map(|site| (sites.id(site).to_owned(), site.index())).unzip();
        Self { open_ids, open_positions, is_open: Default::default(), nearest: Default::default() }
    }

    pub(super) fn add(&mut self, ends: [usize; 2], value: f64, sides: &[Dictionary; 2]) {
        for (side, ids) in sides.iter().enumerate() {
            let (site, request) = (ends[side], ends[1 - side]);
            for number in self.is_open[side].len()..=site {
                self.is_open[side].push(match number < ids.texts().len() {
                    true => self.open_ids.contains(ids.texts().get(number)),
                    false => self.open_positions.contains(&number),
                });
            }
            if self.is_open[side][site] {
                let nearest = &mut self.nearest[side];
                nearest.resize(nearest.len().max(request + 1), (f64::INFINITY, 0));
                if value < nearest[request].0 {
                    nearest[request] = (value, site);
                }
            }
        }
    }

    /// By request: the number of its nearest open site, and the value.
    pub(super) fn nearest(&self, site_side: usize) -> impl Iterator<Item = Option<(usize, f64)>> {
        self.nearest[site_side]
            .iter()
            .map(|&(value, site)| value.is_finite().then_some((site, value)))
    }
}
