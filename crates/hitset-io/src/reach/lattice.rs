//! Turns a row into a cube or a ball on the lattice.

use hitset_lattice::LatticeRange;
use hitset_message::Fault;

use crate::columns::{Content, Role};
use crate::rows::RoleCursor;

pub(crate) fn lattice_range(row: &mut RoleCursor) -> Result<LatticeRange, Fault> {
    let centre = (0..row.layout.axes.len())
        .map(|axis| row.number_at(row.layout.axes[axis].1))
        .collect::<Result<Vec<_>, _>>()?;
    match (centre.is_empty(), row.is_filled(Role::Width), row.is_filled(Role::Radius)) {
        (false, true, false) => Ok(LatticeRange::cube(&centre, row.number(Role::Width)?)?),
        (false, false, true) => Ok(LatticeRange::ball(&centre, row.number(Role::Radius)?)?),
        (false, true, true) => Err("the row has both a width and a radius; keep one".into()),
        _ => Err(format!("a value is missing: expected {}", Content::Lattice.needs()).into()),
    }
}
