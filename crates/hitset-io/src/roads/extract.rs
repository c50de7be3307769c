//! The roads of an OpenStreetMap extract.

use hitset_roads::Profile;

use super::map::Found;
use crate::columns::RoadColumn;
use crate::error::InputError;
use crate::rows::RoleCursor;

/// `None` if the input is no extract.
#[cfg(feature = "osm")]
pub(super) fn read(
    rows: &RoleCursor,
    profile: &Profile,
    columns: &[RoadColumn],
    progress: &mut dyn FnMut(f64),
) -> Result<Option<Found>, InputError> {
    use hitset_message::figures::grouped;
    use hitset_message::{FaultKind, mention};
    use hitset_roads::{Tags, Ways};

    use super::census::Census;
    use super::map::Account;
    use crate::reading::{Reading, Subject};
    use crate::road_reach::RoadFacts;

    let Some(extract) = &rows.heading.extract else { return Ok(None) };
    let layer_settings =
        [("road-column", !columns.is_empty()), ("road-crs", rows.systems.is_stated())];
    if let Some((setting, _)) = layer_settings.into_iter().find(|&(_, is_given)| is_given) {
        let cause = format!("{} is for a layer of lines, and this is an extract", mention(setting));
        return Err(rows.label.bad_setting(cause));
    }
    let census = Census::default();
    let choose = |tags: &Tags| {
        let (class, road) = (Profile::class_of(tags)?, profile.road(tags));
        census.add(class, road.is_some());
        road
    };
    let chosen = extract.ways(choose, |tags| profile.passage(tags), progress);
    let chosen =
        chosen.map_err(|fault| rows.label.error(None, fault.or_kind(FaultKind::Format)))?;
    if !chosen.values.is_empty() && chosen.positions.iter().all(Option::is_none) {
        return Err(rows.label.error(None, "it has roads, but none of their nodes"));
    }
    let ways = Ways::new(chosen.values, chosen.nodes, chosen.positions, chosen.marked_nodes);
    let ways = ways.map_err(|error| rows.label.error(None, error))?;

    let clipped = Some(ways.clipped_count()).filter(|&count| count > 0);
    let reading = Reading {
        subject: Subject::Roads,
        dialect: clipped
            .map(|count| format!("{} of them clipped", grouped(count)))
            .into_iter()
            .collect(),
        ..rows.bare_reading()
    };
    let facts = RoadFacts {
        profile: profile.clone(),
        classes: census.into_counts(),
        has_speed_column: false,
        may_have_limits: true,
        is_openstreetmap: true,
    };
    let doubt = extract.doubt_about_its_end().map(|text| rows.label.note(None, text));
    let account = Account { reading, warnings: doubt.into_iter().collect(), ..Account::default() };
    Ok(Some(Found { ways, facts, account }))
}

/// Without the feature, an extract is refused when it is opened.
#[cfg(not(feature = "osm"))]
pub(super) fn read(
    _: &RoleCursor,
    _: &Profile,
    _: &[RoadColumn],
    _: &mut dyn FnMut(f64),
) -> Result<Option<Found>, InputError> {
    Ok(None)
}
