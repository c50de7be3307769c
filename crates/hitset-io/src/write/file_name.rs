//! The format that an output's name asks for.

use std::io;
use std::path::Path;

/// Extensions that promise some format. Any other, or none, gets the output's usual one.
const KNOWN: [&str; 52] = [
    "7z",
    "arrow",
    "bz2",
    "csv",
    "db",
    "dbf",
    "doc",
    "docx",
    "dxf",
    "feather",
    "fgb",
    "gdb",
    "geojson",
    "geojsonl",
    "geojsons",
    "geoparquet",
    "gif",
    "gml",
    "gpkg",
    "gpx",
    "gz",
    "htm",
    "html",
    "jpeg",
    "jpg",
    "json",
    "jsonl",
    "kml",
    "kmz",
    "mif",
    "ndjson",
    "ods",
    "osm",
    "parquet",
    "pbf",
    "pdf",
    "png",
    "shp",
    "sqlite",
    "svg",
    "tif",
    "tiff",
    "topojson",
    "tsv",
    "webp",
    "xls",
    "xlsb",
    "xlsm",
    "xlsx",
    "xml",
    "zip",
    "zst",
];

/// A file of results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// The open sites.
    OpenSites,
    /// Rows of figures, such as a curve.
    Rows,
    /// A summary in JSON.
    Summary,
    /// A picture in SVG.
    Picture,
    /// A page of HTML.
    Page,
}

impl Output {
    /// The usual one first.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::OpenSites => {
                &["csv", "tsv", "xlsx", "gpkg", "geojson", "json", "jsonl", "ndjson"]
            }
            Self::Rows => &["csv", "xlsx", "json", "jsonl", "ndjson"],
            Self::Summary => &["json"],
            Self::Picture => &["svg", "xml"],
            Self::Page => &["html", "htm"],
        }
    }

    /// The extension of the format to write. It is an error if the name promises one that is not written.
    pub(crate) fn format(self, name: &Path) -> io::Result<&'static str> {
        let wanted = name.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let own = self.extensions();
        match own.iter().find(|extension| **extension == wanted) {
            Some(extension) => Ok(extension),
            None if !KNOWN.contains(&wanted.as_str()) => Ok(own[0]),
            None => {
                let choices: Vec<_> = own.iter().map(|extension| format!(".{extension}")).collect();
                let cause = format!(
                    "this output is not written as .{wanted}; end its name in {}",
                    choices.join(" or ")
                );
                Err(io::Error::new(io::ErrorKind::InvalidInput, cause))
            }
        }
    }
}
