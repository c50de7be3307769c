//! The active cells of a tree, and the rule by which a rectangle activates more.

use hitset_online::{Bounds, SiteId, Sites};

use crate::cell::MOST_EXTREMAL;
use crate::tree::Places;
use crate::{BbdTree, Cell, Frame};

/// The active cells of a [`BbdTree`], and the rule by which a rectangle activates more.
///
/// The tree is divided only as far as rectangles reach into it.
#[derive(Clone, Debug)]
pub struct Activation {
    tree: BbdTree,
    /// By node; it may be shorter than the tree.
    active: Vec<bool>,
}

impl Activation {
    /// No active cells yet, over the sites as seen in a frame.
    pub fn new(sites: &Sites, frame: Frame) -> Self {
        Self::with_places(sites, frame, None)
    }

    /// The same, with finite coordinates for each site that take the place of the frame's.
    #[doc(hidden)]
    pub fn with_places(sites: &Sites, frame: Frame, places: Option<Places>) -> Self {
        Self { tree: BbdTree::undivided(sites, frame, places), active: Vec::new() }
    }

    /// The part of the tree that has been built.
    pub fn tree(&self) -> &BbdTree {
        &self.tree
    }

    /// Whether a cell of this tree is active.
    pub fn is_active(&self, cell: Cell<'_>) -> bool {
        self.is_active_at(cell.index)
    }

    fn is_active_at(&self, node: usize) -> bool {
        self.active.get(node) == Some(&true)
    }

    /// Takes one step for a closed rectangle in the frame's coordinates, and returns the extremal
    /// sites of the cells that it activates.
    ///
    /// If the rectangle holds none of the sites returned before, then for each site in it, one more
    /// cell that holds the site becomes active.
    pub fn advance(&mut self, rectangle: &Bounds) -> Vec<SiteId> {
        let mut due = Vec::new();
        if self.is_active_at(0) {
            // All are decided before any is made, or they would cascade down the tree.
            self.collect(0, rectangle, &mut due);
        } else {
            due.push(0);
        }
        self.active.resize(self.tree.nodes.len(), false);
        due.iter().for_each(|&node| self.active[node] = true);
        due.iter().flat_map(|&node| Cell::new(&self.tree, node).extremal_sites()).collect()
    }

    /// The most sites that one step returns for a rectangle of an aspect ratio.
    ///
    /// A step divides the cells at 4 corners, and of disjoint cells the rectangle crosses at most
    /// 2ρ from side to side and 2ρ from each side of an inner box.
    pub fn step_limit(aspect_ratio: f64) -> f64 {
        let (at_corners, crossed) = (4.0, (2.0 + 4.0 * 2.0) * aspect_ratio);
        // Each of those cells has its two children activated.
        2.0 * MOST_EXTREMAL as f64 * (at_corners + crossed)
    }

    /// Finds, under an active node, the pairs of inactive siblings that are due.
    fn collect(&mut self, node: usize, rectangle: &Bounds, due: &mut Vec<usize>) {
        let contact = Contact::between(Cell::new(&self.tree, node), rectangle);
        if contact == Contact::Idle {
            return;
        }
        let Some(children) = self.tree.divide(node) else { return };
        // Siblings become active together, so one tells for both.
        if self.is_active_at(children[0]) {
            children.iter().for_each(|&child| self.collect(child, rectangle, due));
        } else if contact == Contact::Triggers
            || children.iter().any(|&c| self.triggers(c, rectangle))
        {
            due.extend(children);
        }
    }

    /// Whether the rectangle crosses a node's cell or one below it.
    fn triggers(&mut self, node: usize, rectangle: &Bounds) -> bool {
        match Contact::between(Cell::new(&self.tree, node), rectangle) {
            Contact::Idle => false,
            Contact::Triggers => true,
            Contact::Deeper => {
                self.tree.divide(node).into_iter().flatten().any(|c| self.triggers(c, rectangle))
            }
        }
    }
}

#[derive(PartialEq)]
enum Contact {
    /// The cell holds a corner of the rectangle, or is crossed by it.
    Triggers,
    /// It does not, but a cell below it may be crossed.
    Deeper,
    /// No cell here or below can trigger.
    Idle,
}

impl Contact {
    /// Cells are half-open and the rectangle is closed, so the rectangle is treated as if moved up
    /// and right by an infinitesimal: no side of it then lies on a side of a cell.
    fn between(cell: Cell<'_>, rectangle: &Bounds) -> Self {
        let (min, max) = (rectangle.min(), rectangle.max());
        let (outer, inner) = (cell.outer(), cell.inner());
        let low = [0, 1].map(|i| min[i].max(outer.min()[i]));
        let high = [0, 1].map(|i| max[i].next_up().min(outer.max()[i]));
        let shared = Bounds::new(low, high);
        if low[0] >= high[0]
            || low[1] >= high[1]
            || inner.is_some_and(|inner| inner.encloses(&shared))
        {
            return Self::Idle;
        }
        let holds_vertex =
            |vertex: [f64; 2]| (0..2).all(|i| min[i] < vertex[i] && vertex[i] <= max[i]);
        // By the paper's definition, a rectangle crosses a cell that it meets without holding a vertex
        // of it.
        let crosses =
            !std::iter::once(outer).chain(inner).flat_map(|b| b.corners()).any(holds_vertex);
        let is_impassable = |i: usize| {
            outer.size()[i] < rectangle.size()[i]
                || outer.max()[i] <= max[i] && min[i] < outer.min()[i]
        };
        if crosses || rectangle.corners().iter().any(|&corner| cell.holds(corner)) {
            Self::Triggers
        } else if (0..2).all(is_impassable) {
            // A box that the rectangle cannot pass through has a vertex in it if they meet at all.
            Self::Idle
        } else {
            Self::Deeper
        }
    }
}
