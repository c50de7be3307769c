//! Chooses the datum shift between a system that `proj-core` has and WGS 84.

use proj_core::{
    AreaOfInterest, Coord, CoordinateOperationId, CrsDef, SelectionOptions, Transform,
};

use crate::esri::respelled;

const WGS_84: u32 = 4326;
/// ETRS89, NAD83, GDA94, SIRGAS 2000, NZGD2000 and JGD2000, each within a few metres of WGS 84. EPSG
/// leads some national datums only as far as one of these.
const MODERN_DATUMS: [u32; 6] = [4258, 4269, 4283, 4674, 4167, 4612];
/// The old Swiss datum, and EPSG's shift for it. Left to choose, `proj-core` 0.13 is 18 km out.
const CH1903: (u32, CoordinateOperationId) = (4149, CoordinateOperationId(1766));
/// EPSG's shift of MGI 1901 for Kosovo is 1.6 km from its five others for the region, which agree to 20 m.
/// Its area is a box that takes in Skopje too. The shift for all of former Yugoslavia stands in for it.
const MGI_1901: (&str, CoordinateOperationId) =
    ("MGI 1901 to WGS 84 (14)", CoordinateOperationId(3962));
/// In metres. GRS 80 and WGS 84 share it, and no datum from before satellites has it.
pub(crate) const MODERN_EQUATORIAL_RADIUS: f64 = 6_378_137.0;

/// Which of a datum's shifts is used. An old datum has one for each region.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Choice {
    /// The best for a longitude and latitude, if there is one to go by.
    Near(Option<[f64; 2]>),
    Exactly(CoordinateOperationId),
}

pub(crate) struct Shift<'a> {
    pub own: &'a CrsDef,
    /// What it was parsed from.
    pub text: &'a str,
    pub is_to_wgs_84: bool,
}

impl Shift<'_> {
    pub fn transform(&self, choice: Choice) -> Result<Transform, String> {
        let wgs_84 = proj_core::lookup_epsg(WGS_84).ok_or("WGS 84 is not defined")?;
        self.towards(&wgs_84, choice).or_else(|cause| {
            // A modern datum for which EPSG has no shift lies within a few metres of WGS 84.
            let ellipsoid = self.own.datum().ellipsoid();
            if ellipsoid.semi_major_axis() == MODERN_EQUATORIAL_RADIUS && ellipsoid.e2() > 0.0 {
                let unshifted = self.own.clone().with_datum(wgs_84.datum().clone());
                return self.with(&unshifted, &wgs_84, SelectionOptions::new());
            }
            let mut modern = MODERN_DATUMS.into_iter().filter_map(proj_core::lookup_epsg);
            modern.find_map(|datum| self.towards(&datum, choice).ok()).ok_or(cause)
        })
    }

    /// Every shift that some place would choose.
    pub fn choices(&self) -> Vec<Choice> {
        let candidates = proj_core::lookup_epsg(WGS_84)
            .and_then(|wgs_84| proj_core::operation_candidates_between(self.own, &wgs_84).ok());
        let ids = candidates.into_iter().flatten().filter_map(|candidate| candidate.id);
        ids.map(Choice::Exactly).collect()
    }

    fn towards(&self, datum: &CrsDef, choice: Choice) -> Result<Transform, String> {
        let anywhere = SelectionOptions::new().with_wgs84_pivot();
        let options = match choice {
            _ if self.own.base_geographic_crs_epsg() == Some(CH1903.0) => {
                anywhere.clone().with_operation(CH1903.1)
            }
            Choice::Near(Some([lon, lat])) => {
                let here = AreaOfInterest::geographic_point(Coord::new(lon, lat));
                anywhere.clone().with_area_of_interest(here)
            }
            Choice::Near(None) => anywhere.clone(),
            Choice::Exactly(id) => anywhere.clone().with_operation(id),
        };
        let transform = self
            .with(self.own, datum, options)
            .or_else(|_| self.with(self.own, datum, anywhere.clone()))?;
        match choice {
            Choice::Near(_) if transform.selected_operation().name.contains(MGI_1901.0) => {
                self.with(self.own, datum, anywhere.with_operation(MGI_1901.1))
            }
            _ => Ok(transform),
        }
    }

    fn with(
        &self,
        own: &CrsDef,
        datum: &CrsDef,
        options: SelectionOptions,
    ) -> Result<Transform, String> {
        if !own.datum().declares_shift() {
            let (from, to) = if self.is_to_wgs_84 { (own, datum) } else { (datum, own) };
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
