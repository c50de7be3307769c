//! Numbers with either decimal mark, and with grouped thousands.

mod short_decimal;
mod survey;

use std::str::FromStr;

use hitset_formats::text;
use hitset_message::mention;
use hitset_online::{Error, ErrorKind};

use self::short_decimal::short_decimal;
pub(crate) use self::survey::Survey;

/// What separates a number's whole part from its fraction. It parses from `point` or `comma`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl FromStr for DecimalMark {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::new(ErrorKind::Value, "the decimal mark is point or comma")),
        }
    }
}

impl DecimalMark {
    fn symbols(self) -> [char; 2] {
        if self == Self::Point { ['.', ','] } else { [',', '.'] }
    }

    /// The value of a number written with this mark, if it is well formed.
    fn read(self, number: &str) -> Option<f64> {
        let [mark, grouper] = self.symbols();
        let number = number.trim().replace('−', "-");
        let (whole, fraction) = number
            .split_once(mark)
            .map_or((number.as_str(), None), |(whole, fraction)| (whole, Some(fraction)));
        let groups: Vec<_> = whole.split([grouper, ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
        if let [first, rest @ ..] = groups.as_slice()
            && !rest.is_empty()
        {
            let first = first.trim_start_matches(['-', '+']);
            let is_group =
                |group: &&str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
            if !(1..=3).contains(&first.len())
                || first.starts_with('0')
                || !rest.iter().all(is_group)
            {
                return None;
            }
        }
        let fraction = fraction.map_or(String::new(), |fraction| format!(".{fraction}"));
        (groups.concat() + &fraction).parse().ok()
    }
}

/// What a file has shown of its way with numbers. One file has one decimal mark.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbers {
    mark: Option<DecimalMark>,
    /// What a setting says.
    given: Option<DecimalMark>,
    /// The setting holds for every number, and not only for those that read both ways.
    is_forced: bool,
    /// Spreadsheets separate by semicolons just where the comma is the decimal mark.
    has_semicolons: bool,
    survey: Survey,
    /// A number such as 2.400 stood among semicolons, and nothing showed that its point is a decimal one.
    pub has_guessed: bool,
}

impl Numbers {
    /// `delimiter` is that of CSV. JSON's strings mostly have points like its numbers, whatever is said
    /// of the CSV beside it.
    pub fn new(given: Option<DecimalMark>, delimiter: Option<u8>, is_json: bool) -> Self {
        Self {
            mark: given.filter(|_| !is_json),
            given,
            is_forced: given.is_some() && !is_json,
            has_semicolons: delimiter == Some(b';'),
            survey: Survey::default(),
            has_guessed: false,
        }
    }

    /// Whether a look at the first rows could change how a number is read. Among commas, a point is a
    /// decimal one unless a setting says otherwise.
    pub fn wants_survey(&self, delimiter: u8) -> bool {
        self.given.is_some() || delimiter != b','
    }

    /// One setting serves all the inputs, so it gives way in a file that plainly has the other mark.
    pub fn heed(&mut self, survey: Survey) {
        self.survey = survey;
        if self.overrules_setting() {
            (self.mark, self.is_forced) = (survey.shown(), false);
        }
    }

    pub fn overrules_setting(&self) -> bool {
        self.given.zip(self.survey.shown()).is_some_and(|(given, shown)| given != shown)
    }

    pub fn has_commas(&self) -> bool {
        self.mark == Some(DecimalMark::Comma)
    }

    /// Reads a field. `row` gives the row's other numbers, which may settle what "1,234" means.
    #[inline]
    pub fn read<'a, I: Iterator<Item = &'a [u8]>>(
        &mut self,
        column: usize,
        field: &[u8],
        row: impl FnOnce() -> I,
    ) -> Result<f64, Misread> {
        match self.read_plain(field) {
            Some(value) => Ok(value),
            None => self.read_slowly(column, &text(field), &mut row()),
        }
    }

    /// A field's value, if it is written as programs do and can teach nothing about the mark.
    #[inline(always)]
    pub fn read_plain(&self, field: &[u8]) -> Option<f64> {
        if self.mark != Some(DecimalMark::Point) && field.contains(&b'.') {
            return None;
        }
        short_decimal(field).or_else(|| any_decimal(field))
    }

    fn read_slowly(
        &mut self,
        column: usize,
        field: &str,
        row: &mut dyn Iterator<Item = &[u8]>,
    ) -> Result<f64, Misread> {
        use DecimalMark::{Comma, Point};
        if let Some(mark) = self.mark.filter(|_| self.is_forced) {
            return mark.read(field).ok_or(Misread::NotWithGivenMark);
        }
        let (mark, value) = match (Point.read(field), Comma.read(field)) {
            (None, None) => return Err(Misread::NotANumber),
            (Some(value), _) if !field.contains(['.', ',']) => return Ok(value),
            (Some(value), None) => (Point, value),
            (None, Some(value)) => (Comma, value),
            // What is left reads both ways, as 1.234 and 1,234 do.
            (Some(value), Some(_)) if self.mark.is_none() && self.given == Some(Point) => {
                (Point, value)
            }
            (Some(_), Some(value)) if self.mark.is_none() && self.given == Some(Comma) => {
                (Comma, value)
            }
            (Some(value), Some(_)) if field.contains('.') && self.mark == Some(Point) => {
                (Point, value)
            }
            (Some(value), Some(_)) if field.contains('.') && self.mark.is_none() => {
                if self.survey.may_group_thousands(column, field, self.has_semicolons) {
                    return Err(Misread::Ambiguous);
                }
                self.has_guessed = self.has_semicolons && self.survey.shown().is_none();
                (Point, value)
            }
            (Some(_), Some(value)) if field.contains(',') && self.shows_commas(row) => {
                (Comma, value)
            }
            _ => return Err(Misread::Ambiguous),
        };
        if *self.mark.get_or_insert(mark) != mark {
            return Err(Misread::OtherMark);
        }
        Ok(value)
    }

    /// Whether earlier numbers, the delimiter or the row's other numbers show a decimal comma.
    fn shows_commas(&self, mut row: &mut dyn Iterator<Item = &[u8]>) -> bool {
        let only_by_comma = |field: &[u8]| {
            let field = text(field);
            DecimalMark::Comma.read(&field).is_some() && DecimalMark::Point.read(&field).is_none()
        };
        match self.mark {
            Some(mark) => mark == DecimalMark::Comma,
            None => self.has_semicolons || Iterator::any(&mut row, only_by_comma),
        }
    }
}

/// Kept out of line, so that the loops that read short numbers stay small.
#[inline(never)]
fn any_decimal(field: &[u8]) -> Option<f64> {
    fast_float2::parse(field).ok()
}

/// Why a field is no number.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Misread {
    NotANumber,
    NotWithGivenMark,
    Ambiguous,
    OtherMark,
}

impl Misread {
    /// Completes a sentence that starts with the value.
    pub fn predicate(self) -> String {
        match self {
            Self::NotANumber => "is not a number".to_owned(),
            Self::NotWithGivenMark => "is not a number with the decimal mark given".to_owned(),
            Self::Ambiguous => format!(
                "is ambiguous: its mark could be a decimal or a thousands separator; say {} or {}",
                mention("decimal comma"),
                mention("decimal point")
            ),
            Self::OtherMark => "has another decimal mark than the numbers before it; use either points or commas throughout".to_owned(),
        }
    }
}

/// Whether a text is a finite number under either decimal mark.
pub(crate) fn is_number(text: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma]
        .iter()
        .any(|mark| mark.read(text).is_some_and(f64::is_finite))
}
