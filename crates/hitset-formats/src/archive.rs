//! Zip files: which members could be the input, and copies of them.

use std::io;

use hitset_message::{Fault, listed};
use zip::ZipArchive;

use crate::MAX_UNPACKED_BYTES;
use crate::parts::{is_called, is_documentation};
use crate::unpack::{DiskReader, Meter, OnDisk, check_compression, copy_whole, parse};

const FORMAT: &str = "zip file";
const MOST_MEMBERS: usize = 10_000;
const DATA_EXTENSIONS: [&str; 12] =
    ["csv", "tsv", "txt", "json", "geojson", "jsonl", "ndjson", "gpkg", "gpx", "xlsx", "xls", "gz"];
const RASTER_EXTENSIONS: [&str; 3] = ["tif", "tiff", "asc"];
/// These are tried only where there is no other, since they often come as a second copy of the data.
const FURTHER_EXTENSIONS: [&str; 7] = ["kml", "kmz", "parquet", "geoparquet", "dbf", "osm", "pbf"];

/// A KMZ is one KML, and its parts are that one's folders. An extract's are its tags.
const EXTENSIONS_WITH_PARTS: [&str; 3] = ["kml", "osm", "pbf"];

fn ends_in(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, end)| extensions.contains(&&*end.to_lowercase()))
}

pub(crate) fn is_raster(name: &str) -> bool {
    ends_in(name, &RASTER_EXTENSIONS)
}

/// Whether some members are a single one whose own parts are named in place of the archive's.
pub(crate) fn is_one_with_parts(names: &[String]) -> bool {
    matches!(names, [only] if ends_in(only, &EXTENSIONS_WITH_PARTS))
}

pub(crate) struct Archive {
    zip: ZipArchive<DiskReader>,
    names: Vec<String>,
}

impl Archive {
    /// Opens an archive that keeps to the limits. Its own word for its members' sizes is not
    /// trusted, so each is unpacked once and counted.
    pub fn open(file: &OnDisk, meter: &Meter) -> Result<Self, Fault> {
        // A copy came through the meter, perhaps out of another archive.
        let packed = match file {
            OnDisk::Own(path) => path.metadata().map_or(0, |about| about.len()),
            OnDisk::Copy(_) => meter.bytes(),
        };
        meter.raise_to(packed);
        let reader = file.clone().reader()?;
        let mut zip = parse(FORMAT, || ZipArchive::new(reader))?;
        if zip.len() > MOST_MEMBERS {
            return Err(format!("it has more than the limit of {MOST_MEMBERS} files").into());
        }
        let (mut names, mut unpacked) = (Vec::new(), 0);
        for index in 0..zip.len() {
            let mut member =
                zip.by_index(index).map_err(|error| format!("cannot unpack it: {error}"))?;
            names.push(member.name()?.into_owned());
            loop {
                const STEP: u64 = 1 << 20;
                let count = copy_whole(io::Read::take(&mut member, STEP), &mut io::sink(), STEP)?;
                unpacked += count;
                check_compression(packed, unpacked)?;
                if unpacked > MAX_UNPACKED_BYTES {
                    let limit = MAX_UNPACKED_BYTES >> 20;
                    return Err(format!("it unpacks to more than the limit of {limit} MiB").into());
                }
                if count < STEP {
                    break;
                }
            }
        }
        Ok(Self { zip, names })
    }

    pub fn is_workbook(&self) -> bool {
        self.names.iter().any(|name| name == "xl/workbook.xml")
    }

    /// The members that could be the input: all that hold data if a part is wanted, or only the likeliest kind.
    pub fn readable(
        &self,
        wanted: Option<&str>,
        takes_rasters: bool,
    ) -> Result<Vec<String>, Fault> {
        let wants_all = wanted.is_some();
        if self.names.iter().any(|name| name == "content.xml" || name == "xl/workbook.bin") {
            return Err("the file is an .ods or .xlsb workbook: save it as .xlsx or CSV".into());
        }
        // macOS adds a shadow of each file, under a name that starts with a dot.
        let base = |name: &str| name.rsplit(['/', '\\']).next().unwrap_or(name).to_lowercase();
        let having = |is_wanted: &dyn Fn(&str) -> bool| -> Vec<String> {
            let is_kept = |name: &&String| !base(name).starts_with('.') && is_wanted(&base(name));
            self.names.iter().filter(is_kept).cloned().collect()
        };
        // In a GTFS feed the routes' shapes have coordinates too.
        let stops = having(&|name| name == "stops.txt");
        if !wants_all && !stops.is_empty() {
            return Ok(stops);
        }
        let shapefiles = having(&|name| name.ends_with(".shp"));
        let mut further = having(&|name| ends_in(name, &FURTHER_EXTENSIONS));
        let stem = |name: &str| name.rsplit_once('.').map(|(stem, _)| stem.to_lowercase());
        further.retain(|name| shapefiles.iter().all(|shapes| stem(shapes) != stem(name)));
        let mut readable = [shapefiles, having(&|name| ends_in(name, &DATA_EXTENSIONS))].concat();
        if wants_all || readable.iter().all(|name| is_documentation(name)) {
            readable.extend(further);
        }
        // A raster often comes along as a backdrop, as a KMZ's overlay does, so it takes no other member's place.
        let rasters = having(&is_raster);
        let names_a_raster = rasters.iter().any(|name| Some(name.as_str()) == wanted);
        let names_another =
            wanted.is_some_and(|wanted| readable.iter().any(|name| is_called(name, wanted)));
        let has_no_other_data = readable.iter().all(|name| is_documentation(name));
        let could_be_meant = takes_rasters && !is_one_with_parts(&readable);
        if names_a_raster || (!names_another && (has_no_other_data || could_be_meant)) {
            readable.extend(rasters);
        }
        if readable.is_empty() && !self.names.is_empty() {
            let names = listed(&self.names);
            return Err(format!("none of its files, {names}, is in a format that is read").into());
        }
        Ok(readable)
    }

    /// A member, whatever the case of its name, as a temporary file.
    pub fn copy(&mut self, wanted: &str) -> Result<Option<OnDisk>, Fault> {
        let exact = self.names.iter().position(|name| name == wanted);
        let index = exact.or(self.names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
        index.map(|index| OnDisk::copy_of(self.zip.by_index(index)?)).transpose()
    }
}
