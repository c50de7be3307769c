//! The k-d tree of all sites.

use std::cmp::Ordering;
use std::ops::Range;

use hitset_geom::{Bounds, Overlap, Point, Region};

use crate::SiteId;
use crate::search::{Entry, Tree};

/// The most sites in a leaf.
pub(crate) const LEAF: usize = 16;

/// A complete k-d tree. Node i has the children 2i and 2i + 1, and its sites are one run of
/// `entries`, whose positions are called slots.
#[derive(Debug)]
pub(crate) struct KdTree {
    pub entries: Vec<Entry>,
    pub boxes: Vec<Bounds>,
}

impl KdTree {
    pub fn new(points: &[Point]) -> Self {
        let entries =
            points.iter().enumerate().map(|(i, &point)| Entry { point, site: SiteId::new(i) });
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self { entries: entries.collect(), boxes: vec![Bounds::EMPTY; 2 * leaves] };
        tree.build(1);
        tree
    }

    fn build(&mut self, node: usize) {
        let run = self.run(node);
        let Some(child) = self.first_child(node) else {
            self.boxes[node] = Bounds::around(self.entries[run].iter().map(|e| e.point.xy()));
            return;
        };
        let middle = self.run(child).len();
        let entries = &mut self.entries[run];
        // A sample tells the longer axis nearly as well as a pass over all the sites would.
        let sample = entries.iter().step_by(entries.len() / 32 + 1);
        let [width, height] = Bounds::around(sample.map(|e| e.point.xy())).size();
        // Coordinates are finite, and this is quicker than `total_cmp`.
        let order = |a: f64, b: f64| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
        if width >= height {
            entries.select_nth_unstable_by(middle, |a, b| order(a.point.x(), b.point.x()));
        } else {
            entries.select_nth_unstable_by(middle, |a, b| order(a.point.y(), b.point.y()));
        }
        self.build(child);
        self.build(child + 1);
        self.boxes[node] = self.boxes[child].union(&self.boxes[child + 1]);
    }

    /// The slots under a node.
    #[inline]
    pub fn run(&self, node: usize) -> Range<usize> {
        let level = node.ilog2();
        let edge = |i: usize| ((i as u64 * self.entries.len() as u64) >> level) as usize;
        let index = node - (1 << level);
        edge(index)..edge(index + 1)
    }

    /// Adds a region's sites under a node to a count, until that reaches a limit.
    pub fn count(&self, node: usize, region: &impl Region, limit: usize, count: &mut usize) {
        if *count >= limit {
            return;
        }
        match (self.overlap(node, region), self.first_child(node)) {
            (Overlap::Outside, _) => {}
            (Overlap::Inside, _) => *count += self.run(node).len(),
            (_, Some(child)) => {
                self.count(child, region, limit, count);
                self.count(child + 1, region, limit, count);
            }
            (_, None) => {
                *count +=
                    self.leaf(node).iter().filter(|entry| region.contains(entry.point)).count()
            }
        }
    }

    /// Lists runs of slots that hold all of a region's sites, and some near its border. A node
    /// no larger than `grain` on both axes is not opened.
    pub fn runs_near(
        &self,
        node: usize,
        region: &impl Region,
        grain: [f64; 2],
        runs: &mut Vec<Range<usize>>,
    ) {
        let overlap = self.overlap(node, region);
        if overlap == Overlap::Outside {
            return;
        }
        let [width, height] = self.boxes[node].size();
        match self.first_child(node) {
            Some(child)
                if overlap == Overlap::Partial && (width > grain[0] || height > grain[1]) =>
            {
                self.runs_near(child, region, grain, runs);
                self.runs_near(child + 1, region, grain, runs);
            }
            _ => runs.push(self.run(node)),
        }
    }
}

impl Tree for KdTree {
    #[inline]
    fn bounds(&self, node: usize) -> &Bounds {
        &self.boxes[node]
    }

    #[inline]
    fn first_child(&self, node: usize) -> Option<usize> {
        (2 * node < self.boxes.len()).then_some(2 * node)
    }

    #[inline]
    fn leaf(&self, node: usize) -> &[Entry] {
        &self.entries[self.run(node)]
    }
}
