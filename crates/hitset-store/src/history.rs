//! Reads a plan's openings back, and adds to them.

use hitset_online::{Reach, SiteId, SiteList, Template};
use rusqlite::Connection;

use crate::error::Failure;
use crate::file::{number, read_settings, stored_number, version};
use crate::settings::UPDATED;
use crate::shape::{decode, encode};
use crate::{Opening, Settings, StoreError, open_site};

/// How many requests came before the last update of the sites, if there has been one.
pub(crate) fn updated_after(connection: &Connection) -> Result<Option<usize>, Failure> {
    let count = read_settings(connection)?.get(UPDATED).map(|count| count.parse()).transpose();
    Ok(count.map_err(StoreError::damaged)?)
}

pub(crate) fn read(
    connection: &Connection,
    template: Option<&Template>,
    site_count: usize,
) -> Result<Vec<Opening<Reach>>, Failure> {
    let later_columns = match version(connection)? {
        Some(1) => "1, 0",
        Some(2) => "need, 0",
        _ => "need, is_table_row",
    };
    let mut query = connection.prepare(&format!(
        "SELECT openings.number, request, site, id, shape, {later_columns}
         FROM openings LEFT JOIN requests ON requests.number = request ORDER BY openings.number"
    ))?;
    let outdated = updated_after(connection)?.unwrap_or(0);
    let (mut rows, mut history, mut count) = (query.query([])?, Vec::new(), 0);
    while let Some(row) = rows.next()? {
        let [number, request, site] =
            [row.get::<_, u32>(0)?, row.get(1)?, row.get(2)?].map(|n| n as usize);
        count += 1;
        if request == history.len() + 1 {
            let reach = match decode(&row.get::<_, String>(4)?, template)? {
                // Its sites are positions in a file that has since changed.
                Reach::List(_, place) if request <= outdated => {
                    Reach::List(SiteList::default(), place)
                }
                reach @ (Reach::Shape(_) | Reach::Place(_) | Reach::List(..)) => reach,
            };
            history.push(
                Opening::new(row.get::<_, String>(3)?, reach, &[])
                    .needing(row.get::<_, u32>(5)? as usize)
                    .as_table_row(row.get(6)?),
            );
        }
        let is_in_order =
            number == count && request == history.len() && (1..=site_count).contains(&site);
        let Some(opening) = history.last_mut().filter(|_| is_in_order) else {
            return Err(StoreError::damaged(format!("opening {count} is missing or wrong")).into());
        };
        opening.sites.push(SiteId::new(site - 1));
    }
    if number(connection, "SELECT count(*) FROM requests")? as usize != history.len()
        || outdated > history.len()
    {
        return Err(StoreError::damaged("a request has lost its openings").into());
    }
    Ok(history)
}

pub(crate) fn append(
    connection: &Connection,
    settings: &Settings,
    opening: &Opening<Reach>,
    ids: &[&str],
) -> Result<(), Failure> {
    let shape = encode(opening.range(), settings.template.as_ref())?;
    // No request has as many sites as 32 bits can count, so a greater need means the same.
    let need = u32::try_from(opening.need()).unwrap_or(u32::MAX);
    let request = connection
        .prepare_cached(
            "INSERT INTO requests (id, shape, need, is_table_row) VALUES (?1, ?2, ?3, ?4)",
        )?
        .insert((opening.request(), shape, need, opening.is_table_row()))?;
    for (&site, id) in opening.sites().iter().zip(ids) {
        connection
            .prepare_cached("INSERT INTO openings (request, site, site_id) VALUES (?1, ?2, ?3)")?
            .execute((request, stored_number(site), id))?;
        open_site::add(connection, settings, site, id)?;
    }
    Ok(())
}
