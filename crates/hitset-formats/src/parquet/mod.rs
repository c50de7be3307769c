//! Parquet and GeoParquet, a few rows of every column at a time.

mod about;
mod column;

use std::fs::File;

use hitset_message::{Fault, listed};
use parquet::file::reader::{FileReader, SerializedFileReader};

use self::about::{About, Place};
use self::column::{Cell, Column, Meaning};
use crate::MAX_COLUMNS;
use crate::geometry::{Basis, Drawing, Geometry, Shape, from_wkb};
use crate::record::{Layer, Record, Records};
use crate::unpack::{Meter, OnDisk, check_compression, parse};

const FORMAT: &str = "Parquet file";
const ROWS_AT_A_TIME: usize = 1024;

pub(crate) fn layer(file: OnDisk, meter: &Meter) -> Result<Layer, Fault> {
    let opened = File::open(file.path()).map_err(|error| Fault::of_io("open", &error))?;
    let packed = opened.metadata().map_or(0, |about| about.len());
    let reader = parse(FORMAT, || SerializedFileReader::new(opened))?;
    let metadata = reader.metadata();
    // A run of equal values takes no room, so the rows count as well as the bytes.
    let sizes =
        metadata.row_groups().iter().map(|group| group.total_byte_size().max(group.num_rows()));
    check_compression(packed, sizes.fold(0, |sum: u64, size| sum.saturating_add(size as u64)))?;
    meter.raise_to(packed);

    let about = About::read(metadata.file_metadata())?;
    let leaves = metadata.file_metadata().schema_descr().columns();
    if leaves.len() > MAX_COLUMNS {
        return Err(format!("it has more than the limit of {MAX_COLUMNS} columns").into());
    }
    let (mut columns, mut places, mut unread) = (Vec::new(), Vec::new(), Vec::new());
    for (position, leaf) in leaves.iter().enumerate() {
        let name = leaf.path().string();
        match Meaning::of(leaf, about.seconds_in_a_tick(&name)) {
            Some(_) if about.place.is_in(&name) => {
                places.push(Column::new(position, name, Meaning::Raw))
            }
            Some(meaning) => columns.push(Column::new(position, name, meaning)),
            None => unread.push(leaf.path().parts()[0].as_str()),
        }
    }
    if places.len() != about.place.column_count() {
        return Err("its geometry is not WKB or plain points: save it with the encoding WKB".into());
    }
    // pandas writes its index last, where its CSV has it first.
    columns.sort_by_key(|column| !about.is_index(&column.name));
    places.sort_by(|one, other| one.name.cmp(&other.name));
    let header = |column: &Column| match column.name.starts_with("__index_level_") {
        true => String::new(),
        false => column.name.clone(),
    };
    let headers: Vec<_> = columns.iter().map(header).collect();
    unread.dedup();
    let remark = (!unread.is_empty()).then(|| {
        format!("the columns {} hold lists or the like, and were not read", listed(unread))
    });
    let has_geometry = !matches!(about.place, Place::None);
    let rows = ParquetRecords {
        reader,
        columns,
        places,
        next_group: 0,
        left_in_group: 0,
        in_hand: 0,
        _kept: file,
    };
    Ok(Layer::new(headers, rows).placed(has_geometry, about.crs).remarking(remark))
}

struct ParquetRecords {
    reader: SerializedFileReader<File>,
    columns: Vec<Column>,
    /// One of WKB, or x and y, or none.
    places: Vec<Column>,
    next_group: usize,
    left_in_group: usize,
    in_hand: usize,
    _kept: OnDisk,
}

impl ParquetRecords {
    /// Says whether there were more rows.
    fn fetch(&mut self) -> parquet::errors::Result<bool> {
        while self.left_in_group == 0 {
            if self.next_group == self.reader.num_row_groups() {
                return Ok(false);
            }
            let group = self.reader.get_row_group(self.next_group)?;
            self.left_in_group = usize::try_from(group.metadata().num_rows())?;
            self.columns
                .iter_mut()
                .chain(&mut self.places)
                .try_for_each(|own| own.enter(&*group))?;
            self.next_group += 1;
        }
        let count = self.left_in_group.min(ROWS_AT_A_TIME);
        self.columns.iter_mut().chain(&mut self.places).try_for_each(|own| own.fetch(count))?;
        (self.in_hand, self.left_in_group) = (count, self.left_in_group - count);
        Ok(true)
    }

    fn geometry(&mut self) -> Result<Option<Geometry<Drawing>>, Fault> {
        let mut cells = self.places.iter_mut().map(Column::take);
        match (cells.next(), cells.next()) {
            (Some(Cell::Bytes(wkb)), None) => from_wkb(wkb.data()).map(Some),
            (Some(Cell::Number(x)), Some(Cell::Number(y))) if !x.is_nan() => {
                Ok(Some(Geometry::new(Shape::Point([x, y]), Basis::Bare)))
            }
            _ => Ok(None),
        }
    }
}

impl Records for ParquetRecords {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        if self.in_hand == 0 && !parse(FORMAT, || self.fetch())? {
            return Ok(false);
        }
        self.in_hand -= 1;
        self.columns.iter_mut().try_for_each(|column| column.push_next(record))?;
        record.set_geometry(self.geometry());
        Ok(true)
    }
}
