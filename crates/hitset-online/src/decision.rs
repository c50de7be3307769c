//! A solver's answer to one request, and its counts over all.

use std::fmt;

use crate::SiteId;
use crate::algorithm::Picks;

/// How a request ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Sites were opened for it.
    Opened,
    /// An open site was inside already.
    Covered,
    /// No site at all is inside.
    Unreachable,
}

impl Status {
    /// `opened`, `covered` or `unreachable`.
    #[inline]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Opened => "opened",
            Self::Covered => "covered",
            Self::Unreachable => "unreachable",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.as_str())
    }
}

/// The answer to one request.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision<Site = SiteId> {
    pub(crate) site: Option<Site>,
    pub(crate) opened: Picks<Site>,
}

impl<Site> Decision<Site> {
    /// How the request ended.
    #[inline]
    pub fn status(&self) -> Status {
        match self.site {
            None => Status::Unreachable,
            Some(_) if self.opened.is_empty() => Status::Covered,
            Some(_) => Status::Opened,
        }
    }

    /// An open site inside the range, unless it is unreachable.
    #[inline]
    pub fn site(&self) -> Option<&Site> {
        self.site.as_ref()
    }

    /// The sites opened for this request. A published algorithm may open some outside the range.
    #[inline]
    pub fn opened(&self) -> &[Site] {
        &self.opened
    }
}

/// Counts over the requests that a solver has served. Replayed history is not among them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub(crate) requests: u64,
    pub(crate) unserved: u64,
    pub(crate) unreachable: u64,
    pub(crate) short: u64,
    pub(crate) opened: u64,
    pub(crate) fallbacks: u64,
    pub(crate) cost: f64,
}

impl Tally {
    /// All requests.
    pub fn requests(&self) -> u64 {
        self.requests
    }

    /// Requests that needed no site opened, and held some.
    pub fn covered(&self) -> u64 {
        self.requests - self.unserved - self.unreachable
    }

    /// Requests that held no site at all.
    pub fn unreachable(&self) -> u64 {
        self.unreachable
    }

    /// Requests that held some sites, but fewer than they needed.
    pub fn short(&self) -> u64 {
        self.short
    }

    /// Sites opened.
    pub fn opened(&self) -> u64 {
        self.opened
    }

    /// The cost of the sites opened.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Requests for which no proposed site was inside, so that the solver chose one. After one,
    /// the guarantee has no ratio.
    pub fn fallbacks(&self) -> u64 {
        self.fallbacks
    }
}
