//! The sites of a plan, ready for use.

use std::panic::{RefUnwindSafe, UnwindSafe};

use hitset_message::Message;
use hitset_online::{Areas, Point, Region, SiteId, SiteSet, Sites};

use crate::columns::OwnColumns;
use crate::place::{Conversion, Frame, System};
use crate::reach::Scene;
use crate::{RequestOptions, Row, TravelTable};

/// A file of sites: their ids, places and costs, which are open from the start, and any service
/// areas or travel times.
#[derive(Debug)]
pub struct SiteTable {
    pub(super) sites: Sites,
    pub(super) open: Vec<SiteId>,
    pub(super) areas: Option<Areas>,
    /// By site, if there are areas.
    pub(super) stands_at_centroid: Vec<bool>,
    /// Only if the plan is made in other coordinates.
    pub(super) stated_points: Option<Vec<Point>>,
    /// Only if they differ from those in use.
    pub(super) stated_costs: Option<Vec<f64>>,
    pub(super) warning: Option<Message>,
    pub(super) messages: Vec<Message>,
    pub(super) notes: Vec<String>,
    pub(crate) scene: Scene,
    pub(crate) own_columns: Option<OwnColumns>,
    /// There is x alone.
    pub(crate) is_on_a_line: bool,
    pub(crate) input_names: Vec<String>,
}

// A custom range could change behind a shared reference, but the areas of a file never are one.
impl UnwindSafe for SiteTable {}
impl RefUnwindSafe for SiteTable {}

impl SiteTable {
    /// The sites, indexed. Those [without places](Self::has_places) all stand at the origin.
    pub fn sites(&self) -> &Sites {
        &self.sites
    }

    /// Whether the sites have coordinates, and not only ids.
    pub fn has_places(&self) -> bool {
        self.scene.has_places
    }

    /// The sites' service areas, if those are what requests are served by.
    pub fn areas(&self) -> Option<&Areas> {
        self.areas.as_ref()
    }

    /// The travel-time table that was read with the sites.
    pub fn travel(&self) -> Option<&TravelTable> {
        self.scene.table.as_deref()
    }

    /// A site's id as typed, or its row's number from 1.
    ///
    /// # Panics
    /// Like indexing, if the site is not one of these.
    #[inline]
    pub fn id(&self, site: SiteId) -> &str {
        self.scene.site_ids.texts.get(site.index())
    }

    /// The site with an id.
    pub fn find(&self, id: &str) -> Option<SiteId> {
        self.scene.site_ids.find(id).map(SiteId::new)
    }

    /// A site's own columns, if they were [kept](crate::Sources::keeping_columns).
    pub fn row(&self, site: SiteId) -> Row {
        self.own_columns.as_ref().map(|own| own.row(site.index())).unwrap_or_default()
    }

    /// The line or row, from 1, that those columns are from.
    pub fn line(&self, site: SiteId) -> Option<u64> {
        self.own_columns.as_ref()?.line(site.index())
    }

    /// The options that the sites were read with.
    pub fn options(&self) -> &RequestOptions {
        &self.scene.options
    }

    /// The names of all the inputs that were read together, the sites' first.
    pub fn input_names(&self) -> &[String] {
        &self.input_names
    }

    /// The way from the plan's coordinates to longitude and latitude, if it is planar in a known system.
    pub fn way_to_the_globe(&self) -> Option<impl Fn([f64; 2]) -> Option<[f64; 2]> + use<>> {
        let Frame::Plane(Some(crs)) = &self.scene.frame else { return None };
        let (from, near) = (System::Named(crs.clone()), self.sites.bounds().centre().xy());
        let conversion = Conversion::new(&from, &Frame::Globe, near).ok()?;
        Some(move |at| conversion.apply(at).ok())
    }

    /// Whether a site is where it once stood. One at the centroid of its service area has no place
    /// of its own, and has not moved for as long as the old one is among its contours.
    pub fn stands_at(&self, site: SiteId, place: Point) -> bool {
        /// Relative to a coordinate. It forgives the last digits that saving a file again may change.
        const TOLERANCE: f64 = 1e-9;
        let Some(now) = self.sites.points().get(site.index()) else { return false };
        if self.stands_at_centroid.get(site.index()) == Some(&true) {
            return self
                .areas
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
        let mut set = SiteSet::new(self.sites.clone());
        for &site in &self.open {
            set.insert(site);
        }
        set
    }

    /// The places in the file's own coordinate system.
    pub fn stated_points(&self) -> &[Point] {
        self.stated_points.as_deref().unwrap_or(self.sites.points())
    }

    /// If the plan is made in another system than the file's, both, as `FROM to INTO`.
    pub fn conversion(&self) -> Option<String> {
        let into = match &self.scene.frame {
            Frame::Plane(Some(crs)) => crs.to_string(),
            _ => "lon/lat".to_owned(),
        };
        let from = self.scene.system.named().map_or("lon/lat".to_owned(), ToString::to_string);
        self.stated_points.as_ref().map(|_| format!("{from} to {into}"))
    }

    /// The file's costs, if it gives open sites other costs than [`sites`](Self::sites) has. There
    /// they take a closed site's, so that they change nothing.
    pub fn stated_costs(&self) -> Option<&[f64]> {
        self.stated_costs.as_deref()
    }

    /// What is probably wrong, though it can be read.
    pub fn warning(&self) -> Option<&Message> {
        self.warning.as_ref()
    }

    /// What the reader assumed without being sure, for a front end to spell.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }

    /// The [`messages`](Self::messages) as plain text.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn add_messages(&mut self, messages: Vec<Message>) {
        self.notes.extend(messages.iter().map(Message::to_string));
        self.messages.extend(messages);
    }
}
