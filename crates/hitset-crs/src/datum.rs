//! Chooses the datum shift between a coordinate system and WGS 84.

use proj_core::{
    AreaOfInterest, Coord, CoordinateOperationId, CrsDef, SelectionOptions, Transform,
};

use crate::esri::respelled;

const WGS_84: u32 = 4326;
/// The old Swiss datum, and EPSG's shift for it. Left to choose, `proj-core` 0.13 is 18 km out.
const CH1903: (u32, CoordinateOperationId) = (4149, CoordinateOperationId(1766));
/// In metres. GRS 80 and WGS 84 share it, and no datum from before satellites has it.
const MODERN_EQUATORIAL_RADIUS: f64 = 6_378_137.0;

pub(crate) struct Way<'a> {
    pub own: &'a CrsDef,
    /// What it was parsed from.
    pub text: &'a str,
    pub is_to_wgs_84: bool,
}

impl Way<'_> {
    /// `near` is a place in the source system.
    pub fn transform(&self, near: [f64; 2]) -> Result<Transform, String> {
        let wgs_84 = proj_core::lookup_epsg(WGS_84).ok_or("WGS 84 is not defined")?;
        let mut anywhere = SelectionOptions::new().with_wgs84_pivot();
        if self.own.base_geographic_crs_epsg() == Some(CH1903.0) {
            anywhere = anywhere.with_operation(CH1903.1);
        }
        let here = AreaOfInterest::source_crs_point(Coord::new(near[0], near[1]));
        let by_best_shift =
            self.with(self.own, &wgs_84, anywhere.clone().with_area_of_interest(here));
        by_best_shift.or_else(|_| self.with(self.own, &wgs_84, anywhere)).or_else(|cause| {
            // A modern datum for which EPSG has no shift lies within a few metres of WGS 84.
            if self.own.datum().ellipsoid().semi_major_axis() != MODERN_EQUATORIAL_RADIUS {
                return Err(cause);
            }
            self.with(
                &self.own.clone().with_datum(wgs_84.datum().clone()),
                &wgs_84,
                SelectionOptions::new(),
            )
        })
    }

    fn with(
        &self,
        own: &CrsDef,
        wgs_84: &CrsDef,
        options: SelectionOptions,
    ) -> Result<Transform, String> {
        if !own.datum().declares_shift() {
            let (from, to) = if self.is_to_wgs_84 { (own, wgs_84) } else { (wgs_84, own) };
            return Transform::from_horizontal_components_with_selection_options(from, to, options)
                .map_err(|error| error.to_string());
        }
        // Only the parser builds the shift that a definition states for itself.
        let (own, wgs_84) = (respelled(self.text)?, WGS_84.to_string());
        let (from, to) = if self.is_to_wgs_84 { (own, wgs_84) } else { (wgs_84, own) };
        proj_wkt::transform_from_crs_strings_horizontal_with_selection_options(&from, &to, options)
            .map_err(|error| error.to_string())
    }
}
