//! The algorithms by name.

use std::fmt;
use std::str::FromStr;

use crate::{Algorithm, Error, ErrorKind, Nearest, Range, SiteSet};

/// An algorithm for a list of sites, known by its name on the command line. Which there are depends
/// on the crate's features.
#[derive(Clone, Copy)]
pub struct Method {
    name: &'static str,
    build: fn(u64) -> Box<dyn Algorithm>,
}

const ALL: &[Method] = &[
    #[cfg(feature = "auto")]
    Method { name: "auto", build: |seed| Box::new(crate::Auto::with_seed(seed)) },
    Method { name: "nearest", build: |_| Box::new(Nearest::new()) },
    #[cfg(feature = "bbd")]
    Method { name: "bbd", build: |_| Box::new(crate::bbd::Bbd::new()) },
    #[cfg(feature = "polygon")]
    Method { name: "parallelograms", build: |_| Box::new(crate::polygon::Parallelograms::new()) },
    #[cfg(feature = "intervals")]
    Method { name: "lowest-point", build: |_| Box::new(crate::intervals::LowestPoint::new()) },
    #[cfg(feature = "hull")]
    Method { name: "hull", build: |_| Box::new(crate::hull::Hull::published()) },
    #[cfg(feature = "hull")]
    Method { name: "ranked-hull", build: |_| Box::new(crate::hull::Hull::ranked()) },
    #[cfg(feature = "hull")]
    Method { name: "ranking", build: |_| Box::new(crate::Ranking::new()) },
    #[cfg(feature = "kgon")]
    Method { name: "algo-es", build: |_| Box::new(crate::kgon::AlgoEs::new()) },
    #[cfg(feature = "kgon")]
    Method { name: "layered-es", build: |seed| Box::new(crate::kgon::LayeredEs::new(seed)) },
    #[cfg(feature = "cover")]
    Method { name: "reweighting", build: |seed| Box::new(crate::cover::Reweighting::new(seed)) },
];

impl Method {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

    /// The name, such as `ranked-hull`.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// A fresh algorithm. Only the randomized ones use the seed.
    pub fn build(self, seed: u64) -> Box<dyn Algorithm> {
        (self.build)(seed)
    }

    /// Whether the algorithm can serve all of some ranges in one run.
    pub fn fits(self, ranges: &[Range], open: &SiteSet) -> bool {
        let mut algorithm = self.build(0);
        ranges.iter().all(|range| algorithm.admit(range, open).is_ok())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::all().find(|method| method.name == name).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(Self::name).collect();
            Error::new(
                ErrorKind::Value,
                format!("there is no algorithm {name:?}; choose from {}", names.join(", ")),
            )
        })
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Method {}

impl fmt::Display for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name)
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Method").field(&self.name).finish()
    }
}
