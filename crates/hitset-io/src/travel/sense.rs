//! Checks a table's values against the limit, for a unit or a code that was misunderstood.

use hitset_formats::number_text;
use hitset_message::mention;

use super::gathered::Gathered;
use crate::reading::significant;
use crate::units::{Unit, Within};

/// A limit that is this many times the greatest value cuts nothing off by far.
const FAR_INSIDE: f64 = 4.0;
/// Each with how many minutes it has.
const LONGER_UNITS: [(Unit, f64); 2] = [(Unit::Day, 1440.0), (Unit::Hour, 60.0)];
/// Nobody travels for longer to a site, in minutes.
const LONGEST_TRIP: f64 = 600.0;

pub(super) fn note(pairs: &Gathered) -> Option<String> {
    let [least, _] = pairs.range().filter(|_| pairs.in_reach() == 0)?;
    let (least, within) = (number_text(least), mention("within"));
    Some(format!(
        "no pair is in reach, since the least value is {least}; is {within} in the table's unit?"
    ))
}

pub(super) fn warnings(pairs: &Gathered, given: Option<Within>, unit: Option<Unit>) -> Vec<String> {
    let far_inside = given.and_then(|given| far_inside(pairs, given, unit));
    // A place is at 0 from itself, and from few others.
    let most_ids = pairs.sides.iter().map(|side| side.texts().len()).max().unwrap_or(0) as u64;
    let has_many_zeros = given.is_some()
        && pairs.zeros > 2 * most_ids
        && pairs.zeros > pairs.seen / 10
        && pairs.zeros < pairs.seen;
    let zeros = has_many_zeros.then(|| {
        let (count, setting) = (pairs.zeros, mention("no-route 0"));
        format!("{count} of the {} values are 0, and so in reach; if that means no route, use {setting}", pairs.seen)
    });
    far_inside.into_iter().chain(zeros).collect()
}

fn far_inside(pairs: &Gathered, given: Within, unit: Option<Unit>) -> Option<String> {
    let ([_, greatest], limit) = pairs.range().zip(pairs.limit())?;
    if greatest == 0.0 || FAR_INSIDE * greatest > limit {
        return None;
    }
    let with_unit = |unit: Unit| mention(&format!("within {}{}", given.number, unit.symbol()));
    let finer = unit.and_then(|unit| match unit {
        Unit::Hour | Unit::Day => Some(Unit::Minute),
        Unit::Minute => Some(Unit::Second),
        Unit::Kilometre | Unit::Mile => Some(Unit::Metre),
        _ => None,
    });
    let cause = match (given.unit, unit) {
        (Some(_), _) => "is the table's unit right?".to_owned(),
        (None, Some(_)) => {
            let example =
                finer.map_or(String::new(), |finer| format!(", as in {}", with_unit(finer)));
            format!("the limit is in that unit too, unless it has its own{example}")
        }
        (None, None) => {
            match LONGER_UNITS.iter().find(|(_, minutes)| greatest * minutes <= LONGEST_TRIP) {
                Some((likely, _)) => format!(
                    "is the limit in the table's unit? If the values are {likely} and the limit is minutes, use {} {}",
                    mention(&format!("table-unit {}", likely.symbol())),
                    with_unit(Unit::Minute)
                ),
                None => "is the limit in the table's unit?".to_owned(),
            }
        }
    };
    let unit = unit.map_or(String::new(), |unit| format!(" {unit}"));
    Some(format!(
        "every pair is far inside the limit of {given}, since the greatest value is {}{unit}; {cause}",
        significant(greatest)
    ))
}
