//! A view of one cell of a BBD tree, and the ways from the tree to its cells.

use arrayvec::ArrayVec;
use hitset_online::{Bounds, SiteId};

use crate::BbdTree;
use crate::extremes::{BLOCK, Extremes};
use crate::tree::{Node, Span};

/// Four for each of the eight rectangles round an inner box.
pub(crate) const MOST_EXTREMAL: usize = 32;

/// How a cell is divided in two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Division {
    /// By a line through the middle of the outer box's longer side.
    FairSplit,
    /// By a new box: the first child is what lies inside it, the second what lies outside.
    Shrink,
}

/// A node of a [`BbdTree`]: an outer box less an optional inner one. Each box includes its lower
/// and left sides, and not the other two.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    tree: &'a BbdTree,
    pub(crate) index: usize,
}

pub(crate) fn half_open_holds(bounds: &Bounds, point: [f64; 2]) -> bool {
    (0..2).all(|i| bounds.min()[i] <= point[i] && point[i] < bounds.max()[i])
}

impl<'a> Cell<'a> {
    pub(crate) fn new(tree: &'a BbdTree, index: usize) -> Self {
        Self { tree, index }
    }

    fn node(&self) -> &'a Node {
        &self.tree.nodes[self.index]
    }

    fn bounds(&self, span: Span) -> Bounds {
        let site = self.tree.order.get(span.start as usize);
        self.tree.square.enclosing(site.map_or([0.0; 2], |&site| self.tree.place(site)), span.cut)
    }

    /// The outer box.
    pub fn outer(&self) -> Bounds {
        self.bounds(self.node().outer)
    }

    /// The inner box, which is not part of the cell.
    pub fn inner(&self) -> Option<Bounds> {
        self.node().inner().map(|span| self.bounds(span))
    }

    /// Whether coordinates lie in the cell.
    pub fn holds(&self, point: [f64; 2]) -> bool {
        half_open_holds(&self.outer(), point)
            && !self.inner().is_some_and(|inner| half_open_holds(&inner, point))
    }

    /// The two cells that this one is divided into.
    pub fn children(&self) -> Option<[Self; 2]> {
        let first = self.node().first_child as usize;
        (first > 0).then(|| [first, first + 1].map(|index| Self::new(self.tree, index)))
    }

    /// How the cell is divided.
    pub fn division(&self) -> Option<Division> {
        let [_, second] = self.children()?;
        Some(if second.node().outer.cut == self.node().outer.cut {
            Division::Shrink
        } else {
            Division::FairSplit
        })
    }

    /// The sites in the cell, one for each place.
    pub fn sites(&self) -> impl Iterator<Item = SiteId> + use<'a> {
        let tree = self.tree;
        self.node().runs().into_iter().flat_map(|run| tree.order[run].iter().copied())
    }

    /// The leftmost, rightmost, lowest and highest site of each rectangle into which the lines of
    /// the inner box's sides cut the cell: at most 32. It takes at most one pass over the cell.
    pub fn extremal_sites(&self) -> impl ExactSizeIterator<Item = SiteId> + use<> {
        let inner = self.inner().unwrap_or(Bounds::EVERYTHING);
        // The inner box's sides cut each axis into three bands, and so the cell into nine pieces.
        let piece = |at: [f64; 2]| {
            let band = |i: usize| {
                usize::from(at[i] >= inner.min()[i]) + usize::from(at[i] >= inner.max()[i])
            };
            3 * band(0) + band(1)
        };
        let mut pieces = [Extremes::of_none(); 9];
        for run in self.node().runs() {
            for block in run.start / BLOCK..run.end.div_ceil(BLOCK) {
                let sites = &self.tree.order
                    [run.start.max(block * BLOCK)..run.end.min((block + 1) * BLOCK)];
                let [first, last] = self.tree.blocks[block].corners().map(piece);
                // Pieces are boxes, so a block whose two corners lie in one lies in it whole.
                if sites.len() == BLOCK && first == last {
                    pieces[first].merge(&self.tree.blocks[block]);
                    continue;
                }
                for one in Extremes::of_each(sites, |site| self.tree.place(site)) {
                    pieces[piece(one.corners()[0])].merge(&one);
                }
            }
        }
        let mut sites = ArrayVec::<_, MOST_EXTREMAL>::new();
        for &site in pieces.iter().flat_map(Extremes::sites) {
            if !sites.contains(&site) {
                sites.push(site);
            }
        }
        sites.into_iter()
    }
}

impl BbdTree {
    /// The cell that holds all sites.
    pub fn root(&self) -> Cell<'_> {
        Cell::new(self, 0)
    }

    /// Every cell, parents before their children.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.nodes.len()).map(|index| Cell::new(self, index))
    }

    /// The most divisions on a path from the root to a leaf.
    pub fn depth(&self) -> usize {
        fn below(cell: Cell<'_>) -> usize {
            cell.children().map_or(0, |[a, b]| 1 + below(a).max(below(b)))
        }
        below(self.root())
    }
}
