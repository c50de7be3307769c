use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::system::Lists;

/// A piece of a set system, numbered afresh, in which every site is in a set and no set is empty.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// Each site's number in the whole system.
    pub origins: Vec<usize>,
    pub costs: Vec<f64>,
    /// Each set's sites, and each site's sets, both ascending.
    pub sets: Lists,
    pub hits: Lists,
}

impl Part {
    /// The given sets, less the sites that `keep` turns down. `numbers` is scratch space, which
    /// must be and stays all `u32::MAX`.
    pub fn from_sets(
        sets: &Lists,
        chosen: &[usize],
        keep: impl Fn(usize) -> bool,
        describe: impl Fn(usize) -> (usize, f64),
        numbers: &mut [u32],
    ) -> Self {
        let mut sites = Vec::new();
        for site in chosen.iter().flat_map(|&set| sets.of(set)).filter(|&site| keep(site)) {
            if std::mem::replace(&mut numbers[site], 0) == u32::MAX {
                sites.push(site);
            }
        }
        sites.sort_unstable();
        sites.iter().enumerate().for_each(|(number, &site)| numbers[site] = number as u32);
        let mut renumbered = Lists::new();
        for &set in chosen {
            renumbered
                .push(sets.of(set).map(|site| numbers[site]).filter(|&number| number != u32::MAX));
        }
        sites.iter().for_each(|&site| numbers[site] = u32::MAX);
        let (origins, costs) = sites.iter().map(|&site| describe(site)).unzip();
        Self { origins, costs, hits: renumbered.transposed(sites.len()), sets: renumbered }
    }

    fn extract(&self, sets: &[usize], keep: impl Fn(usize) -> bool, numbers: &mut [u32]) -> Self {
        Self::from_sets(
            &self.sets,
            sets,
            keep,
            |site| (self.origins[site], self.costs[site]),
            numbers,
        )
    }

    pub fn without(&self, dropped_sets: &[bool], dropped_sites: &[bool]) -> Self {
        let sets: Vec<_> = (0..self.sets.len()).filter(|&set| !dropped_sets[set]).collect();
        self.extract(&sets, |site| !dropped_sites[site], &mut vec![u32::MAX; self.costs.len()])
    }

    /// The pieces that share no site.
    pub fn components(&self) -> Vec<Self> {
        let (mut seen_set, mut seen_site) =
            (vec![false; self.sets.len()], vec![false; self.costs.len()]);
        let mut numbers = vec![u32::MAX; self.costs.len()];
        let mut components = Vec::new();
        for start in 0..self.sets.len() {
            if std::mem::replace(&mut seen_set[start], true) {
                continue;
            }
            let (mut sets, mut next) = (vec![start], 0);
            while let Some(&set) = sets.get(next) {
                for site in
                    self.sets.of(set).filter(|&site| !std::mem::replace(&mut seen_site[site], true))
                {
                    sets.extend(
                        self.hits
                            .of(site)
                            .filter(|&other| !std::mem::replace(&mut seen_set[other], true)),
                    );
                }
                next += 1;
            }
            components.push(self.extract(&sets, |_| true, &mut numbers));
        }
        components
    }

    pub fn cost_of(&self, sites: &[usize]) -> f64 {
        sites.iter().map(|&site| self.costs[site]).sum()
    }

    /// A cover by the greedy rule: always the site with the least cost for each set newly hit.
    pub fn greedy_cover(&self) -> Vec<usize> {
        // Positive floats are ordered as their bits are.
        let price = |site: usize, gain: usize| (self.costs[site] / gain as f64).to_bits();
        let mut heap: BinaryHeap<_> =
            (0..self.costs.len()).map(|s| Reverse((price(s, self.hits.get(s).len()), s))).collect();
        let mut gains: Vec<_> =
            (0..self.costs.len()).map(|site| self.hits.get(site).len()).collect();
        let (mut cover, mut is_hit) = (Vec::new(), vec![false; self.sets.len()]);
        while let Some(Reverse((listed, site))) = heap.pop() {
            match gains[site] {
                0 => {}
                gain if price(site, gain) != listed => {
                    heap.push(Reverse((price(site, gain), site)))
                }
                _ => {
                    cover.push(site);
                    for set in
                        self.hits.of(site).filter(|&set| !std::mem::replace(&mut is_hit[set], true))
                    {
                        self.sets.of(set).for_each(|other| gains[other] -= 1);
                    }
                }
            }
        }
        cover
    }
}
