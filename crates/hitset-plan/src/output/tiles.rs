//! A report's base map, as a setting names it.

use std::str::FromStr;

use hitset_message::Fault;

use crate::PlanError;

/// A base map in Web Mercator. It parses from a URL with `{z}`, `{x}` and `{y}` in it.
#[derive(Clone, Debug)]
pub struct Tiles(pub(super) hitset_report::Tiles);

impl Tiles {
    /// Sets the credit that the map shows. Otherwise it is a known provider's, or the host's name.
    pub fn with_credit(self, credit: Option<String>) -> Self {
        Self(self.0.with_credit(credit))
    }
}

impl FromStr for Tiles {
    type Err = PlanError;

    fn from_str(text: &str) -> Result<Self, PlanError> {
        text.parse().map(Self).map_err(|fault: Fault| PlanError::setting(fault.text()))
    }
}
