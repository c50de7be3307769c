//! A plan that grows over many runs, in one SQLite file.
//!
//! The file holds each request that opened something, with the sites that it opened. Resuming reads
//! those sites back, and replays the requests so that the algorithm's bound carries on.
//!
//! ```
//! use hitset_online::{Nearest, Range, Sites, Solver};
//! use hitset_store::{Opening, Settings, Store};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("plan.db");
//! let sites = Sites::plane([(0.0, 0.0), (9.0, 0.0)])?;
//! let range = Range::disk(1.0, 0.0, 2.0)?;
//! for already_open in [0, 1] {
//!     let mut solver = Solver::new(sites.clone(), Nearest::new());
//!     let settings = Settings::new(solver.open(), |site| site.index().to_string()).with("algorithm", "nearest");
//!     let mut store = Store::open(&path, settings)?;
//!     for opening in store.history()? {
//!         solver.replay(opening.range(), opening.sites())?;
//!     }
//!     assert_eq!(solver.open().members().len(), already_open);
//!     let decision = solver.serve(&range)?;
//!     store.append(&[Opening::new("town", range.clone(), decision.opened())], |site| site.index().to_string())?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificate;
mod error;
mod file;
mod history;
mod open_site;
mod opening;
mod settings;
mod shape;
mod store;
mod update;

pub use error::{StoreError, StoreErrorKind};
pub use open_site::OpenSite;
pub use opening::Opening;
pub use settings::Settings;
pub use store::Store;
