//! What a table's values mean: their unit, and which of them say that there is no route.

use hitset_formats::number_text;
use hitset_message::{Fault, FaultKind, mention, quoted};

use super::sample::is_no_value;
use crate::columns::{names_a_time, normalised, unit_in};
use crate::input::Input;
use crate::rows::RoleCursor;
use crate::units::{Quantity, Unit, Within};

/// OSRM gives a few seconds or metres below 0 for places at the same point of a road. No value that
/// stands for "no route" is so small, unless it is whole.
const MOST_NOISE: f64 = 10.0;
/// A longer text is no way to say "no route".
const LONGEST_WORD: usize = 40;
pub(super) const NOISE_TAKEN_AS_ZERO: &str =
    "a value just below 0, as a router gives for two places at one spot, was taken for 0";

#[derive(Clone, Debug, Default)]
pub(super) struct Scale {
    /// What a setting says.
    given: Option<Unit>,
    /// That of the values that are kept, if anything says so.
    pub unit: Option<Unit>,
    /// The cells are clocks or have several units, so that a bare limit would mean nothing.
    lacks_own_numbers: bool,
    /// Only the cells state the unit, so a number without one has none.
    needs_spelling: bool,
    /// The unit of the first part of a clock that has two.
    short_clock: Option<Unit>,
    has_single_precision: bool,
    no_route_numbers: Vec<f64>,
    pub no_route_words: Vec<String>,
    pub note: Option<String>,
}

fn bad_setting(cause: String) -> Fault {
    Fault::new(FaultKind::Setting, cause)
}

impl Scale {
    /// What the settings say.
    pub fn of(input: &Input) -> Self {
        let words: Vec<_> = input.no_route.iter().map(|word| word.trim().to_owned()).collect();
        Self {
            given: input.unit,
            unit: input.unit,
            has_single_precision: input.has_single_precision,
            no_route_numbers: words.iter().filter_map(|word| word.parse().ok()).collect(),
            no_route_words: words,
            ..Self::default()
        }
    }

    pub fn has_settings(&self) -> bool {
        self.given.is_some() || !self.no_route_words.is_empty()
    }

    /// Takes in the unit that a header or a format states.
    pub fn heed_stated(&mut self, stated: Option<Unit>) {
        if let Some((_, stated)) = self.given.zip(stated).filter(|(given, stated)| given != stated)
        {
            self.note = Some(format!(
                "{} overrides the table's own word for {stated}",
                mention("table-unit")
            ));
        }
        self.unit = self.given.or(stated);
    }

    /// Takes in the values' header, and the first of their cells.
    pub fn heed<'a>(
        &mut self,
        header: &str,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<(), Fault> {
        self.heed_stated(unit_in(header));
        let name = normalised(header);
        let by_header = [("hmm", Unit::Hour), ("mss", Unit::Minute)]
            .into_iter()
            .find(|(form, _)| name.contains(form));
        self.short_clock = self.given.or(by_header.map(|(_, unit)| unit));
        let spelled: Vec<_> =
            cells.filter_map(|cell| Quantity::parse(cell, Some(Unit::Minute))).collect();
        let Some(first) = spelled.first() else { return Ok(()) };
        if let Some(given) = self.given.filter(|given| given.is_time() != first.unit.is_time()) {
            let (setting, measure) = (mention("table-unit"), first.unit.measure());
            return Err(bad_setting(format!(
                "{setting} says {given}, but each of the table's values is {measure}"
            )));
        }
        let is_uniform = spelled.iter().all(|own| !own.is_composed && own.unit == first.unit);
        self.unit = self.unit.filter(|unit| unit.is_time() == first.unit.is_time());
        self.needs_spelling = self.unit.is_none();
        self.lacks_own_numbers = !is_uniform && self.given.is_none();
        let usual = if first.unit.is_time() { Unit::Minute } else { Unit::Kilometre };
        self.unit = self.unit.or(Some(if is_uniform { first.unit } else { usual }));
        Ok(())
    }

    /// A limit in the unit of the values. `values` says where those are, and `header` is theirs.
    pub fn limit(&self, limit: Within, values: &str, header: &str) -> Result<f64, Fault> {
        let exact = self.exact_limit(limit, values, header)?;
        let as_a_value = f64::from(exact as f32);
        let is_raised = self.has_single_precision && as_a_value.is_finite() && as_a_value > exact;
        Ok(if is_raised { as_a_value } else { exact })
    }

    fn exact_limit(&self, limit: Within, values: &str, header: &str) -> Result<f64, Fault> {
        let within = mention("within");
        let Some(own) = limit.unit else {
            let Some(unit) =
                self.unit.filter(|_| self.lacks_own_numbers && limit != Within::ANY_ROUTE)
            else {
                return Ok(limit.number);
            };
            let example = mention(&format!("within {limit}{}", unit.symbol()));
            return Err(bad_setting(format!(
                "{values} has units in its cells, so the limit needs one too, as in {example}"
            )));
        };
        let is_time = self.unit.map(Unit::is_time).or(names_a_time(header));
        if is_time.is_some_and(|is_time| is_time != own.is_time()) {
            let other = if own.is_time() { "distances" } else { "times" };
            let slip = if own == Unit::Metre { "; minutes are written min" } else { "" };
            return Err(bad_setting(format!(
                "{within} is {}, in {own}, but {values} has {other}{slip}",
                own.measure()
            )));
        }
        self.unit.and_then(|unit| limit.in_unit(unit)).ok_or_else(|| {
            let units: &[Unit] = if own.is_time() {
                &[Unit::Minute, Unit::Second, Unit::Hour, Unit::Day]
            } else {
                &[Unit::Kilometre, Unit::Metre, Unit::Mile]
            };
            let settings: Vec<_> = units
                .iter()
                .map(|unit| mention(&format!("table-unit {}", unit.symbol())))
                .collect();
            bad_setting(format!(
                "{within} is in {own}, but nothing states the unit of {values}; give it with {}",
                settings.join(" or ")
            ))
        })
    }

    /// A number as a value, which is infinite where there is no route. `None` if it is negative.
    #[inline(always)]
    pub fn of_number(&self, number: f64) -> Option<f64> {
        match number >= 0.0 && self.no_route_numbers.is_empty() {
            true => Some(number),
            false if number.is_nan() || self.no_route_numbers.contains(&number) => {
                Some(f64::INFINITY)
            }
            false => (number >= 0.0).then_some(number),
        }
    }

    /// Whether a negative number stands for 0. Only a router that has `null` for no route gives whole ones.
    pub fn is_noise(number: f64, may_be_whole: bool) -> bool {
        number > -MOST_NOISE && (may_be_whole || number.fract() != 0.0)
    }

    /// Completes a sentence on a negative number.
    pub fn refusal_of(number: f64) -> String {
        let setting = mention(&format!("no-route {}", number_text(number)));
        format!("is negative; if it means that there is no route, use {setting}")
    }

    #[inline(always)]
    pub fn value_at(&self, row: &mut RoleCursor, column: usize) -> Result<f64, Fault> {
        if !row.is_filled_at(column) {
            return Ok(f64::INFINITY);
        }
        match row.number_at(column) {
            Ok(number) => match self.of_number(number) {
                Some(value) if !self.needs_spelling => Ok(value),
                value => self.unusual_number(row, column, number, value),
            },
            Err(fault) => self.spelled_value(row, column, fault),
        }
    }

    #[cold]
    fn unusual_number(
        &self,
        row: &mut RoleCursor,
        column: usize,
        number: f64,
        value: Option<f64>,
    ) -> Result<f64, Fault> {
        let cause = match value {
            Some(value) if value == 0.0 || value.is_infinite() => return Ok(value),
            Some(_) => format!(
                "has no unit, though others have; give it one with {}",
                mention("table-unit UNIT")
            ),
            None if Self::is_noise(number, false) => {
                row.remark(NOISE_TAKEN_AS_ZERO);
                return Ok(0.0);
            }
            None => Self::refusal_of(number),
        };
        Err(format!("the value {number} in column {} {cause}", quoted(&row.layout.headers[column]))
            .into())
    }

    /// A cell that is no plain number. `fault` says why.
    fn spelled_value(
        &self,
        row: &mut RoleCursor,
        column: usize,
        fault: Fault,
    ) -> Result<f64, Fault> {
        let cell = row.raw_text_at(column);
        let cell = cell.trim();
        if is_no_value(cell)
            || self.no_route_words.iter().any(|word| word.eq_ignore_ascii_case(cell))
        {
            return Ok(f64::INFINITY);
        }
        let cause = match (Quantity::parse(cell, self.short_clock), self.unit) {
            (Some(own), Some(unit)) if own.unit.is_time() == unit.is_time() => {
                return Ok(own.in_unit(unit));
            }
            (Some(own), Some(unit)) => {
                format!("is {}, but the values are in {unit}", own.unit.measure())
            }
            (Some(_), None) => format!(
                "has a unit, but the values before it have none; give theirs with {}",
                mention("table-unit UNIT")
            ),
            (None, _) if Quantity::parse(cell, Some(Unit::Minute)).is_some() => format!(
                "could be hours and minutes, or minutes and seconds; say which with {} or {}",
                mention("table-unit h"),
                mention("table-unit min")
            ),
            (None, _)
                if cell.len() > LONGEST_WORD
                    || cell.contains(|c: char| c.is_ascii_digit() || c == '=') =>
            {
                return Err(fault);
            }
            (None, _) => format!(
                "is not a number; if it means that there is no route, use {}",
                mention(&format!("no-route {cell}"))
            ),
        };
        Err(format!("{} in column {} {cause}", quoted(cell), quoted(&row.layout.headers[column]))
            .into())
    }
}
