//! A vertex ranking of a triangulated polygon, by centroid decomposition of its dual tree.

use rustc_hash::FxHashMap;

/// A branch with this share of the triangles is cut off by its chord alone, which ranks two vertices and not three.
const LARGE_BRANCH: f64 = 0.43;
const NONE: u32 = u32::MAX;

/// The most vertices on a path to the root, among n.
///
/// Two vertices leave at most 0.57 of the triangles and three at most 0.43; either way, a halving
/// costs at most 2.47 vertices.
pub(crate) fn depth_limit(vertices: usize) -> f64 {
    (2.47 * libm::log2(vertices.max(1) as f64) + 3.0).floor()
}

/// A tree on the vertices in which each edge of the triangulation joins a vertex to an ancestor.
/// Every connected set of vertices thus has one that is an ancestor of all the others.
#[derive(Clone, Debug)]
pub(crate) struct Ranking {
    parents: Vec<u32>,
}

impl Ranking {
    /// For vertices 0 to count − 1 and triangles in the order of peeling.
    pub fn new(count: usize, triangles: &[[usize; 3]]) -> Self {
        let mut dual = Dual {
            triangles,
            across: vec![[NONE; 3]; triangles.len()],
            sizes: vec![0; triangles.len()],
        };
        // The triangle under the chord that now starts at each vertex.
        let mut under = vec![NONE; count];
        for (index, &[left, middle, _]) in triangles.iter().enumerate() {
            for (edge, below) in
                [under[left], under[middle]].into_iter().enumerate().filter(|&(_, t)| t != NONE)
            {
                dual.across[index][edge] = below;
                // Edge 2 is a triangle's chord, from its right corner back to its left.
                dual.across[below as usize][2] = index as u32;
            }
            under[left] = index as u32;
        }
        let mut parents = vec![None; count];
        match triangles {
            [] => _ = rank(&mut parents, 0..count, NONE),
            _ => dual.decompose(0, NONE, &mut parents),
        }
        Self { parents: parents.into_iter().map(|parent| parent.unwrap_or(NONE)).collect() }
    }

    /// The highest vertex on a path that passes a test. `known` has the answers so far for the same test.
    pub fn top(
        &self,
        vertex: usize,
        passes: &impl Fn(usize) -> bool,
        known: &mut FxHashMap<usize, Option<usize>>,
    ) -> Option<usize> {
        if let Some(&top) = known.get(&vertex) {
            return top;
        }
        // An ancestor that passes is higher, so the vertex itself comes last.
        let above = self.path(vertex).nth(1).and_then(|parent| self.top(parent, passes, known));
        let top = above.or_else(|| passes(vertex).then_some(vertex));
        known.insert(vertex, top);
        top
    }

    /// A vertex and its ancestors, upwards.
    pub fn path(&self, vertex: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(vertex), |&v| {
            (self.parents[v] != NONE).then_some(self.parents[v] as usize)
        })
    }
}

/// Hangs the vertices that have no rank yet in a row under `last`, and returns the lowest.
fn rank(
    parents: &mut [Option<u32>],
    vertices: impl IntoIterator<Item = usize>,
    mut last: u32,
) -> u32 {
    for vertex in vertices {
        if parents[vertex].is_none() {
            parents[vertex] = Some(last);
            last = vertex as u32;
        }
    }
    last
}

struct Dual<'a> {
    triangles: &'a [[usize; 3]],
    /// The triangle across the edge from corner i to corner i + 1, unless that edge has been cut.
    across: Vec<[u32; 3]>,
    sizes: Vec<u32>,
}

impl Dual<'_> {
    fn decompose(&mut self, start: usize, last: u32, parents: &mut [Option<u32>]) {
        let (centroid, branches, total) = self.centroid(start);
        let corners = self.triangles[centroid];
        let largest =
            (1..3).fold(0, |best, edge| if branches[edge] > branches[best] { edge } else { best });
        if f64::from(branches[largest]) >= LARGE_BRANCH * f64::from(total) {
            // The chord's ends part its two sides, so every edge stays between a vertex and an ancestor.
            let last = rank(parents, [corners[largest], corners[(largest + 1) % 3]], last);
            self.decompose_across(centroid, largest, last, parents);
            self.decompose(centroid, last, parents);
        } else {
            let last = rank(parents, corners, last);
            (0..3).for_each(|edge| self.decompose_across(centroid, edge, last, parents));
        }
    }

    /// Cuts an edge of a triangle, and decomposes what lies beyond it.
    fn decompose_across(
        &mut self,
        triangle: usize,
        edge: usize,
        last: u32,
        parents: &mut [Option<u32>],
    ) {
        let beyond = std::mem::replace(&mut self.across[triangle][edge], NONE);
        if let Some(back) = self.across.get_mut(beyond as usize) {
            *back = back.map(|other| if other as usize == triangle { NONE } else { other });
            self.decompose(beyond as usize, last, parents);
        }
    }

    /// The centroid of a triangle's component, the size of its branch at each edge, and the total.
    fn centroid(&mut self, start: usize) -> (usize, [u32; 3], u32) {
        let mut order = vec![(start as u32, NONE)];
        let mut next = 0;
        while let Some(&(triangle, from)) = order.get(next) {
            self.sizes[triangle as usize] = 1;
            let onward =
                self.across[triangle as usize].into_iter().filter(|&t| t != NONE && t != from);
            order.extend(onward.map(|t| (t, triangle)));
            next += 1;
        }
        let total = order.len() as u32;
        // From the leaves up, the first subtree with more than half is the centroid's.
        while let Some((triangle, from)) = order.pop() {
            let size = self.sizes[triangle as usize];
            if 2 * size > total {
                let branch = |t: u32| match t {
                    NONE => 0,
                    _ if t == from => total - size,
                    _ => self.sizes[t as usize],
                };
                return (triangle as usize, self.across[triangle as usize].map(branch), total);
            }
            self.sizes[from as usize] += size;
        }
        unreachable!("the whole component is more than half of itself")
    }
}
