//! Passes over an extract's elements of one kind, on every core.
//!
//! A job first chooses its ways, and then looks for their nodes alone. Nearly every extract has all its
//! nodes first, so the search for ways goes from the end and stops at the first block of nodes. Each block
//! is then decoded about once. If a way turns up among the nodes after all, the job is done again.

use std::sync::atomic::{AtomicUsize, Ordering};

use hitset_message::Fault;
use hitset_model::{core_count, in_parallel};

use super::element::{Element, Kind};
use super::pbf::{self, Frame};
use super::{Extract, Syntax, xml};

/// Each core decodes so many blocks between two reports of progress.
const BLOCKS_PER_CORE: usize = 16;
/// So many elements of XML are gathered as one block, which is about what one of PBF holds.
const ELEMENTS_IN_A_BLOCK: usize = 8000;
/// A job usually reads XML this often.
const PASSES_OVER_XML: u64 = 2;

pub(super) struct Sweeper<'a> {
    extract: &'a Extract,
    /// By block of PBF, once it has been decoded: whether it has each kind.
    contents: Vec<Option<[bool; 3]>>,
    has_missed_ways: bool,
    /// The bytes decoded so far, and about how many there will be.
    work: [u64; 2],
    progress: &'a mut dyn FnMut(f64),
}

impl Extract {
    /// Does a job whose last sweep is for nodes. `progress` is told the share that is done.
    pub(super) fn sweeping<T>(
        &self,
        progress: &mut dyn FnMut(f64),
        job: impl Fn(&mut Sweeper) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let (block_count, passes) = match &self.syntax {
            Syntax::Pbf(frames) => (frames.len(), 1),
            Syntax::Xml => (0, PASSES_OVER_XML),
        };
        let (contents, work) = (vec![None; block_count], [0, passes * self.length()]);
        let mut sweeper =
            Sweeper { extract: self, contents, has_missed_ways: false, work, progress };
        let result = job(&mut sweeper)?;
        if !sweeper.has_missed_ways {
            return Ok(result);
        }
        drop(result);
        job(&mut sweeper)
    }
}

impl Sweeper<'_> {
    /// Has `gather` collect what it wants of each block's elements, and hands that to `take`. The blocks
    /// come in the same order on any number of cores.
    pub fn sweep<T: Default + Send>(
        &mut self,
        kind: Kind,
        gather: impl Fn(&mut T, &Element) + Sync,
        mut take: impl FnMut(T),
    ) -> Result<(), Fault> {
        let extract = self.extract;
        if let Syntax::Pbf(frames) = &extract.syntax {
            return self.sweep_blocks(frames, kind, gather, take);
        }
        let (mut gathered, mut count, mut reported) = (T::default(), 0, 0);
        xml::visit_all(extract.file.path(), kind, &mut |element, bytes| {
            gather(&mut gathered, element);
            count += 1;
            if count % ELEMENTS_IN_A_BLOCK == 0 {
                take(std::mem::take(&mut gathered));
                self.report(bytes - std::mem::replace(&mut reported, bytes));
            }
        })?;
        take(gathered);
        Ok(())
    }

    fn sweep_blocks<T: Default + Send>(
        &mut self,
        frames: &[Frame],
        kind: Kind,
        gather: impl Fn(&mut T, &Element) + Sync,
        mut take: impl FnMut(T),
    ) -> Result<(), Fault> {
        const ONLY_NODES: [bool; 3] = [true, false, false];
        let path = self.extract.file.path();
        let last_of_nodes = self.contents.iter().rposition(|&own| own == Some(ONLY_NODES));
        let last_of_nodes = AtomicUsize::new(last_of_nodes.unwrap_or(0));
        let from_the_end: Vec<_> = (0..frames.len()).rev().collect();
        for blocks in from_the_end.chunks(BLOCKS_PER_CORE * core_count()) {
            let decode = |&block: &usize| {
                let may_have_kind = match self.contents[block] {
                    Some(has_kinds) => has_kinds[kind as usize],
                    None => kind == Kind::Node || block >= last_of_nodes.load(Ordering::Relaxed),
                };
                may_have_kind.then(|| {
                    let mut gathered = T::default();
                    let visit = &mut |element: &Element| gather(&mut gathered, element);
                    let has_kinds = pbf::visit_block(path, frames[block], kind, visit)?;
                    if has_kinds == ONLY_NODES {
                        last_of_nodes.fetch_max(block, Ordering::Relaxed);
                    }
                    Ok::<_, Fault>((block, has_kinds, gathered))
                })
            };
            for decoded in in_parallel(blocks, core_count(), decode).into_iter().flatten() {
                let (block, has_kinds, gathered) = decoded?;
                if self.contents[block].replace(has_kinds).is_none() {
                    let [_, has_ways, has_relations] = has_kinds;
                    self.has_missed_ways |= kind == Kind::Node && (has_ways || has_relations);
                    self.report(frames[block].length);
                }
                take(gathered);
            }
        }
        Ok(())
    }

    fn report(&mut self, more_bytes: u64) {
        let [done, total] = &mut self.work;
        *done += more_bytes;
        (self.progress)((*done as f64 / *total as f64).min(1.0));
    }
}
