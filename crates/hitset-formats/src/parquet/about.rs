//! What GeoParquet and pandas say of a file's columns in its metadata.

use hitset_message::Fault;
use parquet::basic::LogicalType;
use parquet::file::metadata::FileMetaData;
use serde_json::Value;

/// What GeoParquet means where it names no system.
const DEFAULT_CRS: &str = "EPSG:4326";

/// Where the geometry is.
pub(super) enum Place {
    None,
    /// In one column, as WKB.
    Wkb(String),
    /// In the fields x and y of a column.
    Point(String),
}

impl Place {
    pub fn is_in(&self, column: &str) -> bool {
        match self {
            Self::None => false,
            Self::Wkb(name) => column == name,
            Self::Point(name) => matches!(column.strip_prefix(name), Some(".x" | ".y")),
        }
    }

    pub fn column_count(&self) -> usize {
        match self {
            Self::None => 0,
            Self::Wkb(_) => 1,
            Self::Point(_) => 2,
        }
    }
}

pub(super) struct About {
    pub place: Place,
    pub crs: Option<String>,
    pandas: Value,
}

fn entry<'a>(file: &'a FileMetaData, key: &str) -> Option<&'a str> {
    file.key_value_metadata()?.iter().find(|entry| entry.key == key)?.value.as_deref()
}

impl About {
    pub fn read(file: &FileMetaData) -> Result<Self, Fault> {
        let pandas = entry(file, "pandas").and_then(|json| serde_json::from_str(json).ok());
        let (place, crs) = match entry(file, "geo") {
            Some(json) => of_geoparquet(&crate::object::parsed(json)?)?,
            None => of_own_type(file).unwrap_or((Place::None, None)),
        };
        Ok(Self { place, crs, pandas: pandas.unwrap_or_default() })
    }

    pub fn is_index(&self, column: &str) -> bool {
        self.pandas["index_columns"]
            .as_array()
            .is_some_and(|all| all.iter().any(|own| own == column))
    }

    /// Parquet has no type for a duration, so pandas writes a count of ticks and names their length here.
    pub fn seconds_in_a_tick(&self, column: &str) -> Option<f64> {
        let about =
            self.pandas["columns"].as_array()?.iter().find(|own| own["field_name"] == column)?;
        match about["numpy_type"].as_str()?.strip_prefix("timedelta64")? {
            "[s]" => Some(1.0),
            "[ms]" => Some(1e-3),
            "[us]" => Some(1e-6),
            "[ns]" => Some(1e-9),
            _ => None,
        }
    }
}

fn of_geoparquet(geo: &Value) -> Result<(Place, Option<String>), Fault> {
    let name = geo["primary_column"].as_str().ok_or("its metadata names no geometry column")?;
    let column = &geo["columns"][name];
    let crs = match column.get("crs") {
        None => Some(DEFAULT_CRS.to_owned()),
        Some(Value::Null) => None,
        Some(system) => Some(system_text(system)),
    };
    let place = if column["encoding"] == "point" { Place::Point } else { Place::Wkb };
    Ok((place(name.to_owned()), crs))
}

/// Parquet's own types for geometry, which need no metadata.
fn of_own_type(file: &FileMetaData) -> Option<(Place, Option<String>)> {
    file.schema_descr().columns().iter().find_map(|leaf| {
        let stated = match leaf.logical_type_ref()? {
            LogicalType::Geometry(own) => own.crs.as_deref(),
            LogicalType::Geography(own) => own.crs.as_deref(),
            _ => return None,
        };
        let text = stated.unwrap_or(DEFAULT_CRS);
        let text = text.strip_prefix("projjson:").and_then(|key| entry(file, key)).unwrap_or(text);
        let crs = match serde_json::from_str(text) {
            Ok(system) => system_text(&system),
            Err(_) => text.replace("srid:", "EPSG:"),
        };
        Some((Place::Wkb(leaf.path().string()), Some(crs).filter(|crs| crs != "EPSG:0")))
    })
}

/// PROJJSON by its code if it has one, so that it says just what another format would.
fn system_text(system: &Value) -> String {
    let id = &system["id"];
    match (system, id["authority"].as_str(), &id["code"]) {
        (Value::String(text), ..) => text.clone(),
        (_, _, code) if code == "CRS84" => DEFAULT_CRS.to_owned(),
        (_, Some(authority @ ("EPSG" | "ESRI")), Value::Number(code)) => {
            format!("{authority}:{code}")
        }
        _ => system.to_string(),
    }
}
