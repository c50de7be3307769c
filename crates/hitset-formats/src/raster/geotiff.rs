//! Opens one band of a GeoTIFF: finds its image among the overviews, and reads what its tags say.

mod blocks;

use hitset_message::{Fault, FaultKind, listed, quoted};
use tiff::decoder::ifd::Value;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use self::blocks::{Band, Blocks};
use super::geokeys::GeoKeys;
use super::metadata::Metadata;
use super::{Georeference, NoData, Raster, Sidecars};
use crate::unpack::{DiskReader, Meter, OnDisk, parse};
use crate::{LAYER_MARK, MAX_UNPACKED_BYTES};

const FORMAT: &str = "TIFF raster";
const REWRITE: &str = "write it again with \"gdal_translate -co TILED=YES -co COMPRESS=DEFLATE\"";
const GDAL_METADATA: Tag = Tag::Unknown(42_112);
/// The bits of an image's subfile type that make it an overview or a mask of another.
const OVERVIEW: u32 = 1;
const MASK: u32 = 4;
/// A file has an overview and a mask for each halving of its size, and hardly more.
const MOST_IMAGES: usize = 200;

/// A decoder whose faults, and even its panics, are told as the file's.
struct Tiff(Decoder<DiskReader>);

fn guarded<T>(call: impl FnOnce() -> TiffResult<T>) -> Result<T, Fault> {
    let told_apart = parse(FORMAT, || match call() {
        Err(TiffError::UnsupportedError(feature)) => Ok(Err(feature.to_string())),
        Err(TiffError::LimitsExceeded) => Ok(Err("a block of more than 1 GiB".to_owned())),
        other => other.map(Ok),
    });
    told_apart?
        .map_err(|feature| format!("the {FORMAT} cannot be read ({feature}); {REWRITE}").into())
}

impl Tiff {
    fn tag<T>(
        &mut self,
        tag: Tag,
        convert: fn(Value) -> TiffResult<T>,
    ) -> Result<Option<T>, Fault> {
        guarded(|| self.0.find_tag(tag)?.map(convert).transpose())
    }

    /// The first of a tag's whole numbers. A tag may have one for each band.
    fn first_of(&mut self, tag: Tag) -> Result<Option<u32>, Fault> {
        Ok(self.tag(tag, Value::into_u32_vec)?.and_then(|values| values.first().copied()))
    }

    /// The subfile type of each image in the file.
    fn image_types(&mut self) -> Result<Vec<u32>, Fault> {
        let (mut types, mut next) = (Vec::new(), self.0.ifd_pointer());
        while let Some(pointer) = next.filter(|_| types.len() < MOST_IMAGES) {
            let directory = guarded(|| self.0.read_directory(pointer))?;
            let own = guarded(|| {
                self.0.read_directory_tags(&directory).find_tag_unsigned(Tag::NewSubfileType)
            })?;
            types.push(own.unwrap_or(0));
            next = directory.next();
        }
        Ok(types)
    }

    /// Moves to the image at full resolution, and gives warnings about the others.
    fn find_main_image(&mut self) -> Result<Vec<String>, Fault> {
        let types = self.image_types()?;
        let is_main = |own: &u32| own & (OVERVIEW | MASK) == 0;
        if let Some(index @ 1..) = types.iter().position(is_main) {
            guarded(|| self.0.seek_to_image(index))?;
        }
        let count = types.iter().copied().filter(is_main).count();
        let on_images =
            (count > 1).then(|| format!("the file has {count} images, and the first was read"));
        let on_mask = types.iter().any(|own| own & MASK != 0).then(|| {
            "the raster has a mask, which is not applied; if it hides cells with values, turn it into a no-data value with gdalwarp -dstnodata".to_owned()
        });
        Ok(on_images.into_iter().chain(on_mask).collect())
    }

    fn check_holds_values(&mut self) -> Result<(), Fault> {
        const BLACK_IS_ZERO: u32 = 1;
        const WHITE_IS_ZERO: u32 = 0;
        const LEAST_BITS: u32 = 8;
        let cause = match self.first_of(Tag::PhotometricInterpretation)? {
            // The decoder would invert these values.
            Some(WHITE_IS_ZERO) => {
                "is marked as white-is-zero; write it again with \"gdal_translate -co PHOTOMETRIC=MINISBLACK\""
            }
            None | Some(BLACK_IS_ZERO)
                if self.first_of(Tag::BitsPerSample)? >= Some(LEAST_BITS) =>
            {
                return Ok(());
            }
            None | Some(BLACK_IS_ZERO) => {
                "has less than a byte to a cell; write it again with \"gdal_translate -ot UInt16 -co NBITS=16\""
            }
            Some(_) => "holds colours, so it is a picture of a map and not its values",
        };
        Err(format!("the {FORMAT} {cause}").into())
    }

    fn keys(&mut self) -> Result<GeoKeys, Fault> {
        Ok(GeoKeys {
            directory: self.tag(Tag::GeoKeyDirectoryTag, Value::into_u16_vec)?.unwrap_or_default(),
            doubles: self.tag(Tag::GeoDoubleParamsTag, Value::into_f64_vec)?.unwrap_or_default(),
            // A citation in an old encoding is no reason to refuse a system that has a code.
            citations: self
                .tag(Tag::GeoAsciiParamsTag, Value::into_string)
                .ok()
                .flatten()
                .unwrap_or_default(),
        })
    }

    /// What the file's own tags say of where its cells are.
    fn georeference(&mut self, keys: &GeoKeys) -> Result<Option<Georeference>, Fault> {
        let matrix = self.tag(Tag::ModelTransformationTag, Value::into_f64_vec)?;
        let scale = self.tag(Tag::ModelPixelScaleTag, Value::into_f64_vec)?;
        let tie_points = self.tag(Tag::ModelTiepointTag, Value::into_f64_vec)?;
        let stated = match (scale.as_deref(), tie_points.as_deref(), matrix.as_deref()) {
            (Some(&[width, height, ..]), Some(&[column, row, _, x, y, ..]), _) => {
                // Programs disagree on whether a negative height turns the rows round.
                if height < 0.0 {
                    return Err(format!("the {FORMAT} gives its cells a negative height, so it could be upside down; {REWRITE}").into());
                }
                Georeference::new([x, y], [[width, 0.0], [0.0, -height]])?
                    .anchored_at([column, row])
            }
            (.., Some(&[across_x, down_x, _, x, across_y, down_y, _, y, ..])) => {
                Georeference::new([x, y], [[across_x, across_y], [down_x, down_y]])?
            }
            _ => return Ok(None),
        };
        Ok(Some(if keys.is_pixel_a_point() { stated.anchored_at([0.5, 0.5]) } else { stated }))
    }

    fn no_data(&mut self) -> Result<Option<f64>, Fault> {
        let stated = self.tag(Tag::GdalNodata, Value::into_string)?;
        let parsed = |text: String| {
            super::number(text.trim().as_bytes()).ok_or_else(|| {
                format!("the {FORMAT}'s value for no data, {}, is not a number", quoted(&text))
                    .into()
            })
        };
        stated.filter(|text| !text.trim().is_empty()).map(parsed).transpose()
    }
}

/// The band that is wanted, by its number from 1 or its description, as a position from 0.
fn find_band(wanted: &str, descriptions: &[Option<&str>]) -> Result<u16, Fault> {
    let by_number =
        wanted.parse::<usize>().ok().filter(|own| (1..=descriptions.len()).contains(own));
    let is_it = |own: &Option<&str>| own.is_some_and(|own| own.eq_ignore_ascii_case(wanted));
    let band = by_number.map(|number| number - 1).or_else(|| descriptions.iter().position(is_it));
    band.map(|band| band as u16).ok_or_else(|| {
        let cause =
            format!("there is no band {} among {}", quoted(wanted), bands_in_words(descriptions));
        Fault::new(FaultKind::Setting, cause)
    })
}

fn bands_in_words(descriptions: &[Option<&str>]) -> String {
    match descriptions.iter().copied().collect::<Option<Vec<_>>>() {
        Some(all) => format!("its {} ({})", all.len(), listed(all)),
        None => format!("its {}", descriptions.len()),
    }
}

/// `wanted_band` is what follows the file's name.
pub(crate) fn open(
    file: OnDisk,
    wanted_band: Option<&str>,
    sidecars: &Sidecars,
    meter: &Meter,
) -> Result<Raster, Fault> {
    let length = file.path().metadata().map_or(0, |about| about.len());
    let (reader, mut limits) = (file.reader()?, Limits::default());
    limits.decoding_buffer_size = MAX_UNPACKED_BYTES as usize;
    limits.intermediate_buffer_size = MAX_UNPACKED_BYTES as usize;
    let mut tiff = Tiff(guarded(|| Decoder::new(reader))?.with_limits(limits));
    let mut warnings = tiff.find_main_image()?;
    tiff.check_holds_values()?;

    let keys = tiff.keys()?;
    let georeference = match tiff.georeference(&keys)? {
        Some(own) => own,
        None => sidecars.georeference()?.ok_or(
            "the TIFF raster does not say where it is: it has no grid of coordinates, and no .tfw file beside it",
        )?,
    };
    let metadata = tiff.tag(GDAL_METADATA, Value::into_string)?.unwrap_or_default();
    let metadata = Metadata::parse(&metadata);
    let band_count = tiff.first_of(Tag::SamplesPerPixel)?.unwrap_or(1) as u16;
    let descriptions: Vec<_> =
        (0..band_count).map(|band| metadata.of_band(band, "description")).collect();
    let position = wanted_band.map_or(Ok(0), |wanted| find_band(wanted, &descriptions))?;
    if wanted_band.is_none() && band_count > 1 {
        warnings.push(format!(
            "no band is named, so the first of {} was read; name one after the file, as in FILE{LAYER_MARK}1",
            bands_in_words(&descriptions)
        ));
    }
    let number = |role: &str, usual: f64| {
        metadata.of_band(position, role).map_or(Ok(usual), |text| {
            text.parse()
                .map_err(|_| format!("the band's {role}, {}, is not a number", quoted(text)))
        })
    };
    let band = Band {
        position,
        count: band_count,
        no_data: NoData(tiff.no_data()?),
        scale: number("scale", 1.0)?,
        offset: number("offset", 0.0)?,
    };
    let likely_no_data = band.likely_no_data(&mut tiff)?;
    let blocks = Blocks::new(tiff, band, length, meter.clone())?;
    let labels = ["description", "unittype"].map(|role| metadata.of_band(position, role));
    Ok(Raster {
        crs: keys.system().map_or_else(|| sidecars.system(), |own| Ok(Some(own)))?,
        labels: labels.into_iter().flatten().map(str::to_owned).collect(),
        band: (band_count > 1).then(|| format!("band {} of {band_count}", position + 1)),
        warnings,
        likely_no_data,
        ..Raster::new(blocks.size(), georeference, blocks)
    })
}
