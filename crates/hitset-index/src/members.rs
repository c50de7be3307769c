//! The tree of a set's members.

use arrayvec::ArrayVec;
use hitset_geom::Bounds;

use crate::Sites;
use crate::kd::LEAF;
use crate::search::{Entry, Tree};

/// The members of a set, in a tree that borrows its splits from the tree of all sites but goes
/// only as deep as the members need. It is thus balanced in any order of insertion, and small.
#[derive(Clone, Debug)]
pub(crate) struct Members {
    nodes: Vec<Node>,
    buckets: Vec<ArrayVec<Entry, LEAF>>,
}

#[derive(Clone, Debug)]
struct Node {
    bounds: Bounds,
    below: Below,
}

#[derive(Clone, Copy, Debug)]
enum Below {
    Children(u32),
    Bucket(u32),
}

impl Members {
    pub fn new() -> Self {
        let root = Node { bounds: Bounds::EMPTY, below: Below::Bucket(0) };
        Self { nodes: vec![root; 2], buckets: vec![ArrayVec::new()] }
    }

    /// Adds a site that is not yet a member.
    pub fn insert(&mut self, sites: &Sites, entry: Entry) {
        self.insert_under(1, 1, sites, entry);
    }

    /// `twin` is the node of the tree of all sites that `node` follows.
    fn insert_under(&mut self, mut node: usize, mut twin: usize, sites: &Sites, entry: Entry) {
        let slot = sites.slots[entry.site.index()] as usize;
        loop {
            self.nodes[node].bounds =
                self.nodes[node].bounds.union(&Bounds::around([entry.point.xy()]));
            match self.nodes[node].below {
                Below::Children(child) => {
                    let side = usize::from(slot >= sites.tree.run(2 * twin).end);
                    (node, twin) = (child as usize + side, 2 * twin + side);
                }
                // A bucket holds as many as a leaf of all sites, so a full one's twin has children.
                Below::Bucket(bucket) if self.buckets[bucket as usize].is_full() => {
                    self.split(node, twin, bucket, sites);
                }
                Below::Bucket(bucket) => return self.buckets[bucket as usize].push(entry),
            }
        }
    }

    fn split(&mut self, node: usize, twin: usize, bucket: u32, sites: &Sites) {
        self.nodes[node].below = Below::Children(self.nodes.len() as u32);
        let buckets = [bucket, self.buckets.len() as u32];
        self.nodes.extend(
            buckets.map(|bucket| Node { bounds: Bounds::EMPTY, below: Below::Bucket(bucket) }),
        );
        self.buckets.push(ArrayVec::new());
        for entry in self.buckets[bucket as usize].take() {
            self.insert_under(node, twin, sites, entry);
        }
    }
}

impl Tree for Members {
    #[inline]
    fn bounds(&self, node: usize) -> &Bounds {
        &self.nodes[node].bounds
    }

    #[inline]
    fn first_child(&self, node: usize) -> Option<usize> {
        match self.nodes[node].below {
            Below::Children(child) => Some(child as usize),
            Below::Bucket(_) => None,
        }
    }

    #[inline]
    fn leaf(&self, node: usize) -> &[Entry] {
        match self.nodes[node].below {
            Below::Children(_) => &[],
            Below::Bucket(bucket) => &self.buckets[bucket as usize],
        }
    }
}
