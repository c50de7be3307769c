//! A number for each site, which a region can change or search as a whole.

use hitset_geom::{Overlap, Region};

use crate::search::Tree;
use crate::{SiteId, Sites};

/// A number for each site. Adding to all in a region, or finding the least there, takes time for
/// the sites near its border only: O(√n) for a fat region among evenly spread sites.
#[derive(Clone, Debug)]
pub struct SiteValues {
    sites: Sites,
    /// A site's value is this, by slot, plus what was added to each node above it.
    own: Vec<f64>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    added: f64,
    /// The least value below, counting additions to this node but not to its ancestors.
    least: f64,
}

impl SiteValues {
    /// Gives each site its first value.
    pub fn new(sites: &Sites, value: impl Fn(SiteId) -> f64) -> Self {
        let own = sites.tree.entries.iter().map(|entry| value(entry.site)).collect();
        let nodes = vec![Node { added: 0.0, least: f64::INFINITY }; sites.tree.boxes.len()];
        let mut values = Self { sites: sites.clone(), own, nodes };
        (1..values.nodes.len()).rev().for_each(|node| values.refresh(node));
        values
    }

    fn refresh(&mut self, node: usize) {
        let lesser = |a: f64, b: f64| if a < b { a } else { b };
        let below = match self.sites.tree.first_child(node) {
            Some(child) => lesser(self.nodes[child].least, self.nodes[child + 1].least),
            None => self.own[self.sites.tree.run(node)].iter().copied().fold(f64::INFINITY, lesser),
        };
        self.nodes[node].least = below + self.nodes[node].added;
    }

    /// The nodes from a site's leaf up to the root, and its slot.
    fn path(&self, site: SiteId) -> Option<(impl Iterator<Item = usize> + use<>, usize)> {
        let (tree, slot) = (&self.sites.tree, *self.sites.slots.get(site.index())? as usize);
        let mut leaf = 1;
        while let Some(child) = tree.first_child(leaf) {
            leaf = child + usize::from(slot >= tree.run(child).end);
        }
        Some(((0..=leaf.ilog2()).map(move |level| leaf >> level), slot))
    }

    /// Adds an amount to one site's value.
    pub fn add(&mut self, site: SiteId, amount: f64) {
        if let Some((path, slot)) = self.path(site) {
            self.own[slot] += amount;
            path.for_each(|node| self.refresh(node));
        }
    }

    /// The least value of all, or infinity if there are no sites.
    pub fn least(&self) -> f64 {
        self.nodes[1].least
    }

    /// The site in a region with the least value, and that value.
    pub fn least_in(&self, region: &impl Region) -> Option<(SiteId, f64)> {
        let mut best = None;
        self.least_under(1, 0.0, region, &mut best);
        best
    }

    fn least_under(
        &self,
        node: usize,
        above: f64,
        region: &impl Region,
        best: &mut Option<(SiteId, f64)>,
    ) {
        let tree = &self.sites.tree;
        let improves =
            |best: &Option<(SiteId, f64)>, value: f64| best.is_none_or(|(_, least)| value < least);
        if !improves(best, above + self.nodes[node].least)
            || tree.overlap(node, region) == Overlap::Outside
        {
            return;
        }
        let above = above + self.nodes[node].added;
        if let Some(child) = tree.first_child(node) {
            let second_first = usize::from(self.nodes[child + 1].least < self.nodes[child].least);
            self.least_under(child + second_first, above, region, best);
            return self.least_under(child + 1 - second_first, above, region, best);
        }
        for (entry, own) in tree.leaf(node).iter().zip(&self.own[tree.run(node)]) {
            if improves(best, above + own) && region.contains(entry.point) {
                *best = Some((entry.site, above + own));
            }
        }
    }

    /// Adds an amount to the value of every site in a region.
    pub fn add_in(&mut self, region: &impl Region, amount: f64) {
        self.add_under(1, region, amount);
    }

    fn add_under(&mut self, node: usize, region: &impl Region, amount: f64) {
        let tree = &self.sites.tree;
        match (tree.overlap(node, region), tree.first_child(node)) {
            (Overlap::Outside, _) => return,
            // This is what spares a visit to the sites that are not near the border.
            (Overlap::Inside, _) => self.nodes[node].added += amount,
            (Overlap::Partial, Some(child)) => {
                self.add_under(child, region, amount);
                self.add_under(child + 1, region, amount);
            }
            (Overlap::Partial, None) => {
                for (entry, own) in tree.leaf(node).iter().zip(&mut self.own[tree.run(node)]) {
                    // On the border, a branch would be mispredicted at every other site.
                    *own += [0.0, amount][usize::from(region.contains(entry.point))];
                }
            }
        }
        self.refresh(node);
    }
}
