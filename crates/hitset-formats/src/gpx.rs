//! The waypoints of a GPX file.

use std::collections::HashSet;

use hitset_message::Fault;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::encoding::text;
use crate::record::{Layer, Record, Records};
use crate::source::Source;
use crate::unpack::copy_whole;

const MOST_BYTES: u64 = 256 << 20;
/// A waypoint's two attributes, and then the elements in it that are kept.
const COLUMNS: [&str; 8] = ["lon", "lat", "name", "ele", "desc", "cmt", "sym", "type"];
const NAME: usize = 2;

type Waypoint = [String; COLUMNS.len()];

pub(crate) fn layer(source: Source) -> Result<Layer, Fault> {
    let mut bytes = Vec::new();
    copy_whole(source, &mut bytes, MOST_BYTES)?;
    let (waypoints, has_tracks) = waypoints(&text(&bytes))?;
    if waypoints.is_empty() && has_tracks {
        return Err("the GPX file has tracks or routes, but no waypoints".into());
    }
    let mut names = HashSet::new();
    let has_ids =
        waypoints.iter().all(|point| !point[NAME].is_empty() && names.insert(&point[NAME]));
    let mut headers = COLUMNS.map(str::to_owned).to_vec();
    if has_ids {
        headers[NAME] = "id".to_owned();
    }
    let notes =
        has_tracks.then(|| "only the waypoints were read, not the tracks or routes".to_owned());
    Ok(Layer {
        notes: notes.into_iter().collect(),
        ..Layer::new(headers, Rows(waypoints.into_iter()))
    })
}

/// The waypoints, and whether there are tracks or routes too.
fn waypoints(xml: &str) -> Result<(Vec<Waypoint>, bool), Fault> {
    let bad = |error: &dyn std::fmt::Display| Fault::from(format!("bad XML: {error}"));
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut waypoints, mut has_tracks) = (Vec::<Waypoint>::new(), false);
    // How many elements are open, whether a waypoint is, and the column whose text is being read.
    let (mut depth, mut is_in_waypoint, mut column) = (0, false, None);
    loop {
        let piece = match reader.read_event().map_err(|error| bad(&error))? {
            Event::Start(element) => {
                depth += 1;
                match (depth, element.local_name().into_inner()) {
                    (1, "gpx") => {}
                    (1, _) => {
                        return Err(
                            "the file is XML, but not GPX: export it as GeoJSON or CSV".into()
                        );
                    }
                    (2, name) => {
                        is_in_waypoint = name == "wpt";
                        has_tracks |= name == "trk" || name == "rte";
                        if is_in_waypoint {
                            waypoints.push(placed(&element).map_err(|error| bad(&error))?);
                        }
                    }
                    (3, name) if is_in_waypoint => {
                        column = (NAME..COLUMNS.len()).find(|&at| COLUMNS[at] == name)
                    }
                    _ => {}
                }
                continue;
            }
            Event::End(_) => {
                (depth, column) = (depth - 1, None);
                continue;
            }
            Event::Text(piece) => piece.into_inner().into_owned(),
            Event::CData(piece) => piece.into_inner().into_owned(),
            Event::GeneralRef(name) => unescape(&format!("&{};", name.into_inner()))
                .map_err(|error| bad(&error))?
                .into_owned(),
            Event::Eof if depth > 0 => return Err("the GPX file is cut off".into()),
            Event::Eof => return Ok((waypoints, has_tracks)),
            _ => continue,
        };
        if let (Some(column), Some(waypoint)) = (column, waypoints.last_mut()) {
            waypoint[column].push_str(&piece);
        }
    }
}

fn placed(element: &BytesStart) -> Result<Waypoint, quick_xml::Error> {
    let mut waypoint = Waypoint::default();
    for (value, name) in waypoint.iter_mut().zip(&COLUMNS[..NAME]) {
        if let Some(attribute) = element.try_get_attribute(name)? {
            *value = attribute.value.into_owned();
        }
    }
    Ok(waypoint)
}

struct Rows(std::vec::IntoIter<Waypoint>);

impl Records for Rows {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        let Some(waypoint) = self.0.next() else { return Ok(false) };
        waypoint.iter().try_for_each(|value| record.push_text(value)).map(|()| true)
    }
}
