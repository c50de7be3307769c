//! Finds integer points by region, as more are added.

use std::sync::Arc;

use crate::block::Block;

const LEAF: usize = 8;

/// A growing set of integer points that can be searched by region.
///
/// It is a forest of k-d trees with sizes that double, merged like the digits of a counter, so that
/// no order of insertion unbalances it. Insertion takes amortized O(d log² n).
#[derive(Clone, Debug, Default)]
pub(crate) struct PointIndex {
    trees: Vec<Tree>,
}

#[derive(Clone, Debug)]
struct Tree {
    /// A power of two of them.
    points: Vec<Arc<[i64]>>,
    /// The box of node i, whose children are 2i + 1 and 2i + 2.
    boxes: Vec<Block>,
}

impl PointIndex {
    pub fn insert(&mut self, point: Arc<[i64]>) {
        let mut points = vec![point];
        while let Some(tree) = self.trees.pop_if(|tree| tree.points.len() == points.len()) {
            points.extend(tree.points);
        }
        self.trees.push(Tree::new(points));
    }

    /// The first point that `wanted` accepts. A box that `may_hold` turns down is not searched.
    pub fn find(
        &self,
        may_hold: impl Fn(&Block) -> bool,
        mut wanted: impl FnMut(&[i64]) -> bool,
    ) -> Option<&Arc<[i64]>> {
        self.trees.iter().find_map(|tree| tree.find(0, &tree.points, &may_hold, &mut wanted))
    }

    pub fn find_in(&self, block: &Block) -> Option<&Arc<[i64]>> {
        self.find(|bounds| block.meets(&bounds.low, &bounds.high), |point| block.holds(point))
    }

    pub fn points(&self) -> impl Iterator<Item = &Arc<[i64]>> {
        self.trees.iter().flat_map(|tree| &tree.points)
    }
}

impl Tree {
    fn new(mut points: Vec<Arc<[i64]>>) -> Self {
        let mut boxes = Vec::new();
        // Level by level, which is the order of the nodes' numbers.
        let mut run = points.len();
        loop {
            for points in points.chunks_mut(run) {
                let mut bounds = Block { low: points[0].to_vec(), high: points[0].to_vec() };
                for point in points.iter() {
                    for ((low, high), &value) in
                        bounds.low.iter_mut().zip(&mut bounds.high).zip(point.iter())
                    {
                        (*low, *high) = (value.min(*low), value.max(*high));
                    }
                }
                let widest =
                    bounds.sides().enumerate().max_by_key(|&(_, (low, high))| high.abs_diff(low));
                if let Some((axis, _)) = widest.filter(|_| run > LEAF) {
                    points.select_nth_unstable_by_key(run / 2, |point| point[axis]);
                }
                boxes.push(bounds);
            }
            if run <= LEAF {
                return Self { points, boxes };
            }
            run /= 2;
        }
    }

    fn find<'a>(
        &self,
        node: usize,
        points: &'a [Arc<[i64]>],
        may_hold: &impl Fn(&Block) -> bool,
        wanted: &mut impl FnMut(&[i64]) -> bool,
    ) -> Option<&'a Arc<[i64]>> {
        if !may_hold(&self.boxes[node]) {
            return None;
        }
        if points.len() <= LEAF {
            return points.iter().find(|point| wanted(point));
        }
        let (low, high) = points.split_at(points.len() / 2);
        self.find(2 * node + 1, low, may_hold, wanted)
            .or_else(|| self.find(2 * node + 2, high, may_hold, wanted))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_looks_at_few_points_even_after_sorted_insertion() {
        let mut index = PointIndex::default();
        (0..5000).for_each(|i| index.insert(Arc::new([2 * i, i % 7, 0])));
        let block = Block { low: vec![4001, 0, 0], high: vec![4001, 9, 9] };
        let mut looked_at = 0;
        let found = index.find(
            |b| block.meets(&b.low, &b.high),
            |point| {
                looked_at += 1;
                block.holds(point)
            },
        );
        assert!(found.is_none() && looked_at <= 4 * LEAF, "{looked_at}");
    }
}
