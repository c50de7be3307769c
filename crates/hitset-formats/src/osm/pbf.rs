//! The blocks of a PBF extract, which the `osmpbf` crate decodes.
//!
//! That crate takes a file that ends early for a whole one, and passes over what it cannot make out. So
//! the frames are checked here first, and the elements as they are handed on.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufReader, Seek, SeekFrom};
use std::path::Path;

use hitset_message::{Fault, quoted};
use osmpbf::{
    Blob, BlobError, BlobReader, BlobType, ErrorKind, PrimitiveBlock, PrimitiveGroup, RelMemberType,
};

use super::element::{Element, HistoryWatch, Kind, cut_off, damaged, of_history, position};
use crate::unpack::parse;

const FORMAT: &str = "extract";
const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
const NANODEGREES: f64 = 1e9;

/// Where a block lies in its file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    start: u64,
    pub length: u64,
}

fn open(path: &Path) -> Result<BufReader<File>, Fault> {
    File::open(path).map(BufReader::new).map_err(|error| Fault::of_io("open", &error))
}

/// The frames of the blocks of data, in a file that is whole and is no history file.
pub(super) fn frames(path: &Path) -> Result<Vec<Frame>, Fault> {
    let unreadable = |error| Fault::of_io("read", &error);
    let mut file = open(path)?;
    let file_length = file.get_ref().metadata().map_err(unreadable)?.len();
    let (mut frames, mut start) = (Vec::new(), 0);
    while start < file_length {
        let header = BlobReader::new_seekable(&mut file).map_err(damaged)?.next_header_skip_blob();
        let end = file.stream_position().map_err(unreadable)?;
        let header = match header {
            Some(Ok((header, _))) if end <= file_length => header,
            Some(Err(error)) if end < file_length => return Err(damaged(error)),
            _ => return Err(cut_off()),
        };
        match header.blob_type() {
            _ if header.get_blob_size() <= 0 && end == file_length => return Err(cut_off()),
            _ if header.get_blob_size() <= 0 => return Err(damaged("a block has no bytes")),
            BlobType::OsmHeader => check_header(&blob_at(path, start)?)?,
            BlobType::OsmData => frames.push(Frame { start, length: end - start }),
            BlobType::Unknown(name) => {
                return Err(damaged(format!("a block is of the unknown type {}", quoted(name))));
            }
        }
        start = end;
    }
    Ok(frames)
}

fn blob_at(path: &Path, start: u64) -> Result<Blob, Fault> {
    let mut file = open(path)?;
    file.seek(SeekFrom::Start(start)).map_err(|error| Fault::of_io("read", &error))?;
    parse(FORMAT, || BlobReader::new(file).next().transpose())?.ok_or_else(cut_off)
}

fn decoded<T>(decode: impl FnOnce() -> osmpbf::Result<T>) -> Result<T, Fault> {
    parse(FORMAT, || {
        decode().map_err(|error| match error.kind() {
            ErrorKind::Blob(BlobError::Empty) => {
                "a block is not packed with zlib; if it is with lz4, repack the file with osmium cat".to_owned()
            }
            _ => error.to_string(),
        })
    })
}

fn check_header(blob: &Blob) -> Result<(), Fault> {
    let header = decoded(|| blob.to_headerblock())?;
    let is_unknown = |feature: &&String| !KNOWN_FEATURES.contains(&feature.as_str());
    match header.required_features().iter().find(is_unknown) {
        None => Ok(()),
        Some(feature) if feature == "HistoricalInformation" => Err(of_history()),
        Some(feature) => {
            Err(format!("the extract needs {}, which is not read", quoted(feature)).into())
        }
    }
}

/// Whether a block has as many nodes or ways as writers put in one before they begin the next.
pub(super) fn is_full(path: &Path, frame: Frame) -> bool {
    const ELEMENTS_IN_A_FULL_BLOCK: usize = 8000;
    let count = |group: PrimitiveGroup| group.dense_nodes().len() + group.ways().len();
    // A fault is told when the block is read for its elements.
    let block = blob_at(path, frame.start).and_then(|blob| decoded(|| blob.to_primitiveblock()));
    block.is_ok_and(|block| block.groups().map(count).sum::<usize>() == ELEMENTS_IN_A_FULL_BLOCK)
}

/// Visits a block's elements of one kind, and says for each kind whether the block has any.
pub(super) fn visit_block(
    path: &Path,
    frame: Frame,
    kind: Kind,
    visit: &mut dyn FnMut(&Element),
) -> Result<[bool; 3], Fault> {
    let blob = blob_at(path, frame.start)?;
    let block = decoded(|| blob.to_primitiveblock())?;
    // The crate's iterators panic on some values that the format does not have.
    parse(FORMAT, || Ok::<_, &str>(visit_groups(&block, kind, visit)))?
}

fn visit_groups(
    block: &PrimitiveBlock,
    kind: Kind,
    visit: &mut dyn FnMut(&Element),
) -> Result<[bool; 3], Fault> {
    let strings: Vec<_> =
        block.raw_stringtable().iter().map(|bytes| String::from_utf8_lossy(bytes)).collect();
    let mut reader = GroupReader {
        strings: &strings,
        tags: Vec::new(),
        parts: Vec::new(),
        watch: HistoryWatch::default(),
        visit,
    };
    let mut has_kinds = [false; 3];
    for group in block.groups() {
        let has_ways_with_places = group.ways().any(|way| way.node_locations().len() > 0);
        let node_count = group.nodes().len() + group.dense_nodes().len();
        has_kinds[Kind::Node as usize] |= node_count > 0 || has_ways_with_places;
        has_kinds[Kind::Way as usize] |= group.ways().len() > 0;
        has_kinds[Kind::Relation as usize] |= group.relations().len() > 0;
        match kind {
            Kind::Node => reader.nodes(&group),
            Kind::Way => reader.ways(&group),
            Kind::Relation => reader.relations(&group),
        }?;
    }
    Ok(has_kinds)
}

struct GroupReader<'a> {
    strings: &'a [Cow<'a, str>],
    /// These two are the current element's.
    tags: Vec<(&'a str, &'a str)>,
    parts: Vec<i64>,
    watch: HistoryWatch,
    visit: &'a mut dyn FnMut(&Element),
}

impl GroupReader<'_> {
    fn nodes(&mut self, group: &PrimitiveGroup) -> Result<(), Fault> {
        let mut left = group.dense_nodes().len();
        for node in group.dense_nodes() {
            if let Some(info) = node.info() {
                self.watch.check(node.id, Some(info.version()), info.visible())?;
            }
            let tags = node.raw_tags().map(|(key, value)| (key as u32, value as u32));
            self.hand_on(node.id, [node.nano_lon(), node.nano_lat()], tags)?;
            left -= 1;
        }
        if left > 0 {
            return Err(damaged("some nodes have no place"));
        }
        for node in group.nodes() {
            self.watch.check(node.id(), node.info().version(), node.info().visible())?;
            self.hand_on(node.id(), [node.nano_lon(), node.nano_lat()], node.raw_tags())?;
        }
        for way in group.ways() {
            // A place that the writer did not know is out of range.
            let places = way.node_locations().map(|place| [place.nano_lon(), place.nano_lat()]);
            let is_known =
                |(_, [_, lat]): &(i64, [i64; 2])| (*lat as f64).abs() <= 90.0 * NANODEGREES;
            for (id, place) in way.refs().zip(places).filter(is_known) {
                self.hand_on(id, place, std::iter::empty())?;
            }
        }
        Ok(())
    }

    fn ways(&mut self, group: &PrimitiveGroup) -> Result<(), Fault> {
        for way in group.ways() {
            self.watch.check(way.id(), way.info().version(), way.info().visible())?;
            self.parts.extend(way.refs());
            self.hand_on(way.id(), [0; 2], way.raw_tags())?;
        }
        Ok(())
    }

    fn relations(&mut self, group: &PrimitiveGroup) -> Result<(), Fault> {
        for relation in group.relations() {
            let info = relation.info();
            self.watch.check(relation.id(), info.version(), info.visible())?;
            let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
            self.parts.extend(ways.map(|member| member.member_id));
            self.hand_on(relation.id(), [0; 2], relation.raw_tags())?;
        }
        Ok(())
    }

    /// Each tag is the numbers of two of the block's strings.
    #[inline]
    fn hand_on(
        &mut self,
        id: i64,
        nanodegrees: [i64; 2],
        tags: impl Iterator<Item = (u32, u32)>,
    ) -> Result<(), Fault> {
        let strings = self.strings;
        let string = |number: u32| {
            strings
                .get(number as usize)
                .ok_or_else(|| damaged(format!("a tag of {id} has no text")))
        };
        self.tags.clear();
        for (key, value) in tags {
            self.tags.push((string(key)?, string(value)?));
        }
        let position = position(id, nanodegrees.map(|value| value as f64 / NANODEGREES))?;
        (self.visit)(&Element { id, tags: &self.tags, position, parts: &self.parts });
        self.parts.clear();
        Ok(())
    }
}
