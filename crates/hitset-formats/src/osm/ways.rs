//! The ways of an extract that a caller chooses by their tags, with the places of their nodes.

use hitset_message::Fault;
use hitset_model::{Pairs, core_count, in_parallel};

use super::Extract;
use super::element::{Element, Kind, Position, Tags};
use super::nodes::Numbering;
use super::sweep::Sweeper;

/// Some ways, in the order of their ids. Their nodes are numbered from 0.
#[derive(Debug)]
#[non_exhaustive]
pub struct Ways<W, N> {
    /// By way: what was made of its tags.
    pub values: Vec<W>,
    /// By way: its nodes, in order.
    pub nodes: Pairs,
    /// By node: where it is, unless the extract lacks it, as a clipped one does.
    pub positions: Vec<Option<Position>>,
    /// Nodes, with what was made of their tags.
    pub marked_nodes: Vec<(u32, N)>,
}

/// The ways that were chosen from one block.
pub(super) struct Chosen<W> {
    /// Each with its id, and the number of its nodes.
    ways: Vec<(i64, W, usize)>,
    node_ids: Vec<i64>,
}

impl<W> Default for Chosen<W> {
    fn default() -> Self {
        Self { ways: Vec::new(), node_ids: Vec::new() }
    }
}

/// Ways whose nodes are numbered, but have no places yet.
pub(super) struct Unplaced<W> {
    /// In the order of their ids, each once.
    pub ways: Vec<(i64, W)>,
    pub nodes: Pairs,
    pub numbering: Numbering,
}

impl<W: Send + Sync> Unplaced<W> {
    pub fn choose(
        sweeper: &mut Sweeper,
        choose: impl Fn(&Element) -> Option<W> + Sync,
    ) -> Result<Self, Fault> {
        let mut blocks = Vec::new();
        let gather = |chosen: &mut Chosen<W>, way: &Element| {
            if let Some(value) = choose(way) {
                chosen.ways.push((way.id, value, way.parts.len()));
                chosen.node_ids.extend_from_slice(way.parts);
            }
        };
        sweeper.sweep(Kind::Way, gather, |chosen| blocks.push(chosen))?;
        let numbering = Numbering::of(blocks.iter().flat_map(|own| own.node_ids.iter().copied()))?;
        let numbered = in_parallel(blocks, core_count(), |Chosen { ways, node_ids }| {
            let numbers = node_ids.iter().filter_map(|&id| numbering.find(id));
            (ways, numbers.collect::<Vec<_>>())
        });

        let (ways_by_block, nodes_by_block): (Vec<_>, Vec<_>) = numbered.into_iter().unzip();
        let mut all = Vec::new();
        for (ways, mut rest) in
            ways_by_block.into_iter().zip(nodes_by_block.iter().map(Vec::as_slice))
        {
            for (id, value, node_count) in ways {
                let own_nodes;
                (own_nodes, rest) = rest.split_at(node_count);
                all.push((id, value, own_nodes));
            }
        }
        // Extracts that were joined have the ways along their border twice.
        all.sort_by_key(|&(id, ..)| id);
        all.dedup_by_key(|&mut (id, ..)| id);
        let mut nodes = Pairs::new();
        all.iter().for_each(|(.., own_nodes)| nodes.push(own_nodes.iter().copied()));
        let ways = all.into_iter().map(|(id, value, _)| (id, value)).collect();
        Ok(Self { ways, nodes, numbering })
    }
}

impl Extract {
    /// The ways of which `choose` makes something, and what `mark` makes of those of their nodes that
    /// have tags. `progress` is told the share that is done.
    pub fn ways<W: Send + Sync, N: Send>(
        &self,
        choose: impl Fn(&Tags) -> Option<W> + Sync,
        mark: impl Fn(&Tags) -> Option<N> + Sync,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Ways<W, N>, Fault> {
        self.sweeping(progress, |sweeper| {
            let Unplaced { ways, nodes, numbering } =
                Unplaced::choose(sweeper, |way| choose(way.tags))?;
            let (positions, marked_nodes) =
                numbering.locate(sweeper, |node, number| Some((number?, mark(node.tags)?)))?;
            let values = ways.into_iter().map(|(_, value)| value).collect();
            Ok(Ways { values, nodes, positions, marked_nodes })
        })
    }
}
