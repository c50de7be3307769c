//! Angles as people write them: `12°30'15"S`, `S 12 30.25`, `12:30:15`, `45.25W` or `123015S`.

/// The axis that an angle's letter is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    /// E or W.
    Longitude,
    /// N or S.
    Latitude,
}

/// An angle in decimal degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Angle {
    /// Negative to the west and the south.
    pub degrees: f64,
    /// Only if it has a letter.
    pub axis: Option<Axis>,
}

/// What may stand after each of the degrees, the minutes and the seconds. Letters are in lower case, so
/// that the S of the south is none of them.
const MARKS: [&[&str]; 3] = [
    &["°", "º", "˚", "deg", "d"],
    &["'", "′", "’", "´", "`", "min", "m"],
    &["''", "′′", "’’", "´´", "\"", "″", "”", "sec", "s"],
];

/// The axis and the sign of a hemisphere. An O is east in German and west in Spanish, and so is neither.
pub fn hemisphere(word: &str) -> Option<(Axis, f64)> {
    match word.trim().to_ascii_lowercase().as_str() {
        "n" | "north" => Some((Axis::Latitude, 1.0)),
        "s" | "south" => Some((Axis::Latitude, -1.0)),
        "e" | "east" => Some((Axis::Longitude, 1.0)),
        "w" | "west" => Some((Axis::Longitude, -1.0)),
        _ => None,
    }
}

/// The degrees of an angle without its sign. Only the last part may have a fraction.
pub fn sexagesimal(parts: &[f64]) -> Option<f64> {
    let (_, before_last) = parts.split_last()?;
    // Seconds that were rounded up may be 60.
    let is_sound = parts.len() <= MARKS.len()
        && before_last.iter().all(|part| part.fract() == 0.0)
        && parts[1..].iter().all(|part| (0.0..=60.0).contains(part));
    is_sound.then(|| parts.iter().rev().fold(0.0, |smaller, part| part + smaller / 60.0))
}

impl Angle {
    /// `None` for a bare number, as for anything that is no angle.
    pub fn parse(text: &str) -> Option<Self> {
        let (text, side) = without_hemisphere(text.trim());
        let unsigned = text.strip_prefix(['-', '−']);
        let (parts, has_marks) = parts(unsigned.unwrap_or(text.trim_start_matches('+')))?;
        let numbers: Vec<f64> = match parts[..] {
            [only] if !has_marks => run_together(only, side?.0)?,
            // Two bare numbers are more likely a pair of coordinates.
            [_, _] if !has_marks && side.is_none() => return None,
            _ => parts.iter().map(|part| number(part)).collect::<Option<_>>()?,
        };
        let sign = match (unsigned, side) {
            (Some(_), Some((_, 1.0))) => return None,
            (Some(_), _) => -1.0,
            (None, side) => side.map_or(1.0, |(_, sign)| sign),
        };
        Some(Self { degrees: sign * sexagesimal(&numbers)?, axis: side.map(|(axis, _)| axis) })
    }
}

fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok()
}

fn without_hemisphere(text: &str) -> (&str, Option<(Axis, f64)>) {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let after_word = text.trim_start_matches(is_letter);
    if let Some(side) = hemisphere(&text[..text.len() - after_word.len()]) {
        return (after_word.trim_start(), Some(side));
    }
    let before_word = text.trim_end_matches(is_letter);
    let word = &text[before_word.len()..];
    let has_lettered_minutes = before_word.contains('m');
    let (rest, side) = match word.strip_prefix('s').filter(|_| has_lettered_minutes) {
        // In 12d30m15s the s is the seconds, and only a further letter is a hemisphere.
        Some(letter) => (&text[..before_word.len() + 1], hemisphere(letter)),
        None => (before_word, hemisphere(word)),
    };
    if side.is_some() { (rest.trim_end(), side) } else { (text, None) }
}

/// The numbers of an angle, and whether any has its mark.
fn parts(mut text: &str) -> Option<(Vec<&str>, bool)> {
    let (mut parts, mut has_marks) = (Vec::new(), false);
    while !text.is_empty() {
        let end =
            text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(text.len());
        let (digits, rest) = text.split_at(end);
        let marks =
            MARKS.get(parts.len()).filter(|_| digits.starts_with(|c: char| c.is_ascii_digit()))?;
        let after_mark = marks.iter().find_map(|mark| rest.trim_start().strip_prefix(mark));
        has_marks |= after_mark.is_some();
        text = after_mark.or(rest.strip_prefix([':', '-'])).unwrap_or(rest).trim_start();
        parts.push(digits);
    }
    Some((parts, has_marks))
}

/// The parts of one number beside a hemisphere. Aviation and the UN's list of places run them together,
/// with two digits for a latitude's degrees and three for a longitude's.
fn run_together(digits: &str, axis: Axis) -> Option<Vec<f64>> {
    let degree_digits = if axis == Axis::Latitude { 2 } else { 3 };
    let whole_digits = digits.find(['.', ',']).unwrap_or(digits.len());
    let ends = match whole_digits.saturating_sub(degree_digits) {
        0 => vec![0, digits.len()],
        2 => vec![0, degree_digits, digits.len()],
        4 => vec![0, degree_digits, degree_digits + 2, digits.len()],
        _ => return None,
    };
    ends.windows(2).map(|span| number(&digits[span[0]..span[1]])).collect()
}

/// Two angles in one text, as longitude and latitude. Their letters say which is which, or else the order.
pub(super) fn pair(text: &str, is_lon_first: bool) -> Option<([f64; 2], bool)> {
    const LONGEST: usize = 80;
    let is_gap = |c: char| c.is_whitespace() || ",;/".contains(c);
    let cut = |at: usize| {
        let (first, second) = text.split_at(at);
        let second = second.strip_prefix(is_gap)?.trim_start_matches(is_gap);
        let [first, second] = [Angle::parse(first)?, Angle::parse(second)?];
        match (first.axis, second.axis) {
            (Some(Axis::Latitude), Some(Axis::Longitude)) => Some(([second, first], true)),
            (Some(Axis::Longitude), Some(Axis::Latitude)) => Some(([first, second], true)),
            (None, None) => {
                Some((if is_lon_first { [first, second] } else { [second, first] }, false))
            }
            _ => None,
        }
    };
    let cuts = text.char_indices().filter(|_| text.len() <= LONGEST).filter_map(|(at, _)| cut(at));
    let mut readings: Vec<_> =
        cuts.map(|(angles, is_lettered)| (angles.map(|own| own.degrees), is_lettered)).collect();
    readings.dedup();
    readings.pop().filter(|_| readings.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_an_angle_gives_its_degrees() {
        let southern = [
            "12°30'36\"S",
            "12° 30′ 36″ S",
            "S12°30.6'",
            "S 12 30 36",
            "12:30:36S",
            "12-30-36.0S",
            "-12°30'36''",
            "-12 30 36",
            "12d30m36sS",
            "12d 30m 36s S",
            "-12d30m36s",
            "123036S",
            "1230.6S",
            "12.51S",
            "12,51° S",
            "12°30'36,0\" South",
            "−12.51°",
            "12°30'36\"s",
        ];
        for text in southern {
            let degrees = Angle::parse(text).map(|angle| angle.degrees);
            assert!(degrees.is_some_and(|degrees| (degrees + 12.51).abs() < 1e-12), "{text}");
        }
        assert_eq!(Angle::parse("-0°30'").map(|angle| angle.degrees), Some(-0.5));
        assert_eq!(Angle::parse("0451500W").map(|angle| angle.degrees), Some(-45.25));
    }

    #[test]
    fn what_has_no_one_reading_is_no_angle() {
        let texts =
            ["12", "12 30", "10°O", "-12°N", "12°75'", "12.5°30'", "12345N", "", "N", "1°2'3\"4"];
        for text in texts {
            assert_eq!(Angle::parse(text), None, "{text}");
        }
    }

    #[test]
    fn letters_settle_the_order_of_a_pair() {
        for text in ["12°30'S 45°15'W", "45°15'W, 12°30'S", "S12 30 W45 15", "1230S 04515W"] {
            assert_eq!(pair(text, false), Some(([-45.25, -12.5], true)), "{text}");
        }
        assert_eq!(pair("12°30', 45°15'", false), Some(([45.25, 12.5], false)));
        assert_eq!(pair("12°N 45°S", false), None);
    }
}
