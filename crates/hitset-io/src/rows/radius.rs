//! A row's own radius.

use hitset_message::Fault;

use super::RoleCursor;
use crate::columns::{Layout, Role};
use crate::radius::Radius;
use crate::units::Unit;

/// The columns whose headers name a unit.
const WITH_UNIT: [(Role, Unit); 3] =
    [(Role::RadiusKm, Unit::Kilometre), (Role::RadiusMi, Unit::Mile), (Role::RadiusM, Unit::Metre)];

impl RoleCursor {
    /// `prefers_unit` chooses between a bare radius and one with a unit.
    #[inline]
    pub fn radius(&mut self, prefers_unit: bool) -> Result<Option<Radius>, Fault> {
        let has_bare = self.is_filled(Role::Radius);
        let mut with_unit = WITH_UNIT.iter().filter(|(role, _)| self.is_filled(*role));
        match (with_unit.next(), with_unit.next()) {
            (Some((one, _)), Some((other, _))) => {
                Err(format!("the row has both {} and {}; keep one", one.name(), other.name())
                    .into())
            }
            (Some(&(role, unit)), None) if prefers_unit || !has_bare => {
                Ok(Some(Radius::new(self.number(role)?, Some(unit))))
            }
            _ if !has_bare => Ok(None),
            _ => match self.number(Role::Radius) {
                Ok(length) => Ok(Some(Radius::new(length, None))),
                // The cell may have the unit, as in "1.5 km".
                Err(fault) => {
                    let spelled = self.text(Role::Radius).parse::<Radius>().ok();
                    spelled.filter(|radius| radius.is_on_the_ground()).map(Some).ok_or(fault)
                }
            },
        }
    }
}

/// A column of radii.
pub(crate) struct RadiusColumn {
    column: usize,
    /// Only if its header names one.
    unit: Option<Unit>,
}

impl RadiusColumn {
    pub fn all_in(layout: &Layout) -> impl Iterator<Item = Self> {
        let with_unit = WITH_UNIT.iter().map(|&(role, unit)| (role, Some(unit)));
        with_unit
            .chain([(Role::Radius, None)])
            .filter_map(|(role, unit)| Some(Self { column: layout.column(role)?, unit }))
    }

    pub fn is_filled(&self, row: &RoleCursor) -> bool {
        row.is_filled_at(self.column)
    }

    pub fn has_unit(&self) -> bool {
        self.unit.is_some()
    }

    /// A row's radius, if it is a plain number.
    #[inline(always)]
    pub fn plain_radius(&self, row: &RoleCursor) -> Option<Radius> {
        Some(Radius::new(row.plain_number_at(self.column)?, self.unit))
    }
}
