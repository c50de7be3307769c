//! What a site or a request is called on the map.

use hitset_io::{Row, words_of_header};
use hitset_model::SiteId;

use crate::Subject;
use crate::sample::Kept;
use crate::sheet::shortened;

const OF_NAMES: [&str; 14] = [
    "name",
    "label",
    "title",
    "nom",
    "nombre",
    "nome",
    "naam",
    "namn",
    "navn",
    "nimi",
    "nazwa",
    "název",
    "nazev",
    "bezeichnung",
];
/// A column such as `town` or `town_name` has names too, but one such as `state_name` is about something else.
const OF_PLACES: [&str; 16] = [
    "site",
    "place",
    "town",
    "city",
    "village",
    "municipality",
    "station",
    "stop",
    "store",
    "depot",
    "facility",
    "school",
    "clinic",
    "hospital",
    "ort",
    "gemeinde",
];

/// How sure it is that a column has names: 0 is the surest.
fn rank_of(header: &str) -> Option<u8> {
    let (is_name, is_place) =
        (|word: &String| OF_NAMES.contains(&&**word), |word: &String| OF_PLACES.contains(&&**word));
    match &words_of_header(header)[..] {
        [word] if is_name(word) => Some(0),
        [place, name] if is_place(place) && is_name(name) => Some(1),
        [word] if is_place(word) => Some(2),
        _ => None,
    }
}

/// A text without a letter is a code, and would only clutter a map.
fn as_a_name(text: &str) -> Option<String> {
    text.chars().any(char::is_alphabetic).then(|| shortened(text.trim()))
}

/// Finds names, and remembers what each header came to.
#[derive(Default)]
pub(crate) struct Names(rustc_hash::FxHashMap<String, Option<u8>>);

impl Names {
    fn rank(&mut self, header: &str) -> Option<u8> {
        match self.0.get(header) {
            Some(&rank) => rank,
            None => *self.0.entry(header.to_owned()).or_insert(rank_of(header)),
        }
    }

    fn in_row(&mut self, row: &Row) -> Option<String> {
        let named =
            row.fields().filter_map(|(header, text)| Some((self.rank(header)?, as_a_name(&text)?)));
        named.min_by_key(|own| own.0).map(|own| own.1)
    }

    /// A site's name, or else its id if a person chose that.
    pub fn of_site(&mut self, subject: &Subject, site: SiteId) -> Option<String> {
        let site_table = subject.site_table;
        // An id such as node/123 is OpenStreetMap's.
        let id =
            Some(site_table.id(site)).filter(|id| !site_table.is_made(site) && !id.contains('/'));
        self.in_row(&site_table.row(site)).or_else(|| as_a_name(id?))
    }

    /// A request's name, which may be in its column of ids.
    pub fn of_request(&mut self, subject: &Subject, kept: &Kept) -> Option<String> {
        if subject.cell_size().is_some() {
            return None;
        }
        let of_ids = subject
            .readings
            .iter()
            .find(|own| own.is_of_requests())
            .and_then(|own| own.header("id"));
        let has_names_as_ids = of_ids.is_some_and(|header| self.rank(header).is_some());
        self.in_row(&kept.row).or_else(|| as_a_name(kept.request().id).filter(|_| has_names_as_ids))
    }
}
