//! The waypoints of a GPX file.

use hitset_message::Fault;

use crate::record::{Layer, Record, Records};
use crate::xml::Document;
use crate::xml_walk::{Piece, are_distinct, walk};

/// A waypoint's two attributes, and then the elements in it that are kept.
const COLUMNS: [&str; 8] = ["lon", "lat", "name", "ele", "desc", "cmt", "sym", "type"];
const NAME: usize = 2;

type Waypoint = [String; COLUMNS.len()];

pub(crate) fn layer(document: &Document) -> Result<Layer, Fault> {
    let (waypoints, has_tracks) = waypoints(&document.text)?;
    if waypoints.is_empty() && has_tracks {
        return Err("the GPX file has tracks or routes, but no waypoints".into());
    }
    let mut headers = COLUMNS.map(str::to_owned).to_vec();
    if are_distinct(waypoints.iter().map(|point| point[NAME].as_str())) {
        headers[NAME] = "id".to_owned();
    }
    let remark = "only the waypoints were read, not the tracks or routes";
    let layer = Layer::new(headers, WaypointRecords(waypoints.into_iter()));
    Ok(document.as_source_of(layer).remarking(has_tracks.then(|| remark.to_owned())))
}

/// The waypoints, and whether there are tracks or routes too.
fn waypoints(xml: &str) -> Result<(Vec<Waypoint>, bool), Fault> {
    let (mut waypoints, mut has_tracks) = (Vec::<Waypoint>::new(), false);
    walk(xml, |path, piece| {
        match (path, piece) {
            ([_, kind], Piece::Start(element)) if kind == "wpt" => {
                let mut waypoint = Waypoint::default();
                for (value, name) in waypoint.iter_mut().zip(&COLUMNS[..NAME]) {
                    *value = element.attribute(name)?;
                }
                waypoints.push(waypoint);
            }
            ([_, kind], Piece::Start(_)) => has_tracks |= kind == "trk" || kind == "rte",
            ([_, kind, name], Piece::End(text)) if kind == "wpt" => {
                let column = (NAME..COLUMNS.len()).find(|&at| COLUMNS[at] == name);
                if let Some((column, waypoint)) = column.zip(waypoints.last_mut()) {
                    waypoint[column] = text.to_owned();
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok((waypoints, has_tracks))
}

struct WaypointRecords(std::vec::IntoIter<Waypoint>);

impl Records for WaypointRecords {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        let Some(waypoint) = self.0.next() else { return Ok(false) };
        waypoint.iter().try_for_each(|value| record.push_text(value)).map(|()| true)
    }
}
