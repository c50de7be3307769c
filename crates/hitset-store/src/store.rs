//! An open plan: its lock and its transactions.

use std::path::{Path, PathBuf};

use hitset_online::{Reach, SiteId, Space};
use rusqlite::{Connection, TransactionBehavior};

use crate::error::Failure;
use crate::file::{connect, migrate, number, read_settings, version, write_settings};
use crate::settings::{AREAS, CONVERSION, OPTION_PREFIX, SITES, SPHERE};
use crate::update::{Locate, update, upgrade};
use crate::{
    OpenSite, Opening, Settings, StoreError, StoreErrorKind, certificate, history, open_site,
};

/// An open plan. It locks the file against every other process until it is dropped.
#[derive(Debug)]
pub struct Store {
    connection: Connection,
    path: PathBuf,
    settings: Settings,
}

// Callers may rely on this, whatever features the connection is built with. It holds because every
// change is a transaction, which a panic rolls back.
impl std::panic::UnwindSafe for Store {}

impl Store {
    /// The version of the format that this release writes. It reads this one and all before it.
    pub const FORMAT_VERSION: i32 = 3;

    /// Opens a plan that was made with the same settings, or starts one if there is no file.
    pub fn open(path: impl AsRef<Path>, settings: Settings) -> Result<Self, StoreError> {
        Self::open_with(path.as_ref(), settings, None)
    }

    /// As [`open`](Self::open), but sites that have changed are taken in one transaction, with any table,
    /// areas or roads. `locate` then finds each open site among them, or says why it cannot.
    pub fn open_updating(
        path: impl AsRef<Path>,
        settings: Settings,
        locate: impl Fn(&[OpenSite]) -> Result<Vec<SiteId>, String>,
    ) -> Result<Self, StoreError> {
        Self::open_with(path.as_ref(), settings, Some(&locate))
    }

    fn open_with(
        path: &Path,
        settings: Settings,
        locate: Option<Locate>,
    ) -> Result<Self, StoreError> {
        let connection = lock(path, &settings, locate).map_err(|failure| failure.0.at(path))?;
        Ok(Self { connection, path: path.to_owned(), settings })
    }

    /// The space that a plan is made in, and whether it has service areas, which say how to read its
    /// sites. It is `None` unless the file is a plan with openings that can be opened.
    pub fn form_of(path: impl AsRef<Path>) -> Option<(Space, bool)> {
        let settings = read_settings(&with_openings(path.as_ref())?).ok()?;
        let space =
            if settings.get(SITES)?.contains(SPHERE) { Space::Sphere } else { Space::Plane };
        Some((space, settings.contains_key(AREAS)))
    }

    /// The value that a plan has for an [option](Settings::with), and whether any request that opened a
    /// site needed several. It is `None` unless the file is a plan with openings and with that option.
    pub fn option_and_needs_of(path: impl AsRef<Path>, name: &str) -> Option<(String, bool)> {
        let connection = with_openings(path.as_ref())?;
        let value = read_settings(&connection).ok()?.remove(&format!("{OPTION_PREFIX}{name}"))?;
        // Version 1 has no such column.
        let greatest_need = number(&connection, "SELECT max(need) FROM requests").unwrap_or(1);
        Some((value, greatest_need > 1))
    }

    /// The [conversion](Settings::with_conversion) that a plan was made with, which may be none. The whole
    /// is `None` unless the file is a plan that can be opened.
    pub fn conversion_of(path: impl AsRef<Path>) -> Option<Option<String>> {
        let mut settings = read_settings(&connect(path.as_ref(), false).ok()?).ok()?;
        settings.contains_key(SITES).then(|| settings.remove(CONVERSION))
    }

    /// A plan's open sites, whatever its settings. The plan is not changed.
    pub fn open_sites_of(path: impl AsRef<Path>) -> Result<Vec<OpenSite>, StoreError> {
        let sites =
            connect(path.as_ref(), false).and_then(|connection| open_site::read(&connection, None));
        sites.map_err(|failure| failure.0.at(path.as_ref()))
    }

    fn placed<T>(&self, result: Result<T, Failure>) -> Result<T, StoreError> {
        result.map_err(|failure| failure.0.at(&self.path))
    }

    /// The open sites that no request opened. They stay open even if the sites no longer mark them.
    pub fn given_sites(&self) -> Result<Vec<SiteId>, StoreError> {
        let read = || {
            if version(&self.connection)? == Some(1) {
                return Ok(self.settings.given.iter().map(|&(site, _)| site).collect());
            }
            let mut query = self
                .connection
                .prepare("SELECT site FROM open_sites EXCEPT SELECT site FROM openings")?;
            let site = |number: rusqlite::Result<u32>| match number? as usize {
                number if (1..=self.settings.sites.len()).contains(&number) => {
                    Ok(SiteId::new(number - 1))
                }
                number => Err(StoreError::damaged(format!("there is no site {number}")).into()),
            };
            query.query_map([], |row| row.get(0))?.map(site).collect()
        };
        self.placed(read())
    }

    /// How many of the history's openings came before the sites were last updated, if they ever were.
    /// Their sites are open, but they cannot be replayed, and those that were lists come back empty.
    pub fn updated_after(&self) -> Result<Option<usize>, StoreError> {
        self.placed(history::updated_after(&self.connection))
    }

    /// The greatest bound that was [kept](Self::keep_lower_bound) since the sites were last updated, or 0.
    pub fn lower_bound(&self) -> Result<f64, StoreError> {
        self.placed(certificate::read(&self.connection))
    }

    /// Keeps a cost that no cover of the plan's requests is below, unless a greater one is kept already.
    pub fn keep_lower_bound(&self, lower_bound: f64) -> Result<(), StoreError> {
        let keep = || {
            if lower_bound.is_finite() && lower_bound > certificate::read(&self.connection)? {
                let transaction = self.connection.unchecked_transaction()?;
                upgrade(&transaction, &self.settings)?;
                certificate::replace(&transaction, lower_bound)?;
                transaction.commit()?;
            }
            Ok(())
        };
        self.placed(keep())
    }

    /// Every opening so far, in order, for a plan whose requests are all shapes.
    pub fn history(&self) -> Result<Vec<Opening>, StoreError> {
        let as_shape = |Opening { request, range, sites, need, is_table_row }| match range {
            Reach::Shape(range) => Ok(Opening { request, range, sites, need, is_table_row }),
            Reach::Place(_) | Reach::List(..) => {
                let cause = format!("the request {request:?} is not a shape");
                Err(StoreError::new(StoreErrorKind::Changed, cause).at(&self.path))
            }
        };
        self.reach_history()?.into_iter().map(as_shape).collect()
    }

    /// Every opening so far, in order, with any form of reach.
    pub fn reach_history(&self) -> Result<Vec<Opening<Reach>>, StoreError> {
        self.placed(history::read(
            &self.connection,
            self.settings.template.as_ref(),
            self.settings.sites.len(),
        ))
    }

    /// Adds openings in one transaction, which is on disk when this returns. Those without sites are
    /// passed over, and if none has any, nothing is written.
    pub fn append<S: AsRef<str>>(
        &mut self,
        openings: &[Opening],
        id: impl Fn(SiteId) -> S,
    ) -> Result<(), StoreError> {
        let as_reach = |step: &Opening| {
            Opening::new(step.request(), Reach::Shape(step.range().clone()), step.sites())
                .needing(step.need())
        };
        self.append_reaches(&openings.iter().map(as_reach).collect::<Vec<_>>(), id)
    }

    /// As [`append`](Self::append), with any form of reach.
    pub fn append_reaches<S: AsRef<str>>(
        &mut self,
        openings: &[Opening<Reach>],
        id: impl Fn(SiteId) -> S,
    ) -> Result<(), StoreError> {
        let written = self.write(openings, id);
        self.placed(written)
    }

    fn write<S: AsRef<str>>(
        &mut self,
        openings: &[Opening<Reach>],
        id: impl Fn(SiteId) -> S,
    ) -> Result<(), Failure> {
        if openings.iter().all(|opening| opening.sites().is_empty()) {
            return Ok(());
        }
        let transaction = self.connection.transaction()?;
        // It waits for the first opening, so that a run which opens nothing leaves the file as it is.
        upgrade(&transaction, &self.settings)?;
        for opening in openings.iter().filter(|opening| !opening.sites().is_empty()) {
            let ids: Vec<_> = opening.sites().iter().map(|&site| id(site)).collect();
            history::append(
                &transaction,
                &self.settings,
                opening,
                &ids.iter().map(S::as_ref).collect::<Vec<_>>(),
            )?;
        }
        Ok(transaction.commit()?)
    }
}

fn with_openings(path: &Path) -> Option<Connection> {
    let connection = connect(path, false).ok()?;
    connection.query_one("SELECT 1 FROM openings LIMIT 1", [], |_| Ok(())).ok()?;
    Some(connection)
}

/// Takes the file for this process alone, and brings it into line with the settings or refuses.
fn lock(path: &Path, settings: &Settings, locate: Option<Locate>) -> Result<Connection, Failure> {
    let mut connection = connect(path, true)?;
    connection.execute_batch(
        "PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;",
    )?;
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Exclusive)?;
    let start_afresh = || -> Result<(), Failure> {
        migrate(&transaction)?;
        certificate::forget(&transaction)?;
        write_settings(&transaction, settings)?;
        Ok(open_site::replace(&transaction, settings, std::iter::empty())?)
    };
    if version(&transaction)?.is_none() {
        start_afresh()?;
    }
    let stored = read_settings(&transaction)?;
    let rows = "SELECT EXISTS (SELECT 1 FROM openings UNION ALL SELECT 1 FROM requests)";
    match (settings.check(&stored, false), locate) {
        (Ok(()), None) => {}
        (Ok(()), Some(_)) => upgrade(&transaction, settings)?,
        // Nothing rests on the settings of a plan that has opened nothing.
        _ if number(&transaction, rows)? == 0 => start_afresh()?,
        (Err(refusal), None) => return Err(refusal.into()),
        (Err(_), Some(locate)) => {
            settings.check(&stored, true)?;
            update(&transaction, settings, locate)?;
        }
    }
    transaction.commit()?;
    Ok(connection)
}

#[cfg(test)]
mod tests {
    use hitset_online::{Range, SiteSet, Sites};

    use super::*;

    fn settings() -> Settings {
        Settings::new(
            &SiteSet::new(Sites::plane((0..999).map(|x| (f64::from(x), 0.0))).unwrap()),
            |_| "",
        )
    }

    fn openings(sites: std::ops::Range<usize>) -> Vec<Opening> {
        sites
            .map(|site| {
                Opening::new(
                    "'); DROP TABLE openings; --",
                    Range::interval(0.0, 1e3).unwrap(),
                    &[SiteId::new(site)],
                )
            })
            .collect()
    }

    #[test]
    fn a_full_disk_loses_only_the_group_that_did_not_fit() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.db");
        let mut store = Store::open(&path, settings()).unwrap();
        store.append(&openings(0..3), |_| "a").unwrap();
        store.connection.pragma_update(None, "max_page_count", 1).unwrap();
        assert_eq!(
            store.append(&openings(3..999), |_| "a").unwrap_err().kind(),
            StoreErrorKind::Disk
        );
        drop(store);
        let history = Store::open(&path, settings()).unwrap().history().unwrap();
        assert_eq!(format!("{history:?}"), format!("{:?}", openings(0..3)));
    }

    #[test]
    fn each_wrong_file_is_refused_and_left_alone() {
        let cases = [
            ("PRAGMA user_version = 4", StoreErrorKind::Newer),
            ("PRAGMA application_id = 7", StoreErrorKind::Foreign),
            ("DELETE FROM openings WHERE number = 2", StoreErrorKind::Foreign),
            ("DELETE FROM openings WHERE number = 3", StoreErrorKind::Foreign),
            ("UPDATE openings SET site = 5000 WHERE number = 1", StoreErrorKind::Foreign),
            ("UPDATE requests SET shape = '{}'", StoreErrorKind::Foreign),
            ("DROP TABLE settings", StoreErrorKind::Foreign),
            ("INSERT INTO settings VALUES ('--seed', '1')", StoreErrorKind::Changed),
        ];
        for (change, kind) in cases {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("plan.db");
            let mut store = Store::open(&path, settings()).unwrap();
            store.append(&openings(0..3), |_| "a").unwrap();
            assert_eq!(Store::open(&path, settings()).unwrap_err().kind(), StoreErrorKind::Busy);
            store.connection.execute_batch(change).unwrap();
            drop(store);
            let before = std::fs::read(&path).unwrap();
            assert_eq!(
                Store::open(&path, settings())
                    .and_then(|store| store.history())
                    .unwrap_err()
                    .kind(),
                kind,
                "{change}"
            );
            assert_eq!(std::fs::read(&path).unwrap(), before);
        }
    }
}
