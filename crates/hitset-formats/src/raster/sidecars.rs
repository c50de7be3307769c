//! The small files that say where a raster is, if it does not say so itself.

use std::path::{Path, PathBuf};

use hitset_message::Fault;

use super::{Georeference, number};
use crate::text;
use crate::unpack::{Companions, OnDisk, copy_whole};

const SYSTEM_EXTENSION: &str = "prj";
const WORLD_FILE_EXTENSIONS: [&str; 3] = ["tfw", "tifw", "wld"];
const MOST_BYTES: u64 = 1 << 20;

/// Where the files with a raster's own name and another extension are.
#[derive(Clone)]
pub(crate) enum Sidecars {
    /// In the folder of this file, which may be the raster in gzip.
    Beside(PathBuf),
    /// Out of an archive, each with its extension.
    Copies(Vec<(&'static str, OnDisk)>),
}

impl Sidecars {
    pub fn none() -> Self {
        Self::Copies(Vec::new())
    }

    pub fn gather(files: Companions) -> Result<Self, Fault> {
        let mut copies = Vec::new();
        for extension in WORLD_FILE_EXTENSIONS.into_iter().chain([SYSTEM_EXTENSION]) {
            copies.extend(files(extension)?.map(|copy| (extension, copy)));
        }
        Ok(Self::Copies(copies))
    }

    fn text(&self, extension: &str) -> Result<Option<String>, Fault> {
        let file = match self {
            Self::Beside(path) => {
                let is_packed = path.extension().is_some_and(|own| own.eq_ignore_ascii_case("gz"));
                let unpacked = path.with_extension("");
                let raster: &Path = if is_packed { &unpacked } else { path };
                OnDisk::beside(raster, extension)
            }
            Self::Copies(copies) => {
                copies.iter().find(|(own, _)| *own == extension).map(|(_, copy)| copy.clone())
            }
        };
        let Some(file) = file else { return Ok(None) };
        let mut bytes = Vec::new();
        copy_whole(file.reader()?, &mut bytes, MOST_BYTES)?;
        Ok(Some(text(&bytes).into_owned()))
    }

    /// The coordinate system in the `.prj` file.
    pub fn system(&self) -> Result<Option<String>, Fault> {
        let stated = self.text(SYSTEM_EXTENSION)?.filter(|own| !own.trim().is_empty());
        Ok(stated.map(|own| code_of_keywords(&own).unwrap_or(own)))
    }

    /// What a world file says: six numbers, which end in the centre of the first cell.
    pub fn georeference(&self) -> Result<Option<Georeference>, Fault> {
        for extension in WORLD_FILE_EXTENSIONS {
            let Some(lines) = self.text(extension)? else { continue };
            let numbers: Option<Vec<_>> =
                lines.split_whitespace().map(|word| number(word.as_bytes())).collect();
            let Some(&[across_x, across_y, down_x, down_y, x, y]) = numbers.as_deref() else {
                return Err(
                    format!("the raster's .{extension} file does not hold six numbers").into()
                );
            };
            let of_centre = Georeference::new([x, y], [[across_x, across_y], [down_x, down_y]])?;
            return Ok(Some(of_centre.anchored_at([0.5, 0.5])));
        }
        Ok(None)
    }
}

/// ArcGIS gives a grid's system as lines of a keyword and its value. This knows those on WGS 84 in degrees
/// or in a northern zone of UTM, and leaves any other to be refused as unknown.
fn code_of_keywords(stated: &str) -> Option<String> {
    const FIRST_NORTHERN_ZONE: u32 = 32_601;
    let words: Vec<_> = stated.split_whitespace().map(str::to_ascii_uppercase).collect();
    let value =
        |keyword: &str| Some(&**words.get(words.iter().position(|own| own == keyword)? + 1)?);
    let is_unshifted = |keyword| value(keyword).is_none_or(|shift| shift.parse() == Ok(0.0));
    if value("DATUM")? != "WGS84" || !is_unshifted("XSHIFT") || !is_unshifted("YSHIFT") {
        return None;
    }
    match (value("PROJECTION")?, value("UNITS")?) {
        ("GEOGRAPHIC", "DD") => Some("EPSG:4326".to_owned()),
        ("UTM", "METERS") => {
            let zone = value("ZONE")?.parse::<u32>().ok().filter(|zone| (1..=60).contains(zone))?;
            Some(format!("EPSG:{}", FIRST_NORTHERN_ZONE + zone - 1))
        }
        _ => None,
    }
}
