//! What a header says of the unit and the measure of its values.

use super::role::words;
use crate::units::Unit;

const TIMES: [&str; 30] = [
    "time",
    "times",
    "traveltime",
    "drivetime",
    "duration",
    "durations",
    "tt",
    "eta",
    "zeit",
    "fahrzeit",
    "fahrtzeit",
    "reisezeit",
    "gehzeit",
    "dauer",
    "durée",
    "duree",
    "temps",
    "tiempo",
    "duración",
    "duracion",
    "tempo",
    "durata",
    "tijd",
    "reistijd",
    "tid",
    "restid",
    "czas",
    "čas",
    "cas",
    "aika",
];
const DISTANCES: [&str; 12] = [
    "distance",
    "distances",
    "dist",
    "length",
    "len",
    "radius",
    "range",
    "reach",
    "entfernung",
    "distanz",
    "distancia",
    "afstand",
];

fn has_any(words: &[String], among: &[&str]) -> bool {
    words.iter().any(|word| among.contains(&word.as_str()))
}

/// The unit that a header names, as `DURATION_H`, `Minutes` and `distance (m)` do.
pub(crate) fn unit_in(header: &str) -> Option<Unit> {
    let words = words(header);
    let (is_time, is_distance) = (has_any(&words, &TIMES), has_any(&words, &DISTANCES));
    let unit_at = |(position, word): (usize, &String)| {
        // A letter could stand for anything, and "min" for a minimum, unless it ends the header.
        let is_last = position + 1 == words.len();
        let is_clear = match word.len() {
            1 => is_last && (is_time || is_distance),
            _ => is_last || word != "min",
        };
        Unit::named(word).filter(|_| is_clear)
    };
    let mut units = words.iter().enumerate().filter_map(unit_at);
    let unit = units.next()?;
    let is_contradicted =
        if unit.is_time() { is_distance && !is_time } else { is_time && !is_distance };
    let is_a_speed = has_any(&words, &["per", "speed"]) || header.contains('/');
    (units.all(|other| other == unit) && !is_contradicted && !is_a_speed).then_some(unit)
}

/// Whether a header is that of times, or of distances. `None` if it does not say.
pub(crate) fn names_a_time(header: &str) -> Option<bool> {
    let words = words(header);
    let (is_time, is_distance) = (has_any(&words, &TIMES), has_any(&words, &DISTANCES));
    unit_in(header).map(Unit::is_time).or((is_time != is_distance).then_some(is_time))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_has_a_unit_only_where_nothing_else_fits() {
        let with_unit = [
            ("DURATION_H", Unit::Hour),
            ("Total_Minutes", Unit::Minute),
            ("Fahrzeit (min)", Unit::Minute),
            ("time_s", Unit::Second),
            ("distance (m)", Unit::Metre),
            ("km", Unit::Kilometre),
        ];
        for (header, unit) in with_unit {
            assert_eq!(unit_in(header), Some(unit), "{header}");
        }
        for header in
            ["min_time", "dist_min", "time_m", "km/h", "m", "travel_time", "miles per hour"]
        {
            assert_eq!(unit_in(header), None, "{header}");
        }
    }
}
