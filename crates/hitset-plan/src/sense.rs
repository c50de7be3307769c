//! Checks an answer for sense, since a misread input can still have a proved optimum.

use hitset::{Point, Space};
use hitset_io::{Reading, SiteTable, Sources};
use hitset_message::figures::{counted_in_groups, percent};
use hitset_message::{mention, quoted};
use hitset_model::{Answer, Headcount, Objective, Standing};

use crate::{Note, NoteKind, PlanError};

/// With fewer requests or sites than these, one site may well serve all.
const MANY_REQUESTS: u64 = 8;
const MANY_SITES: usize = 3;
/// No site serves everyone over more kilometres than this, as a rule.
const A_COUNTRY: f64 = 100.0;
/// Nothing is known of the size of a plane without a name, so there it takes more of both.
const MANY_IN_A_PLANE: usize = 30;

/// A warning if a single open site serves every one of many requests, among sites that lie far apart.
pub(crate) fn one_site_for_all(
    site_table: &SiteTable,
    open: usize,
    count: &Headcount,
) -> Option<Note> {
    let (sites, requests) = (site_table.sites(), count.requests());
    let serves_all = open == 1 && count.of(Standing::Covered) == requests;
    if !serves_all
        || requests < MANY_REQUESTS
        || sites.len() < MANY_SITES
        || !site_table.has_places()
    {
        return None;
    }
    let spread = match span_in_km(site_table) {
        Some(span) if span >= A_COUNTRY => {
            format!(", though the sites lie up to {span:.0} km apart")
        }
        None if sites.len().min(requests as usize) >= MANY_IN_A_PLANE => String::new(),
        _ => return None,
    };
    let cause = match (site_table.travel(), site_table.areas(), sites.space()) {
        _ if site_table.roads().is_some() => {
            format!("is {} as meant, and are all on the map of the roads?", mention("within"))
        }
        (Some(_), ..) => format!("is {} in the unit of the table's values?", mention("within")),
        (_, Some(_), _) => {
            "do several sites share an id, or are the areas in another unit than meant?".to_owned()
        }
        (.., Space::Sphere) => {
            "is the radius in another unit than meant, such as km for metres?".to_owned()
        }
        _ => "is the radius in the unit of the coordinates?".to_owned(),
    };
    let requests = counted_in_groups(requests, "request");
    Some(Note::new(NoteKind::Warning, format!("one site serves all {requests}{spread}; {cause}")))
}

/// About the greatest distance between two sites, if they are on a map.
fn span_in_km(site_table: &SiteTable) -> Option<f64> {
    let (sites, way) = (site_table.sites(), site_table.way_to_the_globe());
    let farthest_from = |from: Point| {
        let distance = |point: &&Point| sites.space().distance(from, **point);
        sites
            .points()
            .iter()
            .max_by(|one, other| distance(one).total_cmp(&distance(other)))
            .copied()
    };
    let on_the_globe = |point: Point| match &way {
        Some(way) => way(point.xy()).and_then(|[lon, lat]| Point::lon_lat(lon, lat).ok()),
        None => (sites.space() == Space::Sphere).then_some(point),
    };
    let one_end = farthest_from(*sites.points().first()?)?;
    Some(Space::Sphere.distance(on_the_globe(one_end)?, on_the_globe(farthest_from(one_end)?)?))
}

/// A warning for a question that weighs the requests, if they all count as 1 beside a column of people.
pub(crate) fn unused_weights(readings: &[Reading]) -> Option<Note> {
    let (reading, header) = readings.iter().find_map(|own| Some((own, own.likely_weight()?)))?;
    let text = format!(
        "{}: every request counts as 1, though there is a column {}; to count that instead, use {}",
        reading.name(),
        quoted(header),
        mention(&format!("request-column weight={header}"))
    );
    Some(Note::new(NoteKind::Warning, text))
}

/// A warning for a question that is to choose sites, if some requests lack one and there is none to choose.
pub(crate) fn no_candidates(site_table: &SiteTable, count: &Headcount) -> Option<Note> {
    (site_table.has_only_existing_sites() && count.of(Standing::Unreachable) > 0).then(|| {
        let (at_requests, grid) = (mention("candidates requests"), mention("candidates grid:SIZE"));
        let text = format!("every site is open already, so none can be chosen; add a file of candidates, {at_requests} or {grid}");
        Note::new(NoteKind::Warning, text)
    })
}

/// A warning for a question of capacities, if the requests have a column that says their load and it is not used.
pub(crate) fn unused_loads(readings: &[Reading]) -> Option<Note> {
    let (reading, header) = readings.iter().find_map(|own| Some((own, own.likely_load()?)))?;
    let setting = mention(&format!("request-column load={header}"));
    let text = format!(
        "{}: each request's load is its weight, though there is a column {}; to use that, add {setting}",
        reading.name(),
        quoted(header)
    );
    Some(Note::new(NoteKind::Warning, text))
}

/// A warning if a target is more than could be reached.
pub(crate) fn missed_target(answer: &Answer) -> Option<Note> {
    /// The search among capacities counts to about this share.
    const ROUNDING: f64 = 1e-9;
    let (Objective::CheapestReaching(share), count) = (answer.objective()?, answer.count()) else {
        return None;
    };
    (count.share(count.covered_weight()) < share - ROUNDING).then(|| {
        let most = percent(count.share(answer.weight_bound().unwrap_or(count.reachable_weight())));
        let cause = if answer.allocation().is_some() { "the sites' reach and room allow" } else { "the sites' reach allows" };
        Note::new(NoteKind::Warning, format!("the target of {} is not met, since {cause} at most {most}; this plan reaches the most that was found", percent(share)))
    })
}

/// A warning if the travel is only that of some, since the limit leaves others without a site in reach.
pub(crate) fn limit_leaves_some_out(answer: &Answer) -> Option<Note> {
    let left_out = answer.count().of(Standing::Uncovered) - answer.count().full();
    let Objective::LeastTravel { max_sites, budget, .. } = answer.objective()? else { return None };
    (left_out > 0 && (max_sites.is_some() || budget.is_some())).then(|| {
        let text = format!(
            "the limit leaves {} without an open site in reach, and the travel is only that of the others",
            counted_in_groups(left_out, "request")
        );
        Note::new(NoteKind::Warning, text)
    })
}

/// Refuses capacities for a command that has no use for them.
pub(crate) fn check_no_capacities(sources: &Sources, command: &str) -> Result<(), PlanError> {
    if !sources.has_capacities() && !sources.has_load_column() {
        return Ok(());
    }
    let of_today = if command == "coverage" {
        format!(", with {} for today's sites alone", mention("max-sites 0"))
    } else {
        String::new()
    };
    Err(PlanError::setting(format!(
        "{command} has no capacities or loads: an open site serves all in its reach; ask for the optimum instead{of_today}"
    )))
}
