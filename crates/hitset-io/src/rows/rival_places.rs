//! Notices rows that give their place twice, in two ways that disagree.

use hitset_crs::is_in_degrees;
use hitset_formats::{Geometry, Shape, from_cell};
use hitset_message::{Message, quoted};

use super::RoleCursor;
use crate::columns::Role;

/// Two sets of places that differ mostly do so from the start.
pub(super) const MOST_ROWS_COMPARED: u64 = 200;
/// About a kilometre, and more than coordinates lose when they are rounded to two decimals.
const MOST_DEGREES_APART: f64 = 0.01;

/// Where a row may have its place.
#[derive(Clone, Debug, PartialEq)]
enum Origin {
    Geometry,
    /// With its header.
    Cell(String),
    /// With the headers of the longitude and the latitude.
    Columns([String; 2]),
}

/// The first row whose places disagree.
#[derive(Debug)]
pub(super) struct Disagreement {
    line: u64,
    places: Vec<(Origin, [f64; 2])>,
}

fn are_apart(one: [f64; 2], other: [f64; 2]) -> bool {
    one.iter().zip(other).any(|(one, other)| (one - other).abs() > MOST_DEGREES_APART)
}

fn point_of(geometry: &Geometry) -> Option<[f64; 2]> {
    match geometry.shape {
        Shape::Point(point) => Some(point),
        Shape::Polygons(_) => None,
    }
}

impl RoleCursor {
    #[inline(never)]
    pub(super) fn compare_places(&mut self) {
        let is_settled = self.layout.names_point()
            || self.layout.is_flagged(Role::Wkt)
            || self.layout.is_denied(Role::Lon);
        if is_settled || self.disagreement.is_some() || self.layout.has_angle_parts {
            return;
        }
        let places = self.aside(Self::places_in_degrees);
        if places.iter().any(|&(_, place)| are_apart(place, places[0].1)) {
            self.disagreement = Some(Disagreement { line: self.line(), places });
        }
    }

    /// A place in another system is left out, since it is most likely the same place.
    fn places_in_degrees(&mut self) -> Vec<(Origin, [f64; 2])> {
        let mut places = Vec::new();
        let of_feature = self.cursor.geometry().as_ref().and_then(point_of);
        places.extend(of_feature.map(|point| (Origin::Geometry, point)));
        let header = |row: &Self, column: usize| row.layout.headers[column].clone();
        if let Some(column) = self.layout.sure_column(Role::Wkt) {
            let of_cell = from_cell(&self.text_at(column), false)
                .and_then(Geometry::into_shape)
                .ok()
                .as_ref()
                .and_then(point_of);
            places.extend(of_cell.map(|point| (Origin::Cell(header(self, column)), point)));
        }
        let [longitudes, latitudes] = [Role::Lon, Role::Lat].map(|role| {
            let headers = self.layout.headers.iter().enumerate();
            let named = headers.filter(|(_, header)| Role::named(header) == Some(role));
            named.map(|(column, _)| column).collect::<Vec<_>>()
        });
        for (lon, lat) in longitudes.into_iter().zip(latitudes) {
            if let (Ok(x), Ok(y)) = (self.number_at(lon), self.number_at(lat)) {
                places.push((Origin::Columns([header(self, lon), header(self, lat)]), [x, y]));
            }
        }
        places.retain(|&(_, place)| is_in_degrees(place));
        places
    }

    fn was_used(&self, origin: &Origin) -> bool {
        match origin {
            Origin::Geometry => self.used.geometry,
            Origin::Cell(_) => self.used.has(Role::Wkt) && !self.used.has(Role::Lon),
            Origin::Columns([lon, _]) => {
                self.used.has(Role::Lon) && self.layout.header(Role::Lon) == Some(lon)
            }
        }
    }

    pub(super) fn note_on_rival_place(&self) -> Option<Message> {
        let Disagreement { line, places } = self.disagreement.as_ref()?;
        let (_, used) = places.iter().find(|(origin, _)| self.was_used(origin))?;
        let (rival, _) = places.iter().find(|(_, place)| are_apart(*place, *used))?;
        let (columns, [lon, lat]) = match rival {
            Origin::Geometry => ("the geometry has".to_owned(), ["", ""]),
            Origin::Cell(header) => (format!("the column {} has", quoted(header)), ["", ""]),
            Origin::Columns([lon, lat]) => {
                (format!("the columns {} and {} have", quoted(lon), quoted(lat)), [&**lon, &**lat])
            }
        };
        let [lon, lat] = [self.content().naming("lon", lon), self.content().naming("lat", lat)];
        let text = format!(
            "{columns} another place than the one that was read; if that is meant, use {lon} and {lat}"
        );
        Some(self.label.note(Some(*line), text))
    }
}
