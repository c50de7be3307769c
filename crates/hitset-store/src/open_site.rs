//! A plan's open sites by id and place, which is how they are known among other sites.

use hitset_online::{Point, Range, Reach, SiteId};
use rusqlite::Connection;

use crate::error::Failure;
use crate::file::{stored_number, version};
use crate::shape::decode;
use crate::{Settings, StoreError};

/// An open site, as a plan remembers it.
#[derive(Clone, Debug)]
pub struct OpenSite {
    /// Its position, from 1, when the plan was last written.
    pub(crate) number: i64,
    id: String,
    place: Option<Point>,
    range: Option<Range>,
}

impl OpenSite {
    /// Its id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Where it stands, unless the sites have no places or the file is of version 1.
    pub fn place(&self) -> Option<Point> {
        self.place
    }

    /// In a file of version 1: the range that opened this site alone, and so holds it.
    pub fn range(&self) -> Option<&Range> {
        self.range.as_ref()
    }
}

/// Version 1 knows only the sites that requests opened. `settings` supply any template.
pub(crate) fn read(
    connection: &Connection,
    settings: Option<&Settings>,
) -> Result<Vec<OpenSite>, Failure> {
    let mut query = connection.prepare(match version(connection)? {
        None => return Ok(Vec::new()),
        Some(1) => {
            "SELECT site, site_id, NULL, NULL, iif(count(*) OVER (PARTITION BY request) = 1, shape, NULL)
             FROM openings LEFT JOIN requests ON requests.number = request ORDER BY openings.number"
        }
        Some(_) => "SELECT site, id, x, y, NULL FROM open_sites ORDER BY site",
    })?;
    let (mut rows, mut sites) = (query.query([])?, Vec::new());
    while let Some(row) = rows.next()? {
        let place = row
            .get::<_, Option<f64>>(2)?
            .zip(row.get::<_, Option<f64>>(3)?)
            .map(|(x, y)| Point::new(x, y));
        let template = settings.and_then(|settings| settings.template.as_ref());
        let range = match row.get::<_, Option<String>>(4)?.map(|shape| decode(&shape, template)) {
            Some(Ok(Reach::Shape(range))) => Some(range),
            Some(Ok(Reach::Place(_) | Reach::List(..)) | Err(_)) | None => None,
        };
        sites.push(OpenSite {
            number: row.get(0)?,
            id: row.get(1)?,
            place: place.transpose().map_err(StoreError::damaged)?,
            range,
        });
    }
    Ok(sites)
}

pub(crate) fn add(
    connection: &Connection,
    settings: &Settings,
    site: SiteId,
    id: &str,
) -> rusqlite::Result<()> {
    let (x, y) = settings.place(site).map(|place| (place.x(), place.y())).unzip();
    let mut insert =
        connection.prepare_cached("INSERT OR REPLACE INTO open_sites VALUES (?1, ?2, ?3, ?4)")?;
    insert.execute((stored_number(site), id, x, y)).map(drop)
}

/// Makes the open sites exactly these, and those that the settings have open from the start.
pub(crate) fn replace<'a>(
    connection: &Connection,
    settings: &'a Settings,
    sites: impl Iterator<Item = (SiteId, &'a str)>,
) -> rusqlite::Result<()> {
    connection.execute("DELETE FROM open_sites", [])?;
    let given = settings.given.iter().map(|(site, id)| (*site, id.as_str()));
    sites.chain(given).try_for_each(|(site, id)| add(connection, settings, site, id))
}
