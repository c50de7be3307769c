//! The k-d tree of all sites.

use std::cmp::Ordering;
use std::ops::Range;

use hitset_geom::{Bounds, Overlap, Point, Region};

use crate::SiteId;
use crate::presort::{self, RoughSite, SAMPLE};
use crate::search::{Entry, Tree};

/// The most sites in a leaf.
pub(crate) const LEAF: usize = 16;
/// Fewer sites fit the cache as they are, and are split exactly in a few milliseconds.
const FEWEST_PRESORTED: usize = 50_000;

/// A complete k-d tree. Node i has the children 2i and 2i + 1, and its sites are one run of
/// `entries`, whose positions are called slots.
#[derive(Debug)]
pub(crate) struct KdTree {
    pub entries: Vec<Entry>,
    pub boxes: Vec<Bounds>,
}

/// The nodes of a level share the slots evenly, so a run need not be stored.
#[inline]
fn slots_under(node: usize, slot_count: usize) -> Range<usize> {
    let level = node.ilog2();
    let edge = |i: usize| ((i as u64 * slot_count as u64) >> level) as usize;
    let index = node - (1 << level);
    edge(index)..edge(index + 1)
}

/// `is_split` has a flag for each node that has children, and `sites` are those of the whole tree.
fn split_roughly(node: usize, sites: &mut [RoughSite], is_split: &mut [bool]) {
    if node >= is_split.len() {
        return;
    }
    let (run, middle) = (slots_under(node, sites.len()), slots_under(2 * node, sites.len()).len());
    if presort::split(&mut sites[run], middle) {
        is_split[node] = true;
        split_roughly(2 * node, sites, is_split);
        split_roughly(2 * node + 1, sites, is_split);
    }
}

/// Puts the lowest on the longer axis before `middle`.
fn split_exactly(entries: &mut [Entry], middle: usize) {
    let sample = entries.iter().step_by(entries.len() / SAMPLE + 1);
    let [width, height] = Bounds::around(sample.map(|e| e.point.xy())).size();
    // Coordinates are finite, and this is quicker than `total_cmp`.
    let order = |a: f64, b: f64| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
    if width >= height {
        entries.select_nth_unstable_by(middle, |a, b| order(a.point.x(), b.point.x()));
    } else {
        entries.select_nth_unstable_by(middle, |a, b| order(a.point.y(), b.point.y()));
    }
}

impl KdTree {
    pub fn new(points: &[Point]) -> Self {
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut is_split = vec![false; leaves];
        let entry = |site: SiteId| Entry { point: points[site.index()], site };
        let entries = if points.len() < FEWEST_PRESORTED {
            (0..points.len()).map(SiteId::new).map(entry).collect()
        } else {
            let mut rough = presort::rough_sites(points);
            split_roughly(1, &mut rough, &mut is_split);
            rough.into_iter().map(|rough| entry(rough.site)).collect()
        };
        let mut tree = Self { entries, boxes: vec![Bounds::EMPTY; 2 * leaves] };
        tree.build(1, &is_split);
        tree
    }

    /// Makes the splits that are still missing under a node, and all the boxes.
    fn build(&mut self, node: usize, is_split: &[bool]) {
        let run = self.run(node);
        let Some(child) = self.first_child(node) else {
            self.boxes[node] = Bounds::around(self.entries[run].iter().map(|e| e.point.xy()));
            return;
        };
        if !is_split[node] {
            let middle = self.run(child).len();
            split_exactly(&mut self.entries[run], middle);
        }
        self.build(child, is_split);
        self.build(child + 1, is_split);
        self.boxes[node] = self.boxes[child].union(&self.boxes[child + 1]);
    }

    /// The slots under a node.
    #[inline]
    pub fn run(&self, node: usize) -> Range<usize> {
        slots_under(node, self.entries.len())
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
