//! Makes the sites out of a file's rows, once the requests have shown what they need.

use std::sync::Arc;

use hitset_crs::{Frame, System};
use hitset_message::figures::counted_in_groups;
use hitset_message::{Message, mention, quoted};
use hitset_model::Ids;
use hitset_online::Point;

use super::areas::{limit_on_contours, system_of_areas, unused_areas, uses_areas};
use super::contours::SiteContours;
use super::grouping;
use super::merge::merge;
use super::rows::{Purpose, SiteRows};
use super::stated::{StatedService, StatedSites};
use super::terms::{self, Terms};
use crate::columns::{Content, OPENED_BY, Role};
use crate::error::InputError;
use crate::preview::Size;
use crate::provenance::Provenance;
use crate::reading::{Reading, Subject};
use crate::scene::Axes;

/// `size` is how far the requests' own reach extends.
pub(crate) fn settle(mut rows: SiteRows, size: Size) -> Result<StatedSites, InputError> {
    let mut provenance = Provenance::new(rows.reader.label.clone());
    let mut on_places = Vec::new();
    let has_places = has_places(&mut rows, size, &mut on_places)?;
    let has_areas = has_places && uses_areas(&mut rows, size)?;
    let limit =
        limit_on_contours(&rows, has_areas).map_err(|fault| provenance.label.bad_setting(fault))?;
    let on_states = doubt_about_states(&rows);
    settle_usage(&mut rows, has_places, has_areas);
    provenance.messages = [rows.reader.notes(), on_places].concat();
    on_states.into_iter().for_each(|warning| provenance.warn(warning));

    let (system, service) = if has_areas {
        let (system, lines) = (system_of_areas(&rows), rows.lines.clone());
        let doubt = grouping::doubt(&rows, Frame::of(&system).space());
        doubt.into_iter().for_each(|warning| provenance.warn(warning));
        let site_of = merge(&mut rows, limit)?;
        let all = std::mem::take(&mut rows.contours.all);
        (system, StatedService::Contours(SiteContours { all, site_of, lines, limit }))
    } else {
        unused_areas(&rows).into_iter().for_each(|note| provenance.note(note));
        (if has_places { rows.system() } else { System::Plain }, StatedService::Unstated)
    };
    let ids = distinct_ids(&mut rows)?;
    let (costs, capacities) = (costs(&mut rows)?, capacities(&rows)?);
    remark_on_free_sites(&rows, &mut provenance);
    provenance.stated_costs =
        terms::stated_costs(&rows.terms).filter(|stated| Some(stated) != costs.as_ref());
    let axes = if has_places { axes(&rows) } else { Axes::Both };
    let (open, count) = (terms::open_sites(&rows.terms), rows.lines.len());
    note_on_reused_list(&rows, open.len()).into_iter().for_each(|note| provenance.note(note));
    let reading = rows.reader.reading(Subject::Sites);
    provenance.readings.push(Reading { count: count as u64, open: open.len() as u64, ..reading });

    provenance.lines = rows.lines;
    provenance.own_columns = rows.own_columns;
    provenance.stands_at_centroid = rows.places.is_centroid;
    Ok(StatedSites {
        ids: Arc::new(ids),
        points: has_places.then_some(rows.places.points),
        system,
        axes,
        costs,
        capacities,
        open,
        service,
        provenance,
    })
}

fn remark_on_free_sites(rows: &SiteRows, provenance: &mut Provenance) {
    match terms::free_and_closed(&rows.terms) {
        [0, _] => {}
        [free, closed] if free == closed => provenance.warn(format!(
            "every site costs 0, so any plan is as cheap as any other; to plan for the fewest sites, use {}",
            Content::Sites.naming("cost", "")
        )),
        [free, _] => provenance.note(format!(
            "the cost is 0 for {}, which a plan may open for nothing",
            counted_in_groups(free as u64, "site")
        )),
    }
}

/// A list that `--open-sites` wrote may be given as the candidates, though its sites were meant to be open.
fn note_on_reused_list(rows: &SiteRows, open_count: usize) -> Option<String> {
    let count = rows.lines.len();
    let is_doubtful = rows.reader.layout.is_own_layer && rows.reader.setting(Role::Open).is_none();
    (is_doubtful && open_count < count).then(|| {
        format!(
            "this is a list of open sites, but {} of its {count} are read as candidates; to count them all as open, use {}",
            count - open_count,
            Content::Sites.naming("open", OPENED_BY)
        )
    })
}

/// A warning about a file of existing sites that seems to have closed ones too.
fn doubt_about_states(rows: &SiteRows) -> Option<String> {
    // In a list of a plan's sites, such a column only says which were there before the plan.
    let count = rows.said_to_be_closed.filter(|_| !rows.reader.layout.is_own_layer)?;
    let finding = match (rows.reader.layout.header(Role::Open), rows.reader.offers.best(Role::Open))
    {
        (Some(header), _) if count > 0 => format!(
            "the column {} says no for {}",
            quoted(header),
            counted_in_groups(count, "site")
        ),
        (None, Some(offer)) if rows.reader.offers.has_closed_sites => {
            format!("the column {} seems to say that some sites are closed", quoted(&offer.header))
        }
        _ => return None,
    };
    Some(format!("{finding}, but every existing site counts as open; remove the rows that are not"))
}

/// The rows were read before it was known which of their columns the plan would use.
fn settle_usage(rows: &mut SiteRows, has_places: bool, has_areas: bool) {
    let reader = &mut rows.reader;
    for role in Role::all() {
        if has_areas && rows.contours.columns.has(role) {
            reader.used.add(role);
        }
        let is_of_a_place = role.is_of_a_point() || role == Role::Wkt;
        if (is_of_a_place && !has_places) || (role == Role::Within && !has_areas) {
            reader.used.remove(role);
        }
    }
    reader.used.geometry &= has_places;
    reader.offers.allows_repeats = has_areas;
    if rows.purpose != Purpose::Any || !has_places {
        reader.offers.withdraw(Role::RADII);
    }
    reader.offers.withdraw(
        [Role::Open, Role::Cost].into_iter().filter(|_| rows.said_to_be_closed.is_some()),
    );
    // A table says itself which column has its ids.
    reader.offers.withdraw((rows.purpose == Purpose::Table).then_some(Role::Id));
}

/// Tables and lists need only ids, so there a bad place costs no more than the map.
fn has_places(
    rows: &mut SiteRows,
    size: Size,
    messages: &mut Vec<Message>,
) -> Result<bool, InputError> {
    let are_needed = rows.purpose != Purpose::Table && size != Size::Listed;
    if !are_needed && rows.places.fault.is_none() && rows.system().is_geographic() {
        let misfit =
            |(row, point): (usize, &Point)| Some((row, Frame::Globe.point(point.xy()).err()?));
        let first = rows.places.points.iter().enumerate().find_map(misfit);
        rows.places.fault = first.map(|(row, fault)| rows.error_at(row, fault));
    }
    let Some(fault) = rows.places.fault.take() else { return Ok(true) };
    if are_needed {
        return Err(fault);
    }
    let layout = &rows.reader.layout;
    if layout.locates() || rows.reader.heading.has_geometry || !rows.places.points.is_empty() {
        messages.push(
            fault
                .message()
                .followed_by("; so the sites are used by their ids alone, and have no map"),
        );
    }
    Ok(false)
}

/// Takes the ids out of the rows, of which each is a site by now, and refuses one that is repeated.
fn distinct_ids(rows: &mut SiteRows) -> Result<Ids, InputError> {
    let texts = std::mem::take(&mut rows.ids);
    let ids = if rows.has_ids { Ids::new(texts) } else { Ids::of_rows(texts) };
    let Some([first, second]) = ids.first_repeat() else { return Ok(ids) };
    let (id, unit, line) =
        (quoted(ids.texts().get(second)), rows.reader.label.unit(), rows.lines[first]);
    let remedy = match rows.purpose {
        Purpose::Table => String::new(),
        _ => format!("; to number the rows instead, use {}", Content::Sites.naming("id", "")),
    };
    Err(rows.error_at(
        second,
        format!("the site id {id} is repeated: {unit} {line} has it too{remedy}"),
    ))
}

fn costs(rows: &mut SiteRows) -> Result<Option<Vec<f64>>, InputError> {
    if !rows.terms.is_empty() {
        rows.terms.resize(rows.lines.len(), Terms::default());
    }
    terms::costs(&rows.terms).map_err(|site| {
        let setting = Content::Sites.naming("cost", "");
        let cause = format!(
            "the cost is missing, but other sites have one; to plan without costs, use {setting}"
        );
        rows.error_at(site, cause)
    })
}

/// Each site's capacity, if a column has them. A blank takes the one that a setting gives all.
fn capacities(rows: &SiteRows) -> Result<Option<Vec<f64>>, InputError> {
    if !rows.reader.layout.has(Role::Capacity)
        && rows.terms.iter().all(|own| own.capacity.is_none())
    {
        return Ok(None);
    }
    let capacity = |site: usize| {
        let own = rows.terms.get(site).and_then(|own| own.capacity).or(rows.options.capacity);
        own.ok_or_else(|| rows.error_at(site, format!("the capacity is missing; give it, or one for all such sites with {}, which may be inf", mention("capacity N"))))
    };
    (0..rows.lines.len()).map(capacity).collect::<Result<_, _>>().map(Some)
}

fn axes(rows: &SiteRows) -> Axes {
    let layout = &rows.reader.layout;
    match (rows.places.is_on_a_line, layout.known() < layout.headers.len()) {
        (false, _) => Axes::Both,
        (true, false) => Axes::XAlone,
        (true, true) => Axes::XBesideUnknown,
    }
}
