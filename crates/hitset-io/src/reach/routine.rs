//! A shortcut for files whose rows can hold nothing but a point, and perhaps its radius.
//!
//! Asking each row what it is takes longer than reading its numbers. In such a file the columns
//! settle that once. A row with anything unusual still goes the long way, and so does every error.

use hitset_crs::Frame;
use hitset_online::Reach;

use super::placing::Placing;
use crate::columns::Role;
use crate::radius::Radius;
use crate::rows::{RadiusColumn, RoleCursor};
use crate::scene::Scene;

/// Any of these could make a row another shape, or put it in another system.
const OTHER_ROLES: [Role; 7] =
    [Role::Wkt, Role::Xmin, Role::Xmax, Role::A, Role::B, Role::Scale, Role::Crs];

pub(super) struct Routine {
    place_columns: [usize; 2],
    size: Size,
}

enum Size {
    /// The sites have service areas or roads.
    None(Frame),
    Common(Radius),
    Own(RadiusColumn),
}

impl Routine {
    /// The routine for a file whose first row has been read the long way, if it has one.
    pub fn of(scene: &Scene, row: &RoleCursor, placing: &Placing) -> Option<Self> {
        let layout = &row.layout;
        let rows_may_differ = row.is_json()
            || row.heading.has_geometry
            || layout.list.is_some()
            || layout.has_angle_parts
            || OTHER_ROLES.iter().any(|&role| layout.has(role));
        if rows_may_differ || scene.has_table() || !placing.conversion.is_identity() {
            return None;
        }
        let coordinates = [Role::X, Role::Y, Role::Lon, Role::Lat].map(|role| layout.column(role));
        let place_columns = match coordinates {
            [Some(x), Some(y), None, None] | [None, None, Some(x), Some(y)] => [x, y],
            _ => return None,
        };
        let suits_the_space = |has_unit: bool| has_unit == placing.is_on_the_globe();
        let mut radii = RadiusColumn::all_in(layout);
        let size = match (scene.takes_bare_places(), radii.next(), radii.next()) {
            (true, None, _) => Size::None(placing.frame.clone()),
            (false, None, _) => Size::Common(scene.options().radius?),
            // The first row has shown that the column is in use.
            (false, Some(own), None) if suits_the_space(own.has_unit()) && own.is_filled(row) => {
                Size::Own(own)
            }
            _ => return None,
        };
        Some(Self { place_columns, size })
    }

    /// Adds the row's reach, unless it must go the long way.
    ///
    /// A reach is large, and returning it through several callers would take as long as parsing it.
    #[inline(always)]
    pub fn push_reach(&self, row: &RoleCursor, reaches: &mut Vec<Reach>) -> Option<()> {
        let [x, y] = self.place_columns;
        let at = [row.plain_number_at(x)?, row.plain_number_at(y)?];
        let radius = match &self.size {
            Size::None(frame) => {
                reaches.push(Reach::Place(frame.point(at).ok()?));
                return Some(());
            }
            Size::Common(radius) => *radius,
            Size::Own(column) => column.plain_radius(row)?,
        };
        match radius.around(at) {
            Ok(range) => reaches.push(Reach::Shape(range)),
            Err(_) => return None,
        }
        Some(())
    }
}
