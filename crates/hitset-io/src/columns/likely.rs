//! The columns that have no role, but whose headers suggest one.

use hitset_message::quoted;

use super::content::Content;
use super::header_unit::unit_in;
use super::layout::{Layout, OPENED_BY};
use super::role::{Role, normalised, words};
use crate::units::Unit;

const CAPACITIES: [&str; 6] =
    ["capacity", "capacities", "cap", "kapazität", "capacité", "capacidad"];
const COSTS: [&str; 7] = ["cost", "costs", "price", "capex", "kosten", "preis", "coût"];
const STATES: [&str; 8] =
    ["status", "existing", "exists", "built", "predefined", "required", "opened", "open"];
const RADII: [&str; 5] = ["radius", "range", "reach", "reichweite", "rayon"];
const LOWER_SIDES: [&str; 5] = ["ylo", "ylow", "bottom", "south", "y0"];
const UPPER_SIDES: [&str; 5] = ["yhi", "yhigh", "top", "north", "y1"];
/// The likeliest first.
const IDS: [&str; 14] = [
    "id", "geoid", "objectid", "fid", "oid", "gid", "uid", "uuid", "code", "key", "ident", "ref",
    "nr", "name",
];
/// What routers call the place that a contour was computed from.
const ORIGINS: [&str; 7] =
    ["groupindex", "facilityid", "locationindex", "searchid", "center", "centre", "origin"];
const PEOPLE: [&str; 18] = [
    "population",
    "pop",
    "totpop",
    "totalpop",
    "poptotal",
    "inhabitants",
    "residents",
    "people",
    "persons",
    "einwohner",
    "bevölkerung",
    "habitants",
    "habitantes",
    "población",
    "poblacion",
    "abitanti",
    "inwoners",
    "ludność",
];
const OTHER_DEMAND: [&str; 6] =
    ["households", "demand", "customers", "patients", "calls", "orders"];
/// The likeliest first.
const WEIGHTS: [&[&str]; 3] = [&["weight"], &PEOPLE, &OTHER_DEMAND];
/// For each role, so that a file with very many columns is not slow.
const MOST_TRIED: usize = 4;

/// A role that a column may have been meant for.
#[derive(Clone, Debug)]
pub(crate) struct Likely {
    pub role: Role,
    pub header: String,
    /// Completes "if it …".
    pub meaning: &'static str,
}

/// The headers without a role that have one of some names, in the order of those.
fn unused<'a>(layout: &'a Layout, names: &[&str]) -> Vec<&'a str> {
    let columns = (0..layout.headers.len()).filter(|&column| layout.role_of(column).is_none());
    let headers = columns.map(|column| layout.headers[column].as_str());
    let rank = |header: &'a str| {
        let (words, whole) = (words(header), normalised(header));
        let has_it = |name: &&str| whole == *name || words.iter().any(|word| word == name);
        Some((names.iter().position(has_it)?, header))
    };
    let is_users = |header: &&str| !layout.is_own_layer || !header.starts_with(OPENED_BY);
    let mut ranked: Vec<_> = headers.filter(is_users).filter_map(rank).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().take(MOST_TRIED).map(|(_, header)| header).collect()
}

pub(crate) fn sounds_like_ids(header: &str) -> bool {
    words(header).iter().any(|word| IDS.contains(&word.as_str()))
}

pub(crate) fn sounds_like_weights(header: &str) -> bool {
    words(header).iter().any(|word| WEIGHTS.iter().any(|names| names.contains(&word.as_str())))
}

/// Whether a word in lower case, such as `pop` or `einwohner`, stands for the people who live in a place.
pub fn is_word_for_people(word: &str) -> bool {
    PEOPLE.contains(&word)
}

/// Those for one role stand together, the likeliest first.
pub(crate) fn likely_roles(layout: &Layout, content: Content) -> Vec<Likely> {
    let is_sites = content == Content::Sites;
    let has_radius = Role::RADII.iter().any(|&role| layout.has(role) || layout.is_denied(role));
    let is_sized = content != Content::TabledRequests && !has_radius;
    let weights = WEIGHTS.concat();
    let wanted: [(bool, &[&str], Role, &str); 9] = [
        (
            is_sites && (layout.has(Role::Wkt) || !layout.locates()),
            &ORIGINS,
            Role::Id,
            "tells the sites apart",
        ),
        (true, &IDS, Role::Id, "holds the ids, which are now the rows' numbers"),
        (is_sites, &COSTS, Role::Cost, "is what opening a site costs"),
        (is_sites, &STATES, Role::Open, "says which sites are open already"),
        (is_sized, &RADII, Role::Radius, "is each row's own radius"),
        (!is_sites, &["need"], Role::Need, "is how many open sites each request needs"),
        (!is_sites, &weights, Role::Weight, "is how much each request counts"),
        (layout.has(Role::Xmin), &UPPER_SIDES, Role::Ymax, "is the upper side of a rectangle"),
        (layout.has(Role::Xmin), &LOWER_SIDES, Role::Ymin, "is the lower side of a rectangle"),
    ];
    let mut likely = Vec::new();
    for (is_wanted, names, role, meaning) in wanted {
        if is_wanted && !layout.has(role) && !layout.is_denied(role) {
            likely.extend(unused(layout, names).into_iter().filter_map(|header| {
                let role = if role == Role::Radius { radius_role(layout, header)? } else { role };
                Some(Likely { role, header: header.to_owned(), meaning })
            }));
        }
    }
    likely
}

fn radius_role(layout: &Layout, header: &str) -> Option<Role> {
    match unit_in(header) {
        Some(unit) if unit.is_time() => None,
        _ if layout.has(Role::X) => Some(Role::Radius),
        None | Some(Unit::Kilometre) => Some(Role::RadiusKm),
        Some(Unit::Metre) => Some(Role::RadiusM),
        Some(Unit::Mile) => Some(Role::RadiusMi),
        Some(_) => None,
    }
}

/// Notes on columns that look as if they mattered, and whose role, if there is one, not every question has a use for.
pub(crate) fn without_a_role(layout: &Layout, content: Content) -> Vec<String> {
    let mut notes = Vec::new();
    if layout.has(Role::Xmin) && !layout.has(Role::Ymax) && unused(layout, &UPPER_SIDES).is_empty()
    {
        let heights = unused(layout, &[&LOWER_SIDES[..], &["y", "height"]].concat());
        if let Some(header) = layout.header(Role::Y).or(heights.first().copied()) {
            notes
                .push(format!("the column {} is ignored: an interval holds any y", quoted(header)));
        }
    }
    let has_capacity = layout.has(Role::Capacity) || layout.is_denied(Role::Capacity);
    if let Some(header) =
        unused(layout, &CAPACITIES).first().filter(|_| content == Content::Sites && !has_capacity)
    {
        let (setting, header) = (content.naming(Role::Capacity.name(), header), quoted(header));
        notes.push(format!("the column {header} is ignored; if it is the most that each site can serve, ask for the optimum with {setting}"));
    }
    notes
}
