//! The SQLite file: its schema, its lock and its transactions.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use hitset_online::{Reach, SiteId, Space};
use rusqlite::{Connection, OpenFlags, TransactionBehavior};

use crate::settings::{AREAS, SITES, SPHERE};
use crate::shape::{decode, encode};
use crate::{Opening, Settings, StoreError, StoreErrorKind};

/// "HITS" in ASCII.
const APPLICATION_ID: i32 = 0x4849_5453;

const SCHEMA: &str = "
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
CREATE TABLE requests (number INTEGER PRIMARY KEY, id TEXT NOT NULL, shape TEXT NOT NULL) STRICT;
CREATE TABLE openings (
    number INTEGER PRIMARY KEY,
    request INTEGER NOT NULL REFERENCES requests,
    site INTEGER NOT NULL UNIQUE,
    site_id TEXT NOT NULL
) STRICT;";

/// An open plan. It locks the file against every other process until it is dropped.
#[derive(Debug)]
pub struct Store {
    connection: Connection,
    path: PathBuf,
    settings: Settings,
}

/// Lets `?` take SQLite's errors without making them part of the public error's interface.
struct Failure(StoreError);

impl From<rusqlite::Error> for Failure {
    fn from(error: rusqlite::Error) -> Self {
        Self(StoreError::from_sqlite(error))
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        Self(error)
    }
}

impl Store {
    /// The version of the format that this release writes. It reads this one and all before it.
    pub const FORMAT_VERSION: i32 = 2;

    /// Opens a plan that was made with the same settings, or starts one if there is no file.
    pub fn open(path: impl AsRef<Path>, settings: Settings) -> Result<Self, StoreError> {
        let path = path.as_ref().to_owned();
        let connection = connect(&path, &settings).map_err(|failure| failure.0.at(&path))?;
        Ok(Self { connection, path, settings })
    }

    /// The space that a plan is made in, and whether it has service areas, which say how to read its
    /// sites. It is `None` unless the file is a plan with openings that can be opened.
    pub fn form_of(path: impl AsRef<Path>) -> Option<(Space, bool)> {
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let file = Some(Path::new(".").join(path)).filter(|file| file.is_file())?;
        let connection = Connection::open_with_flags(file, flags).ok()?;
        connection.busy_timeout(Duration::ZERO).ok()?;
        connection.query_one("SELECT 1 FROM openings LIMIT 1", [], |_| Ok(())).ok()?;
        let settings = read_settings(&connection).ok()?;
        let space =
            if settings.get(SITES)?.contains(SPHERE) { Space::Sphere } else { Space::Plane };
        Some((space, settings.contains_key(AREAS)))
    }

    /// Every opening so far, in order, for a plan whose requests are all shapes.
    pub fn history(&self) -> Result<Vec<Opening>, StoreError> {
        let as_shape = |Opening { request, range, sites }| match range {
            Reach::Shape(range) => Ok(Opening { request, range, sites }),
            _ => {
                let cause = format!("the request {request:?} is not a shape");
                Err(StoreError::new(StoreErrorKind::Changed, cause).at(&self.path))
            }
        };
        self.reach_history()?.into_iter().map(as_shape).collect()
    }

    /// Every opening so far, in order, with any form of reach.
    pub fn reach_history(&self) -> Result<Vec<Opening<Reach>>, StoreError> {
        self.read_history().map_err(|failure| failure.0.at(&self.path))
    }

    fn read_history(&self) -> Result<Vec<Opening<Reach>>, Failure> {
        let mut query = self.connection.prepare(
            "SELECT openings.number, request, site, id, shape
             FROM openings LEFT JOIN requests ON requests.number = request ORDER BY openings.number",
        )?;
        let (mut rows, mut history, mut count) = (query.query([])?, Vec::new(), 0);
        while let Some(row) = rows.next()? {
            let [number, request, site] =
                [row.get::<_, u32>(0)?, row.get(1)?, row.get(2)?].map(|n| n as usize);
            count += 1;
            if request == history.len() + 1 {
                let range = decode(&row.get::<_, String>(4)?, self.settings.template.as_ref())?;
                history.push(Opening::new(row.get::<_, String>(3)?, range, &[]));
            }
            let is_in_order = number == count
                && request == history.len()
                && (1..=self.settings.site_count).contains(&site);
            let opening = history.last_mut().filter(|_| is_in_order);
            opening
                .ok_or_else(|| StoreError::damaged(format!("opening {count} is missing or wrong")))?
                .sites
                .push(SiteId::new(site - 1));
        }
        let requests: u32 =
            self.connection.query_row("SELECT count(*) FROM requests", [], |row| row.get(0))?;
        if requests as usize != history.len() {
            return Err(StoreError::damaged("a request has lost its openings").into());
        }
        Ok(history)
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
        };
        self.append_reaches(&openings.iter().map(as_reach).collect::<Vec<_>>(), id)
    }

    /// As [`append`](Self::append), with any form of reach.
    pub fn append_reaches<S: AsRef<str>>(
        &mut self,
        openings: &[Opening<Reach>],
        id: impl Fn(SiteId) -> S,
    ) -> Result<(), StoreError> {
        self.write(openings, id).map_err(|failure| failure.0.at(&self.path))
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
        // Version 2 only adds to version 1, so this is the whole migration. It waits for the first
        // opening, so that a run which opens nothing leaves the file as it is.
        transaction.pragma_update(None, "user_version", Self::FORMAT_VERSION)?;
        let mut add_request =
            transaction.prepare("INSERT INTO requests (id, shape) VALUES (?1, ?2)")?;
        let mut add_opening = transaction
            .prepare("INSERT INTO openings (request, site, site_id) VALUES (?1, ?2, ?3)")?;
        for opening in openings.iter().filter(|opening| !opening.sites().is_empty()) {
            let request = add_request.insert((
                opening.request(),
                encode(opening.range(), self.settings.template.as_ref())?,
            ))?;
            for &site in opening.sites() {
                add_opening.execute((request, site.index() as i64 + 1, id(site).as_ref()))?;
            }
        }
        drop((add_request, add_opening));
        Ok(transaction.commit()?)
    }
}

fn read_settings(connection: &Connection) -> rusqlite::Result<BTreeMap<String, String>> {
    let mut query = connection.prepare("SELECT name, value FROM settings")?;
    query.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?.collect()
}

fn write_settings(connection: &Connection, settings: &Settings) -> rusqlite::Result<()> {
    connection.pragma_update(None, "user_version", Store::FORMAT_VERSION)?;
    connection.execute("DELETE FROM settings", [])?;
    let mut insert = connection.prepare("INSERT INTO settings VALUES (?1, ?2)")?;
    settings.values.iter().try_for_each(|setting| insert.execute(setting).map(drop))
}

fn connect(path: &Path, settings: &Settings) -> Result<Connection, Failure> {
    // SQLite takes a file of one byte for an empty database, and would write over it.
    if std::fs::metadata(path)
        .is_ok_and(|about| !about.is_file() || (1..512).contains(&about.len()))
    {
        return Err(StoreError::foreign().into());
    }
    // A leading "./" keeps a name such as ":memory:" or "file:x" an ordinary file's.
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE
        | OpenFlags::SQLITE_OPEN_CREATE
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = Connection::open_with_flags(Path::new(".").join(path), flags)?;
    connection.busy_timeout(Duration::ZERO)?;
    connection.execute_batch(
        "PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;",
    )?;
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Exclusive)?;
    let number = |query: &str| transaction.query_row(query, [], |row| row.get::<_, i32>(0));
    match (number("PRAGMA application_id")?, number("PRAGMA user_version")?) {
        (0, 0) if number("SELECT count(*) FROM sqlite_schema")? == 0 => {
            transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
            transaction.execute_batch(SCHEMA)?;
            write_settings(&transaction, settings)?;
        }
        (APPLICATION_ID, 1..=Store::FORMAT_VERSION) => {
            let checked = settings.check_against(&read_settings(&transaction)?);
            let has_openings = || {
                number("SELECT EXISTS (SELECT * FROM openings UNION ALL SELECT *, 0 FROM requests)")
            };
            match checked {
                // Nothing rests on the settings of a plan that has opened nothing.
                Err(_) if has_openings()? == 0 => write_settings(&transaction, settings)?,
                other => other?,
            }
        }
        (APPLICATION_ID, version) if version > Store::FORMAT_VERSION => {
            let cause = format!(
                "the state file has format version {version}, which is newer than this release's {}; upgrade hitset",
                Store::FORMAT_VERSION
            );
            return Err(StoreError::new(StoreErrorKind::Newer, cause).into());
        }
        _ => return Err(StoreError::foreign().into()),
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
            ("PRAGMA user_version = 3", StoreErrorKind::Newer),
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
