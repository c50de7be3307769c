//! Notes on columns that look as if they mattered, and are ignored.

use hitset_message::quoted;

use super::content::Content;
use super::layout::Layout;
use super::role::{Role, normalised, words};

const CAPACITIES: [&str; 6] =
    ["capacity", "capacities", "cap", "kapazität", "capacité", "capacidad"];
const COSTS: [&str; 7] = ["cost", "costs", "price", "capex", "kosten", "preis", "coût"];
const STATES: [&str; 8] =
    ["status", "existing", "exists", "built", "predefined", "required", "opened", "open"];
const RADII: [&str; 5] = ["radius", "range", "reach", "reichweite", "rayon"];
const HEIGHTS: [&str; 8] = ["y", "ylo", "yhi", "top", "bottom", "north", "south", "height"];
/// The likeliest first.
const IDS: [&str; 14] = [
    "id", "geoid", "objectid", "fid", "oid", "gid", "uid", "uuid", "code", "key", "ident", "ref",
    "nr", "name",
];

/// What to tell the user about the columns that have no role.
pub(crate) fn ignored_columns(layout: &Layout, content: Content) -> Vec<String> {
    let unused: Vec<_> = (0..layout.headers.len())
        .filter(|&column| layout.role_of(column).is_none())
        .map(|column| &layout.headers[column])
        .filter(|header| !layout.is_own_layer || !header.starts_with(super::layout::OPENED_BY))
        .map(|header| (header, words(header), normalised(header)))
        .collect();
    let find = |names: &[&str]| {
        names.iter().find_map(|name| {
            let has_it = |(_, words, whole): &&(_, Vec<String>, String)| {
                whole == name || words.iter().any(|word| word == name)
            };
            unused.iter().find(has_it).map(|(header, ..)| header.as_str())
        })
    };
    let mut notes = Vec::new();
    let mut offer = |is_wanted: bool, names: &[&str], role: Role, meaning: &str| {
        if let Some(header) = find(names).filter(|_| is_wanted && !layout.has(role)) {
            let (shown, setting) = (quoted(header), content.naming(role.name(), header));
            notes.push(format!("the column {shown} is ignored; if it {meaning}, use {setting}"));
        }
    };
    let is_sites = content == Content::Sites;
    let has_radius = Role::RADII.iter().any(|&role| layout.has(role));
    let is_sized = content != Content::TabledRequests && !has_radius;
    let radius = if layout.has(Role::X) { Role::Radius } else { Role::RadiusKm };
    offer(true, &IDS, Role::Id, "holds the ids, which are now the rows' numbers");
    offer(is_sites, &COSTS, Role::Cost, "is what opening a site costs");
    offer(is_sites, &STATES, Role::Open, "says which sites are open already");
    offer(is_sized, &RADII, radius, "is each row's own radius");
    offer(!is_sites, &["need"], Role::Need, "is how many open sites each request needs");
    offer(!is_sites, &["weight"], Role::Weight, "is how much each request counts");
    let is_interval = layout.has(Role::Xmin) && !layout.has(Role::Ymax);
    offer(layout.has(Role::Xmin), &HEIGHTS, Role::Ymin, "is the lower side of a rectangle");
    if let Some(header) = layout.header(Role::Y).filter(|_| is_interval) {
        notes.push(format!("the column {} is ignored: an interval holds any y", quoted(header)));
    }
    if let Some(header) = find(&CAPACITIES).filter(|_| is_sites) {
        let header = quoted(header);
        notes.push(format!("the column {header} is ignored: a site serves any number of requests"));
    }
    notes
}
