//! Tells an input's format from its first bytes, and opens the layer or sheet that is meant.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use hitset_message::{Fault, FaultKind};

use crate::json::is_json;
use crate::parts::Parts;
use crate::raster::{self, Raster, Sidecars};
use crate::signature::Signature;
use crate::source::{Source, line_ends};
use crate::unpack::{Companions, Gunzip, MOST_TEXT_BYTES, Meter, Metered, OnDisk, copy_whole};
use crate::xml::{self, Document};
use crate::{Encoding, InputName, Layer, Opened, ReadError, Schema, collection, pace, reply, text};

/// Stands between a file's name and that of a layer or a sheet in it.
pub const LAYER_MARK: char = '#';

/// How many archives deep an input may lie: a workbook, in a zip file, in gzip.
const MOST_NESTED: usize = 3;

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
/// files in it, `layer` names one, or else the one that suits the schema best is taken. `encoding` is
/// for text that is not Unicode.
pub fn open(
    name: &str,
    bytes: Bytes,
    layer: Option<String>,
    encoding: Option<Encoding>,
    schema: Arc<dyn Schema>,
) -> Result<Opened, ReadError> {
    let (name, meter) = (name.to_owned(), Meter::default());
    let sidecars = match &bytes {
        Bytes::File(path) => Sidecars::Beside(path.clone()),
        Bytes::Stream(_) => Sidecars::none(),
    };
    let opener = Opener { name, schema, layer, encoding, meter, depth: 0, sidecars };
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

enum ExtractSyntax {
    Pbf,
    Xml,
}

#[derive(Clone)]
struct Opener {
    name: String,
    schema: Arc<dyn Schema>,
    layer: Option<String>,
    encoding: Option<Encoding>,
    meter: Meter,
    depth: usize,
    /// Should the input be a raster.
    sidecars: Sidecars,
}

impl Opener {
    fn error(&self, fault: impl Into<Fault>) -> ReadError {
        InputName::of_text(&self.name).error(None, fault.into().or_kind(FaultKind::Format))
    }

    /// For a format whose feature is not built in.
    #[cfg(not(feature = "all-formats"))]
    fn lacking<T>(&self, format: &str, feature: &str) -> Result<T, ReadError> {
        Err(self
            .error(format!("the file is {format}, which needs the feature {feature} of hitset-io")))
    }

    fn opened(&self, layer: Result<Layer, Fault>) -> Result<Opened, ReadError> {
        Opened::of_layer(&self.name, layer.map_err(|fault| self.error(fault))?, &*self.schema)
    }

    /// Refuses the name of a part, in a format that has none.
    fn check_whole(&self) -> Result<(), ReadError> {
        let refusal = Fault::new(FaultKind::Setting, "it has no layers or sheets to choose from");
        if self.layer.is_some() { Err(self.error(refusal)) } else { Ok(()) }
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
        match Signature::of(source.in_hand()) {
            Signature::Gzip => {
                let unpacked = Gunzip::new(source, self.meter.clone());
                Self { depth: self.depth + 1, ..self.clone() }.open(Box::new(unpacked), None)
            }
            Signature::Zip => self.zip(on_disk(source)?),
            Signature::OldWorkbook => self.workbook(on_disk(source)?, false),
            Signature::Sqlite => self.geopackage(on_disk(source)?),
            Signature::Parquet => self.check_whole().and_then(|()| self.parquet(on_disk(source)?)),
            Signature::OsmPbf => self.extract(on_disk(source)?, ExtractSyntax::Pbf),
            Signature::Tiff => self.raster("a TIFF raster", || self.geotiff(on_disk(source)?)),
            Signature::ForeignRaster(format) => Err(self.error(format!(
                "the file is {format}, which is not read: save it as a GeoTIFF, as with gdal_translate"
            ))),
            Signature::Shapes if path.is_none() => Err(self.error(
                "a shapefile needs the files beside it: give its path, or zip them together",
            )),
            Signature::Shapes => self.with_companions("shp", on_disk(source)?),
            Signature::Dbase => self.with_companions("dbf", on_disk(source)?),
            Signature::Foreign(format) if format.starts_with("packed") => {
                Err(self.error(format!("the file is {format}, which is not read: unpack it first")))
            }
            Signature::Foreign(format) => Err(self.error(format!(
                "the file is {format}, which is not read: save the data as a GeoPackage or CSV"
            ))),
            Signature::Text => {
                let mut source =
                    source.decoded(self.encoding).map_err(|fault| self.error(fault))?;
                let is_extract = xml::is_markup(source.in_hand())
                    && xml::is_extract(&mut source).map_err(|fault| self.error(fault))?;
                if !is_extract {
                    return self.text(source);
                }
                // The file's own bytes will do only if they are UTF-8.
                let file = match source.encoding.filter(|encoding| !encoding.is_utf_8()) {
                    Some(_) => OnDisk::copy_of(source).map_err(|fault| self.error(fault)),
                    None => on_disk(source),
                };
                self.extract(file?, ExtractSyntax::Xml)
            }
        }
    }

    fn text(&self, source: Source) -> Result<Opened, ReadError> {
        if xml::is_markup(source.in_hand()) {
            return self.markup(Document::read(source).map_err(|fault| self.error(fault))?);
        }
        if raster::ascii::is_grid(source.in_hand()) {
            return self.raster("an ASCII raster", || {
                self.check_whole()?;
                raster::ascii::open(source, &self.sidecars).map_err(|fault| self.error(fault))
            });
        }
        if pace::is_instance(source.in_hand()) {
            return Err(self.error(
                "the file is a PACE problem, which has both sites and requests: give it alone",
            ));
        }
        let is_object =
            is_json(source.in_hand()) == Some(true) && source.in_hand().trim_ascii()[0] == b'{';
        if self.layer.is_some() && is_object {
            return self.keyed_json(source);
        }
        self.check_whole()?;
        Opened::of_text(&self.name, source, &self.schema)
    }

    fn markup(&self, document: Document) -> Result<Opened, ReadError> {
        reply::check_markup(document.root(), &document.text).map_err(|fault| self.error(fault))?;
        match document.root() {
            "gpx" => self.check_whole().and_then(|()| self.gpx(&document)),
            "kml" | "Document" | "Folder" => self.kml(&document),
            _ => Err(self.error(
                "the file is XML, but not GPX, KML or OpenStreetMap's: export it as GeoJSON or CSV",
            )),
        }
    }

    fn raster(
        &self,
        format: &str,
        open: impl FnOnce() -> Result<Raster, ReadError>,
    ) -> Result<Opened, ReadError> {
        if !self.schema.takes_rasters() {
            return Err(self.error(format!(
                "the file is {format}, which can only be the requests or a forecast"
            )));
        }
        let name = self.layer.as_ref().map_or(self.name.clone(), |band| self.part(band).name);
        Ok(Opened::of_raster(&name, open()?))
    }

    #[cfg(feature = "geotiff")]
    fn geotiff(&self, file: OnDisk) -> Result<Raster, ReadError> {
        raster::geotiff::open(file, self.layer.as_deref(), &self.sidecars, &self.meter)
            .map_err(|fault| self.error(fault))
    }

    #[cfg(not(feature = "geotiff"))]
    fn geotiff(&self, _: OnDisk) -> Result<Raster, ReadError> {
        self.lacking("a TIFF raster", "geotiff")
    }

    /// One of the lists or collections that a JSON object has under its keys.
    fn keyed_json(&self, source: Source) -> Result<Opened, ReadError> {
        let mut bytes = Vec::new();
        copy_whole(source, &mut bytes, MOST_TEXT_BYTES).map_err(|fault| self.error(fault))?;
        let json = text(&bytes);
        let (keys, values): (Vec<_>, Vec<_>) = collection::keyed_parts(&json, 0)
            .map_err(|fault| self.error(fault))?
            .into_iter()
            .unzip();
        self.choose("key", &keys, |key, part| {
            let value = keys.iter().position(|own| own == key).map_or("", |at| values[at]);
            // Empty lines stand in for those before the value, so that messages count as the file does.
            let offset = value.as_ptr().addr().saturating_sub(json.as_ptr().addr());
            let before = io::repeat(b'\n').take(line_ends(&json.as_bytes()[..offset]));
            let source = Source::new(Box::new(before.chain(io::Cursor::new(value.to_owned()))));
            Opened::of_text(&part.name, source.map_err(|fault| part.error(fault))?, &part.schema)
        })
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
        let parts = Parts { input: &self.name, noun, names, schema: &*self.schema };
        let mut open = |name: &str| open(name, self.part(name));
        match &self.layer {
            Some(wanted) => open(parts.find(wanted)?),
            None => parts.open_best(open),
        }
    }

    #[cfg(feature = "zip")]
    fn zip(&self, file: OnDisk) -> Result<Opened, ReadError> {
        use crate::archive::{Archive, is_one_with_parts, is_raster};
        use crate::parts::is_called;

        let mut archive = Archive::open(&file, &self.meter).map_err(|fault| self.error(fault))?;
        if archive.is_workbook() {
            return self.workbook(file, true);
        }
        let names = archive
            .readable(self.layer.as_deref(), self.schema.takes_rasters())
            .map_err(|fault| self.error(fault))?;
        let mut member = |name: &str, part: Self| {
            let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
            let extension = extension.to_lowercase();
            if extension == "shp" || extension == "dbf" {
                return part
                    .shapefile(&extension, &mut |end| archive.copy(&format!("{stem}.{end}")));
            }
            let copy = archive.copy(name).and_then(|copy| copy.ok_or("it is missing".into()));
            let reader = copy.and_then(OnDisk::reader).map_err(|fault| part.error(fault))?;
            let sidecars = Sidecars::gather(&mut |end| archive.copy(&format!("{stem}.{end}")));
            Self { sidecars: sidecars.map_err(|fault| part.error(fault))?, ..part }
                .open(Box::new(reader), None)
        };
        // What follows the mark may name a part of one member: a lone raster's band, or a KML's folder.
        let wanted = self.layer.as_deref();
        let names_a_band = wanted.is_some_and(|wanted| {
            wanted.parse::<u16>().is_ok() && !names.iter().any(|name| is_called(name, wanted))
        });
        let rasters: Vec<_> = names.iter().filter(|name| is_raster(name)).collect();
        let whole_member = || Self { depth: self.depth + 1, ..self.clone() };
        match (rasters.as_slice(), names.as_slice()) {
            ([only], _) if names_a_band => member(only, whole_member()),
            (_, [only]) if is_one_with_parts(&names) && wanted != Some(only) => {
                member(only, whole_member())
            }
            _ => self.choose("file", &names, member),
        }
    }

    /// A `.shp` or a `.dbf` file, with any that lie beside it under the same name.
    fn with_companions(&self, own_extension: &str, file: OnDisk) -> Result<Opened, ReadError> {
        self.check_whole()?;
        self.shapefile(own_extension, &mut |extension| {
            Ok(match &file {
                _ if extension == own_extension => Some(file.clone()),
                OnDisk::Own(path) => OnDisk::beside(path, extension),
                OnDisk::Copy(_) => None,
            })
        })
    }

    #[cfg(feature = "shapefile")]
    fn shapefile(&self, extension: &str, files: Companions) -> Result<Opened, ReadError> {
        let read = if extension == "dbf" { crate::shapes::table } else { crate::shapes::layer };
        self.opened(read(files, self.encoding))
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
            part.opened(crate::geopackage::layer(&file, name))
        })
    }

    #[cfg(feature = "gpx")]
    fn gpx(&self, document: &Document) -> Result<Opened, ReadError> {
        self.opened(crate::gpx::layer(document))
    }

    #[cfg(feature = "kml")]
    fn kml(&self, document: &Document) -> Result<Opened, ReadError> {
        use crate::kml::{ALL_FOLDERS, Placemarks};
        let placemarks = Placemarks::read(document).map_err(|fault| self.error(fault))?;
        if self.layer.is_some() {
            let names = placemarks.choices();
            return self.choose("folder", &names, |name, part| part.opened(placemarks.layer(name)));
        }
        match placemarks.folders().as_slice() {
            [] | [_] => self.opened(placemarks.layer(ALL_FOLDERS)),
            several => {
                let (names, input) = (hitset_message::listed(several), &self.name);
                let cause = format!(
                    "it has the folders {names}; name one as {input}{LAYER_MARK}NAME, or take them all as {input}{LAYER_MARK}{ALL_FOLDERS}"
                );
                Err(self.error(Fault::new(FaultKind::Setting, cause)))
            }
        }
    }

    #[cfg(feature = "parquet")]
    fn parquet(&self, file: OnDisk) -> Result<Opened, ReadError> {
        self.opened(crate::parquet::layer(file, &self.meter))
    }

    #[cfg(feature = "osm")]
    fn extract(&self, file: OnDisk, syntax: ExtractSyntax) -> Result<Opened, ReadError> {
        use crate::osm::Extract;
        let extract = match syntax {
            ExtractSyntax::Pbf => Extract::of_pbf(file).map_err(|fault| self.error(fault))?,
            ExtractSyntax::Xml => Extract::of_xml(file),
        };
        self.meter.raise_to(extract.length());
        let refuse = |cause: String| Err(self.error(Fault::new(FaultKind::Setting, cause)));
        match (self.layer.as_deref(), self.schema.takes_extracts()) {
            (None, true) => Ok(Opened::of_extract(&self.name, extract)),
            (Some(_), true) => refuse(format!(
                "the whole extract is needed here, so leave out the {LAYER_MARK} and what follows it"
            )),
            (None, false) => refuse(format!(
                "it is an OpenStreetMap extract; choose its objects by a tag, as in {0}{LAYER_MARK}amenity=school or {0}{LAYER_MARK}building, or give it to {1} for travel times",
                self.name,
                hitset_message::mention("roads")
            )),
            (Some(selector), false) => {
                self.part(selector).opened(extract.layer(selector, &*self.schema))
            }
        }
    }

    #[cfg(not(feature = "osm"))]
    fn extract(&self, _: OnDisk, _: ExtractSyntax) -> Result<Opened, ReadError> {
        self.lacking("an OpenStreetMap extract", "osm")
    }

    #[cfg(not(feature = "zip"))]
    fn zip(&self, _: OnDisk) -> Result<Opened, ReadError> {
        self.lacking("a workbook or an archive", "excel or zip")
    }

    #[cfg(not(feature = "shapefile"))]
    fn shapefile(&self, _: &str, _: Companions) -> Result<Opened, ReadError> {
        self.lacking("a shapefile or a dBASE table", "shapefile")
    }

    #[cfg(not(feature = "excel"))]
    fn workbook(&self, _: OnDisk, _: bool) -> Result<Opened, ReadError> {
        self.lacking("a workbook", "excel")
    }

    #[cfg(not(feature = "geopackage"))]
    fn geopackage(&self, _: OnDisk) -> Result<Opened, ReadError> {
        self.lacking("a database", "geopackage")
    }

    #[cfg(not(feature = "gpx"))]
    fn gpx(&self, _: &Document) -> Result<Opened, ReadError> {
        self.lacking("GPX", "gpx")
    }

    #[cfg(not(feature = "kml"))]
    fn kml(&self, _: &Document) -> Result<Opened, ReadError> {
        self.lacking("KML", "kml")
    }

    #[cfg(not(feature = "parquet"))]
    fn parquet(&self, _: OnDisk) -> Result<Opened, ReadError> {
        self.lacking("Parquet", "parquet")
    }
}
