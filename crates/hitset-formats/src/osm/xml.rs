//! The elements of an XML extract, read as a stream with `quick-xml`.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use hitset_message::{Fault, quoted};
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::element::{Element, HistoryWatch, Kind, Position, cut_off, damaged, position};

/// An element whose end has not come yet.
struct Pending {
    id: i64,
    position: Position,
    tags: Vec<(String, String)>,
    parts: Vec<i64>,
}

/// Visits the elements of one kind, each with the number of bytes that have been read.
pub(super) fn visit_all(
    path: &Path,
    kind: Kind,
    visit: &mut dyn FnMut(&Element, u64),
) -> Result<(), Fault> {
    let file = File::open(path).map_err(|error| Fault::of_io("open", &error))?;
    let mut reader = Reader::from_reader(BufReader::new(file));
    reader.config_mut().expand_empty_elements = true;
    let mut walker = Walker { kind, visit, pending: None, watch: HistoryWatch::default() };
    let (mut buffer, mut depth, mut is_in_remark) = (Vec::new(), 0, false);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let offset = reader.buffer_position();
        match event {
            Ok(Event::Start(tag)) => {
                depth += 1;
                is_in_remark = tag.name().into_inner() == "remark";
                walker.start(&tag, depth, offset)?;
            }
            Ok(Event::End(_)) => {
                depth -= 1;
                is_in_remark = false;
                if depth == 1 {
                    walker.end(offset);
                }
            }
            Ok(Event::Text(text)) if is_in_remark && text.contains("error") => {
                let words = quoted(text.trim());
                return Err(
                    format!("the server that sent this stopped early; it says {words}").into()
                );
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) => return Err(cut_off()),
            Ok(_) => {}
            Err(error) => return Err(damaged(format!("{error}, at byte {offset}"))),
        }
    }
}

struct Walker<'a> {
    kind: Kind,
    visit: &'a mut dyn FnMut(&Element, u64),
    pending: Option<Pending>,
    watch: HistoryWatch,
}

impl Walker<'_> {
    /// The root has the depth 1.
    fn start(&mut self, tag: &BytesStart, depth: usize, offset: u64) -> Result<(), Fault> {
        let (name, tag) = (tag.name().into_inner(), Attributes { tag, offset });
        match (depth, name, &mut self.pending) {
            (2, ..) if name == self.kind.name() => {
                let [id, version, visible, action] =
                    tag.get(["id", "version", "visible", "action"])?;
                let id = tag.parsed(id, "id")?;
                // JOSM keeps what its user has deleted, until that is uploaded.
                if action.as_deref() == Some("delete") {
                    return Ok(());
                }
                let version = version.and_then(|version| version.parse().ok());
                self.watch.check(id, version, visible.as_deref() != Some("false"))?;
                let position = match self.kind {
                    Kind::Node => tag.position(id)?.ok_or_else(|| tag.lacking("lat and lon"))?,
                    Kind::Way | Kind::Relation => [0; 2],
                };
                self.pending = Some(Pending { id, position, tags: Vec::new(), parts: Vec::new() });
            }
            (3, "tag", Some(pending)) => {
                let [key, value] = tag.get(["k", "v"])?;
                pending.tags.push(key.zip(value).ok_or_else(|| tag.lacking("k and v"))?);
            }
            (3, "nd" | "member", Some(pending)) => {
                let [id, kind] = tag.get(["ref", "type"])?;
                if kind.is_none_or(|kind| kind == Kind::Way.name()) {
                    pending.parts.push(tag.parsed(id, "ref")?);
                }
            }
            // Overpass can give a way's nodes their places there, and leave out the nodes themselves.
            (3, "nd", None) if self.kind == Kind::Node => {
                let [id] = tag.get(["ref"])?;
                let id = tag.parsed(id, "ref")?;
                if let Some(position) = tag.position(id)? {
                    (self.visit)(&Element { id, tags: &[], position, parts: &[] }, offset);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, offset: u64) {
        if let Some(Pending { id, position, tags, parts }) = self.pending.take() {
            let tags: Vec<_> = tags.iter().map(|(key, value)| (&**key, &**value)).collect();
            (self.visit)(&Element { id, tags: &tags, position, parts: &parts }, offset);
        }
    }
}

/// A start tag, and where in its file it ends.
struct Attributes<'a> {
    tag: &'a BytesStart<'a>,
    offset: u64,
}

impl Attributes<'_> {
    fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        damaged(format!("{cause}, at byte {}", self.offset))
    }

    fn lacking(&self, names: &str) -> Fault {
        self.fault(format!("a <{}> has no usable {names}", self.tag.name().into_inner()))
    }

    fn get<const N: usize>(&self, names: [&str; N]) -> Result<[Option<String>; N], Fault> {
        let mut values = [const { None }; N];
        for attribute in self.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| self.fault(error))?;
            if let Some(index) = names.iter().position(|&name| name == attribute.key.into_inner()) {
                let value = unescape(&attribute.value).map_err(|error| self.fault(error))?;
                values[index] = Some(value.into_owned());
            }
        }
        Ok(values)
    }

    fn parsed<T: std::str::FromStr>(&self, text: Option<String>, name: &str) -> Result<T, Fault> {
        text.and_then(|text| text.trim().parse().ok()).ok_or_else(|| self.lacking(name))
    }

    fn position(&self, id: i64) -> Result<Option<Position>, Fault> {
        match self.get(["lon", "lat"])? {
            [None, None] => Ok(None),
            [lon, lat] => {
                position(id, [self.parsed(lon, "lon")?, self.parsed(lat, "lat")?]).map(Some)
            }
        }
    }
}
