//! Online geometric hitting set: candidate sites are known, requests for regions arrive one at a
//! time, and each must hold an open site. A site stays open, so the aim is to open few.
//!
//! # A first request
//!
//! ```
//! # #[cfg(feature = "auto")] {
//! use hitset::{Auto, Range, Sites, Solver};
//!
//! let sites = Sites::plane([(0.0, 0.0), (10.0, 0.0)])?;
//! let mut solver = Solver::new(sites, Auto::new());
//! let decision = solver.serve(&Range::disk(9.0, 0.0, 2.0)?)?;
//! assert_eq!(decision.opened()[0].index(), 1);
//! # } Ok::<(), hitset::Error>(())
//! ```
//!
//! A site is named by its position in the list. A [`Decision`] says whether sites were opened, an
//! open one was inside already, or none at all is in reach. `Auto` takes every kind of [`Range`],
//! mixed in any order, and [`Solver::guarantee`] tells what is proved about the run.
//!
//! # Places on the globe, with costs, some open already
//!
//! ```
//! # #[cfg(feature = "auto")] {
//! use hitset::{Auto, Range, SiteId, SiteSet, Sites, Solver, Status};
//!
//! let sites = Sites::lon_lat([(-97.67, 30.19), (-98.47, 29.53)])?.with_costs(vec![3.0, 2.0])?;
//! let mut open = SiteSet::new(sites);
//! open.insert(SiteId::new(0));
//! let mut solver = Solver::with_open(open, Auto::new());
//! assert_eq!(solver.serve(&Range::cap(-97.74, 30.27, 50.0)?)?.status(), Status::Covered);
//! # } Ok::<(), hitset::Error>(())
//! ```
//!
//! # Travel times instead of shapes
//!
//! A request may be a [`SiteList`], such as the depots within 25 minutes of a town. The solver and
//! the guard are the same. The crate `hitset-plan` puts this together from files or tables.
//!
//! ```
//! # #[cfg(all(feature = "cover", feature = "forecast"))] {
//! use hitset::cover::Reweighting;
//! use hitset::forecast::Planner;
//! use hitset::{Guarded, ListedSet, SiteId, SiteList, Solver};
//!
//! let [mill, quarry, dock] = [0, 1, 2].map(SiteId::new);
//! let towns = vec![
//!     SiteList::by_value([(mill, 4.0), (dock, 21.0)]),
//!     SiteList::by_value([(quarry, 9.0), (dock, 17.5)]),
//! ];
//! let auto = Guarded::of(Planner::new(towns.iter().cloned().collect()), Reweighting::with_seed(0));
//! let mut solver = Solver::with_open(ListedSet::new(vec![1.0; 3])?, auto);
//! assert_eq!(solver.serve(&towns[0])?.opened(), [dock]);
//! # } Ok::<(), hitset::Error>(())
//! ```
//!
//! # With a forecast
//!
//! If you know which requests may come, though not their order, a planner gets close to hindsight.
//! It stands under the same guard, so the bound holds however wrong the forecast is.
//!
//! ```
//! # #[cfg(all(feature = "auto", feature = "forecast"))] {
//! use hitset::forecast::Planner;
//! use hitset::{Auto, Range, Sites, Solver};
//!
//! let sites = Sites::plane([(0.0, 0.0), (-4.0, 0.0), (4.0, 0.0)])?;
//! let towns = [Range::disk(0.0, 0.0, 5.0)?, Range::disk(-8.0, 0.0, 5.0)?];
//! let planner = Planner::new(towns.iter().cloned().collect());
//! let mut solver = Solver::new(sites, Auto::with_heuristic(planner, 0));
//! assert_eq!(solver.serve(&towns[0])?.opened()[0].index(), 1);
//! # } Ok::<(), hitset::Error>(())
//! ```
//!
//! # Another algorithm
//!
//! Hand the solver any [`Algorithm`], as published or wrapped in [`Lean`]. [`Method`] has a
//! constant for each, and finds one by its name on the command line.
//!
//! ```
//! use hitset::{Lean, Method, Range, Sites, Solver};
//!
//! let method: Method = "nearest".parse()?;
//! let mut solver = Solver::new(Sites::plane([(0.0, 0.0)])?, Lean::new(method.build(0)));
//! solver.serve(&Range::rectangle(-1.0, -1.0, 1.0, 1.0)?)?;
//! assert_eq!(solver.tally().opened(), 1);
//! # Ok::<(), hitset::Error>(())
//! ```
//!
//! # Your own
//!
//! An algorithm is one trait, [`Algorithm`], and [`Guarded`] gives any heuristic a proved bound. A
//! [`ConvexBody`] makes a template that the algorithms for disks serve, and any other range is one
//! trait too, [`Region`]:
//!
//! ```
//! use hitset::{Bounds, Nearest, Point, Range, Region, Sites, Solver};
//!
//! struct Ring;
//!
//! impl Region for Ring {
//!     fn contains(&self, point: Point) -> bool {
//!         (1.0..=2.0).contains(&point.x().hypot(point.y()))
//!     }
//!
//!     fn bounds(&self) -> Bounds {
//!         Bounds::new([-2.0, -2.0], [2.0, 2.0])
//!     }
//! }
//!
//! let mut solver = Solver::new(Sites::plane([(0.0, 0.0), (1.5, 0.0)])?, Nearest::new());
//! assert_eq!(solver.serve(&Range::custom(Ring))?.opened()[0].index(), 1);
//! # Ok::<(), hitset::Error>(())
//! ```
//!
//! # Features
//!
//! | feature | adds | default |
//! |---|---|---|
//! | `auto` | `Auto`, and the five features below | yes |
//! | `bbd`, `intervals`, `hull`, `polygon` | the module of that name: algorithms for its shapes | yes |
//! | `cover` | `reweighting`, and the hindsight optimum | yes |
//! | `forecast` | the heuristic that plans from a forecast | yes |
//! | `kgon` | algorithms for regular polygons | yes |
//! | `lattice` | algorithms whose sites are all of Z^d | yes |
//! | `adversary` | the lower-bound games | yes |
//! | `geo-types` | conversions from that crate's shapes | no |
//! | `serde` | serialization of points, templates and ranges | no |

#[cfg(feature = "auto")]
mod auto;
mod method;
#[cfg(feature = "hull")]
mod ranking;

#[cfg(feature = "auto")]
pub use auto::Auto;
#[cfg(feature = "adversary")]
#[doc(inline)]
pub use hitset_adversary as adversary;
#[cfg(feature = "bbd")]
#[doc(inline)]
pub use hitset_bbd as bbd;
#[cfg(feature = "cover")]
#[doc(inline)]
pub use hitset_cover as cover;
#[cfg(feature = "forecast")]
#[doc(inline)]
pub use hitset_forecast as forecast;
#[doc(inline)]
pub use hitset_geom as geom;
#[cfg(feature = "hull")]
#[doc(inline)]
pub use hitset_hull as hull;
#[cfg(feature = "intervals")]
#[doc(inline)]
pub use hitset_intervals as intervals;
#[cfg(feature = "kgon")]
#[doc(inline)]
pub use hitset_kgon as kgon;
#[cfg(feature = "lattice")]
#[doc(inline)]
pub use hitset_lattice as lattice;
pub use hitset_online::{
    Algorithm, AreaSet, Areas, Bounds, ConvexBody, CountedSet, Decision, Effort, Error, ErrorKind,
    FiniteSet, FirstListed, Guarantee, Guarded, Lean, Ledger, ListedSet, Lookahead, Nearest,
    OpenSet, Point, Range, Reach, Region, SiteId, SiteList, SiteSet, Sites, Solver, Space, Status,
    Tally, Template, Turn, unsupported,
};
#[cfg(feature = "polygon")]
#[doc(inline)]
pub use hitset_polygon as polygon;
pub use method::Method;
#[cfg(feature = "hull")]
pub use ranking::Ranking;
