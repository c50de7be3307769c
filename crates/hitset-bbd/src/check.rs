//! Checks a BBD tree's structure, for tests.

use hitset_online::Bounds;

use crate::{BbdTree, Cell, Division};

impl BbdTree {
    /// Verifies every property that the tree promises from its boxes and sites alone, and says
    /// which one fails. It is for tests and fuzzing, and takes O(n log n).
    pub fn check(&self) -> Result<(), String> {
        if self.depth() > Self::depth_limit(self.order.len()) {
            return Err(format!("depth {} is past the limit", self.depth()));
        }
        self.cells().try_for_each(|cell| {
            self.check_cell(cell)
                .map_err(|fault| format!("{fault}: {:?} less {:?}", cell.outer(), cell.inner()))
        })
    }

    fn check_cell(&self, cell: Cell<'_>) -> Result<(), &'static str> {
        let require = |holds: bool, fault| if holds { Ok(()) } else { Err(fault) };
        let outer = cell.outer();
        require(is_fat(&outer), "the outer box is thin")?;
        if let Some(inner) = cell.inner() {
            require(
                is_fat(&inner) && outer.encloses(&inner),
                "the inner box is thin or sticks out",
            )?;
            require(is_sticky(&inner, &outer), "the inner box is not sticky")?;
        }
        require(
            cell.sites().all(|site| cell.holds(self.place(site))),
            "a site lies outside its cell",
        )?;
        let Some([a, b]) = cell.children() else {
            return require(cell.sites().count() <= 1, "a leaf has two sites");
        };
        require(a.sites().count() + b.sites().count() == cell.sites().count(), "sites are lost")?;
        if cell.division() == Some(Division::Shrink) {
            let nested =
                b.outer() == outer && b.inner() == Some(a.outer()) && a.inner() == cell.inner();
            return require(nested, "a shrink does not tile its cell");
        }
        let meet = (0..2).any(|i| a.outer().max()[i] == b.outer().min()[i]);
        require(meet && a.outer().union(&b.outer()) == outer, "a split does not tile its cell")?;
        require(a.inner().xor(b.inner()) == cell.inner(), "a split loses the inner box")
    }
}

/// Whether a side spans a single `f64`, so that its rounded length means nothing.
fn is_rounded(bounds: &Bounds, axis: usize) -> bool {
    bounds.max()[axis] == bounds.min()[axis].next_up()
}

fn is_fat(bounds: &Bounds) -> bool {
    (0..2).all(|i| is_rounded(bounds, i) || bounds.size()[i] <= 2.0 * bounds.size()[1 - i])
}

fn is_sticky(inner: &Bounds, outer: &Bounds) -> bool {
    (0..2).all(|i| {
        let gaps = [inner.min()[i] - outer.min()[i], outer.max()[i] - inner.max()[i]];
        is_rounded(inner, i) || gaps.iter().all(|&gap| gap == 0.0 || gap >= inner.size()[i])
    })
}
