//! Which coordinate system a row is in, from all that may state one.

use hitset_crs::{Crs, System};
use hitset_formats::Basis;
use hitset_message::Fault;

#[derive(Debug, Default)]
pub(crate) struct Systems {
    /// From a setting, which overrides the file.
    given: Option<System>,
    /// From the file, or from the collection that is being read.
    of_file: Option<System>,
    /// From after a collection's rows.
    pub late: Option<System>,
    /// From the current row, with its text.
    of_row: Option<(String, System)>,
    /// Counts changes, so that what is derived from the systems need not be checked on each row.
    pub version: u64,
}

impl Systems {
    pub fn new(given: Option<Crs>) -> Self {
        Self { given: given.map(System::from), ..Self::default() }
    }

    pub fn is_stated(&self) -> bool {
        self.given.is_some() || self.of_file.is_some()
    }

    /// Whether columns x and y are meant rather than longitude and latitude, if a setting shows it.
    pub fn wants_axes(&self) -> Option<bool> {
        self.given.as_ref().map(|system| !system.is_geographic())
    }

    pub fn state_for_file(&mut self, text: Option<&str>) {
        let stated = text.map(|text| Crs::stated(text).into());
        self.of_file = stated.or(self.late.clone());
        self.version += 1;
    }

    /// Takes a system that comes after the rows, and says whether they were read in another.
    pub fn state_late(&mut self, text: &str) -> Result<bool, Fault> {
        let system = System::from(Crs::stated(text));
        if self.late.as_ref().is_some_and(|earlier| *earlier != system) {
            return Err("the collections are in different coordinate systems".into());
        }
        let is_as_assumed = match (&self.of_file, &system) {
            (Some(_), _) | (None, System::LonLat) => true,
            (None, System::Named(crs)) => crs.is_like_wgs_84(),
            _ => false,
        };
        self.late = self.of_file.is_none().then_some(system).or(self.late.take());
        Ok(!is_as_assumed && self.given.is_none())
    }

    #[inline]
    pub fn state_for_row(&mut self, text: Option<&str>) {
        if self.of_row.as_ref().map(|(last, _)| last.as_str()) != text {
            self.of_row = text.map(|text| (text.to_owned(), Crs::stated(text).into()));
            self.version += 1;
        }
    }

    pub fn of(&self, basis: Basis) -> System {
        let of_row = self.of_row.as_ref().map(|(_, system)| system);
        let stated = self.given.as_ref().or(of_row).or(self.of_file.as_ref());
        match (basis, stated) {
            // A column that is called longitude is one, whatever is said of the geometry.
            (Basis::LonLat, Some(system)) if system.is_geographic() => system.clone(),
            (Basis::LonLat, _) | (Basis::GeoJson, None) => System::LonLat,
            (_, Some(system)) => system.clone(),
            (Basis::Axes, None) => System::Axes,
            (Basis::Bare, None) => System::Bare,
        }
    }

    /// What the file states, if a setting says otherwise.
    pub fn overridden(&self) -> Option<&System> {
        let stated = self.of_file.as_ref().or(self.late.as_ref())?;
        self.given.as_ref().is_some_and(|given| given != stated).then_some(stated)
    }
}
