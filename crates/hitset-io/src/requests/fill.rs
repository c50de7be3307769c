//! A batch while it is filled, and what every way of filling one must do.

use hitset_message::Fault;
use hitset_model::{Demand, Texts};
use hitset_online::Error;

use super::account::Account;
use crate::columns::Role;
use crate::own_columns::OwnColumns;
use crate::reach::{ReachReader, demand};
use crate::rows::RoleCursor;
use crate::scene::RequestSettings;
use crate::spacing::Spacing;

const MOST_IN_A_BATCH: usize = 8192;
/// The group of the requests whose cell for that is blank.
const NO_GROUP: &str = "(blank)";

/// Turns an input into one kind of range.
pub(super) trait RangeReader<R>: Send {
    /// Adds requests to a batch until it is full, or no more are in hand. It stays empty only at the end.
    fn fill(&mut self, rows: &mut RoleCursor, batch: &mut Filling<R>) -> Result<(), Fault>;

    /// The reader of reaches within it, which knows what to say of the rows so far.
    fn reach_reader(&self) -> Option<&ReachReader> {
        None
    }

    /// What else there is to say of the requests so far.
    fn account(&self, _rows: &RoleCursor) -> Account {
        Account::default()
    }

    /// The side of a cell, if the requests so far have been cells.
    fn cell_size(&self) -> Option<Spacing> {
        None
    }

    /// About what share of the cells has been made, if that can be known.
    fn share_of_cells(&self) -> Option<f64> {
        None
    }

    /// For when the rows have ended.
    fn finish(&mut self) {}
}

/// How much a request counts, how much room it takes and how many sites it needs, as far as it says so itself.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Terms {
    pub weight: Option<f64>,
    pub load: Option<f64>,
    pub need: Option<usize>,
}

/// The name of the current row's group, if a column is named for that.
pub(super) fn group_of_row(row: &mut RoleCursor) -> Option<String> {
    row.named(Role::Group)?;
    let name = row.text(Role::Group);
    Some(if name.is_empty() { NO_GROUP.to_owned() } else { name.into_owned() })
}

/// A request is whole once it has its line.
pub(super) struct Filling<R> {
    pub ranges: Vec<R>,
    ids: Texts,
    /// Whether each request has [`Terms`]. The weights and the needs stay empty otherwise.
    pub has_terms: bool,
    weights: Vec<Option<f64>>,
    /// It stays empty unless they have a column.
    loads: Vec<f64>,
    needs: Vec<Option<usize>>,
    common_need: Option<usize>,
    has_group_column: bool,
    /// It stays empty unless there are groups.
    groups: Texts,
    pub lines: Vec<u64>,
    pub own_columns: Option<OwnColumns>,
}

impl<R> Filling<R> {
    /// With room for so many requests.
    pub fn new(room: usize, rows: &RoleCursor, settings: &RequestSettings) -> Self {
        Self {
            ranges: Vec::with_capacity(room),
            ids: Texts::with_room(room),
            has_terms: [Role::Weight, Role::Load, Role::Need]
                .into_iter()
                .any(|role| rows.named(role).is_some()),
            loads: Vec::new(),
            weights: Vec::new(),
            needs: Vec::new(),
            common_need: settings.options.need,
            has_group_column: rows.named(Role::Group).is_some(),
            groups: Texts::default(),
            lines: Vec::with_capacity(room),
            own_columns: settings.keeps_columns.then(|| OwnColumns::to_show(room, &rows.layout)),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.lines.len() >= MOST_IN_A_BATCH
    }

    /// Has `take_row` add each row that is in hand. The closure is compiled into this loop.
    #[inline(always)]
    pub fn fill_by_rows(
        &mut self,
        rows: &mut RoleCursor,
        mut take_row: impl FnMut(&mut RoleCursor, &mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        while !self.is_full() && rows.advance(self.is_empty())? {
            take_row(rows, self)?;
        }
        if self.is_empty() { rows.check_any_left() } else { Ok(()) }
    }

    /// The current row's terms, if requests have any.
    #[inline]
    pub fn terms_of(&self, row: &mut RoleCursor) -> Result<Option<Terms>, Fault> {
        if !self.has_terms {
            return Ok(None);
        }
        Ok(Some(Terms {
            weight: demand::weight(row)?,
            load: demand::load(row)?,
            need: demand::need(row, self.common_need)?,
        }))
    }

    /// Adds the rest of the current row, whose range has been added. Its district comes before its own group.
    #[inline(always)]
    pub fn finish_row(
        &mut self,
        row: &mut RoleCursor,
        terms: Option<Terms>,
        district: Option<&str>,
    ) {
        terms.into_iter().for_each(|terms| self.push_terms(terms));
        if let Some(district) = district {
            self.groups.push(district);
        } else if self.has_group_column {
            self.groups.push(&group_of_row(row).unwrap_or_default());
        }
        row.push_id(&mut self.ids);
        self.lines.push(row.line());
        if let Some(own_columns) = &mut self.own_columns {
            own_columns.push(row);
        }
    }

    /// Adds a request that is no row of its own, but for its own columns.
    #[inline]
    pub fn push_cell(&mut self, id: &str, range: R, terms: Terms, group: Option<&str>, line: u64) {
        self.ranges.push(range);
        self.ids.push(id);
        self.push_terms(terms);
        group.into_iter().for_each(|group| self.groups.push(group));
        self.lines.push(line);
    }

    #[inline]
    fn push_terms(&mut self, Terms { weight, load, need }: Terms) {
        self.loads.extend(load);
        self.weights.push(weight);
        self.needs.push(need);
    }

    /// Takes out the requests that were read whole.
    pub fn take_demand(&mut self) -> Result<Demand<R>, Error> {
        use std::mem::take;
        // A row may have failed after its range was read.
        self.ranges.truncate(self.lines.len());
        let mut demand = Demand::new(take(&mut self.ranges), take(&mut self.ids))?
            .with_common_need(self.common_need.unwrap_or(1))?;
        if !self.groups.is_empty() {
            demand = demand.with_groups(take(&mut self.groups))?;
        }
        if !self.loads.is_empty() {
            demand = demand.with_loads(take(&mut self.loads))?;
        }
        if self.weights.is_empty() {
            return Ok(demand);
        }
        demand.with_weights(take(&mut self.weights))?.with_needs(take(&mut self.needs))
    }
}
