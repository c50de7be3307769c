//! How people travel, and which way.

use std::fmt;
use std::str::FromStr;

use hitset_online::{Error, ErrorKind};

/// How people travel. It parses from, and displays as, `car`, `bike` or `foot`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// By car.
    #[default]
    Car,
    /// By bicycle, which may be pushed.
    Bike,
    /// On foot.
    Foot,
}

impl Mode {
    /// "by car", "by bike" or "on foot".
    pub fn in_words(self) -> &'static str {
        ["by car", "by bike", "on foot"][self as usize]
    }

    fn name(self) -> &'static str {
        ["car", "bike", "foot"][self as usize]
    }
}

impl FromStr for Mode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mode = [Self::Car, Self::Bike, Self::Foot].into_iter().find(|mode| mode.name() == text);
        mode.ok_or_else(|| Error::new(ErrorKind::Value, "the mode is car, bike or foot"))
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// Where trips end. It parses from, and displays as, `requests` or `sites`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Towards {
    /// They go from a site to a request, as an ambulance drives.
    #[default]
    Requests,
    /// They go from a request to a site, as a pupil walks to school.
    Sites,
}

impl Towards {
    fn name(self) -> &'static str {
        ["requests", "sites"][self as usize]
    }
}

impl FromStr for Towards {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let end = [Self::Requests, Self::Sites].into_iter().find(|end| end.name() == text);
        end.ok_or_else(|| Error::new(ErrorKind::Value, "trips go towards requests or sites"))
    }
}

impl fmt::Display for Towards {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
