//! What the inputs' names and headers call the sites, the requests and their weight.
//!
//! A word is taken only from a list of known ones, and only if no other on that list is there too.

use std::path::Path;

use hitset_io::{Reading, is_word_for_people, words_of_header};
use hitset_message::figures::grouped;

/// Each in the plural.
const OF_SITES: &str = "airports ambulances antennas bases branches cafes chargers clinics defibrillators depots \
    facilities hospitals hubs kindergartens libraries lockers masts offices pharmacies plants restaurants schools \
    sensors shelters shops stations stops stores supermarkets towers warehouses wells";
const OF_REQUESTS: &str = "addresses blocks buildings cafes calls cities customers farms homes houses incidents \
    municipalities neighborhoods neighbourhoods orders parcels postcodes restaurants schools settlements shops \
    stores towns tracts villages";
/// These, and a year, add nothing to what a header says is counted.
const OF_A_SUM: [&str; 6] = ["total", "tot", "sum", "count", "num", "est"];
/// What the publishers of population grids have in their files' names.
const OF_POPULATION_GRIDS: [&str; 4] = ["ppp", "gpw", "worldpop", "landscan"];
const OF_NO_MEANING: [&str; 5] = ["weight", "weights", "w", "demand", "value"];
const OF_COUNTED_THINGS: &str = "calls children customers deliveries employees households incidents jobs orders \
    parcels passengers patients pupils students trips users visits";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Noun {
    pub plural: &'static str,
}

impl Noun {
    pub const SITE: Self = Self { plural: "sites" };
    pub const REQUEST: Self = Self { plural: "requests" };
    pub const CELL: Self = Self { plural: "cells" };

    pub fn singular(self) -> String {
        let Self { plural } = self;
        match plural.strip_suffix("ies") {
            Some(stem) => format!("{stem}y"),
            None if plural.ends_with("ches") || plural.ends_with("sses") => {
                plural[..plural.len() - 2].to_owned()
            }
            None => plural[..plural.len() - 1].to_owned(),
        }
    }

    /// Such as "1 new depot" or "1,200 new depots". `adjective` is empty or ends in a space.
    pub fn counted(self, count: u64, adjective: &str) -> String {
        let noun = if count == 1 { self.singular() } else { self.plural.to_owned() };
        format!("{} {adjective}{noun}", grouped(count))
    }

    /// The sites are called by a name only if none of their inputs calls them by another.
    pub fn of_sites(readings: &[Reading]) -> Self {
        Self::named_by(readings.iter().filter(|own| own.is_of_sites()), OF_SITES)
            .unwrap_or(Self::SITE)
    }

    pub fn of_requests(readings: &[Reading]) -> Self {
        let of_requests = readings.iter().filter(|own| own.is_of_requests());
        match of_requests.clone().any(|own| own.cell_size().is_some()) {
            true => Self::CELL,
            false => Self::named_by(of_requests, OF_REQUESTS).unwrap_or(Self::REQUEST),
        }
    }

    fn named_by<'a>(
        readings: impl Iterator<Item = &'a Reading>,
        known: &'static str,
    ) -> Option<Self> {
        let words: Vec<_> = readings.flat_map(words_of_name).collect();
        let is_there =
            |noun: &Self| words.iter().any(|word| word == noun.plural || *word == noun.singular());
        let mut found = known.split_whitespace().map(|plural| Self { plural }).filter(is_there);
        found.next().filter(|_| found.next().is_none())
    }
}

/// The page may be mailed, so it names no folder.
pub(crate) fn file_name(name: &str) -> String {
    Path::new(name).file_name().map_or(name.to_owned(), |own| own.to_string_lossy().into())
}

/// The words of an input's layer if it names one, and otherwise of its file.
fn words_of_name(reading: &Reading) -> Vec<String> {
    let name = file_name(reading.name());
    words_of_header(name.rsplit_once('#').map_or(&name, |(_, layer)| layer))
}

/// What the weights count, as it follows "of the": such as `population`, `demand` or `“BUS_COUNT”`.
pub(crate) fn of_weights(readings: &[Reading]) -> String {
    const UNKNOWN: &str = "demand";
    let Some(reading) = readings.iter().find(|own| own.is_of_requests()) else {
        return UNKNOWN.to_owned();
    };
    if let Some(header) = reading.header("weight") {
        return of_header(header).unwrap_or(UNKNOWN.to_owned());
    }
    let is_of_people =
        |word: &String| is_word_for_people(word) || OF_POPULATION_GRIDS.contains(&&**word);
    let is_a_population_grid =
        reading.is_raster() && words_of_name(reading).iter().any(is_of_people);
    if is_a_population_grid { "population" } else { UNKNOWN }.to_owned()
}

fn of_header(header: &str) -> Option<String> {
    const LONGEST: usize = 40;
    const DIGITS_OF_A_YEAR: usize = 4;
    let is_a_year = |word: &str| word.len() == DIGITS_OF_A_YEAR && word.parse::<u16>().is_ok();
    let mut words = words_of_header(header);
    words.retain(|word| !is_a_year(word) && !OF_A_SUM.contains(&&**word));
    match &words[..] {
        [] => None,
        [word] if OF_NO_MEANING.contains(&&**word) => None,
        [word] if is_word_for_people(word) => Some("population".to_owned()),
        [word] if OF_COUNTED_THINGS.split_whitespace().any(|own| own == word) => Some(word.clone()),
        _ => Some(format!("“{}”", header.chars().take(LONGEST).collect::<String>())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_count_of_everyone_is_called_the_population() {
        let cases = [
            ("POP2000", Some("population")),
            ("total_population", Some("population")),
            ("pop_65", Some("“pop_65”")),
            ("female_pop", Some("“female_pop”")),
            ("Calls 2024", Some("calls")),
            ("weight", None),
        ];
        for (header, name) in cases {
            assert_eq!(of_header(header).as_deref(), name, "{header}");
        }
    }

    #[test]
    fn a_noun_has_its_singular() {
        let plurals = ["pharmacies", "branches", "addresses", "warehouses", "bases"];
        let singulars = plurals.map(|plural| Noun { plural }.singular());
        assert_eq!(singulars, ["pharmacy", "branch", "address", "warehouse", "base"]);
    }
}
