//! The best cover so far, which takes over the good parts of other selections by partition crossover.
//!
//! Consider the sites on which another selection differs from the cover. Two of them are *linked* if they share a
//! set that the sites common to both leave uncovered. No set depends on two groups of linked sites, so each group can
//! be taken over or left by itself. A gain in one part of a map is then kept, even if the selection is worse elsewhere
//! or is no cover at all. See Tinós, Whitley and Chicano, *Partition Crossover for Pseudo-Boolean Optimization*.

use hitset_model::Pairs;
use hitset_model::solving::{DisjointSets, Selection};

use crate::subproblem::{NONE, Subproblem};

pub(crate) struct Incumbent<'a> {
    subproblem: &'a Subproblem,
    sets_by_site: &'a Pairs,
    selection: Selection,
    /// By set, while groups are formed: the position of one differing site in it. Otherwise `NONE`.
    links: Vec<u32>,
}

impl<'a> Incumbent<'a> {
    pub fn new(subproblem: &'a Subproblem, sets_by_site: &'a Pairs, cover: &[u32]) -> Self {
        let mut incumbent = Self {
            subproblem,
            sets_by_site,
            selection: Selection::empty(subproblem.site_count(), &subproblem.needs),
            links: vec![NONE; subproblem.sets.len()],
        };
        cover.iter().for_each(|&site| incumbent.flip(site as usize));
        incumbent
    }

    pub fn has(&self, site: usize) -> bool {
        self.selection.has(site)
    }

    /// The cover's sites, ascending.
    pub fn sites(&self) -> Vec<u32> {
        (0..self.subproblem.site_count() as u32).filter(|&site| self.has(site as usize)).collect()
    }

    /// The sites that only one of the cover and a selection has.
    pub fn differences_from(&self, selection: &[u32]) -> Vec<u32> {
        let mut differs = self.selection.flags().to_vec();
        selection.iter().for_each(|&site| differs[site as usize] ^= true);
        (0..differs.len() as u32).filter(|&site| differs[site as usize]).collect()
    }

    /// What the cost would rise by if a site were flipped.
    pub fn change_of_cost(&self, site: usize) -> f64 {
        if self.has(site) { -self.subproblem.costs[site] } else { self.subproblem.costs[site] }
    }

    /// Flips each group of the differing sites that leaves a cover and costs no more. Taking groups of equal
    /// cost too keeps the cover near to a search that wanders, and so keeps the groups small. It returns the visits that this took.
    pub fn cross_over(&mut self, differing: &[u32]) -> usize {
        /// How often each set of a differing site is read below.
        const READINGS: usize = 4;
        let sets_by_site = self.sets_by_site;
        let sites = || differing.iter().map(|&site| site as usize).enumerate();
        let (leaving, entering): (Vec<_>, Vec<_>) = sites().partition(|&(_, site)| self.has(site));

        // With the leaving sites out, and the entering ones not yet in, the surpluses are the common sites'.
        leaving.iter().for_each(|&(_, site)| self.flip(site));
        let groups = self.groups(differing);
        entering.iter().for_each(|&(_, site)| self.flip(site));

        // By group: what taking it saves, which is minus infinity if it leaves a set uncovered.
        let mut savings = vec![0.0; differing.len()];
        for &(position, site) in &leaving {
            let is_missed = sets_by_site.of(site).any(|set| self.selection.surplus(set) < 0);
            savings[groups[position]] +=
                if is_missed { f64::NEG_INFINITY } else { self.subproblem.costs[site] };
        }
        for &(position, site) in &entering {
            savings[groups[position]] -= self.subproblem.costs[site];
        }
        for (_, site) in sites().filter(|&(position, _)| savings[groups[position]] < 0.0) {
            self.flip(site);
        }
        READINGS * sites().map(|(_, site)| sets_by_site.get(site).len()).sum::<usize>()
    }

    /// By position among the differing sites: a number for its group, which is one of those positions.
    fn groups(&mut self, differing: &[u32]) -> Vec<usize> {
        let mut linked = DisjointSets::new(differing.len());
        let mut linking_sets = Vec::new();
        for (&site, position) in differing.iter().zip(0..) {
            let mut last_link = NONE;
            for set in
                self.sets_by_site.of(site as usize).filter(|&set| self.selection.surplus(set) < 0)
            {
                match self.links[set] {
                    NONE => {
                        self.links[set] = position;
                        linking_sets.push(set);
                    }
                    // Neighbouring sets mostly link the same two sites.
                    link if link == last_link => {}
                    link => {
                        linked.join(position as usize, link as usize);
                        last_link = link;
                    }
                }
            }
        }
        linking_sets.into_iter().for_each(|set| self.links[set] = NONE);
        (0..differing.len()).map(|position| linked.root(position)).collect()
    }

    fn flip(&mut self, site: usize) {
        self.selection.flip(site, self.sets_by_site.get(site), |_| {});
    }
}

#[cfg(test)]
mod tests {
    use hitset_testkit::rng;
    use rand::RngExt;

    use super::*;
    use crate::SetSystem;

    const BLOCKS: usize = 3;
    const BLOCK_SIZE: usize = 5;

    /// Blocks of sites that share no set.
    fn blocks(seed: u64) -> Subproblem {
        let mut rng = rng(seed);
        let costs = (0..BLOCKS * BLOCK_SIZE).map(|_| f64::from(rng.random_range(1..5))).collect();
        let mut system = SetSystem::new(costs).unwrap();
        for set in 0..4 * BLOCKS {
            let (first, need) = (set % BLOCKS * BLOCK_SIZE, rng.random_range(1..=2));
            let members = (0..4).map(|_| first + rng.random_range(0..BLOCK_SIZE));
            system.push_with(members, need, 1.0).unwrap();
        }
        Subproblem::whole(system)
    }

    fn sites(bits: u32) -> Vec<u32> {
        (0..u32::BITS).filter(|site| bits >> site & 1 == 1).collect()
    }

    #[test]
    fn a_selection_is_taken_over_in_each_block_where_it_is_a_cheaper_cover() {
        let mut gains_from_no_cover = 0;
        for seed in 0..300 {
            let (subproblem, mut rng) = (blocks(seed), rng(seed + 1000));
            let mut draw = || rng.random_range(0..1 << (BLOCKS * BLOCK_SIZE));
            let mut cover = 0;
            while !subproblem.is_covered_by(&sites(cover)) {
                cover |= draw();
            }
            let selection = draw() | draw();
            let mixture = |taken: u32| {
                let block_bits =
                    |block: u32| ((1 << BLOCK_SIZE) - 1) << (block as usize * BLOCK_SIZE);
                let mask: u32 = sites(taken).into_iter().map(block_bits).sum();
                sites(selection & mask | cover & !mask)
            };
            let covers =
                (0..1 << BLOCKS).map(mixture).filter(|sites| subproblem.is_covered_by(sites));
            let least = covers.map(|sites| subproblem.cost_of(&sites)).fold(f64::MAX, f64::min);

            let sets_by_site = subproblem.sets_by_site();
            let mut incumbent = Incumbent::new(&subproblem, &sets_by_site, &sites(cover));
            incumbent.cross_over(&incumbent.differences_from(&sites(selection)));
            let merged = incumbent.sites();
            assert!(
                subproblem.is_covered_by(&merged) && subproblem.cost_of(&merged) <= least,
                "{seed}"
            );
            let has_gained = least < subproblem.cost_of(&sites(cover));
            gains_from_no_cover +=
                usize::from(has_gained && !subproblem.is_covered_by(&sites(selection)));
        }
        assert!(gains_from_no_cover > 30, "{gains_from_no_cover}");
    }
}
