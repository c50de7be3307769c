//! Moves a plan over to other sites, or to today's format.

use hitset_online::SiteId;
use rusqlite::Connection;

use crate::error::Failure;
use crate::file::{migrate, stored_number, version, write_settings};
use crate::settings::UPDATED;
use crate::{OpenSite, Settings, StoreError, StoreErrorKind, certificate, history, open_site};

/// Finds each open site among the new ones, or says why it cannot.
pub(crate) type Locate<'a> = &'a dyn Fn(&[OpenSite]) -> Result<Vec<SiteId>, String>;

/// Brings a file of an earlier version to today's, given the very sites that it was made with.
pub(crate) fn upgrade(connection: &Connection, settings: &Settings) -> Result<(), Failure> {
    if version(connection)? != Some(1) {
        return migrate(connection);
    }
    let open = open_site::read(connection, None)?;
    migrate(connection)?;
    let sites =
        open.iter().map(|site| (SiteId::new((site.number as usize).wrapping_sub(1)), site.id()));
    Ok(open_site::replace(connection, settings, sites)?)
}

/// The caller's transaction makes it all or nothing.
pub(crate) fn update(
    connection: &Connection,
    settings: &Settings,
    locate: Locate,
) -> Result<(), Failure> {
    // A damaged plan is refused before anything is made of it.
    let request_count = history::read(connection, settings.template.as_ref(), usize::MAX)?.len();
    let open = open_site::read(connection, Some(settings))?;
    let sites = locate(&open).map_err(|cause| StoreError::new(StoreErrorKind::Changed, cause))?;
    migrate(connection)?;
    // Other sites, costs or times may allow a cheaper cover.
    certificate::forget(connection)?;

    // Negated first, since no two rows may have one site even for a moment.
    connection.execute("UPDATE openings SET site = -site", [])?;
    let mut renumber = connection.prepare("UPDATE openings SET site = ?1 WHERE site = -?2")?;
    for (site, new_site) in open.iter().zip(&sites) {
        renumber.execute((stored_number(*new_site), site.number))?;
    }
    // This fails if an opening is left without a site.
    history::read(connection, settings.template.as_ref(), settings.sites.len())?;

    open_site::replace(connection, settings, sites.into_iter().zip(open.iter().map(OpenSite::id)))?;
    write_settings(connection, settings)?;
    connection
        .execute("INSERT INTO settings VALUES (?1, ?2)", (UPDATED, request_count.to_string()))?;
    Ok(())
}
