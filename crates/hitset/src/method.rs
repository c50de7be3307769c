//! The algorithms by name.

use std::fmt;
use std::str::FromStr;

use crate::{Algorithm, Error, ErrorKind, FirstListed, ListedSet, Nearest, Range, SiteSet};

/// Makes a fresh algorithm from a seed.
type Build<O> = fn(u64) -> Box<dyn Algorithm<O>>;

/// An algorithm for a list of sites. A program names one by a constant, and a person by its
/// [name](Self::name). Which there are depends on the crate's features.
#[derive(Clone, Copy)]
pub struct Method {
    name: &'static str,
    build: Build<SiteSet>,
    /// Only for those that need no geometry.
    build_for_lists: Option<Build<ListedSet>>,
}

const ALL: &[Method] = &[
    #[cfg(feature = "auto")]
    Method::AUTO,
    Method::NEAREST,
    #[cfg(feature = "bbd")]
    Method::BBD,
    #[cfg(feature = "polygon")]
    Method::PARALLELOGRAMS,
    #[cfg(feature = "intervals")]
    Method::LOWEST_POINT,
    #[cfg(feature = "hull")]
    Method::HULL,
    #[cfg(feature = "hull")]
    Method::RANKED_HULL,
    #[cfg(feature = "hull")]
    Method::RANKING,
    #[cfg(feature = "kgon")]
    Method::ALGO_ES,
    #[cfg(feature = "kgon")]
    Method::LAYERED_ES,
    #[cfg(feature = "cover")]
    Method::REWEIGHTING,
];

impl Method {
    /// The default: a heuristic behind a guard.
    #[cfg(feature = "auto")]
    pub const AUTO: Self = Self::for_shapes("auto", |seed| Box::new(crate::Auto::with_seed(seed)));
    /// The obvious rule, which opens the nearest site.
    pub const NEAREST: Self = Self {
        build_for_lists: Some(|_| Box::new(FirstListed::new())),
        ..Self::for_shapes("nearest", |_| Box::new(Nearest::new()))
    };
    /// [`Bbd`](crate::bbd::Bbd).
    #[cfg(feature = "bbd")]
    pub const BBD: Self = Self::for_shapes("bbd", |_| Box::new(crate::bbd::Bbd::new()));
    /// [`Parallelograms`](crate::polygon::Parallelograms).
    #[cfg(feature = "polygon")]
    pub const PARALLELOGRAMS: Self =
        Self::for_shapes("parallelograms", |_| Box::new(crate::polygon::Parallelograms::new()));
    /// [`LowestPoint`](crate::intervals::LowestPoint).
    #[cfg(feature = "intervals")]
    pub const LOWEST_POINT: Self =
        Self::for_shapes("lowest-point", |_| Box::new(crate::intervals::LowestPoint::new()));
    /// [`Hull`](crate::hull::Hull), as it was published.
    #[cfg(feature = "hull")]
    pub const HULL: Self = Self::for_shapes("hull", |_| Box::new(crate::hull::Hull::published()));
    /// [`Hull`](crate::hull::Hull), with its repair.
    #[cfg(feature = "hull")]
    pub const RANKED_HULL: Self =
        Self::for_shapes("ranked-hull", |_| Box::new(crate::hull::Hull::ranked()));
    /// [`Ranking`](crate::Ranking).
    #[cfg(feature = "hull")]
    pub const RANKING: Self = Self::for_shapes("ranking", |_| Box::new(crate::Ranking::new()));
    /// [`AlgoEs`](crate::kgon::AlgoEs).
    #[cfg(feature = "kgon")]
    pub const ALGO_ES: Self = Self::for_shapes("algo-es", |_| Box::new(crate::kgon::AlgoEs::new()));
    /// [`LayeredEs`](crate::kgon::LayeredEs).
    #[cfg(feature = "kgon")]
    pub const LAYERED_ES: Self =
        Self::for_shapes("layered-es", |seed| Box::new(crate::kgon::LayeredEs::new(seed)));
    /// [`Reweighting`](crate::cover::Reweighting).
    #[cfg(feature = "cover")]
    pub const REWEIGHTING: Self = Self {
        build_for_lists: Some(|seed| Box::new(crate::cover::Reweighting::with_seed(seed))),
        ..Self::for_shapes("reweighting", |seed| Box::new(crate::cover::Reweighting::new(seed)))
    };

    const fn for_shapes(name: &'static str, build: Build<SiteSet>) -> Self {
        Self { name, build, build_for_lists: None }
    }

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

    /// A fresh algorithm for lists of sites, if the method needs no geometry. The default has none
    /// here, because for lists it is made from a table or a forecast.
    pub fn build_for_lists(self, seed: u64) -> Option<Box<dyn Algorithm<ListedSet>>> {
        self.build_for_lists.map(|build| build(seed))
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
