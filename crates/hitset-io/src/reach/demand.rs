//! How much a request counts, and how many sites it needs.

use hitset_message::mention;
use hitset_online::geom::MAX_MAGNITUDE;

use crate::columns::Role;
use crate::error::Fault;
use crate::read::Table;

/// Whether a row must have a role's cell, since a setting names its column.
fn is_wanted(row: &Table, role: Role) -> bool {
    row.named(role).is_some_and(|name| !name.is_optional || row.layout.has(role))
}

/// `None` if the input has no weights.
pub(crate) fn weight(row: &mut Table) -> Result<Option<f64>, Fault> {
    if !is_wanted(row, Role::Weight) {
        return Ok(None);
    }
    if !row.is_filled(Role::Weight) {
        return Err("the weight is missing; give 0 if the request counts for nothing".into());
    }
    match row.number(Role::Weight)? {
        // Adding 0 makes −0 the same as 0.
        weight if (0.0..=MAX_MAGNITUDE).contains(&weight) => Ok(Some(weight + 0.0)),
        weight => {
            Err(format!("the weight is {weight}, but must be 0 or more, and at most 1e150").into())
        }
    }
}

/// `None` if the row has the common need.
pub(crate) fn need(row: &mut Table, common: Option<usize>) -> Result<Option<usize>, Fault> {
    if !row.is_filled(Role::Need) {
        return match common {
            None if is_wanted(row, Role::Need) => Err(format!(
                "the need is missing; give it, or one for all such requests with {}",
                mention("need")
            )
            .into()),
            _ => Ok(None),
        };
    }
    match row.number(Role::Need)? {
        need if need >= 1.0 && need.fract() == 0.0 => Ok(Some(need as usize)),
        need => Err(format!("the need is {need}, but must be a whole number, 1 or more").into()),
    }
}
