//! The requests that reach no site, and a guess at why.

use hitset::{Bounds, Point, Reach, SiteId, Sites, Space};
use hitset_io::SiteTable;
use hitset_message::figures::rounded;
use hitset_message::mention;
use hitset_model::{Candidates, Horizon};
use serde_json::{Value, json};

use crate::{Note, NoteKind};

const MOST_KEPT: usize = 4000;
const MOST_LISTED: usize = 5;
const LONGEST_ID: usize = 200;

#[derive(Clone, Debug, Default)]
pub(crate) struct Unreachable {
    pub count: u64,
    /// The place and the id, cut short, of each of the first few thousand.
    pub first: Vec<(Option<Point>, String)>,
    /// For the first few: the nearest site where that is known, and how far it is.
    nearest: Vec<Option<(SiteId, f64, Measure)>>,
}

#[derive(Clone, Copy, Debug)]
enum Measure {
    Table,
    Route,
    /// From the centre of the request's own shape.
    Shape,
    /// Among service areas or lists, which do not go by it.
    StraightLine,
}

/// The site nearest to a point, and how far it is.
fn nearest(sites: &Sites, point: Option<Point>) -> Option<(SiteId, f64)> {
    let site = sites.nearest_in(&Bounds::EVERYTHING, point?)?;
    Some((site, sites.space().distance(point?, sites.point(site))))
}

/// A request that goes by a table or by road is measured by that alone, since a near site may be across a river.
fn measure(id: &str, reach: &Reach, candidates: &Candidates) -> Option<(SiteId, f64, Measure)> {
    if candidates.routes().is_some() {
        let (site, value) =
            candidates.nearest_by_route(reach.place()?, 1, Horizon::Anywhere).pop()?;
        return Some((site, value, Measure::Route));
    }
    match (reach, candidates.table()) {
        (Reach::List(list, _), Some(table)) => {
            let (site, value) =
                table.nearest_beyond(id).next().filter(|_| table.has_row(id, list))?;
            Some((site, value, Measure::Table))
        }
        (Reach::Shape(_) | Reach::Place(_) | Reach::List(..), _) => {
            let place = reach.place().filter(|_| candidates.has_places());
            let (site, distance) = nearest(candidates.sites(), place)?;
            let is_shape = matches!(reach, Reach::Shape(_));
            Some((site, distance, if is_shape { Measure::Shape } else { Measure::StraightLine }))
        }
    }
}

pub(crate) fn distance_text(sites: &Sites, distance: f64) -> String {
    format!("{}{}", rounded(distance), if sites.space() == Space::Sphere { " km" } else { "" })
}

impl Unreachable {
    pub fn add(&mut self, id: &str, reach: &Reach, candidates: &Candidates) {
        self.count += 1;
        if self.first.len() < MOST_KEPT {
            self.first.push((reach.place(), id.chars().take(LONGEST_ID).collect()));
        }
        if self.nearest.len() < MOST_LISTED {
            self.nearest.push(measure(id, reach, candidates));
        }
    }

    fn listed(&self) -> impl Iterator<Item = (&str, Option<(SiteId, f64, Measure)>)> {
        self.first.iter().map(|(_, id)| id.as_str()).zip(self.nearest.iter().copied())
    }

    pub fn first_as_json(&self, site_table: &SiteTable) -> Value {
        let entries = self.listed().map(|(id, nearest)| {
            let (site, distance) =
                nearest.map(|(site, distance, _)| (site_table.id(site), distance)).unzip();
            json!({"request": id, "nearest_site": site, "distance": distance})
        });
        entries.collect()
    }

    pub fn notes(&self, site_table: &SiteTable, requests: u64) -> Vec<Note> {
        let notes = self.listed().map(|(id, nearest)| {
            let without =
                if site_table.roads().is_some() { "; no route joins it to any site" } else { "" };
            let detail = nearest.map_or(without.to_owned(), |(site, distance, measure)| {
                let distance_by_line = distance_text(site_table.sites(), distance);
                let how_far = match measure {
                    Measure::Table => format!("{} away by the table", rounded(distance)),
                    Measure::Route => {
                        let unit = site_table
                            .roads()
                            .map_or(String::new(), |roads| format!(" {}", roads.unit()));
                        format!("{}{unit} away by road", (distance * 100.0).ceil() / 100.0)
                    }
                    Measure::Shape => format!("{distance_by_line} from its centre"),
                    Measure::StraightLine => format!("{distance_by_line} away in a straight line"),
                };
                format!("; its nearest site, {:?}, is {how_far}", site_table.id(site))
            });
            Note::new(NoteKind::Unreachable, format!("request {id:?}{detail}"))
        });
        // Today's sites alone may well miss most, so there it takes nearly all to suggest a misreading.
        let one_reached_in = if site_table.has_only_existing_sites() { 20 } else { 2 };
        let warning = (one_reached_in * (requests - self.count) < requests).then(|| {
            let (count, cause) = (self.count, self.likely_cause(site_table));
            Note::new(
                NoteKind::Warning,
                format!("most requests ({count} of {requests}) are unreachable; {cause}"),
            )
        });
        notes.chain(warning).collect()
    }

    /// The median distance from a sample of the requests, after a move, to their nearest sites.
    fn typical_distance(&self, sites: &Sites, moved: fn(Point) -> Point) -> Option<f64> {
        const SAMPLE: usize = 100;
        let sample = self.first.iter().step_by(self.first.len() / SAMPLE + 1);
        let mut distances: Vec<_> =
            sample.filter_map(|(place, _)| Some(nearest(sites, place.map(moved))?.1)).collect();
        distances.sort_by(f64::total_cmp);
        distances.get(distances.len() / 2).copied()
    }

    fn likely_cause(&self, site_table: &SiteTable) -> String {
        /// How many times nearer a swap of the axes, or another unit, must bring the sites, to be the cause.
        const SWAP_MARGIN: f64 = 10.0;
        let sites = site_table.sites();
        if sites.is_empty() {
            return "there are no sites".to_owned();
        }
        if site_table.travel().is_some() && site_table.options().has_unlimited_reach() {
            return "are they in the table?".to_owned();
        }
        if site_table.travel().is_some() {
            return format!(
                "are they in the table, and is {} in the table's unit?",
                mention("within")
            );
        }
        let swapped = self.typical_distance(sites, |place| Point::clamped(place.y(), place.x()));
        let Some((distance, swapped)) = self.typical_distance(sites, |place| place).zip(swapped)
        else {
            return "they list no sites".to_owned();
        };
        let [low, high] =
            [sites.bounds().min(), sites.bounds().max()].map(|[x, y]| Point::clamped(x, y));
        let typical =
            format!("the nearest site is typically {} away", distance_text(sites, distance));
        let in_degrees =
            |place: Point| Point::clamped(place.x().to_degrees(), place.y().to_degrees());
        let as_radians =
            self.typical_distance(sites, in_degrees).filter(|_| sites.space() == Space::Sphere);
        if as_radians.is_some_and(|nearer| SWAP_MARGIN * nearer < distance.min(swapped)) {
            "their coordinates look like radians; convert them to degrees".to_owned()
        } else if SWAP_MARGIN * swapped < distance {
            let axes =
                if sites.space() == Space::Sphere { "longitude and latitude" } else { "x and y" };
            format!("{axes} look swapped in one of the files")
        } else if distance > sites.space().distance(low, high) && sites.len() > 1 {
            format!("{typical}: do both files use the same coordinate system and unit?")
        } else if site_table.candidates().routes().is_some() {
            format!(
                "{typical} in a straight line: is {} too short, or are they far from the roads?",
                mention("within")
            )
        } else if site_table.areas().is_some() {
            format!("{typical}: are the service areas too small, or in another unit than meant?")
        } else {
            format!("{typical}: is the radius too small, or in another unit than meant?")
        }
    }
}
