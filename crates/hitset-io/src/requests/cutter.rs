//! Cuts each request that is a polygon into cells, which share its weight by their area.

use std::fmt::Write;

use hitset_message::figures::{counted_in_groups, grouped};
use hitset_message::{Fault, FaultKind, mention};
use hitset_online::geom::Polygon;
use hitset_online::{Reach, Region};
use hitset_places::{Grid, Pieces};
use serde_json::json;

use super::account::Account;
use super::area_filter::Location;
use super::by_row::RowReader;
use super::fill::{Filling, RangeReader, Terms, group_of_row};
use crate::reach::ReachReader;
use crate::reading::{CellSize, Detail};
use crate::rows::RoleCursor;
use crate::scene::Scene;
use crate::spacing::Spacing;

pub(crate) const MOST_CUT_CELLS: usize = 50_000_000;

/// The current row's polygon, while its cells are handed over.
struct Cutting {
    pieces: Pieces,
    id: String,
    terms: Terms,
    group: Option<String>,
}

pub(super) struct Cutter {
    /// It reads the rows that are no polygons.
    rows: RowReader,
    size: Spacing,
    /// It is laid at the first polygon.
    grid: Option<Grid>,
    cutting: Option<Cutting>,
    polygon_count: u64,
    /// Of the polygons so far.
    estimated_cells: f64,
    /// Of all the polygons, if they were counted ahead.
    expected_cells: Option<f64>,
    made_cells: u64,
}

impl Cutter {
    pub fn new(scene: Scene, size: Spacing) -> Self {
        Self {
            rows: RowReader::new(scene),
            size,
            grid: None,
            cutting: None,
            polygon_count: 0,
            estimated_cells: 0.0,
            expected_cells: None,
            made_cells: 0,
        }
    }

    fn grid(&mut self, polygon: &Polygon) -> Result<Grid, Fault> {
        let coordinates = &self.rows.reaches.scene.coordinates;
        let laid = || self.size.grid(&coordinates.frame, coordinates.anchor, polygon.centre());
        let grid =
            self.grid.map_or_else(laid, Ok).map_err(|fault| fault.or_kind(FaultKind::Setting))?;
        Ok(*self.grid.insert(grid))
    }

    /// Goes through the rows once before they are used, and refuses a size that makes too many cells. A bad
    /// row ends the count, and is reported in its turn.
    pub fn count_ahead(&mut self, mut rows: RoleCursor) -> Result<(), Fault> {
        let (mut reaches, mut polygons) =
            (ReachReader::new(self.rows.reaches.scene.clone()), Vec::new());
        while matches!(rows.advance(true), Ok(true)) {
            polygons.extend(reaches.polygon(&mut rows).ok().flatten());
        }
        let Some(grid) = polygons.first().map(|first| self.grid(first)).transpose()? else {
            return Ok(());
        };
        let count = |grid: &Grid| polygons.iter().map(|own| grid.estimated_pieces(own)).sum();
        self.expected_cells = Some(count(&grid));
        self.check_fit(grid, count)
    }

    fn check_fit(&self, grid: Grid, count: impl Fn(&Grid) -> f64) -> Result<(), Fault> {
        let Some(fitting) = self.size.to_fit(grid, MOST_CUT_CELLS, count) else { return Ok(()) };
        let cause = format!(
            "{} would make more cells than the limit of {}; {} would fit",
            mention(&format!("cell {}", self.size)),
            grouped(MOST_CUT_CELLS),
            mention(&format!("cell {fitting}"))
        );
        Err(Fault::new(FaultKind::Setting, cause))
    }

    fn take_row(&mut self, row: &mut RoleCursor, batch: &mut Filling<Reach>) -> Result<(), Fault> {
        let polygon = match self.rows.reaches.polygon(row) {
            Ok(Some(polygon)) => polygon,
            Ok(None) => return self.rows.take_row(row, batch),
            Err(fault) => return row.leave_out(fault),
        };
        let grid = self.grid(&polygon)?;
        // A stream could not be counted beforehand.
        let earlier =
            |coarser: &Grid| self.estimated_cells * (grid.size() / coarser.size()).powi(2);
        self.check_fit(grid, |coarser| earlier(coarser) + coarser.estimated_pieces(&polygon))?;
        self.estimated_cells += grid.estimated_pieces(&polygon);
        self.polygon_count += 1;
        let terms = batch.terms_of(row)?.unwrap_or_default();
        let (id, group) = (row.id().into_owned(), group_of_row(row));
        self.cutting = Some(Cutting { pieces: grid.cut(&polygon), id, terms, group });
        self.hand_over(row, batch)
    }

    /// Adds the current polygon's cells, until they end or the batch is full.
    fn hand_over(&mut self, row: &mut RoleCursor, batch: &mut Filling<Reach>) -> Result<(), Fault> {
        let (Some(cutting), RowReader { reaches, area_filter }) =
            (&mut self.cutting, &mut self.rows)
        else {
            return Ok(());
        };
        let mut id = String::new();
        while !batch.is_full() {
            let Some(piece) = cutting.pieces.next() else {
                self.cutting = None;
                return Ok(());
            };
            self.made_cells += 1;
            let weight = piece.share * cutting.terms.weight.unwrap_or(1.0);
            let Location::Inside(district) = area_filter.locate(piece.centre, weight) else {
                continue;
            };
            id.clear();
            write!(id, "{}/r{}c{}", cutting.id, piece.cell[1], piece.cell[0])?;
            let reach = reaches.reach_of_cell(row, &id, piece.centre)?;
            let load = cutting.terms.load.map(|load| piece.share * load);
            let (terms, group) =
                (Terms { weight: Some(weight), load, ..cutting.terms }, area_filter.name(district));
            batch.push_cell(&id, reach, terms, group.or(cutting.group.as_deref()), row.line());
            batch.own_columns.iter_mut().for_each(|own| own.push_cell_of(row));
        }
        Ok(())
    }
}

impl RangeReader<Reach> for Cutter {
    fn fill(&mut self, rows: &mut RoleCursor, batch: &mut Filling<Reach>) -> Result<(), Fault> {
        batch.has_terms = true;
        self.hand_over(rows, batch)?;
        batch.fill_by_rows(rows, |row, batch| self.take_row(row, batch))?;
        if batch.is_empty() { self.rows.area_filter.check_any_left() } else { Ok(()) }
    }

    fn reach_reader(&self) -> Option<&ReachReader> {
        self.rows.reach_reader()
    }

    fn account(&self, rows: &RoleCursor) -> Account {
        if self.polygon_count == 0 {
            let mut account = self.rows.account(rows);
            account
                .notes
                .push(format!("{} had no effect: no request is a polygon", mention("cell")));
            return account;
        }
        let words = format!(
            "{} cut into cells of {}, which share the weight by area; a cell counts by its centre",
            counted_in_groups(self.polygon_count, "polygon"),
            self.size
        );
        let fields =
            [("polygons", json!(self.polygon_count)), ("cell", json!(self.size.to_string()))];
        let (details, notes) =
            (vec![Detail::new(words, fields)], self.rows.idle_settings().into_iter().collect());
        let cell_size =
            Some(CellSize { sides: [self.size.length(); 2], is_km: self.size.is_on_the_ground() });
        let mut account = Account { details, notes, cell_size, ..Account::default() };
        self.rows.area_filter.tell("cell", true, &mut account);
        account
    }

    fn cell_size(&self) -> Option<Spacing> {
        (self.polygon_count > 0).then_some(self.size)
    }

    fn share_of_cells(&self) -> Option<f64> {
        self.expected_cells.map(|expected| (self.made_cells as f64 / expected).min(1.0))
    }

    fn finish(&mut self) {
        self.rows.finish();
    }
}
