//! The best lower bound that any run has proved on a plan's requests.
//!
//! Further requests can only make the best cover dearer, so it stays true until the sites are updated.

use rusqlite::Connection;

use crate::StoreError;
use crate::error::Failure;
use crate::file::version;

const FIRST_VERSION: i32 = 3;

/// It is 0 if none is kept.
pub(crate) fn read(connection: &Connection) -> Result<f64, Failure> {
    if version(connection)? < Some(FIRST_VERSION) {
        return Ok(0.0);
    }
    let query = "SELECT coalesce(max(lower_bound), 0.0) FROM certificate";
    match connection.query_one(query, [], |row| row.get::<_, f64>(0))? {
        bound if bound.is_finite() && bound >= 0.0 => Ok(bound),
        bound => Err(StoreError::damaged(format!("its lower bound is {bound}")).into()),
    }
}

pub(crate) fn replace(connection: &Connection, lower_bound: f64) -> Result<(), Failure> {
    forget(connection)?;
    connection.execute("INSERT INTO certificate VALUES (?1)", [lower_bound])?;
    Ok(())
}

pub(crate) fn forget(connection: &Connection) -> rusqlite::Result<()> {
    connection.execute("DELETE FROM certificate", []).map(drop)
}
