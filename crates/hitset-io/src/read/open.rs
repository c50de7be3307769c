//! Tells an input's format from its first bytes, and opens the layer or sheet that is meant.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::sync::PoisonError;

use super::in_memory;
use super::record::Hints;
use super::source::Source;
use super::table::Table;
use super::unpack::{Gunzip, Meter, Metered, OnDisk};
use crate::columns::{Content, Role};
use crate::error::{Fault, Label, listed, quoted};
use crate::input::{LAYER_MARK, Origin};
use crate::{Input, InputError};

/// How many archives deep an input may lie: a workbook, in a zip file, in gzip.
const MOST_NESTED: usize = 3;
/// The most layers or sheets that are tried to find the one that fits.
const MOST_TRIED: usize = 100;

/// Reads as far as the header.
pub(crate) fn open(input: Input, content: Content) -> Result<Table, InputError> {
    let Input { name, origin, layer, columns: named, decimal_mark, crs, .. } = input;
    let hints = Hints { content, named, decimal_mark, crs };
    let opener = Opener { name, hints, layer, meter: Meter::default(), depth: 0 };
    let (reader, path): (Box<dyn Read + Send>, _) = match origin {
        Origin::Memory(columns) => {
            let layer =
                in_memory::layer(columns, &opener.hints).map_err(|fault| opener.error(fault))?;
            return Table::of_layer(&opener.name, opener.hints, layer);
        }
        Origin::Matrix(_) => {
            return Err(opener.error("a matrix can only be a table of travel times"));
        }
        Origin::File(path) => {
            let file = File::open(&path)
                .map_err(|error| opener.error(format!("cannot open it: {error}")))?;
            (Box::new(file), Some(path))
        }
        Origin::Stream(reader) => {
            (reader.into_inner().unwrap_or_else(PoisonError::into_inner), None)
        }
    };
    let mut table = opener.open(Box::new(Metered(reader, opener.meter.clone())), path)?;
    table.meter = opener.meter;
    Ok(table)
}

/// As [`open`], for rows that are answered as they come. A collection that names no system before
/// its rows is skimmed for one after them, where GeoPandas writes it.
pub(crate) fn open_requests(input: Input, content: Content) -> Result<Table, InputError> {
    let again = input.again();
    let mut table = open(input, content)?;
    if again.is_some() && table.json_start().is_some() {
        table.look_ahead(|_| false);
        let skimmed = again.filter(|_| table.may_state_system_late());
        if let Some(crs) = skimmed.and_then(|input| open(input, content).ok()?.skim()) {
            // It is the first late system, so there is none for it to contradict.
            let _ = table.systems.state_late(&crs);
            table.systems.state_for_file(None);
        }
    }
    Ok(table)
}

#[derive(Clone)]
struct Opener {
    name: String,
    hints: Hints,
    layer: Option<String>,
    meter: Meter,
    depth: usize,
}

impl Opener {
    fn error(&self, fault: impl Into<Fault>) -> InputError {
        Label::of_text(&self.name).error(None, fault)
    }

    /// `path` is where the same bytes lie, if they lie in a file.
    fn open(
        &self,
        reader: Box<dyn Read + Send>,
        path: Option<PathBuf>,
    ) -> Result<Table, InputError> {
        if self.depth > MOST_NESTED {
            return Err(self.error("it has too many archives inside one another"));
        }
        let source = Source::new(reader).map_err(|fault| self.error(fault))?;
        let on_disk = |source: Source| {
            let own = path.clone().map(OnDisk::Own);
            own.map_or_else(|| OnDisk::copy_of(source), Ok).map_err(|fault| self.error(fault))
        };
        // By their marks: gzip; zip, or an empty zip; an old Excel file; SQLite; and below, a shapefile.
        match source.in_hand() {
            [0x1f, 0x8b, ..] => {
                let unpacked = Gunzip::new(source, self.meter.clone());
                Self { depth: self.depth + 1, ..self.clone() }.open(Box::new(unpacked), None)
            }
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => self.zip(on_disk(source)?),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => self.workbook(on_disk(source)?, false),
            start if start.starts_with(b"SQLite format 3") => self.geopackage(on_disk(source)?),
            _ if self.layer.is_some() => {
                Err(self.error("it has no layers or sheets to choose from"))
            }
            [0, 0, 0x27, 0x0a, ..] => self.loose_shapefile(path),
            [b'P', b'A', b'R', b'1', ..] | [b'f', b'g', b'b', 3, ..] => {
                Err(self
                    .error("Parquet and FlatGeobuf are not read: save it as a GeoPackage or CSV"))
            }
            _ => {
                let source = source.decoded().map_err(|fault| self.error(fault))?;
                let start = source.in_hand().trim_ascii_start();
                if [&b"<?xm"[..], b"<gpx", b"<kml"].iter().any(|tag| start.starts_with(tag)) {
                    return self.gpx(source);
                }
                Table::of_text(&self.name, self.hints.clone(), source)
            }
        }
    }

    /// The opener for one part of the input.
    fn part(&self, name: &str) -> Self {
        let name = format!("{}{LAYER_MARK}{name}", self.name);
        Self { name, layer: None, depth: self.depth + 1, ..self.clone() }
    }

    /// Opens the part that the user named, or else the only one that fits.
    fn choose(
        &self,
        noun: &str,
        names: &[String],
        mut open: impl FnMut(&str, Self) -> Result<Table, InputError>,
    ) -> Result<Table, InputError> {
        let how = format!("name one as {}{LAYER_MARK}NAME", self.name);
        if let Some(wanted) = &self.layer {
            let is_like = |name: &&String| {
                let stem = std::path::Path::new(name).file_stem().unwrap_or_default();
                name.eq_ignore_ascii_case(wanted) || stem.eq_ignore_ascii_case(wanted)
            };
            let alike: Vec<_> = names.iter().filter(is_like).collect();
            let only = alike.first().copied().filter(|_| alike.len() == 1);
            let name = names.iter().find(|name| *name == wanted).or(only).ok_or_else(|| {
                self.error(format!("there is no {noun} {} among {}", quoted(wanted), listed(names)))
            })?;
            return open(name, self.part(name));
        }
        if names.len() > MOST_TRIED {
            return Err(self.error(format!("it has the {noun}s {}; {how}", listed(names))));
        }
        // Only the best so far stays open, because each may hold a whole sheet.
        let (mut best, mut rivals, mut first_error) = (None, Vec::new(), None);
        for name in names {
            match open(name, self.part(name)) {
                Ok(table) => match best.as_ref().map(|best| fitness(&table).cmp(&fitness(best))) {
                    None | Some(std::cmp::Ordering::Greater) => {
                        (best, rivals) = (Some(table), vec![name])
                    }
                    Some(std::cmp::Ordering::Equal) => rivals.push(name),
                    Some(std::cmp::Ordering::Less) => {}
                },
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        match (best, first_error) {
            (Some(table), _) if rivals.len() == 1 => Ok(table),
            (Some(_), _) => {
                Err(self.error(format!("the {noun}s {} all fit; {how}", listed(rivals))))
            }
            (None, Some(error)) => Err(error),
            (None, None) => Err(self.error(format!("it has no {noun} to read"))),
        }
    }

    #[cfg(feature = "zip")]
    fn zip(&self, file: OnDisk) -> Result<Table, InputError> {
        let mut archive =
            super::archive::Archive::open(&file, &self.meter).map_err(|fault| self.error(fault))?;
        if archive.is_workbook() {
            return self.workbook(file, true);
        }
        let names = archive.readable(self.layer.is_some()).map_err(|fault| self.error(fault))?;
        self.choose("file", &names, |name, part| {
            if let Some((stem, _)) =
                name.rsplit_once('.').filter(|(_, end)| end.eq_ignore_ascii_case("shp"))
            {
                return part.shapefile(|extension| archive.copy(&format!("{stem}.{extension}")));
            }
            let copy = archive.copy(name).and_then(|copy| copy.ok_or("it is missing".into()));
            let reader = copy.and_then(OnDisk::reader).map_err(|fault| part.error(fault))?;
            part.open(Box::new(reader), None)
        })
    }

    fn loose_shapefile(&self, path: Option<PathBuf>) -> Result<Table, InputError> {
        let path = path.ok_or_else(|| {
            self.error("a shapefile needs the files beside it: give its path, or zip them together")
        })?;
        self.shapefile(|extension| {
            let spellings = [extension.to_owned(), extension.to_uppercase()];
            let beside = spellings
                .map(|end| path.with_extension(end))
                .into_iter()
                .find(|path| path.is_file());
            Ok(beside.or((extension == "shp").then(|| path.clone())).map(OnDisk::Own))
        })
    }

    #[cfg(feature = "shapefile")]
    fn shapefile(
        &self,
        part: impl FnMut(&str) -> Result<Option<OnDisk>, Fault>,
    ) -> Result<Table, InputError> {
        let layer = super::shapes::layer(part).map_err(|fault| self.error(fault))?;
        Table::of_layer(&self.name, self.hints.clone(), layer)
    }

    #[cfg(feature = "excel")]
    fn workbook(&self, file: OnDisk, is_zipped: bool) -> Result<Table, InputError> {
        let mut workbook =
            super::workbook::Workbook::open(&file, is_zipped).map_err(|fault| self.error(fault))?;
        self.choose("sheet", &workbook.sheet_names(), |name, part| {
            let layer = workbook.layer(name, &part.hints);
            let layer =
                layer.map_err(|(row, fault)| Label::of_rows(&part.name).error(row, fault))?;
            Table::of_layer(&part.name, part.hints, layer)
        })
    }

    #[cfg(feature = "geopackage")]
    fn geopackage(&self, file: OnDisk) -> Result<Table, InputError> {
        let names = super::geopackage::layer_names(&file).map_err(|fault| self.error(fault))?;
        self.choose("layer", &names, |name, part| {
            let layer = super::geopackage::layer(&file, name).map_err(|fault| part.error(fault))?;
            Table::of_layer(&part.name, part.hints, layer)
        })
    }

    #[cfg(feature = "gpx")]
    fn gpx(&self, source: Source) -> Result<Table, InputError> {
        let layer = super::gpx::layer(source).map_err(|fault| self.error(fault))?;
        Table::of_layer(&self.name, self.hints.clone(), layer)
    }

    #[cfg(not(feature = "zip"))]
    fn zip(&self, _: OnDisk) -> Result<Table, InputError> {
        Err(self.error("the file is a workbook or an archive, which needs the feature excel or zip of hitset-io"))
    }

    #[cfg(not(feature = "shapefile"))]
    fn shapefile(
        &self,
        _: impl FnMut(&str) -> Result<Option<OnDisk>, Fault>,
    ) -> Result<Table, InputError> {
        Err(self.error("the file is a shapefile, which needs the feature shapefile of hitset-io"))
    }

    #[cfg(not(feature = "excel"))]
    fn workbook(&self, _: OnDisk, _: bool) -> Result<Table, InputError> {
        Err(self.error("the file is a workbook, which needs the feature excel of hitset-io"))
    }

    #[cfg(not(feature = "geopackage"))]
    fn geopackage(&self, _: OnDisk) -> Result<Table, InputError> {
        Err(self.error("the file is a database, which needs the feature geopackage of hitset-io"))
    }

    #[cfg(not(feature = "gpx"))]
    fn gpx(&self, _: Source) -> Result<Table, InputError> {
        Err(self.error("the file is XML, which needs the feature gpx of hitset-io"))
    }
}

/// How well a part suits its purpose. One with places is better than one with only ids.
fn fitness(table: &Table) -> u8 {
    let has_places = table.has_geometry || table.layout.locates() || table.json_start().is_some();
    match table.content() {
        Content::Travel => 0,
        Content::TabledRequests if table.layout.has(Role::Id) => 2,
        _ => u8::from(has_places) + u8::from(has_places || table.layout.has(Role::Id)),
    }
}
