//! Numbers the nodes that a job needs, and finds their places. The others are never kept.

use hitset_message::Fault;

use super::element::{Element, Kind, Position};
use super::sweep::Sweeper;

/// The most nodes that one job may need. Their numbers then fit 32 bits, with room to spare.
const MOST_NODES: usize = 1 << 30;

/// Some ids, each numbered by its rank among them.
pub(super) struct Numbering {
    ids: Vec<i64>,
    /// The range of the ids is cut into equal slices. This has where each starts among them, and one more
    /// entry, so that a search takes few steps however many ids there are.
    slice_starts: Vec<u32>,
    /// A slice is 2 to this power wide.
    slice_bits: u32,
}

impl Numbering {
    pub fn of(ids: impl Iterator<Item = i64>) -> Result<Self, Fault> {
        const IDS_IN_A_SLICE: usize = 4;
        let mut ids: Vec<_> = ids.collect();
        if ids.len() > MOST_NODES {
            return Err(format!("its ways have more than the limit of {MOST_NODES} nodes").into());
        }
        ids.sort_unstable();
        ids.dedup();
        ids.shrink_to_fit();
        let range = ids.first().zip(ids.last()).map_or(0, |(first, last)| first.abs_diff(*last));
        let slice_bits = (range / (ids.len() / IDS_IN_A_SLICE).max(1) as u64).max(1).ilog2();
        let mut slice_starts = Vec::new();
        for (id, number) in ids.iter().zip(0..) {
            slice_starts.resize((id.abs_diff(ids[0]) >> slice_bits) as usize + 1, number);
        }
        slice_starts.push(ids.len() as u32);
        Ok(Self { ids, slice_starts, slice_bits })
    }

    /// The number of an id, if it is among them.
    #[inline]
    pub fn find(&self, id: i64) -> Option<u32> {
        let slice = usize::try_from(id.abs_diff(*self.ids.first()?) >> self.slice_bits).ok()?;
        let &[start, end] = self.slice_starts.get(slice..)?.first_chunk()?;
        Some(start + self.ids[start as usize..end as usize].binary_search(&id).ok()? as u32)
    }

    /// By number: the node's position, unless the extract was clipped there. `pick` sees every node that
    /// has tags, with its number if it has one, and what it gives comes second.
    pub fn locate<T: Send>(
        &self,
        sweeper: &mut Sweeper,
        pick: impl Fn(&Element, Option<u32>) -> Option<T> + Sync,
    ) -> Result<(Vec<Option<Position>>, Vec<T>), Fault> {
        let (mut positions, mut picked) = (vec![None; self.ids.len()], Vec::new());
        sweeper.sweep(
            Kind::Node,
            |(found, own_picks): &mut (Vec<(u32, Position)>, Vec<T>), node| {
                let number = self.find(node.id);
                found.extend(number.map(|number| (number, node.position)));
                if !node.tags.is_empty() {
                    own_picks.extend(pick(node, number));
                }
            },
            |(found, own_picks)| {
                found.into_iter().for_each(|(number, at)| positions[number as usize] = Some(at));
                picked.extend(own_picks);
            },
        )?;
        Ok((positions, picked))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_has_its_rank_however_the_ids_are_spread() {
        let squares: Vec<i64> = (-40..40).map(|n: i64| n * n.abs()).collect();
        for ids in [vec![], vec![7], vec![i64::MIN, -1, 0, i64::MAX], (5..300).collect(), squares] {
            let numbering = Numbering::of(ids.iter().rev().chain(&ids).copied()).unwrap();
            for id in (-1700..1700).chain([i64::MIN, i64::MAX - 1, i64::MAX]) {
                assert_eq!(
                    numbering.find(id),
                    ids.iter().position(|&own| own == id).map(|rank| rank as u32)
                );
            }
        }
    }
}
