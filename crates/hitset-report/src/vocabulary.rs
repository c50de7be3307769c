//! The planner's own words for the sites, the demand, the trips and the reach.

use hitset_io::{Radius, Reading, SiteTable, Unit};
use hitset_message::figures::{grouped, json_number, rounded};
use hitset_model::Answer;

use crate::nouns::{self, Noun};
use crate::sheet::shortened;

const WITHOUT_A_LIMIT: &str = "within reach";
/// Headers of a table's values that can stand in a sentence as they are.
const PLAIN_MEASURES: [&str; 5] = ["distance", "time", "duration", "length", "value"];

pub(crate) struct Vocabulary {
    pub site: Noun,
    pub request: Noun,
    /// What shares are of: the weights' name, or else the requests'.
    pub demand: String,
    /// That of the trips, in the plural, where it is known.
    pub unit: Option<String>,
    /// Such as "within 25 minutes by car", or "within reach" where no one limit holds for all.
    pub reach: String,
}

impl Vocabulary {
    /// `has_one_radius` says that nothing shows a request with a shape other than the common circle.
    pub fn of(
        answer: &Answer,
        site_table: &SiteTable,
        readings: &[Reading],
        has_one_radius: bool,
    ) -> Self {
        let (request, unit) = (Noun::of_requests(readings), site_table.unit_of_trips());
        let options = site_table.options();
        let limit = match options.radius() {
            _ if readings.iter().any(Reading::has_own_reach) => None,
            Some(radius) => Some(radius).filter(|_| has_one_radius).map(radius_in_words),
            None => limit_in_words(site_table, readings),
        };
        let demand = match answer.count().has_weights() {
            true => nouns::of_weights(readings),
            false => request.plural.to_owned(),
        };
        let reach = limit.map_or(WITHOUT_A_LIMIT.to_owned(), |limit| format!("within {limit}"));
        Self { site: Noun::of_sites(readings), request, demand, unit, reach }
    }

    /// Whether one limit holds for all requests, so that the [reach](Self::reach) names it.
    pub fn has_limit(&self) -> bool {
        self.reach != WITHOUT_A_LIMIT
    }

    /// A trip's value with its unit, such as "9.31 km".
    pub fn trip(&self, value: f64) -> String {
        with_unit(to_three_digits(value), self.unit.as_deref())
    }
}

/// To three digits or to the unit, which is as much as any trip is known.
pub(crate) fn to_three_digits(value: f64) -> String {
    let near = if value >= 100.0 {
        value.round()
    } else {
        format!("{value:.2e}").parse().unwrap_or(value)
    };
    grouped(json_number(near))
}

/// `unit` is in the plural.
pub(crate) fn with_unit(number: String, unit: Option<&str>) -> String {
    match (number.as_str(), unit) {
        (_, None) => number,
        ("1", Some("feet")) => "1 foot".to_owned(),
        ("1", Some(unit)) => format!("1 {}", unit.trim_end_matches('s')),
        (_, Some(unit)) => format!("{number} {unit}"),
    }
}

fn radius_in_words(radius: Radius) -> String {
    let Some((km, miles)) = radius.kilometres().zip(radius.miles()) else {
        return format!("a distance of {radius}");
    };
    let has_two_decimals = |length: f64| (100.0 * length - (100.0 * length).round()).abs() < 1e-7;
    let (length, unit) = match km {
        _ if !has_two_decimals(km) && has_two_decimals(miles) => (miles, "miles"),
        ..1.0 => (1000.0 * km, "metres"),
        _ => (km, "km"),
    };
    with_unit(grouped(rounded(length)), Some(unit))
}

/// The limit on a trip by road, a table's value or a site's contour, if there is one.
fn limit_in_words(site_table: &SiteTable, readings: &[Reading]) -> Option<String> {
    let (limit, mut number) = site_table.options().limit().zip(site_table.options().within())?;
    let unit = match limit.unit() {
        // A limit that was given in several parts, or as a length of time, comes in seconds.
        Some(Unit::Second) if number >= 60.0 && number % 30.0 == 0.0 => {
            number /= 60.0;
            Some(Unit::Minute.to_string())
        }
        Some(Unit::Kilometre) => Some("km".to_owned()),
        Some(unit) => Some(unit.to_string()),
        // Among service areas, trips are straight lines and have another unit than the contours.
        None => site_table.unit_of_trips().filter(|_| site_table.areas().is_none()),
    };
    let amount = with_unit(grouped(rounded(number)), unit.as_deref());
    let header = readings.iter().find_map(|own| own.header("value").or(own.header("within")));
    Some(match (site_table.roads(), unit, header) {
        (Some(roads), ..) => format!("{amount} {}", roads.profile().mode().in_words()),
        (None, None, Some(header)) if PLAIN_MEASURES.contains(&&*header.to_lowercase()) => {
            format!("a {} of {amount}", header.to_lowercase())
        }
        (None, None, Some(header)) => format!("a “{}” of {amount}", shortened(header)),
        (None, None, None) => format!("a value of {amount}"),
        (None, Some(_), _) => amount,
    })
}
