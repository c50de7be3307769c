//! Makes a request of each cell of a raster that has a value, or of each block of such cells.

mod account;
mod layout;

use std::fmt::Write;

use hitset_formats::Raster;
use hitset_message::{Fault, FaultKind, mention};
use hitset_model::Total;
use hitset_online::{Point, Reach};

use self::layout::RasterLayout;
use super::account::Account;
use super::area_filter::{Location, nothing_inside};
use super::by_row::RowReader;
use super::fill::{Filling, RangeReader, Terms};
use crate::columns::Role;
use crate::reach::ReachReader;
use crate::rows::RoleCursor;
use crate::scene::Scene;
use crate::spacing::Spacing;

/// A row's number, and the column and the value of each of its cells.
type NumberedRow = (u32, Vec<(u32, f64)>);

/// The cells of one block that lie in one district. Unless cells are summed, a block is one cell.
#[derive(Clone, Copy)]
struct Sum {
    block_column: u32,
    district: Option<usize>,
    weight: f64,
    /// The block's centre, if that is known already.
    centre: Option<Point>,
}

pub(super) struct RasterReader {
    raster: Raster,
    layout: RasterLayout,
    /// Its reader of reaches and its area filter serve the cells.
    rows: RowReader,
    /// The row that was read last, if it is not among the sums yet.
    unsummed: Option<NumberedRow>,
    /// The current row of blocks, and those of its sums that are left, the next one last.
    block_row: u32,
    sums: Vec<Sum>,
    /// Of the cells that have been kept.
    cell_count: u64,
    total: Total,
}

impl RasterReader {
    pub fn new(scene: Scene, mut raster: Raster, rows: &mut RoleCursor) -> Result<Self, Fault> {
        if rows.named(Role::Group).is_some() {
            let cause = format!(
                "a raster has no columns to group its cells by; give polygons with {}",
                mention("districts FILE")
            );
            return Err(Fault::new(FaultKind::Setting, cause));
        }
        rows.used.geometry = true;
        let mut reader = RowReader::new(scene);
        let layout = RasterLayout::of(&mut raster, &mut reader.reaches, rows)?;
        let (sums, total) = Default::default();
        Ok(Self {
            raster,
            layout,
            rows: reader,
            unsummed: None,
            block_row: 0,
            sums,
            cell_count: 0,
            total,
        })
    }

    fn next_row(&mut self) -> Result<Option<NumberedRow>, Fault> {
        let mut cells = Vec::new();
        match self.unsummed.take() {
            None => Ok(self.raster.next_row(&mut cells)?.map(|row| (row, cells))),
            held => Ok(held),
        }
    }

    /// Sums the next row of blocks, and says whether there was one.
    fn sum_next_blocks(&mut self, rows: &mut RoleCursor) -> Result<bool, Fault> {
        let (height, mut block_row) = (self.layout.block[1], None);
        while let Some((row, cells)) = self.next_row()? {
            if *block_row.get_or_insert(row / height) != row / height {
                self.unsummed = Some((row, cells));
                break;
            }
            cells
                .into_iter()
                .try_for_each(|(column, value)| self.add_cell(rows, [column, row], value))?;
            self.merge_sums();
        }
        self.sums.reverse();
        self.block_row = block_row.unwrap_or(0);
        Ok(block_row.is_some())
    }

    /// The area and the districts go by the raster's own cells, so that their totals do not change with the blocks.
    #[inline]
    fn add_cell(&mut self, rows: &mut RoleCursor, cell: [u32; 2], value: f64) -> Result<(), Fault> {
        let (RowReader { reaches, area_filter }, weight) =
            (&mut self.rows, self.layout.weight_of(cell, value)?);
        let at = self.layout.centre_of_cell(cell);
        let centre =
            (!area_filter.is_idle()).then(|| reaches.place_of_cell(rows, at)).transpose()?;
        let location =
            centre.map_or(Location::Inside(None), |centre| area_filter.locate(centre, weight));
        if let Location::Inside(district) = location {
            self.cell_count += 1;
            self.total.add(weight);
            let centre = centre.filter(|_| !self.layout.is_summed());
            self.sums.push(Sum {
                block_column: cell[0] / self.layout.block[0],
                district,
                weight,
                centre,
            });
        }
        Ok(())
    }

    fn merge_sums(&mut self) {
        let key = |sum: &Sum| (sum.block_column, sum.district);
        self.sums.sort_by_key(key);
        self.sums.dedup_by(|later, kept| {
            let is_same = key(later) == key(kept);
            kept.weight += if is_same { later.weight } else { 0.0 };
            is_same
        });
    }
}

impl RangeReader<Reach> for RasterReader {
    fn fill(&mut self, rows: &mut RoleCursor, batch: &mut Filling<Reach>) -> Result<(), Fault> {
        let mut id = String::new();
        while !batch.is_full() {
            let Some(Sum { block_column, district, weight, centre }) = self.sums.pop() else {
                match self.sum_next_blocks(rows)? {
                    true => continue,
                    false if self.cell_count == 0 && self.layout.has_window => {
                        return Err(nothing_inside());
                    }
                    false => return self.rows.area_filter.check_any_left(),
                }
            };
            let (RowReader { reaches, area_filter }, block) =
                (&mut self.rows, [block_column, self.block_row]);
            let centre = centre.map_or_else(
                || reaches.place_of_cell(rows, self.layout.centre_of_block(block)),
                Ok,
            )?;
            id.clear();
            write!(id, "r{}c{block_column}", self.block_row)?;
            let reach = reaches.reach_of_cell(rows, &id, centre)?;
            let (terms, line) =
                (Terms { weight: Some(weight), ..Terms::default() }, u64::from(self.block_row) + 1);
            batch.push_cell(&id, reach, terms, area_filter.name(district), line);
            batch.own_columns.iter_mut().for_each(|own| own.push_bare_cell(line));
            rows.rows += 1;
        }
        Ok(())
    }

    fn reach_reader(&self) -> Option<&ReachReader> {
        self.rows.reach_reader()
    }

    fn account(&self, rows: &RoleCursor) -> Account {
        self.account_for(rows)
    }

    fn cell_size(&self) -> Option<Spacing> {
        Some(self.layout.block_size())
    }

    fn share_of_cells(&self) -> Option<f64> {
        Some(self.layout.share_above(self.block_row))
    }

    fn finish(&mut self) {
        self.rows.finish();
    }
}
