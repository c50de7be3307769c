//! Cells, merged into ever larger squares as more of them come.

use hitset_model::{Point, Standing};
use hitset_online::Bounds;
use rustc_hash::FxHashMap;

use crate::sample::Kept;

/// The first squares are so many to the extent of the cells so far, which is finer than any page shows.
const FINEST_DIVISION: f64 = 65_536.0;

/// Each square has, for each standing, its heaviest cell with the weight of them all. A square is twice as
/// wide as it is high every other time, so that each merging only about halves their number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Squares {
    kept: Vec<(Point, Kept)>,
    /// The width and the height in the plan's coordinates, once cells are merged.
    sides: Option<[f64; 2]>,
    /// By a square's column and row, and by standing.
    positions: FxHashMap<([i64; 2], u8), usize>,
}

impl Squares {
    pub fn kept(&self) -> impl Iterator<Item = &Kept> {
        self.kept.iter().map(|(_, kept)| kept)
    }

    pub fn sides(&self) -> Option<[f64; 2]> {
        self.sides
    }

    /// The column and the row of the square that has a place, if cells are merged.
    pub fn square_of(&self, place: Point) -> Option<[i64; 2]> {
        self.sides.map(|sides| [0, 1].map(|axis| (place.xy()[axis] / sides[axis]).floor() as i64))
    }

    /// The middle of that square, or else the place itself.
    pub fn centred(&self, place: Point) -> Point {
        let Some((square, sides)) = self.square_of(place).zip(self.sides) else { return place };
        let [x, y] = [0, 1].map(|axis| (square[axis] as f64 + 0.5) * sides[axis]);
        Point::clamped(x, y)
    }

    /// Adds a cell, which is made only if it is to be kept.
    pub fn add(
        &mut self,
        place: Point,
        standing: Standing,
        weight: f64,
        keep: impl FnOnce() -> Kept,
    ) {
        self.add_standing_for(place, standing, weight, weight, keep);
    }

    fn add_standing_for(
        &mut self,
        place: Point,
        standing: Standing,
        own_weight: f64,
        shown_weight: f64,
        keep: impl FnOnce() -> Kept,
    ) {
        let end = self.kept.len();
        let position = match self.square_of(place) {
            Some(square) => *self.positions.entry((square, standing as u8)).or_insert(end),
            None => end,
        };
        let Some((_, held)) = self.kept.get_mut(position) else {
            return self.kept.push((place, keep()));
        };
        let sum = held.shown_weight + shown_weight;
        if own_weight > held.request().weight {
            *held = keep();
        }
        held.shown_weight = sum;
    }

    #[inline]
    pub fn merge_down_to(&mut self, most: usize) {
        while self.kept.len() > most {
            self.double();
        }
    }

    #[cold]
    fn double(&mut self) {
        self.sides = Some(match self.sides {
            // The width goes first, since a degree of longitude is the shorter on the ground.
            Some([width, height]) if width <= height => [2.0 * width, height],
            Some([width, height]) => [width, 2.0 * height],
            None => {
                let [width, height] = Bounds::around(self.kept.iter().map(|own| own.0.xy())).size();
                [(width.max(height) / FINEST_DIVISION).max(f64::MIN_POSITIVE); 2]
            }
        });
        self.positions.clear();
        for (place, cell) in std::mem::take(&mut self.kept) {
            let (own_weight, shown_weight) = (cell.request().weight, cell.shown_weight);
            self.add_standing_for(place, cell.standing, own_weight, shown_weight, || cell);
        }
    }
}
