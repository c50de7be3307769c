//! The SQLite file: its schema, its versions, and how it is opened.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use hitset_online::SiteId;
use rusqlite::{Connection, OpenFlags};

use crate::error::Failure;
use crate::{Settings, Store, StoreError, StoreErrorKind};

/// "HITS" in ASCII.
const APPLICATION_ID: i32 = 0x4849_5453;
/// SQLite's smallest page. It takes a shorter file for an empty database, and would write over it.
const LEAST_LENGTH: u64 = 512;

const VERSION_1: &str = "
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
CREATE TABLE requests (number INTEGER PRIMARY KEY, id TEXT NOT NULL, shape TEXT NOT NULL) STRICT;
CREATE TABLE openings (
    number INTEGER PRIMARY KEY,
    request INTEGER NOT NULL REFERENCES requests,
    site INTEGER NOT NULL UNIQUE,
    site_id TEXT NOT NULL
) STRICT;";

const ADDED_IN_VERSION_2: &str = "
ALTER TABLE requests ADD COLUMN need INTEGER NOT NULL DEFAULT 1;
CREATE TABLE open_sites (site INTEGER PRIMARY KEY, id TEXT NOT NULL, x REAL, y REAL) STRICT;";

const ADDED_IN_VERSION_3: &str = "
ALTER TABLE requests ADD COLUMN is_table_row INTEGER NOT NULL DEFAULT 0;
CREATE TABLE certificate (lower_bound REAL NOT NULL) STRICT;";

/// What takes a file from each version to the next, where an empty file has the version 0.
const MIGRATIONS: [&str; Store::FORMAT_VERSION as usize] =
    [VERSION_1, ADDED_IN_VERSION_2, ADDED_IN_VERSION_3];

/// Opens the file, and makes it only if `may_create` says so. It is opened for writing where that is
/// allowed, even to read it, because only then can SQLite undo what a crash left half done.
pub(crate) fn connect(path: &Path, may_create: bool) -> Result<Connection, Failure> {
    match std::fs::metadata(path) {
        Ok(about) if !about.is_file() || (1..LEAST_LENGTH).contains(&about.len()) => {
            return Err(StoreError::foreign().into());
        }
        Err(error) if !may_create => {
            return Err(StoreError::new(
                StoreErrorKind::Foreign,
                format!("cannot open the state file: {error}"),
            )
            .into());
        }
        _ => {}
    }
    let mut flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    flags.set(OpenFlags::SQLITE_OPEN_CREATE, may_create);
    // A leading "./" keeps a name such as ":memory:" or "file:x" an ordinary file's.
    let connection = Connection::open_with_flags(Path::new(".").join(path), flags)?;
    connection.busy_timeout(Duration::ZERO)?;
    Ok(connection)
}

pub(crate) fn number(connection: &Connection, query: &str) -> rusqlite::Result<i64> {
    connection.query_row(query, [], |row| row.get(0))
}

/// The format's version, or `None` for an empty file.
pub(crate) fn version(connection: &Connection) -> Result<Option<i32>, Failure> {
    let pragma = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    match (pragma("application_id")?, pragma("user_version")?) {
        (0, 0) if number(connection, "SELECT count(*) FROM sqlite_schema")? == 0 => Ok(None),
        (APPLICATION_ID, version @ 1..=Store::FORMAT_VERSION) => Ok(Some(version)),
        (APPLICATION_ID, version) if version > Store::FORMAT_VERSION => {
            let cause = format!(
                "the state file has format version {version}, which is newer than this release's {}; upgrade hitset",
                Store::FORMAT_VERSION
            );
            Err(StoreError::new(StoreErrorKind::Newer, cause).into())
        }
        _ => Err(StoreError::foreign().into()),
    }
}

/// Brings a file to today's tables. If it was empty or of version 1, the caller then fills `open_sites`,
/// in the same transaction.
pub(crate) fn migrate(connection: &Connection) -> Result<(), Failure> {
    let version = version(connection)?.unwrap_or(0);
    if version < Store::FORMAT_VERSION {
        let steps = &MIGRATIONS[version as usize..];
        steps.iter().try_for_each(|step| connection.execute_batch(step))?;
        connection.pragma_update(None, "application_id", APPLICATION_ID)?;
        connection.pragma_update(None, "user_version", Store::FORMAT_VERSION)?;
    }
    Ok(())
}

/// Sites count from 1 in the file.
pub(crate) fn stored_number(site: SiteId) -> i64 {
    site.index() as i64 + 1
}

pub(crate) fn read_settings(connection: &Connection) -> rusqlite::Result<BTreeMap<String, String>> {
    let mut query = connection.prepare("SELECT name, value FROM settings")?;
    query.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?.collect()
}

pub(crate) fn write_settings(connection: &Connection, settings: &Settings) -> rusqlite::Result<()> {
    connection.execute("DELETE FROM settings", [])?;
    let mut insert = connection.prepare("INSERT INTO settings VALUES (?1, ?2)")?;
    settings.values.iter().try_for_each(|setting| insert.execute(setting).map(drop))
}
