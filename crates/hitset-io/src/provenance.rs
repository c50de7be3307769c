//! Where the sites came from, as messages and outputs need to know it.

use hitset_message::{Fault, Message};
use hitset_online::Point;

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
    /// The sites' own if they have a file, and then those of any table or roads.
    pub readings: Vec<Reading>,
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
        }
    }

    /// For sites that a program has made.
    pub fn of_model() -> Self {
        Self::new(Label::of_rows("the sites"))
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
