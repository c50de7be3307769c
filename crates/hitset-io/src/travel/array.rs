//! Travel times in memory, whose rows and columns stand in the order of the requests and the sites.

use hitset_message::quoted;

use super::gathered::Gathered;
use super::known_ids::{IdKind, KnownIds};
use super::scale::Scale;
use super::unlabelled::name_side;
use crate::error::{InputError, Label};
use crate::memory::Matrix;

impl Matrix {
    /// The requests are the first side. It says whether some value just below 0 was taken for 0.
    pub(super) fn gather(
        &self,
        label: &Label,
        known_ids: &KnownIds,
        scale: &Scale,
        pairs: &mut Gathered,
        progress: &mut dyn FnMut(u64),
    ) -> Result<bool, InputError> {
        let (width, sites) = (self.width, known_ids.sites.texts());
        let height = self.height();
        let requests = known_ids.ids(IdKind::Requests).filter(|_| !self.has_numbered_rows);
        if width != sites.len()
            || !self.is_rectangular()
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

        let mut has_noise = false;
        for row in 0..height {
            let line = row as u64 + 1;
            for (column, value) in self.row(row) {
                let is_noise = || Scale::is_noise(value, false);
                has_noise |= scale.of_number(value).is_none() && is_noise();
                let Some(value) = scale.of_number(value).or_else(|| is_noise().then_some(0.0))
                else {
                    let (site, refusal) = (quoted(sites.get(column)), Scale::refusal_of(value));
                    let cause = format!(
                        "the value {value} at [{row}, {column}], for the site {site}, {refusal}"
                    );
                    return Err(label.error(Some(line), cause));
                };
                pairs
                    .add([row, column], value, line)
                    .map_err(|fault| label.error(Some(line), fault))?;
            }
            progress(line * (size_of_val(&*self.values) / height) as u64);
        }
        Ok(has_noise)
    }
}
