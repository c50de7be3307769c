//! Cuts ways into edges at their junctions, and contracts the chains of nodes between those.

use std::collections::HashMap;

use super::{Draft, Edge, STRAIGHT};
use crate::grouped::Grouped;
use crate::network::Footing;
use crate::position::length_of;
use crate::{Passage, Position, Road, Ways};

const NO_JUNCTION: u32 = u32::MAX;

/// A part of a way that has all its nodes. It has two or more.
struct Line<'a> {
    road: Road,
    nodes: &'a [u32],
}

/// A line, and 0 for its first node or 1 for its last.
type End = (usize, usize);

impl Line<'_> {
    /// Its road, for someone who enters it at one end.
    fn road_from(&self, end: usize) -> Road {
        if end == 0 { self.road } else { self.road.reversed() }
    }
}

pub(super) fn contract(ways: Ways) -> Draft {
    let lines = lines_of(&ways);
    let passages: HashMap<_, _> = ways.passages.iter().copied().collect();
    // A node with a passage is a junction, however few ways it has.
    let mut uses = vec![0_u8; ways.positions.len()];
    passages.keys().for_each(|&node| uses[node as usize] = u8::MAX);
    for &node in lines.iter().flat_map(|line| line.nodes) {
        uses[node as usize] = uses[node as usize].saturating_add(1);
    }
    let continuations = continuations(&lines, &mut uses);

    let mut cutter = Cutter {
        positions: &ways.positions,
        passages,
        junctions: vec![NO_JUNCTION; uses.len()],
        uses,
        draft: Draft {
            positions: Vec::new(),
            halts: Vec::new(),
            edges: Vec::new(),
            roads: Vec::new(),
            shapes: Grouped::new(),
        },
    };
    // A chain of lines starts at an end that nothing continues. Those that are left after them are rings.
    let all_ends = (0..lines.len()).flat_map(|line| [(line, 0), (line, 1)]);
    let loose_ends = all_ends.clone().filter(|&(line, end)| continuations[line][end].is_none());
    let (mut is_cut, mut chain) = (vec![false; lines.len()], Vec::new());
    for first in loose_ends.chain(all_ends) {
        let mut next = Some(first);
        chain.clear();
        while let Some((line, end)) = next.filter(|&(line, _)| !is_cut[line]) {
            is_cut[line] = true;
            chain.pop();
            match end {
                0 => chain.extend(lines[line].nodes),
                _ => chain.extend(lines[line].nodes.iter().rev()),
            }
            next = continuations[line][1 - end];
        }
        if !chain.is_empty() {
            cutter.cut(&chain, lines[first.0].road_from(first.1));
        }
    }
    cutter.draft
}

fn lines_of(ways: &Ways) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    for (road, nodes) in ways.roads.iter().zip(ways.nodes.iter()) {
        let known = nodes.iter().filter_map(|&node| ways.positions[node as usize]);
        let road = road.spread_over(|| length_of(known));
        let pieces = nodes.split(|&node| ways.positions[node as usize].is_none());
        lines.extend(pieces.filter(|nodes| nodes.len() > 1).map(|nodes| Line { road, nodes }));
    }
    lines
}

/// For each end of each line: the end of another that only carries the same road on. A map cuts its ways
/// wherever a name or a route changes, and such a node then counts as used once.
fn continuations(lines: &[Line], uses: &mut [u8]) -> Vec<[Option<End>; 2]> {
    let mut ends: Vec<(u32, End)> = Vec::new();
    for (number, Line { nodes, .. }) in lines.iter().enumerate() {
        let own = [(nodes[0], (number, 0)), (nodes[nodes.len() - 1], (number, 1))];
        ends.extend(own.into_iter().filter(|&(node, _)| uses[node as usize] == 2));
    }
    ends.sort_unstable();
    let mut continuations = vec![[None; 2]; lines.len()];
    for meeting in ends.chunk_by(|one, other| one.0 == other.0) {
        if let &[(node, one), (_, other)] = meeting
            && lines[one.0]
                .road_from(one.1)
                .reversed()
                .is_travelled_as(lines[other.0].road_from(other.1))
        {
            (continuations[one.0][one.1], continuations[other.0][other.1]) =
                (Some(other), Some(one));
            uses[node as usize] = 1;
        }
    }
    continuations
}

struct Cutter<'a> {
    /// These four are by node.
    positions: &'a [Option<Position>],
    passages: HashMap<u32, Passage>,
    uses: Vec<u8>,
    junctions: Vec<u32>,
    draft: Draft,
}

impl Cutter<'_> {
    fn position(&self, node: u32) -> Position {
        self.positions[node as usize].unwrap_or_default()
    }

    fn passage(&self, node: u32) -> Option<Passage> {
        let may_have_one = self.uses[node as usize] == u8::MAX;
        may_have_one.then(|| self.passages.get(&node).copied())?
    }

    fn cut(&mut self, chain: &[u32], road: Road) {
        let (mut start, mut vertices) = (0, Vec::new());
        self.draft.roads.push(road);
        for end in 1..chain.len() {
            if self.uses[chain[end] as usize] < 2 && end + 1 < chain.len() {
                continue;
            }
            vertices.clear();
            vertices.extend(chain[start..=end].iter().map(|&node| self.position(node)));
            let nodes = [chain[start], chain[end]];
            let has_private_gate =
                nodes.iter().any(|&node| self.passage(node) == Some(Passage::ForEnds));
            let edge = Edge {
                ends: nodes.map(|node| self.junction_at(node)),
                length: length_of(vertices.iter().copied()),
                road: self.draft.roads.len() as u32 - 1,
                shape: match &vertices[1..vertices.len() - 1] {
                    [] => STRAIGHT,
                    between => self.draft.shapes.push(between),
                },
                is_for_ends: road.is_for_ends || has_private_gate,
                footing: Footing::None,
            };
            self.draft.edges.push(edge);
            start = end;
        }
    }

    /// At a barrier each edge gets a junction of its own, and so is a dead end.
    fn junction_at(&mut self, node: u32) -> u32 {
        let passage = self.passage(node);
        if self.junctions[node as usize] == NO_JUNCTION || passage == Some(Passage::Blocked) {
            let junction = self.draft.positions.len() as u32;
            self.draft.positions.push(self.position(node));
            self.draft.halts.extend((passage == Some(Passage::Halt)).then_some(junction));
            self.junctions[node as usize] = junction;
        }
        self.junctions[node as usize]
    }
}
