//! The sites of a plan, ready for use.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use hitset_crs::{Conversion, Frame, System};
use hitset_message::Message;
use hitset_model::Candidates;
use hitset_online::{Areas, Point, Region, SiteId, SiteSet, Sites};

use crate::options::RequestOptions;
use crate::own_columns::Row;
use crate::provenance::Provenance;
use crate::scene::{Axes, Coordinates, RequestSettings, Scene};
use crate::travel_table::TravelTable;

/// The model's [`Candidates`], with what is known of where they came from: their own columns and
/// coordinates, and the notes on reading them. Clones share everything.
#[derive(Clone, Debug)]
pub struct SiteTable {
    pub(crate) scene: Scene,
    travel: Option<TravelTable>,
    provenance: Arc<Provenance>,
    notes: Arc<[String]>,
    input_names: Arc<[String]>,
}

/// Sites that no file states. They are in longitude and latitude, or in a plane without a name.
impl From<Candidates> for SiteTable {
    fn from(candidates: Candidates) -> Self {
        let system = System::of_space(candidates.sites().space());
        let coordinates = Coordinates {
            frame: Frame::of(&system),
            system,
            could_be_degrees: false,
            axes: Axes::Both,
        };
        let scene = Scene { candidates, coordinates, settings: RequestSettings::default() };
        Self::new(scene, Provenance::of_model(), Vec::new())
    }
}

// A custom range could change behind a shared reference, but the areas of a file never are one.
impl UnwindSafe for SiteTable {}
impl RefUnwindSafe for SiteTable {}

impl SiteTable {
    pub(crate) fn new(scene: Scene, provenance: Provenance, input_names: Vec<String>) -> Self {
        Self {
            travel: scene.candidates.table().cloned().map(TravelTable),
            notes: provenance.messages.iter().map(Message::to_string).collect(),
            provenance: Arc::new(provenance),
            input_names: input_names.into(),
            scene,
        }
    }

    pub(crate) fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// The sites as the model has them.
    #[inline]
    pub fn candidates(&self) -> &Candidates {
        &self.scene.candidates
    }

    /// The sites, indexed. Those [without places](Self::has_places) all stand at the origin.
    pub fn sites(&self) -> &Sites {
        self.candidates().sites()
    }

    /// Whether the sites have coordinates, and not only ids.
    pub fn has_places(&self) -> bool {
        self.candidates().has_places()
    }

    /// The sites' service areas, if those are what requests are served by.
    pub fn areas(&self) -> Option<&Areas> {
        self.candidates().areas()
    }

    /// The travel-time table that was read with the sites.
    pub fn travel(&self) -> Option<&TravelTable> {
        self.travel.as_ref()
    }

    /// A site's id as typed, or its row's number from 1.
    ///
    /// # Panics
    /// Like indexing, if the site is not one of these.
    #[inline]
    pub fn id(&self, site: SiteId) -> &str {
        self.candidates().id(site)
    }

    /// The site with an id.
    pub fn find(&self, id: &str) -> Option<SiteId> {
        self.candidates().find(id)
    }

    /// A site's own columns, if they were [kept](crate::Sources::keeping_columns).
    pub fn row(&self, site: SiteId) -> Row {
        self.provenance.own_columns.as_ref().map(|own| own.row(site.index())).unwrap_or_default()
    }

    /// The line or row, from 1, that those columns are from.
    pub fn line(&self, site: SiteId) -> Option<u64> {
        self.provenance.own_columns.as_ref()?.line(site.index())
    }

    /// The options that the sites were read with.
    pub fn options(&self) -> &RequestOptions {
        self.scene.options()
    }

    /// The names of all the inputs that were read together, the sites' first.
    pub fn input_names(&self) -> &[String] {
        &self.input_names
    }

    /// The way from the plan's coordinates to longitude and latitude, if it is planar in a known system.
    pub fn way_to_the_globe(&self) -> Option<impl Fn([f64; 2]) -> Option<[f64; 2]> + use<>> {
        let Frame::Plane(Some(crs)) = &self.scene.coordinates.frame else { return None };
        let (from, near) = (System::Named(crs.clone()), self.sites().bounds().centre().xy());
        let conversion = Conversion::new(&from, &Frame::Globe, near).ok()?;
        Some(move |at| conversion.apply(at).ok())
    }

    /// Whether a site is where it once stood. One at the centroid of its service area has no place
    /// of its own, and has not moved for as long as the old one is among its contours.
    pub fn stands_at(&self, site: SiteId, place: Point) -> bool {
        /// Relative to a coordinate. It forgives the last digits that saving a file again may change.
        const TOLERANCE: f64 = 1e-9;
        let Some(now) = self.sites().points().get(site.index()) else { return false };
        if self.provenance.stands_at_centroid.get(site.index()) == Some(&true) {
            return self
                .areas()
                .iter()
                .flat_map(|areas| areas.of(site))
                .any(|area| area.bounds().holds(place.xy()));
        }
        now.xy()
            .into_iter()
            .zip(place.xy())
            .all(|(a, b)| (a - b).abs() <= TOLERANCE * a.abs().max(b.abs()))
    }

    /// The sites that the `open` column marks, to start a solver from.
    pub fn open_at_start(&self) -> SiteSet {
        let mut set = SiteSet::new(self.sites().clone());
        for &site in self.candidates().open_at_start() {
            set.insert(site);
        }
        set
    }

    /// The places in the file's own coordinate system.
    pub fn stated_points(&self) -> &[Point] {
        self.provenance.stated_points.as_deref().unwrap_or(self.sites().points())
    }

    /// If the plan is made in another system than the file's, both, as `FROM to INTO`.
    pub fn conversion(&self) -> Option<String> {
        let into = match &self.scene.coordinates.frame {
            Frame::Plane(Some(crs)) => crs.to_string(),
            _ => "lon/lat".to_owned(),
        };
        let from =
            self.scene.coordinates.system.named().map_or("lon/lat".to_owned(), ToString::to_string);
        self.provenance.stated_points.as_ref().map(|_| format!("{from} to {into}"))
    }

    /// The file's costs, if it gives open sites other costs than [`sites`](Self::sites) has. There
    /// they take a closed site's, so that they change nothing.
    pub fn stated_costs(&self) -> Option<&[f64]> {
        self.provenance.stated_costs.as_deref()
    }

    /// What is probably wrong, though it can be read.
    pub fn warning(&self) -> Option<&Message> {
        self.provenance.warning.as_ref()
    }

    /// What the reader assumed without being sure, for a front end to spell.
    pub fn messages(&self) -> &[Message] {
        &self.provenance.messages
    }

    /// The [`messages`](Self::messages) as plain text.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
