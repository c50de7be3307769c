//! GeoPackage: the layers and plain tables of an SQLite file.

use std::collections::VecDeque;
use std::path::Path;

use hitset_message::Fault;
use rusqlite::limits::Limit;
use rusqlite::types::Value;
use rusqlite::{Connection, OpenFlags, OptionalExtension};

use crate::Declared;
use crate::MAX_ROW_BYTES;
use crate::geometry::{Drawing, Geometry, from_wkb};
use crate::record::{Layer, Record, Records};
use crate::unpack::OnDisk;

/// Rows are fetched a few at a time, because an open query cannot be kept beside its connection.
const ROWS_AT_A_TIME: usize = 256;
/// SQLite's steps for one query. Honest ones take a few for each value, but a view can loop.
const MOST_STEPS: i32 = 50_000_000;

fn damaged(error: rusqlite::Error) -> Fault {
    format!("the file is no GeoPackage, or a damaged one: {error}").into()
}

fn connect(file: &OnDisk) -> rusqlite::Result<Connection> {
    // A leading "./" keeps a name such as "file:x" an ordinary file's.
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = Connection::open_with_flags(Path::new(".").join(file.path()), flags)?;
    connection.set_limit(Limit::SQLITE_LIMIT_LENGTH, MAX_ROW_BYTES as i32)?;
    connection.progress_handler(MOST_STEPS, Some(|| true))?;
    connection.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON;")?;
    Ok(connection)
}

pub(crate) fn identifier(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

pub(crate) fn layer_names(file: &OnDisk) -> Result<Vec<String>, Fault> {
    // QGIS keeps its styles in a table of their own.
    let query = "SELECT table_name FROM gpkg_contents WHERE table_name <> 'layer_styles'
                 AND data_type IN ('features', 'attributes', 'aspatial') LIMIT 10000";
    let names = || -> rusqlite::Result<_> {
        connect(file)?.prepare(query)?.query_map([], |row| row.get(0))?.collect()
    };
    names().map_err(damaged)
}

pub(crate) fn layer(file: &OnDisk, name: &str) -> Result<Layer, Fault> {
    open(file, name).map_err(damaged)
}

fn open(file: &OnDisk, name: &str) -> rusqlite::Result<Layer> {
    let connection = connect(file)?;
    let table = identifier(name);
    // Asked of a statement, a name that is not UTF-8 would make rusqlite panic.
    let names = |condition: &str| -> rusqlite::Result<Vec<String>> {
        let query = format!("SELECT name FROM pragma_table_xinfo(?1) WHERE {condition}");
        connection.prepare(&query)?.query_map([name], |row| row.get(0))?.collect()
    };
    let mut headers = names("hidden <> 1")?;
    let declared = Declared { booleans: names("upper(type) = 'BOOLEAN'")?, ..Declared::default() };
    let first_column = identifier(headers.first().ok_or(rusqlite::Error::QueryReturnedNoRows)?);
    let described = "SELECT column_name, organization, organization_coordsys_id, definition
                     FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)
                     WHERE table_name = ?1 COLLATE NOCASE";
    let (geometry, crs) = match connection.table_exists(None, "gpkg_geometry_columns")? {
        true => connection
            .query_row(described, [name], |row| {
                Ok((row.get::<_, String>(0)?, system(row.get(1)?, row.get(2)?, row.get(3)?)))
            })
            .optional()?
            .unzip(),
        false => (None, None),
    };
    let geometry =
        geometry.and_then(|name| headers.iter().position(|h| h.eq_ignore_ascii_case(&name)));
    // A view has no row ids, and has its key first.
    let has_row_ids = connection.prepare(&format!("SELECT _rowid_ FROM {table}")).is_ok();
    let key = if has_row_ids { "_rowid_".to_owned() } else { first_column };
    let query =
        format!("SELECT {key}, * FROM {table} WHERE {key} >= ?1 ORDER BY 1 LIMIT {ROWS_AT_A_TIME}");
    if let Some(column) = geometry {
        headers.remove(column);
    }
    let rows = FeatureRecords {
        connection,
        query,
        geometry,
        next_key: Some(i64::MIN),
        fetched: VecDeque::new(),
        _kept: file.clone(),
    };
    Ok(Layer { declared, ..Layer::new(headers, rows) }.placed(geometry.is_some(), crs.flatten()))
}

/// The system by its code, or else by its definition. An undefined one says nothing.
fn system(
    authority: Option<String>,
    code: Option<i64>,
    definition: Option<String>,
) -> Option<String> {
    let named = authority.zip(code).map(|(name, code)| format!("{}:{code}", name.to_uppercase()));
    let [by_code, by_esri] =
        ["EPSG:", "ESRI:"].map(|prefix| named.clone().filter(|name| name.starts_with(prefix)));
    let is_defined = |text: &String| text.contains('[') && !text.contains("Undefined");
    by_code.or(definition.filter(is_defined)).or(by_esri)
}

struct FeatureRecords {
    connection: Connection,
    query: String,
    geometry: Option<usize>,
    next_key: Option<i64>,
    fetched: VecDeque<Vec<Value>>,
    _kept: OnDisk,
}

impl FeatureRecords {
    fn fetch(&mut self) -> Result<(), Fault> {
        let Some(from) = self.next_key.take() else { return Ok(()) };
        let mut query = self.connection.prepare(&self.query).map_err(damaged)?;
        let width = query.column_count();
        let mut rows = query.query([from]).map_err(damaged)?;
        let mut bytes = 0;
        while let Some(row) = rows.next().map_err(damaged)?.filter(|_| bytes < MAX_ROW_BYTES) {
            let key: i64 = row.get(0).map_err(damaged)?;
            // Keys that did not rise would lose rows, or fetch the same ones for ever.
            if key < self.next_key.unwrap_or(from) {
                return Err("the layer's key is repeated or out of order".into());
            }
            self.next_key = key.checked_add(1);
            let mut values = Vec::with_capacity(width);
            for column in 1..width {
                let value = row.get_ref(column).map_err(damaged)?;
                bytes += value.as_bytes().map_or(size_of::<Value>(), <[u8]>::len);
                if bytes > 3 * MAX_ROW_BYTES {
                    return Err("the row is longer than the limit".into());
                }
                values.push(match value {
                    rusqlite::types::ValueRef::Text(text) => {
                        Value::Text(crate::encoding::text(text).into())
                    }
                    _ => row.get(column).map_err(damaged)?,
                });
            }
            self.fetched.push_back(values);
        }
        Ok(())
    }
}

impl Records for FeatureRecords {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        if self.fetched.is_empty() {
            self.fetch()?;
        }
        let Some(values) = self.fetched.pop_front() else { return Ok(false) };
        for (column, value) in values.iter().enumerate() {
            match value {
                Value::Blob(blob) if Some(column) == self.geometry => {
                    record.set_geometry(geometry(blob))
                }
                _ if Some(column) == self.geometry => {}
                Value::Integer(whole) => record.push_integer(*whole)?,
                Value::Real(number) => record.push_number(*number)?,
                Value::Text(text) => record.push_text(text)?,
                Value::Null | Value::Blob(_) => record.push_null()?,
            }
        }
        Ok(true)
    }
}

/// WKB after a header: "GP", a version, flags, the system's number and perhaps a bounding box.
fn geometry(blob: &[u8]) -> Result<Option<Geometry<Drawing>>, Fault> {
    const IS_EMPTY: u8 = 1 << 4;
    const BOX_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
    let damaged = "the geometry is damaged";
    let [b'G', b'P', _, flags, _, _, _, _, rest @ ..] = blob else { return Err(damaged.into()) };
    if flags & IS_EMPTY != 0 {
        return Ok(None);
    }
    let box_bytes = BOX_BYTES.get(usize::from(flags >> 1 & 7)).ok_or(damaged)?;
    from_wkb(rest.get(*box_bytes..).ok_or(damaged)?).map(Some)
}
