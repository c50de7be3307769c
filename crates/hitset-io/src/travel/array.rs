//! Travel times in memory, whose rows and columns stand in the order of the requests and the sites.

use hitset_message::quoted;

use super::gathered::Gathered;
use super::matrix::name_side;
use super::parties::{Parties, Party};
use crate::error::{InputError, Label};
use crate::memory::Matrix;

impl Matrix {
    /// The requests are the first side.
    pub(super) fn gather(
        &self,
        label: &Label,
        parties: &Parties,
        pairs: &mut Gathered,
        progress: &mut dyn FnMut(u64),
    ) -> Result<(), InputError> {
        let (width, sites) = (self.width, parties.sites.texts());
        let height = self.values.len().checked_div(width).unwrap_or(0);
        let requests = parties.ids(Party::Requests).filter(|_| !self.has_numbered_rows);
        if width != sites.len()
            || height * width != self.values.len()
            || requests.is_some_and(|ids| ids.texts().len() != height)
        {
            let requests = requests
                .map_or(String::new(), |ids| format!("{} requests and ", ids.texts().len()));
            let cause = format!(
                "the matrix has {height} rows and {width} columns, but there are {requests}{} sites; it needs a row for each request and a column for each site",
                sites.len()
            );
            return Err(label.error(None, cause));
        }
        let named = match requests {
            Some(ids) => name_side(pairs, 0, ids.texts().iter()),
            None => name_side(pairs, 0, (0..height).map(|row| row.to_string())),
        };
        named
            .and_then(|()| name_side(pairs, 1, sites.iter()))
            .map_err(|fault| label.error(None, fault))?;

        for (row, values) in self.values.chunks(width.max(1)).enumerate() {
            let line = row as u64 + 1;
            for (column, &value) in values.iter().enumerate() {
                if value < 0.0 {
                    let site = quoted(sites.get(column));
                    let cause = format!(
                        "the value {value} at [{row}, {column}], for the site {site}, is negative; give NaN if there is no route"
                    );
                    return Err(label.error(Some(line), cause));
                }
                let value = if value.is_nan() { f64::INFINITY } else { value };
                pairs
                    .add([row, column], value, line)
                    .map_err(|fault| label.error(Some(line), fault))?;
            }
            progress(line * size_of_val(values) as u64);
        }
        Ok(())
    }
}
