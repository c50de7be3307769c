//! The placemarks of a KML file, whose folders are its layers.

use std::collections::{HashMap, HashSet};

use hitset_message::{Fault, quoted};

use crate::MAX_COLUMNS;
use crate::geometry::{Basis, Drawing, Geometry, Ring, Shape};
use crate::record::{Layer, Record, Records};
use crate::xml::Document;
use crate::xml_walk::{Piece, are_distinct, walk};

/// The name that takes the placemarks of every folder.
pub(crate) const ALL_FOLDERS: &str = "all";
/// The elements of a placemark that become columns, beside its extended data.
const OWN_FIELDS: [&str; 3] = ["name", "description", "address"];
const FOLDER_HEADER: &str = "folder";

struct Folder {
    name: String,
    parent: Option<usize>,
}

#[derive(Clone, Default)]
struct Placemark {
    folder: Option<usize>,
    /// Its attribute `id`, which is where GDAL's LIBKML puts a column of that name.
    id: String,
    /// Each with its header.
    fields: Vec<(String, String)>,
    points: Vec<[f64; 2]>,
    lines: Vec<Ring>,
    polygons: Vec<Vec<Ring>>,
    /// Why some of its coordinates could not be read.
    fault: Option<String>,
}

pub(crate) struct Placemarks<'a> {
    document: &'a Document,
    folders: Vec<Folder>,
    all: Vec<Placemark>,
    has_links: bool,
}

impl<'a> Placemarks<'a> {
    pub fn read(document: &'a Document) -> Result<Self, Fault> {
        let mut found = Self { document, folders: Vec::new(), all: Vec::new(), has_links: false };
        let (mut folder, mut placemark, mut field) = (None, None::<Placemark>, String::new());
        walk(&document.text, |path, piece| {
            let mut names = path.iter().rev().map(String::as_str);
            let (name, parent) =
                (names.next().unwrap_or_default(), names.next().unwrap_or_default());
            match (name, piece, &mut placemark) {
                ("Document" | "Folder", Piece::Start(_), None) => {
                    found.folders.push(Folder { name: String::new(), parent: folder });
                    folder = Some(found.folders.len() - 1);
                }
                ("Document" | "Folder", Piece::End(_), None) => {
                    folder = folder.and_then(|own| found.folders[own].parent);
                }
                ("name", Piece::End(text), None) if matches!(parent, "Document" | "Folder") => {
                    folder.into_iter().for_each(|own| found.folders[own].name = text.to_owned());
                }
                ("NetworkLink", Piece::Start(_), _) => found.has_links = true,
                ("Placemark", Piece::Start(element), _) => {
                    let id = element.attribute("id")?;
                    placemark = Some(Placemark { folder, id, ..Placemark::default() });
                }
                ("Placemark", Piece::End(_), _) => found.all.extend(placemark.take()),
                ("Data" | "SimpleData", Piece::Start(element), _) => {
                    field = element.attribute("name")?
                }
                ("Polygon", Piece::Start(_), Some(own)) => own.polygons.push(Vec::new()),
                ("coordinates", Piece::End(text), Some(own)) => own.add_coordinates(path, text),
                ("value" | "SimpleData", Piece::End(text), Some(own)) => {
                    own.fields.push((field.clone(), text.to_owned()));
                }
                (_, Piece::End(text), Some(own))
                    if parent == "Placemark" && OWN_FIELDS.contains(&name) =>
                {
                    own.fields.push((name.to_owned(), text.to_owned()));
                }
                _ => {}
            }
            Ok(())
        })?;
        if found.all.is_empty() && found.has_links {
            return Err(
                "the KML only links to its placemarks: export it with the data in it".into()
            );
        }
        Ok(found)
    }

    /// The names of the folders that hold placemarks of their own.
    pub fn folders(&self) -> Vec<String> {
        distinct(self.all.iter().map(|placemark| self.folder_of(placemark)))
    }

    /// Every name that chooses some placemarks.
    pub fn choices(&self) -> Vec<String> {
        let holding = self.all.iter().flat_map(|placemark| self.folders_round(placemark));
        distinct(holding.filter(|name| !name.is_empty()).chain([ALL_FOLDERS]))
    }

    /// The innermost first.
    fn folders_round(&self, placemark: &Placemark) -> impl Iterator<Item = &str> {
        std::iter::successors(placemark.folder, |&own| self.folders[own].parent)
            .map(|own| self.folders[own].name.as_str())
    }

    fn folder_of(&self, placemark: &Placemark) -> &str {
        self.folders_round(placemark).find(|name| !name.is_empty()).unwrap_or_default()
    }

    /// The placemarks in a folder, and in the folders within it.
    pub fn layer(&self, folder: &str) -> Result<Layer, Fault> {
        let is_inside = |placemark: &&Placemark| {
            folder == ALL_FOLDERS || self.folders_round(placemark).any(|name| name == folder)
        };
        let mut rows: Vec<_> = self.all.iter().filter(is_inside).cloned().collect();
        if distinct(rows.iter().map(|row| self.folder_of(row))).len() > 1 {
            for row in &mut rows {
                row.fields.push((FOLDER_HEADER.to_owned(), self.folder_of(row).to_owned()));
            }
        }
        // Google Earth makes up such ids, so they count only where there is nothing better.
        let is_named = |(key, _): &(String, String)| ["id", "name"].contains(&&*key.to_lowercase());
        if !rows.iter().flat_map(|row| &row.fields).any(is_named)
            && are_distinct(rows.iter().map(|row| &*row.id))
        {
            rows.iter_mut().for_each(|row| row.fields.push(("id".to_owned(), row.id.clone())));
        }
        let mut headers = distinct(rows.iter().flat_map(|row| &row.fields).map(|(key, _)| &**key));
        if headers.len() > MAX_COLUMNS {
            return Err(format!("it has more than the limit of {MAX_COLUMNS} columns").into());
        }
        let columns: HashMap<_, _> = headers.iter().cloned().zip(0..).collect();
        let has_ids = headers.iter().any(|header| header.eq_ignore_ascii_case("id"));
        if let Some(&column) = columns.get(OWN_FIELDS[0])
            && !has_ids
            && are_distinct(rows.iter().map(Placemark::name))
        {
            headers[column] = "id".to_owned();
        }
        let remark = "the placemarks that it only links to were not read";
        let layer = Layer::new(headers, PlacemarkRecords { placemarks: rows.into_iter(), columns });
        let layer = layer.placed(true, None).remarking(self.has_links.then(|| remark.to_owned()));
        Ok(self.document.as_source_of(layer))
    }
}

/// Each text once, in the order of its first coming.
fn distinct<'a>(texts: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut seen = HashSet::new();
    texts.filter(|text| seen.insert(*text)).map(str::to_owned).collect()
}

/// Tuples `lon,lat[,height]` with white space between them. Some programs put spaces after the commas too.
fn vertices(text: &str) -> Option<Ring> {
    let joined = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let vertex = |tuple: &str| {
        let numbers: Vec<f64> =
            tuple.split(',').map(|own| own.parse().ok()).collect::<Option<_>>()?;
        // Four or more would be decimal commas.
        (numbers.len() == 2 || numbers.len() == 3).then(|| [numbers[0], numbers[1]])
    };
    joined.split_whitespace().map(vertex).collect()
}

impl Placemark {
    fn name(&self) -> &str {
        self.fields.iter().find(|(key, _)| key == OWN_FIELDS[0]).map_or("", |(_, name)| name)
    }

    fn add_coordinates(&mut self, path: &[String], text: &str) {
        let Some(ring) = vertices(text) else {
            self.fault = Some(format!("the coordinates {} are not lon,lat", quoted(text)));
            return;
        };
        let is_in = |element: &str| path.iter().any(|own| own == element);
        match self.polygons.last_mut().filter(|_| is_in("Polygon")) {
            Some(rings) if is_in("outerBoundaryIs") => rings.insert(0, ring),
            Some(rings) => rings.push(ring),
            None if is_in("Point") => self.points.extend(ring),
            None => self.lines.push(ring),
        }
    }

    /// A point beside an area only places its label.
    fn into_drawing(self) -> Result<Option<Drawing>, Fault> {
        match self.fault {
            Some(fault) => Err(fault.into()),
            None if !self.polygons.is_empty() => Ok(Some(Shape::Polygons(self.polygons).into())),
            None if !self.lines.is_empty() => Ok(Some(Drawing::Lines(self.lines))),
            None if !self.points.is_empty() => Ok(Some(Shape::from_points(&self.points)?.into())),
            None => Ok(None),
        }
    }
}

struct PlacemarkRecords {
    placemarks: std::vec::IntoIter<Placemark>,
    columns: HashMap<String, usize>,
}

impl Records for PlacemarkRecords {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        let Some(placemark) = self.placemarks.next() else { return Ok(false) };
        let mut cells = vec![None; self.columns.len()];
        for (key, value) in &placemark.fields {
            cells[self.columns[key]].get_or_insert(value);
        }
        for cell in cells {
            match cell {
                Some(text) => record.push_text(text)?,
                None => record.push_null()?,
            }
        }
        let geometry = |shape: Drawing| Geometry::new(shape, Basis::LonLat);
        record.set_geometry(placemark.into_drawing().map(|shape| shape.map(geometry)));
        Ok(true)
    }
}
