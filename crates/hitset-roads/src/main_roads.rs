//! The more important roads of a network, as lines to draw under a plan.

use hitset_online::{Bounds, Point};
use rustc_hash::FxHashMap;

use crate::network::{Network, Street};
use crate::position::point_at;

/// How much a road stands out on a map. The order is from the least to the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Prominence {
    /// A service road, a track, a path, or a road of no known class.
    #[default]
    Lane,
    /// A residential or unclassified street.
    Street,
    /// A tertiary road, or a slip road.
    Tertiary,
    /// A secondary road.
    Secondary,
    /// A primary road.
    Primary,
    /// A trunk road or a motorway.
    Highway,
}

const MOST_PROMINENT_FIRST: [Prominence; 6] = {
    use Prominence::{Highway, Lane, Primary, Secondary, Street, Tertiary};
    [Highway, Primary, Secondary, Tertiary, Street, Lane]
};

impl Network {
    /// The roads that touch a box of longitude and latitude, as long lines, the most prominent first.
    ///
    /// It takes the most prominent roads that there are, and then each lesser kind as long as all of them have
    /// at most `most_edges` stretches between junctions. Lanes would blur a larger map, so they are taken
    /// only within a quarter of that, or where there is nothing else.
    pub fn main_roads(&self, within: &Bounds, most_edges: usize) -> Vec<(Prominence, Vec<Point>)> {
        let mut counts = [0_usize; MOST_PROMINENT_FIRST.len()];
        self.for_each_drawn_edge(within, |prominence, _| counts[prominence as usize] += 1);
        let (mut kinds, mut edge_count) = (Vec::new(), 0);
        for kind in MOST_PROMINENT_FIRST.into_iter().filter(|&kind| counts[kind as usize] > 0) {
            edge_count += counts[kind as usize];
            let limit = if kind == Prominence::Lane { most_edges / 4 } else { most_edges };
            if !kinds.is_empty() && edge_count > limit {
                break;
            }
            kinds.push(kind);
        }

        let mut edges = vec![Vec::new(); counts.len()];
        self.for_each_drawn_edge(within, |prominence, edge| {
            if kinds.contains(&prominence) {
                edges[prominence as usize].push(edge);
            }
        });
        let lines_of = |&kind: &Prominence| {
            joined(&edges[kind as usize]).into_iter().map(move |line| (kind, line))
        };
        kinds.iter().flat_map(lines_of).collect()
    }

    fn for_each_drawn_edge<'a>(
        &'a self,
        within: &Bounds,
        mut visit: impl FnMut(Prominence, Street<'a>),
    ) {
        self.for_each_edge(
            self.all_junctions(),
            |kind| kind.prominence.is_some(),
            |edge| {
                let around = Bounds::around(edge.ends.map(|end| point_at(end).xy()));
                let prominence = self.kind(edge.arc).prominence;
                if let Some(prominence) = prominence.filter(|_| within.intersects(&around)) {
                    visit(prominence, edge);
                }
            },
        );
    }
}

/// Joins edges end to end. A long line can lose most of its vertices and keep its shape, and a short one cannot.
fn joined(edges: &[Street]) -> Vec<Vec<Point>> {
    let mut edges_at = FxHashMap::<u32, Vec<usize>>::default();
    for (number, edge) in edges.iter().enumerate() {
        for junction in [edge.tail, edge.arc.head] {
            edges_at.entry(junction).or_default().push(number);
        }
    }
    let (mut is_used, mut lines) = (vec![false; edges.len()], Vec::new());
    for (number, first) in edges.iter().enumerate() {
        if std::mem::replace(&mut is_used[number], true) {
            continue;
        }
        let mut line: Vec<_> = first.vertices().collect();
        // The line grows at its end, and is then turned round to grow at its other.
        for mut end in [first.arc.head, first.tail] {
            while let Some(&next) = edges_at[&end].iter().find(|&&own| !is_used[own]) {
                let (edge, start) = (&edges[next], line.len() - 1);
                is_used[next] = true;
                line.pop();
                line.extend(edge.vertices());
                if edge.tail == end {
                    end = edge.arc.head;
                } else {
                    line[start..].reverse();
                    end = edge.tail;
                }
            }
            line.reverse();
        }
        lines.push(line.into_iter().map(point_at).collect());
    }
    lines
}
