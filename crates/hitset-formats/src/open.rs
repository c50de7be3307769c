//! Tells an input's format from its first bytes, and opens the layer or sheet that is meant.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;

use hitset_message::{Fault, FaultKind, listed, quoted};

use crate::source::Source;
use crate::unpack::{Gunzip, Meter, Metered, OnDisk};
use crate::{InputName, Opened, ReadError, Schema};

/// Stands between a file's name and that of a layer or a sheet in it.
pub const LAYER_MARK: char = '#';

/// How many archives deep an input may lie: a workbook, in a zip file, in gzip.
const MOST_NESTED: usize = 3;
/// The most layers or sheets that are tried to find the one that fits.
const MOST_TRIED: usize = 100;

/// Where an input's bytes come from.
#[non_exhaustive]
pub enum Bytes {
    /// A regular file, beside which there may be others that belong to it.
    File(PathBuf),
    /// Any other source. It need not be buffered.
    Stream(Box<dyn Read + Send>),
}

impl fmt::Debug for Bytes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.fmt(out),
            Self::Stream(_) => out.write_str("a stream"),
        }
    }
}

/// Reads an input as far as its header. Messages call it `name`. If it has several layers, sheets or
/// files in it, `layer` names one, or else the one that suits the schema best is taken.
pub fn open(
    name: &str,
    bytes: Bytes,
    layer: Option<String>,
    schema: Arc<dyn Schema>,
) -> Result<Opened, ReadError> {
    let opener = Opener { name: name.to_owned(), schema, layer, meter: Meter::default(), depth: 0 };
    let (reader, path): (Box<dyn Read + Send>, _) = match bytes {
        Bytes::File(path) => {
            let file =
                File::open(&path).map_err(|error| opener.error(Fault::of_io("open", &error)))?;
            (Box::new(file), Some(path))
        }
        Bytes::Stream(reader) => (reader, None),
    };
    let mut opened = opener.open(Box::new(Metered(reader, opener.meter.clone())), path)?;
    opened.heading.meter = opener.meter;
    Ok(opened)
}

#[derive(Clone)]
struct Opener {
    name: String,
    schema: Arc<dyn Schema>,
    layer: Option<String>,
    meter: Meter,
    depth: usize,
}

impl Opener {
    fn error(&self, fault: impl Into<Fault>) -> ReadError {
        InputName::of_text(&self.name).error(None, fault.into().or_kind(FaultKind::Format))
    }

    /// For a sheet or a layer that is not named, or is named wrongly.
    fn bad_choice(&self, cause: impl fmt::Display) -> ReadError {
        self.error(Fault::new(FaultKind::Setting, cause))
    }

    fn suitability(&self, Opened { heading, cursor, .. }: &Opened) -> u8 {
        self.schema.suitability(&heading.headers, heading.has_geometry || cursor.is_json())
    }

    /// `path` is where the same bytes lie, if they lie in a file.
    fn open(
        &self,
        reader: Box<dyn Read + Send>,
        path: Option<PathBuf>,
    ) -> Result<Opened, ReadError> {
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
                Err(self.bad_choice("it has no layers or sheets to choose from"))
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
                Opened::of_text(&self.name, source, &self.schema)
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
        mut open: impl FnMut(&str, Self) -> Result<Opened, ReadError>,
    ) -> Result<Opened, ReadError> {
        let how = format!("name one as {}{LAYER_MARK}NAME", self.name);
        if let Some(wanted) = &self.layer {
            let is_like = |name: &&String| {
                let stem = std::path::Path::new(name).file_stem().unwrap_or_default();
                name.eq_ignore_ascii_case(wanted) || stem.eq_ignore_ascii_case(wanted)
            };
            let alike: Vec<_> = names.iter().filter(is_like).collect();
            let only = alike.first().copied().filter(|_| alike.len() == 1);
            let name = names.iter().find(|name| *name == wanted).or(only).ok_or_else(|| {
                self.bad_choice(format!(
                    "there is no {noun} {} among {}",
                    quoted(wanted),
                    listed(names)
                ))
            })?;
            return open(name, self.part(name));
        }
        if names.len() > MOST_TRIED {
            return Err(self.bad_choice(format!("it has the {noun}s {}; {how}", listed(names))));
        }
        // Only the best so far stays open, because each may hold a whole sheet.
        let (mut best, mut rivals, mut first_error) = (None, Vec::new(), None);
        for name in names {
            match open(name, self.part(name)) {
                Ok(part) => match best
                    .as_ref()
                    .map(|best| self.suitability(&part).cmp(&self.suitability(best)))
                {
                    None | Some(std::cmp::Ordering::Greater) => {
                        (best, rivals) = (Some(part), vec![name])
                    }
                    Some(std::cmp::Ordering::Equal) => rivals.push(name),
                    Some(std::cmp::Ordering::Less) => {}
                },
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        match (best, first_error) {
            (Some(part), _) if rivals.len() == 1 => Ok(part),
            (Some(_), _) => {
                Err(self.bad_choice(format!("the {noun}s {} all fit; {how}", listed(rivals))))
            }
            (None, Some(error)) => Err(error),
            (None, None) => Err(self.error(format!("it has no {noun} to read"))),
        }
    }

    #[cfg(feature = "zip")]
    fn zip(&self, file: OnDisk) -> Result<Opened, ReadError> {
        let mut archive =
            crate::archive::Archive::open(&file, &self.meter).map_err(|fault| self.error(fault))?;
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

    fn loose_shapefile(&self, path: Option<PathBuf>) -> Result<Opened, ReadError> {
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
    ) -> Result<Opened, ReadError> {
        let layer = crate::shapes::layer(part).map_err(|fault| self.error(fault))?;
        Opened::of_layer(&self.name, layer, &*self.schema)
    }

    #[cfg(feature = "excel")]
    fn workbook(&self, file: OnDisk, is_zipped: bool) -> Result<Opened, ReadError> {
        let mut workbook =
            crate::workbook::Workbook::open(&file, is_zipped).map_err(|fault| self.error(fault))?;
        self.choose("sheet", &workbook.sheet_names(), |name, part| {
            let layer = workbook.layer(name, &*part.schema);
            let layer = layer.map_err(|(row, fault)| {
                InputName::of_rows(&part.name).error(row, fault.or_kind(FaultKind::Format))
            })?;
            Opened::of_layer(&part.name, layer, &*part.schema)
        })
    }

    #[cfg(feature = "geopackage")]
    fn geopackage(&self, file: OnDisk) -> Result<Opened, ReadError> {
        let names = crate::geopackage::layer_names(&file).map_err(|fault| self.error(fault))?;
        self.choose("layer", &names, |name, part| {
            let layer = crate::geopackage::layer(&file, name).map_err(|fault| part.error(fault))?;
            Opened::of_layer(&part.name, layer, &*part.schema)
        })
    }

    #[cfg(feature = "gpx")]
    fn gpx(&self, source: Source) -> Result<Opened, ReadError> {
        let layer = crate::gpx::layer(source).map_err(|fault| self.error(fault))?;
        Opened::of_layer(&self.name, layer, &*self.schema)
    }

    #[cfg(not(feature = "zip"))]
    fn zip(&self, _: OnDisk) -> Result<Opened, ReadError> {
        Err(self.error("the file is a workbook or an archive, which needs the feature excel or zip of hitset-io"))
    }

    #[cfg(not(feature = "shapefile"))]
    fn shapefile(
        &self,
        _: impl FnMut(&str) -> Result<Option<OnDisk>, Fault>,
    ) -> Result<Opened, ReadError> {
        Err(self.error("the file is a shapefile, which needs the feature shapefile of hitset-io"))
    }

    #[cfg(not(feature = "excel"))]
    fn workbook(&self, _: OnDisk, _: bool) -> Result<Opened, ReadError> {
        Err(self.error("the file is a workbook, which needs the feature excel of hitset-io"))
    }

    #[cfg(not(feature = "geopackage"))]
    fn geopackage(&self, _: OnDisk) -> Result<Opened, ReadError> {
        Err(self.error("the file is a database, which needs the feature geopackage of hitset-io"))
    }

    #[cfg(not(feature = "gpx"))]
    fn gpx(&self, _: Source) -> Result<Opened, ReadError> {
        Err(self.error("the file is XML, which needs the feature gpx of hitset-io"))
    }
}
