//! Makes one request of each row.

use hitset_lattice::LatticeRange;
use hitset_message::{Fault, mention};
use hitset_online::{Range, Reach};

use super::account::Account;
use super::area_filter::{AreaFilter, Location};
use super::fill::{Filling, RangeReader};
use crate::columns::Role;
use crate::reach::{ReachReader, lattice_range};
use crate::rows::RoleCursor;
use crate::scene::Scene;

/// For requests in any form of reach.
pub(super) struct RowReader {
    pub reaches: ReachReader,
    pub area_filter: AreaFilter,
}

impl RowReader {
    pub fn new(scene: Scene) -> Self {
        Self { area_filter: AreaFilter::new(&scene.outlines), reaches: ReachReader::new(scene) }
    }

    /// Adds the current row, unless it is left out.
    #[inline(always)]
    pub fn take_row(
        &mut self,
        row: &mut RoleCursor,
        batch: &mut Filling<Reach>,
    ) -> Result<(), Fault> {
        if let Err(fault) = self.reaches.push_reach(row, &mut batch.ranges) {
            return row.leave_out(fault);
        }
        let terms = batch.terms_of(row)?;
        let location = match batch.ranges.last().filter(|_| !self.area_filter.is_idle()) {
            Some(reach) => {
                let weight = terms.and_then(|terms| terms.weight).unwrap_or(1.0);
                self.area_filter.locate_reach(
                    reach,
                    &self.reaches.scene.coordinates.frame,
                    weight,
                )?
            }
            None => Location::Inside(None),
        };
        match location {
            Location::Inside(district) => {
                batch.finish_row(row, terms, self.area_filter.name(district))
            }
            Location::Outside => batch.ranges.truncate(batch.lines.len()),
        }
        Ok(())
    }

    /// The notes on settings that only a raster has a use for.
    pub fn idle_settings(&self) -> Option<String> {
        let is_density = self.reaches.scene.settings.is_density;
        is_density.then(|| format!("{} had no effect: this is no raster", mention("density")))
    }
}

impl RangeReader<Reach> for RowReader {
    fn fill(&mut self, rows: &mut RoleCursor, batch: &mut Filling<Reach>) -> Result<(), Fault> {
        batch.fill_by_rows(rows, |row, batch| self.take_row(row, batch))?;
        if batch.is_empty() { self.area_filter.check_any_left() } else { Ok(()) }
    }

    fn reach_reader(&self) -> Option<&ReachReader> {
        Some(&self.reaches)
    }

    fn account(&self, rows: &RoleCursor) -> Account {
        let mut account =
            Account { notes: self.idle_settings().into_iter().collect(), ..Account::default() };
        self.area_filter.tell("request", rows.named(Role::Weight).is_some(), &mut account);
        account
    }

    fn finish(&mut self) {
        self.reaches.gauge.iter_mut().for_each(|gauge| gauge.catch_up());
    }
}

/// Fills a batch with the range that `read` makes of each row.
fn fill_plainly<R>(
    rows: &mut RoleCursor,
    batch: &mut Filling<R>,
    mut read: impl FnMut(&mut RoleCursor) -> Result<R, Fault>,
) -> Result<(), Fault> {
    batch.fill_by_rows(rows, |row, batch| {
        match read(row) {
            Ok(range) => batch.ranges.push(range),
            Err(fault) => return row.leave_out(fault),
        }
        let terms = batch.terms_of(row)?;
        batch.finish_row(row, terms, None);
        Ok(())
    })
}

impl RangeReader<Range> for ReachReader {
    fn fill(&mut self, rows: &mut RoleCursor, batch: &mut Filling<Range>) -> Result<(), Fault> {
        fill_plainly(rows, batch, |row| match self.reach(row)? {
            Reach::Shape(range) => Ok(range),
            Reach::Place(_) | Reach::List(..) => Err("the request is not a shape".into()),
        })
    }

    fn reach_reader(&self) -> Option<&ReachReader> {
        Some(self)
    }
}

pub(super) struct LatticeReader;

impl RangeReader<LatticeRange> for LatticeReader {
    fn fill(
        &mut self,
        rows: &mut RoleCursor,
        batch: &mut Filling<LatticeRange>,
    ) -> Result<(), Fault> {
        fill_plainly(rows, batch, lattice_range)
    }
}
