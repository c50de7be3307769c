//! The rectangle algorithm for each kind of piece, within a bound on memory.

use std::collections::HashMap;

use hitset_bbd::Activation;
use hitset_online::geom::exact::turn;
use hitset_online::{Bounds, SiteId, Sites};

use crate::piece::{Piece, PlacedPiece};
use crate::view::View;

/// Past both of these, a further tree is dropped after each use and built again for the next.
const MOST_BYTES: usize = 400 << 20;
const ALWAYS_KEPT: usize = 16;

#[derive(Clone, Debug)]
struct Tree {
    /// The first piece of its kind.
    piece: Piece,
    /// The rectangles so far, from which it can be built again.
    steps: Vec<Bounds>,
    built: Option<(View, Activation)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trees {
    all: Vec<Tree>,
    by_proportions: HashMap<[[i64; 2]; 2], Vec<usize>>,
    kept: usize,
    kept_bytes: usize,
}

impl Trees {
    /// The position of a piece's tree. Pieces with the same directions and proportions share one.
    pub fn find_or_add(&mut self, piece: &Piece) -> usize {
        let similar = self.by_proportions.entry(proportions(piece)).or_default();
        let is_parallel = |other: &Piece| {
            piece
                .sides
                .iter()
                .all(|&side| other.sides.iter().any(|&theirs| turn(side, theirs).is_eq()))
        };
        similar.iter().copied().find(|&tree| is_parallel(&self.all[tree].piece)).unwrap_or_else(
            || {
                self.all.push(Tree { piece: *piece, steps: Vec::new(), built: None });
                similar.push(self.all.len() - 1);
                self.all.len() - 1
            },
        )
    }

    /// Takes one step for a piece that holds a site, and gives the sites that it calls for.
    pub fn advance(&mut self, tree: usize, placed: &PlacedPiece, sites: &Sites) -> Vec<SiteId> {
        let tree = &mut self.all[tree];
        let was_kept = tree.built.is_some();
        let (view, activation) = tree.built.get_or_insert_with(|| {
            let view = View::new(&tree.piece, sites);
            let mut activation = Activation::with_places(sites, view.frame, view.places.clone());
            tree.steps.iter().for_each(|rectangle| drop(activation.advance(rectangle)));
            (view, activation)
        });
        let rectangle = view.rectangle(placed, sites);
        let new = activation.advance(&rectangle);
        if was_kept {
            return new;
        }
        // Requests go through the pieces in the same order, so the first trees are the ones to keep.
        if self.kept < ALWAYS_KEPT || self.kept_bytes + view.bytes() <= MOST_BYTES {
            (self.kept, self.kept_bytes) = (self.kept + 1, self.kept_bytes + view.bytes());
        } else {
            tree.built = None;
            tree.steps.push(rectangle);
        }
        new
    }
}

/// The same for pieces that are homothets of each other, to twelve digits.
fn proportions(piece: &Piece) -> [[i64; 2]; 2] {
    let sides = piece.rounded.sides();
    let largest = sides.as_flattened().iter().fold(0.0, |most, v| v.abs().max(most));
    let mut sides = sides.map(|side| {
        let side = side.map(|v| (v / largest * 1e12).round() as i64);
        side.max(side.map(i64::saturating_neg))
    });
    sides.sort_unstable();
    sides
}
