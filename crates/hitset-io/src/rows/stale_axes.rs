//! Keeps columns x and y from standing in for a missing geometry, where other rows show that the two differ.
//!
//! A layer that is moved into another coordinate system keeps such columns as they were.

use hitset_formats::{Geometry, Shape};
use hitset_message::{Fault, FaultKind};
use hitset_online::Bounds;

use super::RoleCursor;
use crate::columns::Role;

/// Coordinates that were rounded on their way into a column still agree to this share of their size.
const ROUNDING: f64 = 1e-3;

/// What the rows so far show of x and y beside the geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum AxesBesideGeometry {
    #[default]
    Unseen,
    /// No row has had both. The row at this line had only x and y, which were taken for its place.
    StoodIn(u64),
    Agree,
    Differ,
}

fn lies_at(geometry: &Geometry, place: [f64; 2]) -> bool {
    let bounds = match &geometry.shape {
        Shape::Point(point) => Bounds::around([*point]),
        Shape::Polygons(parts) => Bounds::around(parts.iter().flatten().flatten().copied()),
    };
    let margin = ROUNDING * place[0].abs().max(place[1].abs());
    let around_place = Bounds::new(place.map(|own| own - margin), place.map(|own| own + margin));
    bounds.intersects(&around_place)
}

impl RoleCursor {
    /// Whether the current row could still show how x and y stand to the geometry.
    #[inline]
    pub(super) fn should_compare_axes(&self) -> bool {
        use AxesBesideGeometry::{StoodIn, Unseen};
        (self.heading.has_geometry || self.is_json())
            && matches!(self.axes_beside_geometry, Unseen | StoodIn(_))
            && self.layout.has_both(Role::X, Role::Y)
            && !self.layout.names_point()
    }

    fn has_place_beside_axes(&mut self) -> bool {
        self.aside(|row| row.is_filled(Role::Lon) || row.is_filled(Role::Wkt))
    }

    /// Takes in the current row. It is an error if that shows that an earlier row was misplaced.
    pub(super) fn compare_axes(&mut self) -> Result<(), Fault> {
        use AxesBesideGeometry::{Agree, Differ, StoodIn, Unseen};
        let earlier = self.axes_beside_geometry;
        if earlier != Unseen && self.cursor.geometry().is_none() {
            return Ok(());
        }
        let has_other_place = self.has_place_beside_axes();
        let axes = self.aside(|row| Some([row.number(Role::X).ok()?, row.number(Role::Y).ok()?]));
        let Some(place) = axes else { return Ok(()) };
        let agrees = self.cursor.geometry().as_ref().map(|own| lies_at(own, place));
        self.axes_beside_geometry = match agrees {
            None if has_other_place => Unseen,
            None => StoodIn(self.line()),
            Some(true) => Agree,
            Some(false) => Differ,
        };
        match (earlier, self.axes_beside_geometry) {
            (StoodIn(line), Differ) => Err(Fault::new(
                FaultKind::Row,
                format!(
                    "x and y are not where the geometry is, so they cannot stand in for the geometry that {} {line} lacks; give it one, or set them aside with {} and {}",
                    self.label.unit(),
                    self.content().naming("x", ""),
                    self.content().naming("y", "")
                ),
            )),
            _ => Ok(()),
        }
    }

    /// Refuses a row without a geometry, if only x and y that are known to be stale could place it.
    #[inline]
    pub(super) fn check_axes_may_stand_in(&mut self) -> Result<(), Fault> {
        if self.axes_beside_geometry != AxesBesideGeometry::Differ || self.has_place_beside_axes() {
            return Ok(());
        }
        Err(self.placeless("the geometry is missing, and x and y cannot stand in for it, since in other rows they are not where the geometry is"))
    }
}
