//! The BBD tree, and how a cell is divided so that the depth stays logarithmic.

use std::ops::Range;
use std::sync::Arc;

use hitset_online::{SiteId, Sites};

use crate::Frame;
use crate::dyadic::{Cut, Root};
use crate::extremes::{BLOCK, Extremes};

/// A balanced box-decomposition tree.
///
/// Each [`Cell`](crate::Cell) is a box less an optional inner box. Boxes are half-open, have aspect ratio at
/// most 2, and an inner box is sticky: on each side it touches the outer box or is at least its own
/// width away. A cell is divided by a fair split or by a shrink, and a leaf holds at most one
/// place. Of sites at one place, the tree keeps the first.
///
/// Every four levels take a third off the sites, so the depth is O(log n) however they lie.
/// Building takes O(n log n) time and typically 80 bytes a site.
///
/// ```
/// use hitset_bbd::{BbdTree, Sites};
///
/// let sites = Sites::plane((0..500).map(|i| (0.5_f64.powi(i), 0.0)))?;
/// let tree = BbdTree::new(&sites);
/// assert!(tree.depth() < 25);
/// assert_eq!(tree.root().extremal_sites().len(), 2);
/// # Ok::<(), hitset_bbd::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BbdTree {
    sites: Sites,
    frame: Frame,
    /// By site, in place of what the frame gives.
    places: Option<Places>,
    pub(crate) square: Root,
    /// The sites in the order of the halving, so that each box holds one run of them.
    pub(crate) order: Vec<SiteId>,
    /// Of each [`BLOCK`] sites in that order. Reading every site's place is mostly waiting for memory.
    pub(crate) blocks: Vec<Extremes>,
    pub(crate) nodes: Vec<Node>,
}

pub(crate) type Places = Arc<[[f64; 2]]>;

#[inline]
fn place_of(site: SiteId, sites: &Sites, frame: &Frame, places: &Option<Places>) -> [f64; 2] {
    let own = places.as_ref().and_then(|places| places.get(site.index()).copied());
    own.unwrap_or_else(|| frame.apply(sites.point(site)))
}

/// A box, as the run of sites in it and its cut.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
    pub cut: Cut,
}

impl Span {
    fn len(self) -> usize {
        (self.end - self.start) as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub outer: Span,
    /// Without sites if there is no inner box.
    pub inner: Span,
    /// Zero until the node is divided. The second child follows the first.
    pub first_child: u32,
}

const NO_BOX: Span = Span { start: 0, end: 0, cut: 0 };

impl Node {
    fn new(outer: Span, inner: Span) -> Self {
        Self { outer, inner, first_child: 0 }
    }

    pub fn inner(&self) -> Option<Span> {
        (self.inner.len() > 0).then_some(self.inner)
    }

    pub fn len(&self) -> usize {
        self.outer.len() - self.inner.len()
    }

    /// The positions of the cell's sites: those before and those after the inner box's.
    pub fn runs(&self) -> [Range<usize>; 2] {
        let (start, end) = (self.outer.start as usize, self.outer.end as usize);
        let gap = self.inner().map_or(end..end, |inner| inner.start as usize..inner.end as usize);
        [start..gap.start, gap.end..end]
    }
}

impl BbdTree {
    /// The whole tree over the sites' coordinates.
    pub fn new(sites: &Sites) -> Self {
        let mut tree = Self::undivided(sites, Frame::IDENTITY, None);
        // Depth first, so that the sites in hand stay in the cache.
        let mut waiting = vec![0];
        while let Some(node) = waiting.pop() {
            waiting.extend(tree.divide(node).into_iter().flatten());
        }
        tree
    }

    /// The root alone, in 6 bytes a site, for [`divide`](Self::divide) to grow.
    pub(crate) fn undivided(sites: &Sites, frame: Frame, places: Option<Places>) -> Self {
        let place = |site: SiteId| place_of(site, sites, &frame, &places);
        let square = Root::around(sites.ids().map(place));
        let prefix = square.prefix();
        let mut keyed: Vec<_> = sites.ids().map(|site| (prefix(place(site)), site)).collect();
        keyed.sort_unstable_by_key(|&(prefix, _)| prefix);
        // Only sites that 64 cuts do not part need the slow exact order.
        for tied in keyed.chunk_by_mut(|a, b| a.0 == b.0) {
            tied.sort_unstable_by(|a, b| square.order(place(a.1), place(b.1)).then(a.1.cmp(&b.1)));
        }
        keyed.dedup_by(|a, b| a.0 == b.0 && place(a.1) == place(b.1));
        let order: Vec<_> = keyed.iter().map(|&(_, site)| site).collect();
        let cut = match order.as_slice() {
            [first, .., last] => square.parting(place(*first), place(*last)),
            _ => square.cut(),
        };
        let root = Node::new(Span { start: 0, end: order.len() as u32, cut }, NO_BOX);
        let of_block = |block| {
            let mut all = Extremes::of_none();
            Extremes::of_each(block, place).for_each(|one| all.merge(&one));
            all
        };
        let blocks = order.chunks(BLOCK).map(of_block).collect();
        Self { sites: sites.clone(), frame, places, square, order, blocks, nodes: vec![root] }
    }

    #[inline]
    pub(crate) fn place(&self, site: SiteId) -> [f64; 2] {
        place_of(site, &self.sites, &self.frame, &self.places)
    }

    /// The children of a node, made now if need be, or `None` for a leaf. It takes O(log n).
    pub(crate) fn divide(&mut self, index: usize) -> Option<[usize; 2]> {
        let node = self.nodes[index];
        if node.len() < 2 {
            return None;
        }
        if node.first_child == 0 {
            let centroid = self.centroid_box(&node);
            if centroid.cut == node.outer.cut {
                self.split(index);
            } else {
                let inside = self.adopt(
                    index,
                    [Node::new(centroid, node.inner), Node::new(node.outer, centroid)],
                );
                // A shrink that takes off too few sites needs this split to keep the depth bounded.
                if 10 * self.nodes[inside].len() > 7 * node.len() {
                    self.split(inside);
                }
            }
        }
        let first = self.nodes[index].first_child as usize;
        Some([first, first + 1])
    }

    fn adopt(&mut self, parent: usize, children: [Node; 2]) -> usize {
        let first = self.nodes.len();
        self.nodes[parent].first_child = first as u32;
        self.nodes.extend(children);
        first
    }

    /// The smallest box round the middle third of a cell's sites and its inner box.
    ///
    /// At most two thirds of the sites lie outside it. Its halves either part the middle third, and
    /// then each holds at most two thirds, or part that third from the inner box, and then the
    /// larger half has no inner box and the first case comes next.
    fn centroid_box(&self, node: &Node) -> Span {
        let [before, after] = node.runs();
        let position = |rank: usize| {
            if rank < before.len() {
                before.start + rank
            } else {
                after.start + rank - before.len()
            }
        };
        let third = (node.len() - 1) / 3;
        let (mut first, mut last) = (position(third), position(node.len() - 1 - third));
        if let Some(inner) = node.inner() {
            (first, last) = (first.min(inner.start as usize), last.max(inner.end as usize - 1));
        }
        let anchor = self.place(self.order[first]);
        let cut = self.square.parting(anchor, self.place(self.order[last]));
        if cut == node.outer.cut {
            return node.outer;
        }
        // The box's sites are one run of the order, so two searches find its ends.
        let within = |&site: &SiteId| self.square.parting(anchor, self.place(site)) <= cut;
        let start =
            before.start + self.order[before.start..first].partition_point(|site| !within(site));
        let end = last + self.order[last..after.end].partition_point(within);
        Span { start: start as u32, end: end as u32, cut }
    }

    /// Halves a node whose outer box has sites in both halves.
    fn split(&mut self, index: usize) {
        let Node { outer, inner, .. } = self.nodes[index];
        let run = &self.order[outer.start as usize..outer.end as usize];
        let anchor = self.place(run[0]);
        let low =
            run.partition_point(|&site| self.square.parting(anchor, self.place(site)) < outer.cut);
        let middle = outer.start + low as u32;
        let halves = [(outer.start, middle), (middle, outer.end)].map(|(start, end)| {
            let has_inner = (start..end).contains(&inner.start);
            Node::new(
                Span { start, end, cut: outer.cut - 1 },
                if has_inner { inner } else { NO_BOX },
            )
        });
        self.adopt(index, halves);
    }

    /// The proved limit on the depth for n sites: 4·⌈log₁.₅ n⌉.
    pub fn depth_limit(sites: usize) -> usize {
        4 * (libm::log(sites.max(1) as f64) / libm::log(1.5)).ceil() as usize
    }
}
