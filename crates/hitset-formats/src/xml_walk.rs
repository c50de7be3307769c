//! Goes through the elements of an XML document, without recursion.

use std::collections::HashSet;

use hitset_message::Fault;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

const DEEPEST: usize = 256;

pub(crate) enum Piece<'a> {
    Start(Element<'a>),
    /// With the text since the last tag, which is all of it for an element without children.
    End(&'a str),
}

pub(crate) struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    /// Empty if there is none.
    pub fn attribute(&self, name: &str) -> Result<String, Fault> {
        let Some(attribute) = self.0.try_get_attribute(name).map_err(bad)? else {
            return Ok(String::new());
        };
        Ok(unescape(&attribute.value).map_err(bad)?.into_owned())
    }
}

fn bad(error: impl std::fmt::Display) -> Fault {
    format!("bad XML: {error}").into()
}

/// Shows the start and the end of each element, with the names from the root down to it.
pub(crate) fn walk(
    xml: &str,
    mut visit: impl FnMut(&[String], Piece) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut path, mut text) = (Vec::new(), String::new());
    loop {
        match reader.read_event().map_err(bad)? {
            Event::Start(_) if path.len() == DEEPEST => {
                return Err(format!("the XML is nested deeper than {DEEPEST} levels").into());
            }
            Event::Start(element) => {
                path.push(element.local_name().into_inner().to_owned());
                text.clear();
                visit(&path, Piece::Start(Element(&element)))?;
            }
            Event::End(_) => {
                visit(&path, Piece::End(text.trim()))?;
                path.pop();
                text.clear();
            }
            Event::Text(piece) => text.push_str(&piece.into_inner()),
            Event::CData(piece) => text.push_str(&piece.into_inner()),
            Event::GeneralRef(name) => {
                // Descriptions have HTML's entities too, which stay as they are written.
                let written = format!("&{};", name.into_inner());
                text.push_str(unescape(&written).as_deref().unwrap_or(&written));
            }
            Event::Eof if path.is_empty() => return Ok(()),
            Event::Eof => return Err("the XML is cut off".into()),
            _ => {}
        }
    }
}

/// Whether the names of some places can serve as their ids.
pub(crate) fn are_distinct<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = HashSet::new();
    names.all(|name| !name.is_empty() && seen.insert(name))
}
