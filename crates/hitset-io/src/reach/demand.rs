//! How much a request counts, how much room it takes, and how many sites it needs.

use hitset_message::{Fault, mention};
use hitset_model::{Demand, Error};

use crate::columns::Role;
use crate::rows::RoleCursor;

/// Whether a row must have a role's cell, since a setting names its column.
fn is_wanted(row: &RoleCursor, role: Role) -> bool {
    row.named(role).is_some_and(|name| !name.is_optional || row.layout.has(role))
}

/// `None` if the input has no weights.
pub(crate) fn weight(row: &mut RoleCursor) -> Result<Option<f64>, Fault> {
    let missing = "the weight is missing; give 0 if the request counts for nothing";
    amount(row, Role::Weight, missing, Demand::check_weight)
}

/// The same for loads.
pub(crate) fn load(row: &mut RoleCursor) -> Result<Option<f64>, Fault> {
    amount(
        row,
        Role::Load,
        "the load is missing; give 0 if the request takes no room",
        Demand::check_load,
    )
}

#[inline]
fn amount(
    row: &mut RoleCursor,
    role: Role,
    missing: &str,
    check: fn(f64) -> Result<(), Error>,
) -> Result<Option<f64>, Fault> {
    if !is_wanted(row, role) {
        return Ok(None);
    }
    if !row.is_filled(role) {
        return Err(missing.into());
    }
    let amount = row.number(role)?;
    check(amount)?;
    // Adding 0 makes −0 the same as 0.
    Ok(Some(amount + 0.0))
}

/// `None` if the row has the common need.
pub(crate) fn need(row: &mut RoleCursor, common: Option<usize>) -> Result<Option<usize>, Fault> {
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
