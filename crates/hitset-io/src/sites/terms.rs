//! What sites cost, what they can take, and which are open already.

use hitset_message::{Fault, quoted};
use hitset_model::Candidates;
use hitset_online::{SiteId, Sites};

use crate::columns::{OPENED_BY, Role, says_open};
use crate::rows::RoleCursor;

/// What one row says. Each may be blank.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Terms {
    pub cost: Option<f64>,
    pub is_open: Option<bool>,
    pub capacity: Option<f64>,
}

impl Terms {
    #[inline]
    pub fn read(row: &mut RoleCursor) -> Result<Self, Fault> {
        let is_open = if row.layout.has(Role::Open) { is_open(row)? } else { None };
        let cost = row.is_filled(Role::Cost).then(|| {
            let cost = row.number(Role::Cost)?;
            Sites::check_cost(cost).map(|()| cost).map_err(Fault::from)
        });
        // A site that is open already costs nothing, so its cell may hold anything.
        let cost =
            if is_open == Some(true) { cost.and_then(Result::ok) } else { cost.transpose()? };
        Ok(Self { cost, is_open, capacity: capacity(row)? })
    }

    /// Takes in another row of the same site, or names what the two disagree on.
    pub fn join(&mut self, other: Self) -> Result<(), &'static str> {
        if self.is_open.zip(other.is_open).is_some_and(|(one, other)| one != other) {
            return Err("whether it is open");
        }
        self.is_open = self.is_open.or(other.is_open);
        if !self.is_open() && self.cost.zip(other.cost).is_some_and(|(one, other)| one != other) {
            return Err("its cost");
        }
        if self.capacity.zip(other.capacity).is_some_and(|(one, other)| one != other) {
            return Err("its capacity");
        }
        self.capacity = self.capacity.or(other.capacity);
        self.cost = self.cost.or(other.cost);
        Ok(())
    }

    fn is_open(&self) -> bool {
        self.is_open == Some(true)
    }
}

#[inline]
pub(super) fn capacity(row: &mut RoleCursor) -> Result<Option<f64>, Fault> {
    if !row.is_filled(Role::Capacity) {
        return Ok(None);
    }
    let capacity = row.number(Role::Capacity)?;
    Candidates::check_capacity(capacity)?;
    Ok(Some(capacity))
}

fn is_open(row: &mut RoleCursor) -> Result<Option<bool>, Fault> {
    // Every site in a list of open sites is open, also one that no request called for.
    if row.layout.header(Role::Open) == Some(OPENED_BY) {
        return Ok(Some(true));
    }
    let text = row.text(Role::Open).into_owned();
    let header = row.layout.header(Role::Open).unwrap_or_default();
    match says_open(&text) {
        None if !text.trim().is_empty() => Err(format!(
            "{} in column {} is neither yes nor no (true, 1 or existing; false, 0, candidate or blank)",
            quoted(&text),
            quoted(header)
        )
        .into()),
        is_open => Ok(is_open),
    }
}

pub(super) fn open_sites(terms: &[Terms]) -> Vec<SiteId> {
    (0..terms.len()).filter(|&site| terms[site].is_open()).map(SiteId::new).collect()
}

/// Each site's cost, if the closed ones have costs. An open site takes a closed one's, so that it
/// cannot make costs differ. The error is the first closed site without a cost.
pub(super) fn costs(terms: &[Terms]) -> Result<Option<Vec<f64>>, usize> {
    let mut closed = terms.iter().filter(|site| !site.is_open());
    let Some(stand_in) = closed.rfind(|site| site.cost.is_some()).and_then(|site| site.cost) else {
        return Ok(None);
    };
    let cost = |(index, site): (usize, &Terms)| {
        if site.is_open() { Ok(stand_in) } else { site.cost.ok_or(index) }
    };
    terms.iter().enumerate().map(cost).collect::<Result<_, _>>().map(Some)
}

/// How many closed sites cost 0, which may be meant or stand for a cost that is not known, and of how many.
pub(super) fn free_and_closed(terms: &[Terms]) -> [usize; 2] {
    let closed = terms.iter().filter(|site| !site.is_open());
    [closed.clone().filter(|site| site.cost == Some(0.0)).count(), closed.count()]
}

/// The costs as written, where a blank takes the last one.
pub(super) fn stated_costs(terms: &[Terms]) -> Option<Vec<f64>> {
    let last = terms.iter().rev().find_map(|site| site.cost)?;
    Some(terms.iter().map(|site| site.cost.unwrap_or(last)).collect())
}
