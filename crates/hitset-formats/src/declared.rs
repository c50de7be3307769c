//! The types that a layer declares for columns whose cells do not show them.

use serde_json::Value;

/// The columns of booleans and of dates, by header. A GeoPackage keeps a boolean as 1 or 0, and dBASE
/// keeps one as a letter and a date as eight digits.
#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub(crate) booleans: Vec<String>,
    pub(crate) compact_dates: Vec<String>,
}

impl Declared {
    /// Takes in those of another layer, whose rows join these.
    pub fn absorb(&mut self, other: &Self) {
        for (own, more) in
            [(&mut self.booleans, &other.booleans), (&mut self.compact_dates, &other.compact_dates)]
        {
            let new: Vec<_> = more.iter().filter(|header| !own.contains(header)).cloned().collect();
            own.extend(new);
        }
    }

    /// A cell of the column with some header, as [`TypedRows`](crate::TypedRows) needs it.
    pub fn restore(&self, header: &str, cell: Value) -> Value {
        let is_among = |headers: &[String]| headers.iter().any(|own| own == header);
        let text = cell.as_str().map_or_else(|| cell.to_string(), str::to_uppercase);
        let has_eight_digits = text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit());
        match text.as_str() {
            // This is how a workbook's booleans are read. Among other texts they are written as they came.
            _ if cell == "true" || cell == "false" => Value::Bool(cell == "true"),
            "1" | "T" | "Y" if is_among(&self.booleans) => Value::Bool(true),
            "0" | "F" | "N" if is_among(&self.booleans) => Value::Bool(false),
            _ if has_eight_digits && is_among(&self.compact_dates) => {
                Value::String(format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]))
            }
            _ => cell,
        }
    }
}
