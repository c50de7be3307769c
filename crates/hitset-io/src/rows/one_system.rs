//! Holds the rows of an input that is read whole to one coordinate system.

use hitset_crs::System;
use hitset_formats::Basis;

use super::RoleCursor;

/// The one system that all of a file's places, all its areas or all its lines must be in.
#[derive(Debug, Default)]
pub(crate) struct OneSystem {
    first: Option<(Basis, System)>,
    /// What the last row's system followed from.
    last: Option<(Basis, u64)>,
}

impl OneSystem {
    /// Whether the row is in the system of those before it.
    #[inline]
    pub fn admits(&mut self, row: &RoleCursor, basis: Basis) -> bool {
        if self.last.replace((basis, row.systems.version)) == self.last {
            return true;
        }
        let system = row.systems.of(basis);
        let (_, first) = self.first.get_or_insert_with(|| (basis, system.clone()));
        *first == system
            || (first.is_planar_and_unnamed() && system.is_planar_and_unnamed())
            || row.systems.late.as_ref() == Some(&system)
    }

    /// To be asked at the end of the file, which may state the system last.
    pub fn system(&self, reader: &RoleCursor) -> Option<System> {
        let (basis, first) = self.first.as_ref()?;
        Some(if reader.systems.late.is_some() { reader.systems.of(*basis) } else { first.clone() })
    }
}
