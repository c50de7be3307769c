//! Checks a table's values against the limit, for a unit or a code that was misunderstood.

use hitset_formats::number_text;
use hitset_message::mention;

use super::gathered::Gathered;
use crate::reading::significant;
use crate::units::{Unit, Within};

/// A limit that is this many times the greatest value cuts nothing off by far.
const FAR_INSIDE: f64 = 4.0;
/// A table whose values are all below this may well be in hours, or in days.
const FEW: f64 = 24.0;

pub(super) fn note(pairs: &Gathered) -> Option<String> {
    let [least, _] = pairs.range().filter(|_| pairs.in_reach() == 0)?;
    let (least, within) = (number_text(least), mention("within"));
    Some(format!(
        "no pair is in reach, since the least value is {least}; is {within} in the table's unit?"
    ))
}

pub(super) fn warnings(pairs: &Gathered, given: Option<Within>, unit: Option<Unit>) -> Vec<String> {
    let far_inside = given.and_then(|given| match given {
        Within::ANY_ROUTE => code_for_no_route(pairs),
        _ => far_inside(pairs, given, unit),
    });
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

/// Without a limit, a number that stands for no route would count as a very long trip.
fn code_for_no_route(pairs: &Gathered) -> Option<String> {
    const LEAST_NINES: usize = 3;
    /// No trip is so long in any unit.
    const ABSURD: f64 = 1e9;
    let [_, greatest] = pairs.range()?;
    let text = number_text(greatest);
    let is_nines = text.len() >= LEAST_NINES && text.bytes().all(|digit| digit == b'9');
    (is_nines || greatest >= ABSURD).then(|| {
        format!(
            "the greatest value is {text}, and counts as a trip; if it means no route, use {}",
            mention(&format!("no-route {text}"))
        )
    })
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
        (None, None) if greatest < FEW => format!(
            "is the limit in the table's unit? If it is minutes, write {}, with {} for values in hours, or {} for days, as in a duration that pandas saved for Excel",
            with_unit(Unit::Minute),
            mention("table-unit h"),
            mention("table-unit d")
        ),
        (None, None) => "is the limit in the table's unit?".to_owned(),
    };
    let unit = unit.map_or(String::new(), |unit| format!(" {unit}"));
    Some(format!(
        "every pair is far inside the limit of {given}, since the greatest value is {}{unit}; {cause}",
        significant(greatest)
    ))
}
