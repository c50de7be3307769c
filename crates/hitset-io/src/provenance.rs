//! Where the sites came from, as messages and outputs need to know it.

use std::ops::Range;

use hitset_message::{Fault, Message};
use hitset_online::Point;
use hitset_places::StandIns;

use crate::error::{InputError, Label};
use crate::own_columns::OwnColumns;
use crate::reading::Reading;

/// All that is known of some sites beyond what the model has. Each step adds to it.
#[derive(Debug)]
pub(crate) struct Provenance {
    pub label: Label,
    /// By site, if they are rows of a file, and until they are placed.
    pub lines: Vec<u64>,
    pub own_columns: Option<OwnColumns>,
    /// By site, if there are service areas: whether its place was worked out from those.
    pub stands_at_centroid: Vec<bool>,
    /// Only if the plan is made in other coordinates.
    pub stated_points: Option<Vec<Point>>,
    /// Only if they differ from those in use.
    pub stated_costs: Option<Vec<f64>>,
    pub messages: Vec<Message>,
    pub warnings: Vec<Message>,
    /// Those of the sites' sources, and then those of any table, roads, area or districts.
    pub readings: Vec<Reading>,
    /// In the order of the sites. It is empty if all are from one plain file of candidates.
    pub sources: Vec<Source>,
    /// Only if the sites stand for all places, and a bound on them alone would not hold for those.
    pub stand_ins: Option<StandIns>,
}

/// What a source's sites are to a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SourceKind {
    /// Those of a file of sites, or of a program.
    Candidates,
    /// Made by a generator, or from a table's ids.
    Made,
    /// Open already. The files of those count from 0.
    Existing(usize),
}

/// One of several sources of sites.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub kind: SourceKind,
    pub label: Label,
    /// As outputs have it, without any folder that is not needed to tell it from another.
    pub name: String,
    pub sites: Range<usize>,
    /// The position of its reading, if it has one.
    pub reading: Option<usize>,
}

impl Provenance {
    pub fn new(label: Label) -> Self {
        Self {
            label,
            lines: Vec::new(),
            own_columns: None,
            stands_at_centroid: Vec::new(),
            stated_points: None,
            stated_costs: None,
            messages: Vec::new(),
            warnings: Vec::new(),
            readings: Vec::new(),
            sources: Vec::new(),
            stand_ins: None,
        }
    }

    /// For sites that a program has made.
    pub fn of_model() -> Self {
        Self::new(Label::of_rows("the sites"))
    }

    /// Each source of so many sites, even if there is only one.
    pub fn all_sources(&self, site_count: usize) -> Vec<Source> {
        if !self.sources.is_empty() {
            return self.sources.clone();
        }
        let (label, reading) =
            (self.label.clone(), self.readings.iter().position(Reading::is_of_sites));
        vec![Source {
            kind: SourceKind::Candidates,
            name: label.name().to_owned(),
            label,
            sites: 0..site_count,
            reading,
        }]
    }

    /// An error about all the sites.
    pub fn error(&self, fault: impl Into<Fault>) -> InputError {
        self.label.error(None, fault)
    }

    pub fn error_at(&self, site: usize, fault: impl Into<Fault>) -> InputError {
        self.label.error(Some(self.lines.get(site).copied().unwrap_or(site as u64 + 1)), fault)
    }

    pub fn warn(&mut self, text: impl AsRef<str>) {
        self.warnings.push(self.label.note(None, text));
    }

    pub fn note(&mut self, text: impl AsRef<str>) {
        self.messages.push(self.label.note(None, text));
    }
}
