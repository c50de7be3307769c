//! The area that a plan keeps to, and the districts that it has figures for, in the plan's coordinates.

use std::sync::Arc;

use hitset_model::Dictionary;
use hitset_online::{Areas, Bounds, Point, Region};

/// The group of the requests that lie in no district.
pub(crate) const NO_DISTRICT: &str = "(no district)";

/// Named polygons. Several may share a name, and are then one district.
#[derive(Clone, Debug)]
pub(crate) struct Districts {
    /// Each is filed under its name's number, as service areas are under their sites.
    pub polygons: Areas,
    pub names: Arc<Dictionary>,
}

impl Districts {
    /// The name of a district by its number, or of the lack of one.
    pub fn name(&self, district: Option<usize>) -> &str {
        district.map_or(NO_DISTRICT, |number| self.names.texts().get(number))
    }
}

/// Clones share everything.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outlines {
    pub area: Option<Areas>,
    pub districts: Option<Districts>,
}

impl Outlines {
    pub fn is_empty(&self) -> bool {
        self.area.is_none() && self.districts.is_none()
    }

    /// Whether a place is in the area or on its border. Without an area, every place is.
    #[inline]
    pub fn admits(&self, place: Point) -> bool {
        self.area.as_ref().is_none_or(|area| area.any_serving(place).is_some())
    }

    /// A box round each part of the area.
    pub fn boxes_of_the_area(&self) -> Option<Vec<Bounds>> {
        Some(self.area.as_ref()?.contours().iter().map(|(_, part)| part.bounds()).collect())
    }
}
