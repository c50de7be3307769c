//! The searches that the tree of all sites and the tree of a set's members share.

use std::ops::ControlFlow;

use hitset_geom::{Bounds, Overlap, Point, Region};

use crate::SiteId;

/// A site with its place, so that a leaf is one run of memory.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub point: Point,
    pub site: SiteId,
}

/// A binary tree of tight boxes, rooted at node 1.
pub(crate) trait Tree {
    fn bounds(&self, node: usize) -> &Bounds;

    /// The first of a node's two children; the second follows it.
    fn first_child(&self, node: usize) -> Option<usize>;

    fn leaf(&self, node: usize) -> &[Entry];

    #[inline]
    fn overlap(&self, node: usize, region: &impl Region) -> Overlap {
        let bounds = self.bounds(node);
        if bounds.min()[0] > bounds.max()[0] { Overlap::Outside } else { region.overlap(bounds) }
    }

    /// Visits the entries in a region. `inside` says that the node is known to lie in it.
    fn visit<B>(
        &self,
        node: usize,
        mut inside: bool,
        region: &impl Region,
        visit: &mut impl FnMut(&Entry) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        if !inside {
            match self.overlap(node, region) {
                Overlap::Outside => return ControlFlow::Continue(()),
                overlap => inside = overlap == Overlap::Inside,
            }
        }
        match self.first_child(node) {
            Some(child) => {
                self.visit(child, inside, region, visit)?;
                self.visit(child + 1, inside, region, visit)
            }
            None => self
                .leaf(node)
                .iter()
                .filter(|e| inside || region.contains(e.point))
                .try_for_each(visit),
        }
    }

    fn for_each(&self, region: &impl Region, mut visit: impl FnMut(SiteId, Point)) {
        let _ = self.visit::<()>(1, false, region, &mut |entry| {
            visit(entry.site, entry.point);
            ControlFlow::Continue(())
        });
    }

    /// Some entry in a region. The child nearer `centre` goes first, which keeps the search off
    /// the region's border, where most boxes that meet it hold nothing of it.
    fn any(&self, node: usize, region: &impl Region, centre: [f64; 2]) -> Option<SiteId> {
        if self.overlap(node, region) == Overlap::Outside {
            return None;
        }
        let Some(child) = self.first_child(node) else {
            return self.leaf(node).iter().find(|e| region.contains(e.point)).map(|e| e.site);
        };
        let gap = |node: usize| {
            let (min, max) = (self.bounds(node).min(), self.bounds(node).max());
            let larger = |a: f64, b: f64| if a > b { a } else { b };
            let along = |i: usize| larger(min[i] - centre[i], centre[i] - max[i]);
            larger(along(0), along(1))
        };
        let second_first = usize::from(gap(child + 1) < gap(child));
        self.any(child + second_first, region, centre)
            .or_else(|| self.any(child + 1 - second_first, region, centre))
    }

    /// Lowers `best` to the entry of a region with the least score, and then the least id. An entry
    /// without a score is passed over.
    fn least(
        &self,
        node: usize,
        region: &impl Region,
        score: &impl Fn(&Entry) -> Option<f64>,
        floor: &impl Fn(&Bounds) -> f64,
        best: &mut Option<(f64, SiteId)>,
    ) {
        if self.overlap(node, region) == Overlap::Outside {
            return;
        }
        let Some(child) = self.first_child(node) else {
            for entry in self.leaf(node) {
                let Some(candidate) = score(entry).map(|score| (score, entry.site)) else {
                    continue;
                };
                if best.is_none_or(|best| candidate < best) && region.contains(entry.point) {
                    *best = Some(candidate);
                }
            }
            return;
        };
        let mut children = [child, child + 1].map(|node| (floor(self.bounds(node)), node));
        if children[1].0 < children[0].0 {
            children.swap(0, 1);
        }
        for (lowest, node) in children {
            if best.is_none_or(|(score, _)| lowest <= score) {
                self.least(node, region, score, floor, best);
            }
        }
    }
}
