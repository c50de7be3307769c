//! A grid of values on a map, read a row at a time so that its size does not matter.

pub(crate) mod ascii;
#[cfg(feature = "geotiff")]
mod geokeys;
mod georeference;
#[cfg(feature = "geotiff")]
pub(crate) mod geotiff;
#[cfg(feature = "geotiff")]
mod metadata;
mod sidecars;

use std::fmt;
use std::ops::Range;

use hitset_message::Fault;
use hitset_message::figures::counted_in_groups;

pub use self::georeference::Georeference;
pub(crate) use self::sidecars::Sidecars;
use crate::{number_text, text};

/// No count of anything is this large, but some programs mark missing data with such a value.
const ABSURD: f64 = 1e18;

/// ArcGIS writes the decimal mark of its user's language, and never groups thousands.
#[inline]
fn number(word: &[u8]) -> Option<f64> {
    fast_float2::parse(word).ok().or_else(|| text(word).replacen(',', ".", 1).parse().ok())
}

/// Some of a raster's columns and rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    /// From 0, as the file has them.
    pub columns: Range<u32>,
    /// The same.
    pub rows: Range<u32>,
}

/// A row's cells, each as its column and its value.
type Cells = Vec<(u32, f64)>;

/// What a format must do to supply a raster's values.
trait Scanner: Send {
    /// Fills in the cells of the next row that may have any, and gives that row's number. It leaves out
    /// the cells that are 0 or have no data, and may leave out those beyond the window.
    fn next_row(&mut self, window: &Window, cells: &mut Cells) -> Result<Option<u32>, Fault>;
}

/// One band of a GeoTIFF, or an ASCII grid.
pub struct Raster {
    size: [u32; 2],
    georeference: Georeference,
    pub(crate) crs: Option<String>,
    /// What the file says of the band, such as its description and its unit.
    labels: Vec<String>,
    /// Such as "band 2 of 3", if there are several.
    band: Option<String>,
    warnings: Vec<String>,
    /// The greatest value of the band's type, if that is a small integer and nothing marks missing data.
    likely_no_data: Option<f64>,
    window: Window,
    scanner: Box<dyn Scanner>,
    negative_count: u64,
    first_negative: Option<f64>,
    likely_no_data_count: u64,
}

impl Raster {
    fn new(size: [u32; 2], georeference: Georeference, scanner: impl Scanner + 'static) -> Self {
        Self {
            size,
            georeference,
            crs: None,
            labels: Vec::new(),
            band: None,
            warnings: Vec::new(),
            likely_no_data: None,
            window: Window { columns: 0..size[0], rows: 0..size[1] },
            scanner: Box::new(scanner),
            negative_count: 0,
            first_negative: None,
            likely_no_data_count: 0,
        }
    }

    /// How many columns and rows it has.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Where its cells are.
    pub fn georeference(&self) -> Georeference {
        self.georeference
    }

    /// What the file says of the values, such as their description and their unit.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// Which band is read, such as "band 2 of 3", if there are several.
    pub fn band(&self) -> Option<&str> {
        self.band.as_deref()
    }

    /// Leaves out the cells beyond a window. Blocks that hold only those are not even unpacked.
    pub fn keep_to(&mut self, window: Window) {
        self.window = window;
    }

    /// Fills in the column and the value of each cell above 0 in the next row that has any, and gives that
    /// row's number. Rows and cells come in the order of their numbers, however the file is laid out.
    pub fn next_row(&mut self, cells: &mut Vec<(u32, f64)>) -> Result<Option<u32>, Fault> {
        loop {
            cells.clear();
            let Some(row) = self.scanner.next_row(&self.window, cells)? else { return Ok(None) };
            let Window { columns, rows } = &self.window;
            cells.retain(|(column, _)| rows.contains(&row) && columns.contains(column));
            for &(column, value) in cells.iter() {
                self.heed([column, row], value)?;
            }
            cells.retain(|&(_, value)| value > 0.0);
            if !cells.is_empty() {
                return Ok(Some(row));
            }
        }
    }

    /// Keeps count of the values that are probably not meant as counts.
    #[inline]
    fn heed(&mut self, [column, row]: [u32; 2], value: f64) -> Result<(), Fault> {
        if value < 0.0 {
            self.negative_count += 1;
            self.first_negative.get_or_insert(value);
        } else if value >= ABSURD {
            return Err(format!(
                "the cell r{row}c{column} has the value {value:e}, which can be no count; if it means no data, declare that, as with gdal_translate -a_nodata"
            )
            .into());
        }
        self.likely_no_data_count += u64::from(Some(value) == self.likely_no_data);
        Ok(())
    }

    /// What has been assumed of the cells so far.
    pub fn note(&self) -> Option<String> {
        let first = self.first_negative?;
        let first = if first < -ABSURD { format!("{first:e}") } else { number_text(first) };
        let cells = counted_in_groups(self.negative_count, "cell");
        Some(format!("a negative value, such as {first}, was taken for no data in {cells}"))
    }

    /// What is probably wrong with the file, or with its cells so far.
    pub fn warnings(&self) -> Vec<String> {
        let on_values = self.likely_no_data.filter(|_| self.likely_no_data_count > 0).map(|value| {
            format!(
                "the value {value}, the greatest that the raster can hold, was counted in {}; if it means no data, declare that, as with gdal_translate -a_nodata {value}",
                counted_in_groups(self.likely_no_data_count, "cell")
            )
        });
        self.warnings.iter().cloned().chain(on_values).collect()
    }
}

impl fmt::Debug for Raster {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Raster").field("size", &self.size).finish_non_exhaustive()
    }
}

/// The value that marks a cell as having no data.
#[derive(Clone, Copy, Debug)]
struct NoData(Option<f64>);

impl NoData {
    /// Whether a value is the mark, or NaN.
    #[inline]
    fn marks(self, value: f64) -> bool {
        /// A huge mark is written as text with as few as six digits, and so is not quite the cells' value.
        const ROUNDING_OF_HUGE_MARKS: f64 = 1e-5;
        let is_marked = self.0.is_some_and(|mark| {
            let is_huge = mark.abs() >= ABSURD && mark.is_finite();
            value == mark || (is_huge && (value / mark - 1.0).abs() < ROUNDING_OF_HUGE_MARKS)
        });
        value.is_nan() || is_marked
    }
}
