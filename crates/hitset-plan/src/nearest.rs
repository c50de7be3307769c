//! The open site that is nearest to a request, in any form of reach.

use hitset::{Bounds, Reach, SiteId};
use hitset_io::SiteTable;

use crate::open::Open;

/// The nearest of the open sites in a request's reach, or else of all, with the table's value for it
/// or its distance.
pub(crate) fn nearest_open(
    id: &str,
    reach: &Reach,
    in_reach: &[SiteId],
    open: &Open,
    table: &SiteTable,
) -> Option<(SiteId, Option<f64>)> {
    if let Reach::List(list, _) = reach {
        let beyond =
            || table.travel()?.nearest_open_beyond(id).map(|(site, value)| (site, Some(value)));
        // A list has its nearest site first.
        return list.values().find(|(site, _)| in_reach.first() == Some(site)).or_else(beyond);
    }
    let (sites, place) = (table.sites(), reach.place()?);
    let measured = |site: SiteId| (sites.space().distance(place, sites.point(site)), site);
    let nearest_in_reach = in_reach
        .iter()
        .copied()
        .map(measured)
        .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (distance, site) = nearest_in_reach
        .or_else(|| open.shapes.nearest_in(&Bounds::EVERYTHING, place).map(measured))?;
    Some((site, Some(distance)))
}
