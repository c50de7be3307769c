//! The sites of a plan, ready for use.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

use hitset_crs::{Anchor, Conversion, Frame, System};
use hitset_message::Message;
use hitset_model::Candidates;
use hitset_online::{Areas, Point, Range, SiteId, SiteSet, Sites, Space};
use hitset_places::StandIns;

use crate::options::RequestOptions;
use crate::own_columns::Row;
use crate::provenance::{Provenance, Source, SourceKind};
use crate::reading::Reading;
use crate::road_reach::RoadReach;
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
    /// Made when a stored plan first needs them.
    pub(crate) rival_conversions: Arc<OnceLock<Vec<Conversion>>>,
}

/// Sites that no file states. They are in longitude and latitude, or in a plane without a name.
impl From<Candidates> for SiteTable {
    fn from(candidates: Candidates) -> Self {
        let system = System::of_space(candidates.sites().space());
        let coordinates = Coordinates {
            frame: Frame::of(&system),
            of_requests: system.clone(),
            system,
            anchor: Anchor::default(),
            could_be_degrees: false,
            axes: Axes::Both,
        };
        let scene = Scene::new(candidates, coordinates, RequestSettings::default());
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
            rival_conversions: Arc::default(),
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

    /// The roads that were read with the sites.
    pub fn roads(&self) -> Option<&RoadReach> {
        self.scene.roads.as_ref()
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

    fn source_of(&self, site: SiteId) -> Option<&Source> {
        self.provenance.sources.iter().find(|source| source.sites.contains(&site.index()))
    }

    /// The file or the generator that a site came from, unless all are from one file of candidates.
    pub fn source(&self, site: SiteId) -> Option<&str> {
        self.source_of(site).map(|source| source.name.as_str())
    }

    /// If a site is from an input of [existing](crate::Sources::with_existing) ones, the position of that.
    pub fn existing_input(&self, site: SiteId) -> Option<usize> {
        match self.source_of(site)?.kind {
            SourceKind::Existing(position) => Some(position),
            SourceKind::Candidates | SourceKind::Made => None,
        }
    }

    /// Whether a [generator](crate::Generator) or a table's ids gave some of the sites.
    pub fn has_made_sites(&self) -> bool {
        self.provenance.sources.iter().any(|source| source.kind == SourceKind::Made)
    }

    /// Whether all the sites are from inputs of existing ones, so that there are no candidates.
    pub fn has_only_existing_sites(&self) -> bool {
        let first = self.provenance.sources.first();
        first.is_some_and(|source| matches!(source.kind, SourceKind::Existing(_)))
    }

    /// Whether the [stated points](Self::stated_points) are longitudes and latitudes.
    pub fn is_stated_in_degrees(&self) -> bool {
        self.scene.coordinates.system.is_geographic()
    }

    /// What a bound must be taken among, if the sites may stand [anywhere](crate::Generator::Anywhere) and a
    /// bound on these sites would not hold for all places.
    pub fn stand_ins(&self) -> Option<&StandIns> {
        self.provenance.stand_ins.as_ref()
    }

    /// The names of all the [districts](crate::Sources::with_districts), if there are any.
    pub fn district_names(&self) -> impl Iterator<Item = &str> {
        self.scene.outlines.districts.iter().flat_map(|districts| districts.names.texts().iter())
    }

    /// Each polygon of those districts with its name, in the plan's coordinates.
    pub fn districts(&self) -> impl Iterator<Item = (&str, &Range)> {
        self.scene.outlines.districts.iter().flat_map(|districts| {
            let polygons = districts.polygons.contours().iter();
            polygons.map(|(number, polygon)| (districts.name(Some(number.index())), polygon))
        })
    }

    /// The polygons of the [area](crate::Sources::with_area), in the plan's coordinates.
    pub fn area(&self) -> impl Iterator<Item = &Range> {
        let parts = self.scene.outlines.area.iter().flat_map(|area| area.contours());
        parts.map(|(_, polygon)| polygon)
    }

    /// Whether a generator or a table's ids gave a site.
    pub fn is_made(&self, site: SiteId) -> bool {
        self.source_of(site).is_some_and(|source| source.kind == SourceKind::Made)
    }

    /// What the values of trips are in, such as `minutes` or `km`, where that is known.
    pub fn unit_of_trips(&self) -> Option<String> {
        match (self.roads(), self.travel()) {
            (Some(roads), _) => Some(roads.unit().to_owned()),
            (_, Some(_)) => self
                .readings()
                .iter()
                .find_map(|own| own.values.as_ref()?.unit)
                .map(|unit| unit.to_string()),
            _ => (self.has_places() && self.sites().space() == Space::Sphere)
                .then(|| "km".to_owned()),
        }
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
        let from = System::Named(crs.clone());
        let conversion =
            Conversion::new(&from, &Frame::Globe, self.scene.coordinates.anchor).ok()?;
        Some(move |at| conversion.apply(at).ok())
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

    /// The file's costs, if it gives open sites other costs than [`sites`](Self::sites) has. There
    /// they take a closed site's, so that they change nothing.
    pub fn stated_costs(&self) -> Option<&[f64]> {
        self.provenance.stated_costs.as_deref()
    }

    /// The first of the [warnings](Self::warnings).
    pub fn warning(&self) -> Option<&Message> {
        self.warnings().first()
    }

    /// What is probably wrong, though it can be read.
    pub fn warnings(&self) -> &[Message] {
        &self.provenance.warnings
    }

    /// How each source of sites was read, and then any table, roads, speeds, area or districts.
    pub fn readings(&self) -> &[Reading] {
        &self.provenance.readings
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
