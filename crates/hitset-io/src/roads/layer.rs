//! The roads of a layer of lines.

use std::collections::BTreeMap;

use hitset_crs::{Anchor, Conversion, Frame, System, is_in_degrees};
use hitset_formats::{Drawing, Geometry, from_cell};
use hitset_message::figures::counted_in_groups;
use hitset_message::{Fault, listed, mention, quoted};
use hitset_roads::{Mode, Profile, Road, Ways};

use super::census::Census;
use super::line_tags::{LineTags, RoadLayout, is_of_openstreetmap, no_column};
use super::map::{Account, Found};
use super::one_way::OneWayWords;
use crate::columns::{Content, RoadColumn, RoadRole, Role, words};
use crate::error::InputError;
use crate::reading::{Holder, Reading, Subject};
use crate::road_reach::RoadFacts;
use crate::rows::{OneSystem, RoleCursor};

/// A road whose class says nothing is taken for one of this.
const PLAIN_CLASS: &str = "unclassified";
const ROWS_BETWEEN_REPORTS: u64 = 4096;
/// A column whose header has one of these words may say which way a road goes.
const DIRECTION_WORDS: [&str; 6] = ["oneway", "direction", "dir", "einbahn", "sens", "sentido"];

/// A line in its layer's own coordinates.
struct Line {
    road: Road,
    vertices: Vec<[f64; 2]>,
    row: u64,
}

struct LayerReader<'a> {
    profile: Profile,
    named: &'a [RoadColumn],
    layout: RoadLayout,
    /// By role or tag: the first header that had it.
    headers_in_use: BTreeMap<&'static str, String>,
    one_way: OneWayWords,
    system: OneSystem,
    lines: Vec<Line>,
    census: Census,
    /// These count the rows that are left out for a class that means nothing here, that get a plain road's
    /// speed for want of any, and that have no line.
    of_unknown_class: u64,
    without_speed: u64,
    without_line: u64,
}

/// `length` is the input's bytes, if that is known.
pub(super) fn read(
    mut rows: RoleCursor,
    length: Option<u64>,
    profile: Profile,
    named: &[RoadColumn],
    progress: &mut dyn FnMut(f64),
) -> Result<Found, InputError> {
    let mut reader = LayerReader {
        profile,
        named,
        layout: RoadLayout::default(),
        headers_in_use: BTreeMap::new(),
        one_way: OneWayWords::default(),
        system: OneSystem::default(),
        lines: Vec::new(),
        census: Census::default(),
        of_unknown_class: 0,
        without_speed: 0,
        without_line: 0,
    };
    rows.cursor.keep_lines();
    while reader.read_row(&mut rows).map_err(|fault| rows.error(fault))? {
        if rows.rows.is_multiple_of(ROWS_BETWEEN_REPORTS) {
            progress(length.map_or(0.0, |length| {
                (rows.heading.meter.bytes() as f64 / length as f64).min(1.0)
            }));
        }
    }
    if rows.rows > 0 && rows.rows == reader.without_line {
        return Err(rows.label.error(
            None,
            "it has no lines; roads are an OpenStreetMap extract, or a layer of lines",
        ));
    }
    if rows.systems.late.is_some() {
        rows.systems.state_for_file(None);
    }
    let (ways, system) = reader.on_the_globe(&mut rows)?;
    reader.into_found(ways, &system, &rows)
}

impl LayerReader<'_> {
    fn read_row(&mut self, row: &mut RoleCursor) -> Result<bool, Fault> {
        if !row.advance(true)? {
            return Ok(false);
        }
        if row.has_new_layout() {
            self.layout = RoadLayout::of(row, self.named)?;
            for (name, column) in self.layout.in_use() {
                self.headers_in_use
                    .entry(name)
                    .or_insert_with(|| row.layout.headers[column].clone());
            }
        }
        let Some(Geometry { shape: Drawing::Lines(parts), basis, crs, .. }) = drawing(row)? else {
            self.without_line += 1;
            return Ok(true);
        };
        row.heed_system(crs.as_deref());
        if !self.system.admits(row, basis) {
            return Err("this road is in another coordinate system than the first".into());
        }
        if let Some(road) = self.road(row)? {
            self.lines.extend(parts.into_iter().map(|vertices| Line {
                road,
                vertices,
                row: row.line(),
            }));
        }
        Ok(true)
    }

    fn road(&mut self, row: &mut RoleCursor) -> Result<Option<Road>, Fault> {
        let (class, LineTags { tags, kmh }) =
            (self.layout.class(row), self.layout.read(row, &mut self.one_way)?);
        let mut tags: Vec<_> = tags.iter().map(|(key, value)| (&**key, &**value)).collect();
        let is_by_car = self.profile.mode() == Mode::Car;
        let has_speed = kmh.is_some()
            || tags.iter().any(|&(key, value)| key == "maxspeed" && !matches!(value, "" | "0"));
        // A layer that was made of a whole extract has rivers and fences too, and those have no class.
        let has_other_lines = self
            .headers_in_use
            .get(RoadRole::Class.name())
            .is_some_and(|header| is_of_openstreetmap(header));
        match class.strip_prefix("track_") {
            _ if self.profile.knows(&class) => tags.push(("highway", &class)),
            // Geofabrik's classes.
            Some(grade) => tags.extend([("highway", "track"), ("tracktype", grade)]),
            None if has_other_lines => {
                tags.extend((!class.is_empty()).then_some(("highway", &*class)))
            }
            None if class.is_empty() || has_speed || !is_by_car => {
                self.without_speed += u64::from(is_by_car && !has_speed);
                self.census.add(&class, false);
                tags.push(("highway", PLAIN_CLASS));
            }
            None => {
                self.of_unknown_class += 1;
                tags.push(("highway", &class));
            }
        }
        let road = self.profile.road_at(&tags, kmh);
        Profile::class_of(&tags)
            .into_iter()
            .for_each(|class| self.census.add(class, road.is_some()));
        Ok(road)
    }

    /// The lines in longitude and latitude, and the system that they were in.
    fn on_the_globe(&mut self, rows: &mut RoleCursor) -> Result<(Ways, System), InputError> {
        let lines = std::mem::take(&mut self.lines);
        let vertices = lines.iter().flat_map(|line| line.vertices.iter().copied());
        let setting = Content::Roads.naming_crs();
        let system = match self.system.system(rows).unwrap_or_default() {
            system if system.is_unstated() && vertices.clone().all(is_in_degrees) => {
                rows.remark_on_all(format!(
                    "the lines name no coordinate system, and were read as longitude and latitude; if they are not, use {setting}"
                ));
                System::LonLat
            }
            system if system.is_planar_and_unnamed() => {
                let cause =
                    format!("the lines are on no map; name their coordinate system with {setting}");
                return Err(rows.label.bad_setting(cause));
            }
            system => system,
        };
        let anchor =
            Anchor::among(&system, lines.iter().filter_map(|line| line.vertices.first().copied()));
        let conversion = Conversion::new(&system, &Frame::Globe, anchor)
            .map_err(|fault| rows.label.error(None, fault))?;
        let mut ways = Ways::default();
        for Line { road, vertices, row } in lines {
            let converted: Result<Vec<_>, _> =
                vertices.into_iter().map(|vertex| conversion.apply(vertex)).collect();
            let added = converted.and_then(|vertices| Ok(ways.add_line(road, vertices)?));
            added.map_err(|fault| rows.label.error(Some(row), fault))?;
        }
        Ok((ways, system))
    }

    fn into_found(
        self,
        ways: Ways,
        system: &System,
        rows: &RoleCursor,
    ) -> Result<Found, InputError> {
        let has = |role: RoadRole| self.headers_in_use.contains_key(role.name());
        let mut reading = Reading { system: Some(system.name()), ..rows.reading(Subject::Roads) };
        let is_lacking = |column: &&RoadColumn| {
            column.role != RoadRole::Wkt && !column.header.is_empty() && !has(column.role)
        };
        if let Some(column) = self.named.iter().find(is_lacking) {
            return Err(rows.label.error(None, no_column(column, &reading.unused)));
        }
        reading.unused.retain(|header| self.headers_in_use.values().all(|used| used != header));
        let in_use = self.headers_in_use.iter();
        reading.roles.extend(
            in_use.map(|(name, header)| ((*name).to_owned(), Holder::Column(header.clone()))),
        );

        let is_openstreetmap = self
            .headers_in_use
            .get(RoadRole::Class.name())
            .is_some_and(|header| is_of_openstreetmap(header));
        let [notes, warnings] = [self.notes(), self.warnings(&reading.unused, is_openstreetmap)]
            .map(|texts| texts.into_iter().map(|text| rows.label.note(None, text)));
        let account = Account {
            notes: rows.notes().into_iter().chain(notes).collect(),
            warnings: warnings.collect(),
            reading,
        };
        let (has_speed_column, may_have_limits) = (has(RoadRole::Speed), has(RoadRole::MaxSpeed));
        let mut classes = self.census.into_counts();
        classes.remove("");
        let facts = RoadFacts {
            profile: self.profile,
            classes,
            has_speed_column,
            may_have_limits,
            is_openstreetmap,
        };
        Ok(Found { ways, facts, account })
    }

    fn notes(&self) -> Vec<String> {
        let left_out = (self.without_line > 0).then(|| {
            format!("left out {} without a line", counted_in_groups(self.without_line, "row"))
        });
        left_out.into_iter().collect()
    }

    fn warnings(&self, unused: &[String], is_openstreetmap: bool) -> Vec<String> {
        let (speeds, mut warnings) = (mention("speeds"), Vec::new());
        if self.of_unknown_class > 0 {
            warnings.push(format!(
                "left out {} of classes that have no speed, such as {}; give them one with {speeds}",
                counted_in_groups(self.of_unknown_class, "road"),
                listed(
                    self.census.classes(|class| !class.is_empty() && !self.profile.knows(class))
                ),
            ));
        }
        if let Some(kmh) = self.profile.speed_on(PLAIN_CLASS).filter(|_| self.without_speed > 0) {
            warnings.push(format!(
                "cars go at {kmh} km/h on the {} with neither a class nor a speed; name such a column with {} or {}",
                counted_in_groups(self.without_speed, "road"),
                mention("road-column class=HEADER"),
                mention("road-column speed=HEADER"),
            ));
        }
        if self.one_way.is_doubtful() && !is_openstreetmap {
            warnings.push("in the one-way column, F was read as along the line and T as against it; if they mean false and true, write no and yes".to_owned());
        }
        let has_one_way = self.headers_in_use.contains_key(RoadRole::OneWay.name())
            || self.named.iter().any(|column| column.role == RoadRole::OneWay);
        let may_be_one_way =
            |header: &&String| words(header).iter().any(|word| DIRECTION_WORDS.contains(&&**word));
        if let Some(header) = unused
            .iter()
            .find(may_be_one_way)
            .filter(|_| !has_one_way && self.profile.mode() != Mode::Foot)
        {
            warnings.push(format!(
                "every road goes both ways, though there is a column {}; if it says which way, use {}",
                quoted(header),
                mention(&format!("road-column oneway={header}"))
            ));
        }
        warnings
    }
}

/// The row's own geometry, or else that in its column of WKT.
fn drawing(row: &mut RoleCursor) -> Result<Option<Geometry<Drawing>>, Fault> {
    if let Some(fault) = row.cursor.cells().geometry_fault() {
        return Err(fault.into());
    }
    let own = row.cursor.take_drawing().filter(|_| !row.layout.is_flagged(Role::Wkt));
    row.used.geometry |= own.is_some();
    match own {
        None if row.is_filled(Role::Wkt) => from_cell(&row.text(Role::Wkt), false).map(Some),
        own => Ok(own),
    }
}
