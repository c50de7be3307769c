//! Reads a file of polygons as an area or as districts, and brings them into the plan's coordinates.

use std::collections::HashSet;
use std::sync::Arc;

use hitset_crs::{Conversion, Frame, System, is_in_degrees, looks_like_degrees};
use hitset_formats::{Geometry, RING_REPAIRED, Ring, Shape};
use hitset_message::figures::counted_in_groups;
use hitset_message::{Fault, Message, listed, mention, quoted};
use hitset_model::Dictionary;
use hitset_online::{Areas, Bounds, Point, SiteId};

use crate::columns::{Content, Role, normalised, sounds_like_ids, words};
use crate::error::InputError;
use crate::input::Input;
use crate::numbers::is_number;
use crate::outlines::Districts;
use crate::reading::{Holder, Reading, Subject};
use crate::rows::{OneSystem, RoleCursor, open_requests};
use crate::scene::Coordinates;

const NAME_WORDS: [&str; 8] =
    ["name", "nom", "nombre", "nome", "naam", "navn", "nazwa", "district"];
/// No more columns than this are looked at for the names.
const MOST_COLUMNS: usize = 200;

/// A file's polygons in its own coordinates.
pub(crate) struct OutlineRows {
    reader: RoleCursor,
    subject: Subject,
    system: System,
    /// Each with its line.
    polygons: Vec<(u64, Vec<Vec<Ring>>)>,
    /// Only for districts: each header, with its text for each polygon.
    columns: Vec<(String, Vec<String>)>,
    /// How many rows are points, or have no geometry.
    left_out: u64,
}

/// What there is to say of such a file.
pub(crate) struct Account {
    pub reading: Reading,
    pub notes: Vec<Message>,
}

impl OutlineRows {
    pub fn read(input: Input, subject: Subject) -> Result<Self, InputError> {
        let reader = open_requests(input, Content::Outlines)?;
        let (polygons, columns) = Default::default();
        let mut rows =
            Self { reader, subject, system: System::Bare, polygons, columns, left_out: 0 };
        let mut system = OneSystem::default();
        while rows.read_row(&mut system).map_err(|fault| rows.reader.error(fault))? {}
        let cause = match rows.reader.label.name().contains(".osm") {
            true => {
                "it has no polygons, since an extract's layers have only each object's centre; save the outlines in a GIS, or with ogr2ogr"
            }
            false => "it has no polygons",
        };
        rows.system =
            system.system(&rows.reader).ok_or_else(|| rows.reader.label.error(None, cause))?;
        Ok(rows)
    }

    fn read_row(&mut self, system: &mut OneSystem) -> Result<bool, Fault> {
        let row = &mut self.reader;
        if !row.advance(true)? {
            return Ok(false);
        }
        let mut geometry = row.take_geometry()?;
        row.used.geometry |= geometry.is_some();
        if geometry.is_none() && row.is_filled(Role::Wkt) {
            geometry = Some(row.cell_geometry()?);
        }
        let Some(Geometry { shape: Shape::Polygons(parts), basis, crs, .. }) = geometry else {
            self.left_out += 1;
            return Ok(true);
        };
        row.heed_system(crs.as_deref());
        if !system.admits(row, basis) {
            return Err("this polygon is in another coordinate system than the first".into());
        }
        if self.subject == Subject::Districts {
            self.keep_texts();
        }
        self.polygons.push((self.reader.line(), parts));
        Ok(true)
    }

    fn keep_texts(&mut self) {
        let Self { reader: row, columns, polygons, .. } = self;
        for column in (0..row.layout.headers.len()).take(MOST_COLUMNS) {
            let header = &row.layout.headers[column];
            let known = columns.iter().position(|(own, _)| own == header);
            if row.layout.column(Role::Wkt) == Some(column)
                || (known.is_none() && columns.len() == MOST_COLUMNS)
            {
                continue;
            }
            let position = known.unwrap_or_else(|| {
                columns.push((header.clone(), Vec::new()));
                columns.len() - 1
            });
            // In JSON, earlier rows may have lacked the key.
            columns[position].1.resize(polygons.len(), String::new());
            columns[position].1.push(row.text_at(column).into_owned());
        }
    }

    /// The system that the file states, and some coordinates in it.
    pub fn sample(&self) -> (System, Option<[f64; 2]>) {
        (self.system.clone(), self.vertices().next())
    }

    fn vertices(&self) -> impl Iterator<Item = [f64; 2]> {
        self.polygons.iter().flat_map(|(_, parts)| parts.iter().flatten().flatten().copied())
    }

    /// Polygons that name no system share that of the requests, unless they are plainly in degrees.
    fn system_among(&self, plan: &Coordinates) -> Result<System, Fault> {
        let is_on_no_map = matches!(plan.frame, Frame::Plane(None));
        if !self.system.is_unstated() {
            return match is_on_no_map && self.system != System::Plain {
                true => Err(format!(
                    "its polygons are in {}, but the sites and the requests are on no map; name their system with {}",
                    self.system.name(),
                    Content::Requests.naming_crs()
                )
                .into()),
                false => Ok(self.system.clone()),
            };
        }
        let vertices: Vec<_> = self.vertices().map(|[x, y]| Point::clamped(x, y)).collect();
        match plan.of_requests.is_geographic() {
            true if !vertices.iter().all(|vertex| is_in_degrees(vertex.xy())) => {
                Err("its polygons name no coordinate system, and are not in degrees; save them with one, as in a GeoPackage".into())
            }
            false if !is_on_no_map && !plan.could_be_degrees && looks_like_degrees(&vertices) => Ok(System::LonLat),
            _ => Ok(plan.of_requests.clone()),
        }
    }

    /// The polygons in the plan's coordinates, each filed under its number among so many.
    fn placed(
        &mut self,
        numbers: &[usize],
        count: usize,
        plan: &Coordinates,
    ) -> Result<(Areas, Account), InputError> {
        let label = self.reader.label.clone();
        let system = self.system_among(plan).map_err(|fault| label.error(None, fault))?;
        let conversion = Conversion::new(&system, &plan.frame, plan.anchor)
            .map_err(|fault| label.error(None, fault))?;
        let polygon_count = self.polygons.len() as u64;
        let (mut placed, mut first_repaired) = (Vec::new(), None);
        for ((line, parts), &number) in std::mem::take(&mut self.polygons).into_iter().zip(numbers)
        {
            // Each part has a box of its own in the index, which matters for a country of islands.
            for rings in parts {
                let rings = if conversion.is_identity() {
                    rings
                } else {
                    rings.iter().map(densified).collect()
                };
                let (polygon, is_repaired) =
                    Shape::polygon(vec![rings], plan.frame.space(), |vertex| {
                        conversion.apply(vertex)
                    })
                    .map_err(|fault| label.error(Some(line), fault))?;
                placed.push((SiteId::new(number), polygon.into()));
                first_repaired = first_repaired.or(is_repaired.then_some(line));
            }
        }
        let mut notes = self.reader.notes();
        notes.extend(first_repaired.map(|line| label.note(Some(line), RING_REPAIRED)));
        if self.left_out > 0 {
            notes.push(label.note(
                None,
                format!("left out {} without a polygon", counted_in_groups(self.left_out, "row")),
            ));
        }
        let reading = Reading {
            count: polygon_count,
            left_out: self.left_out,
            system: Some(system.name()),
            unused: Vec::new(),
            ..self.reader.reading(self.subject)
        };
        let areas = Areas::new(count, placed).map_err(|error| label.error(None, error))?;
        Ok((areas, Account { reading, notes }))
    }

    pub fn into_area(mut self, plan: &Coordinates) -> Result<(Areas, Account), InputError> {
        self.placed(&vec![0; self.polygons.len()], 1, plan)
    }

    /// `header` is that of the column with the names, if a setting gives it.
    pub fn into_districts(
        mut self,
        header: Option<&str>,
        plan: &Coordinates,
    ) -> Result<(Districts, Account), InputError> {
        let column =
            self.name_column(header).map_err(|fault| self.reader.label.bad_setting(fault))?;
        let (header, texts) = column.map(|position| self.columns.remove(position)).unzip();
        let (mut names, mut numbers, mut shared) = (Dictionary::default(), Vec::new(), None);
        for position in 0..self.polygons.len() {
            let own = texts
                .as_ref()
                .and_then(|texts| texts.get(position))
                .filter(|text| !text.is_empty());
            let name = own.cloned().unwrap_or_else(|| format!("polygon {}", position + 1));
            let is_new = names.find(&name).is_none();
            numbers.push(names.number(&name));
            shared = shared.or((!is_new).then_some(name));
        }
        let (polygons, mut account) = self.placed(&numbers, names.texts().len(), plan)?;
        account.reading.count = names.texts().len() as u64;
        account
            .reading
            .roles
            .extend(header.map(|header| ("name".to_owned(), Holder::Column(header))));
        account.reading.unused = self.columns.into_iter().map(|(header, _)| header).collect();
        account.notes.extend(shared.map(|name| {
            let text = format!(
                "polygons with the same name, such as {}, count as one district; to tell them apart, name another column with {}",
                quoted(&name),
                mention("by HEADER")
            );
            self.reader.label.note(None, text)
        }));
        Ok((Districts { polygons, names: Arc::new(names) }, account))
    }

    /// The column that a setting names, or else the one that best tells the polygons apart in words.
    fn name_column(&self, wanted: Option<&str>) -> Result<Option<usize>, Fault> {
        let headers = || self.columns.iter().map(|(header, _)| header);
        if let Some(wanted) = wanted {
            let position = headers().position(|header| normalised(header) == normalised(wanted));
            let lack = || format!("there is no column {} in {}", quoted(wanted), listed(headers()));
            return position.map(Some).ok_or_else(|| lack().into());
        }
        let merit = |(header, texts): &(String, Vec<String>)| {
            let distinct =
                texts.iter().filter(|text| !text.is_empty()).collect::<HashSet<_>>().len();
            let is_unique = distinct == self.polygons.len();
            // A file of districts often has their country's or province's name too, which tells few apart.
            let is_a_name = words(header).iter().any(|word| NAME_WORDS.contains(&&**word))
                && 2 * distinct > self.polygons.len();
            let is_words = !texts.iter().all(|text| is_number(text));
            (is_a_name || (is_unique && (is_words || sounds_like_ids(header))))
                .then_some((is_a_name, is_words, distinct))
        };
        let ranked = self
            .columns
            .iter()
            .enumerate()
            .filter_map(|(position, own)| Some((merit(own)?, position)));
        Ok(ranked.rev().max_by_key(|&(merit, _)| merit).map(|(_, position)| position))
    }
}

/// A ring whose long edges have vertices along them. A straight edge bends in another system, and only
/// vertices are converted.
fn densified(ring: &Ring) -> Ring {
    /// No edge stays longer than this share of the ring's box. Few can be, so few vertices are added.
    const LONGEST: f64 = 1.0 / 64.0;
    const MOST_ADDED: usize = 10_000;
    let [width, height] = Bounds::around(ring.iter().copied()).size();
    let (longest, mut dense) = (LONGEST * width.max(height), Ring::new());
    for (done, (from, to)) in ring.iter().zip(ring.iter().cycle().skip(1)).enumerate() {
        let length = (to[0] - from[0]).abs().max((to[1] - from[1]).abs());
        let has_room = dense.len() - done < MOST_ADDED;
        let steps = if has_room {
            ((length / longest).ceil() as usize).clamp(1, (1.0 / LONGEST) as usize)
        } else {
            1
        };
        let along = |step: usize| {
            [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * (step as f64 / steps as f64))
        };
        dense.extend((0..steps).map(along));
    }
    dense
}
