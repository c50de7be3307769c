//! Reads rows into a batch for as long as they are in hand.

use hitset_lattice::LatticeRange;
use hitset_message::Fault;
use hitset_model::{Demand, Texts};
use hitset_online::{Error, Range, Reach};

use crate::columns::Role;
use crate::own_columns::OwnColumns;
use crate::reach::{ReachReader, demand, lattice_range};
use crate::rows::RoleCursor;
use crate::scene::RequestSettings;

const MOST_IN_A_BATCH: usize = 8192;

/// A batch while it is filled.
pub(super) struct Filling<R> {
    ranges: Vec<R>,
    ids: Texts,
    /// These two stay empty unless a column is named for either.
    weights: Vec<Option<f64>>,
    needs: Vec<Option<usize>>,
    common_need: Option<usize>,
    pub lines: Vec<u64>,
    pub own_columns: Option<OwnColumns>,
}

impl<R> Filling<R> {
    /// With room for so many requests.
    pub fn new(room: usize, rows: &RoleCursor, settings: &RequestSettings) -> Self {
        Self {
            ranges: Vec::with_capacity(room),
            ids: Texts::with_room(room),
            weights: Vec::new(),
            needs: Vec::new(),
            common_need: settings.options.need,
            lines: Vec::with_capacity(room),
            own_columns: settings.keeps_columns.then(|| OwnColumns::to_show(room, &rows.layout)),
        }
    }

    /// Takes out the requests that were read whole.
    pub fn take_demand(&mut self) -> Result<Demand<R>, Error> {
        use std::mem::take;
        // A row may have failed after its range was read.
        self.ranges.truncate(self.lines.len());
        let demand = Demand::new(take(&mut self.ranges), take(&mut self.ids))?
            .with_common_need(self.common_need.unwrap_or(1))?;
        if self.weights.is_empty() {
            return Ok(demand);
        }
        demand.with_weights(take(&mut self.weights))?.with_needs(take(&mut self.needs))
    }
}

/// Turns rows into one kind of range.
pub(super) trait RangeReader<R>: Send {
    fn push_range(&mut self, row: &mut RoleCursor, ranges: &mut Vec<R>) -> Result<(), Fault>;

    /// The reader of reaches within it, which knows what to say of the rows so far.
    fn reach_reader(&self) -> Option<&ReachReader> {
        None
    }

    /// For when the rows have ended.
    fn finish(&mut self) {}

    /// The whole loop is a method of the trait, so that `push_range` is compiled into it.
    fn fill(&mut self, rows: &mut RoleCursor, batch: &mut Filling<R>) -> Result<(), Fault> {
        let has_demands = rows.named(Role::Weight).or(rows.named(Role::Need)).is_some();
        while batch.ranges.len() < MOST_IN_A_BATCH && rows.advance(batch.ranges.is_empty())? {
            if let Err(fault) = self.push_range(rows, &mut batch.ranges) {
                rows.leave_out(fault)?;
                continue;
            }
            if has_demands {
                let (weight, need) =
                    (demand::weight(rows)?, demand::need(rows, batch.common_need)?);
                batch.weights.push(weight);
                batch.needs.push(need);
            }
            rows.push_id(&mut batch.ids);
            batch.lines.push(rows.line());
            if let Some(own_columns) = &mut batch.own_columns {
                own_columns.push(rows);
            }
        }
        if batch.ranges.is_empty() { rows.check_any_left() } else { Ok(()) }
    }
}

impl RangeReader<Reach> for ReachReader {
    #[inline(always)]
    fn push_range(&mut self, row: &mut RoleCursor, reaches: &mut Vec<Reach>) -> Result<(), Fault> {
        self.push_reach(row, reaches)
    }

    fn finish(&mut self) {
        self.gauge.iter_mut().for_each(|gauge| gauge.catch_up());
    }

    fn reach_reader(&self) -> Option<&ReachReader> {
        Some(self)
    }
}

impl RangeReader<Range> for ReachReader {
    fn push_range(&mut self, row: &mut RoleCursor, ranges: &mut Vec<Range>) -> Result<(), Fault> {
        match self.reach(row)? {
            Reach::Shape(range) => ranges.push(range),
            Reach::Place(_) | Reach::List(..) => return Err("the request is not a shape".into()),
        }
        Ok(())
    }

    fn reach_reader(&self) -> Option<&ReachReader> {
        Some(self)
    }
}

pub(super) struct LatticeReader;

impl RangeReader<LatticeRange> for LatticeReader {
    fn push_range(
        &mut self,
        row: &mut RoleCursor,
        ranges: &mut Vec<LatticeRange>,
    ) -> Result<(), Fault> {
        lattice_range(row).map(|range| ranges.push(range))
    }
}
