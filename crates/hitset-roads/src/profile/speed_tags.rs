//! The tags that change a way's speed: its limit, its surface, and a ferry's duration.

use super::{Profile, Tags, tag};
use crate::Mode;

/// The length of the international mile.
pub const KM_IN_A_MILE: f64 = 1.609_344;
const KM_IN_A_SEA_MILE: f64 = 1.852;

/// The km/h in one direction, where 0 is along the way. `by_class` is what it would be without these tags.
pub(super) fn speed(mode: Mode, by_class: f64, tags: &Tags, direction: usize) -> f64 {
    let of_direction = ["maxspeed:forward", "maxspeed:backward"][direction];
    let keys = [of_direction, "maxspeed", "maxspeed:type", "source:maxspeed"];
    let limit = keys.into_iter().find_map(|key| limit(tag(tags, key)?));
    let by_limit = match (mode, limit) {
        (Mode::Car, Some(limit)) => limit * Profile::SHARE_OF_LIMIT,
        (Mode::Bike, Some(limit)) => by_class.min(limit),
        (Mode::Foot, _) | (_, None) => by_class,
    };
    let by_surface = tag(tags, "surface").and_then(most_on_surface).map(|most| most[mode as usize]);
    let by_state = ["tracktype", "smoothness"].into_iter().filter(|_| mode == Mode::Car);
    by_state
        .filter_map(|key| most_in_state(tag(tags, key)?))
        .chain(by_surface)
        .fold(by_limit, f64::min)
}

/// In km/h. Of a list, the lowest counts.
fn limit(text: &str) -> Option<f64> {
    text.split([';', '|'])
        .filter_map(|value| one_limit(&value.trim().to_lowercase()))
        .reduce(f64::min)
}

fn one_limit(text: &str) -> Option<f64> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let kmh = match (digits.parse::<f64>(), unit.trim()) {
        (Ok(number), "" | "km/h" | "kmh" | "kph") => number,
        (Ok(number), "mph") => number * KM_IN_A_MILE,
        (Ok(number), "knots") => number * KM_IN_A_SEA_MILE,
        (Ok(_), _) => return None,
        (Err(_), "none") => 140.0,
        (Err(_), "walk") => 6.0,
        (Err(_), _) => text.split_once(':').and_then(|(country, zone)| of_zone(country, zone))?,
    };
    // Layers write 0 for a limit that is not known, and mappers mistype.
    (1.0..=200.0).contains(&kmh).then_some(kmh)
}

/// The limit that a country's law sets, as in `DE:rural` or `DE:zone30`.
fn of_zone(country: &str, zone: &str) -> Option<f64> {
    if let Some(number) = zone.strip_prefix("zone") {
        let unit = if matches!(country, "gb" | "uk" | "us") { KM_IN_A_MILE } else { 1.0 };
        return number.trim_start_matches(':').parse().ok().map(|number: f64| number * unit);
    }
    Some(match (zone, country) {
        ("urban", "be-bru") | ("bicycle_road", _) => 30.0,
        ("urban", "ar" | "ph") => 40.0,
        ("urban", "by" | "ru" | "za") => 60.0,
        ("urban", _) => 50.0,
        ("rural", "be-bru" | "be-vlg") => 70.0,
        ("rural", "ch" | "dk" | "fi" | "fr" | "li" | "nl" | "no" | "ph") => 80.0,
        ("rural", "at" | "de" | "za") | ("trunk", "at" | "ch" | "nl" | "ro") => 100.0,
        ("rural", _) | ("trunk", "es") => 90.0,
        ("trunk", _) | ("motorway", "by" | "no" | "ru") => 110.0,
        ("nsl_single", _) => 60.0 * KM_IN_A_MILE,
        ("nsl_dual", _) | ("motorway", "gb" | "uk") => 70.0 * KM_IN_A_MILE,
        ("motorway", "be" | "ch" | "es" | "pt") => 120.0,
        ("motorway", _) => 130.0,
        _ => return None,
    })
}

/// The most km/h by car, by bike and on foot.
fn most_on_surface(surface: &str) -> Option<[f64; 3]> {
    const ANY: f64 = f64::INFINITY;
    Some(match surface {
        "compacted" => [80.0, 10.0, ANY],
        "fine_gravel" => [80.0, 10.0, 3.75],
        "paving_stones" | "metal" => [60.0, 10.0, ANY],
        "wood" | "ground" => [40.0, 10.0, ANY],
        "sett" => [40.0, 9.0, ANY],
        "dirt" => [40.0, 8.0, ANY],
        "unpaved" | "grass" | "grass_paver" => [40.0, 6.0, ANY],
        "gravel" | "pebblestone" => [40.0, 6.0, 3.75],
        "cobblestone" | "unhewn_cobblestone" => [30.0, 7.0, ANY],
        "earth" => [20.0, 6.0, ANY],
        "sand" => [20.0, 3.0, 2.5],
        "laterite" => [15.0, 5.0, ANY],
        "mud" => [10.0, 3.0, 2.5],
        _ => return None,
    })
}

/// The most km/h by car for a value of `tracktype` or of `smoothness`.
fn most_in_state(state: &str) -> Option<f64> {
    Some(match state {
        "intermediate" => 80.0,
        "grade1" => 60.0,
        "grade2" | "bad" => 40.0,
        "grade3" => 30.0,
        "grade4" => 25.0,
        "grade5" | "very_bad" => 20.0,
        "horrible" => 10.0,
        "very_horrible" => 5.0,
        _ => return None,
    })
}

/// A `duration` in minutes. It is `MM`, `H:MM`, `H:MM:SS`, or as in `PT1H20M`.
pub(super) fn minutes(duration: &str) -> Option<f64> {
    let number =
        |text: &str| text.trim().parse::<f64>().ok().filter(|own| (0.0..1e6).contains(own));
    if let Some(parts) = duration.strip_prefix("PT") {
        let units = [('H', 60.0), ('M', 1.0), ('S', 1.0 / 60.0)];
        let part_in_minutes = |part: &str| {
            units
                .iter()
                .find_map(|&(letter, size)| Some(number(part.strip_suffix(letter)?)? * size))
        };
        return parts.split_inclusive(char::is_alphabetic).map(part_in_minutes).sum();
    }
    match duration.trim_end_matches("min").split(':').map(number).collect::<Option<Vec<_>>>()?[..] {
        [minutes] => Some(minutes),
        [hours, minutes] => Some(60.0 * hours + minutes),
        [hours, minutes, seconds] => Some(60.0 * hours + minutes + seconds / 60.0),
        _ => None,
    }
}
