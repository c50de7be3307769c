//! The rows of the linear relaxation, over only the sites that its requests reach.

use hitset::cover::SetSystem;
use hitset::{CountedSet, Error, OpenSet, SiteId};
use hitset_model::{OpenSites, Pairs, core_count, in_parallel};

use crate::lack::Lack;

/// Requests are listed in runs of this many, and so many runs side by side.
const RUN: usize = 512;
const RUNS_AT_ONCE: usize = 8;
/// The relaxation's work. This comes within a hundredth or two of its value, and the least takes a few
/// thousandths of a second.
const VISITS_PER_PAIR: usize = 25;
const LEAST_VISITS: usize = 1_000_000;

pub(super) struct RelaxationRows<'a> {
    /// The sites that cost the plan nothing.
    free: &'a OpenSites,
    /// By site: its column, from 1, so that the memory of sites that are never reached is never touched.
    columns: Vec<u32>,
    /// By column.
    costs: Vec<f64>,
    /// By column: how many sites the last row that had it has.
    row_sizes: Vec<u32>,
    members: Pairs,
    needs: Vec<usize>,
}

impl<'a> RelaxationRows<'a> {
    pub fn new(free: &'a OpenSites) -> Self {
        let (costs, row_sizes, needs) = Default::default();
        let columns = vec![0; free.sites().len()];
        Self { free, columns, costs, row_sizes, members: Pairs::new(), needs }
    }

    /// About how many sites a request has that holds a site.
    pub fn row_size_near(&self, site: SiteId) -> u32 {
        let column = self.columns[site.index()].checked_sub(1);
        column.map_or(1, |column| self.row_sizes[column as usize])
    }

    /// Adds requests until the rows have so many pairs. A bound on some of the requests holds for all.
    pub fn extend<'b>(&mut self, mut lacks: impl Iterator<Item = Lack<'b>>, most_pairs: usize) {
        while self.members.total() < most_pairs {
            let some: Vec<_> = lacks.by_ref().take(RUN * RUNS_AT_ONCE).collect();
            if some.is_empty() {
                return;
            }
            let room = most_pairs - self.members.total();
            let listed = in_parallel(some.chunks(RUN), core_count(), |run| self.list(run, room));
            for (run, sites) in some.chunks(RUN).zip(&listed) {
                for (lack, sites) in run.iter().zip(sites.iter()) {
                    if self.members.total() < most_pairs {
                        self.push(sites, lack.sites);
                    }
                }
            }
        }
    }

    /// The sites that each of some requests would pay for, until they come to so many.
    fn list(&self, lacks: &[Lack], most_pairs: usize) -> Pairs {
        let (mut pairs, mut sites) = (Pairs::new(), Vec::new());
        for lack in lacks {
            if pairs.total() >= most_pairs {
                break;
            }
            self.free.for_each_site_in(lack.reach, |site| {
                sites.extend((!self.free.is_open(&site)).then_some(site.index() as u32))
            });
            pairs.push(sites.drain(..));
        }
        pairs
    }

    fn push(&mut self, sites: &[u32], need: usize) {
        self.needs.push(need);
        self.members.push(sites.iter().map(|&site| {
            let column = &mut self.columns[site as usize];
            if *column == 0 {
                self.costs.push(self.free.cost(&SiteId::new(site as usize)));
                self.row_sizes.push(0);
                *column = self.costs.len() as u32;
            }
            self.row_sizes[*column as usize - 1] = sites.len() as u32;
            *column - 1
        }));
    }

    pub fn into_lower_bound(self) -> Result<f64, Error> {
        let mut system = SetSystem::new(self.costs)?;
        for (row, &need) in self.needs.iter().enumerate() {
            system.push_with(self.members.of(row), need, 1.0)?;
        }
        Ok(system.into_lower_bound(LEAST_VISITS + VISITS_PER_PAIR * self.members.total()))
    }
}
