//! Chooses among the sheets, layers, folders or files of one input.

use hitset_message::{Fault, FaultKind, listed, quoted};

use crate::{InputName, LAYER_MARK, Opened, ReadError, Schema};

/// The most parts that are tried to find the one that fits.
const MOST_TRIED: usize = 100;
/// How the names start of parts that describe the data.
const DOCUMENTATION: [&str; 12] = [
    "about", "credit", "info", "legend", "licen", "lies", "meta", "note", "read me", "read_me",
    "readme", "source",
];

/// A part's name without the folders that it lies in.
fn base(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

fn stem(name: &str) -> &str {
    base(name).rsplit_once('.').map_or(base(name), |(stem, _)| stem)
}

/// Whether a user could mean a part, having left out its folder, its extension or its case.
pub(crate) fn is_called(name: &str, wanted: &str) -> bool {
    [name, base(name), stem(name)].iter().any(|own| own.eq_ignore_ascii_case(wanted))
}

pub(crate) fn is_documentation(name: &str) -> bool {
    DOCUMENTATION.iter().any(|start| base(name).to_lowercase().starts_with(start))
}

pub(crate) struct Parts<'a> {
    /// The name of the whole.
    pub input: &'a str,
    /// What its parts are called, such as "sheet".
    pub noun: &'a str,
    pub names: &'a [String],
    pub schema: &'a dyn Schema,
}

/// How one part fared.
enum Trial {
    /// How well it does. A raster has no merit, since beside a file of rows it is more likely a backdrop than the data.
    Suits(Option<u8>),
    Fails(ReadError),
}

impl Parts<'_> {
    fn refusal(&self, cause: String) -> ReadError {
        InputName::of_text(self.input).error(None, Fault::new(FaultKind::Setting, cause))
    }

    /// The part that the user means.
    pub fn find(&self, wanted: &str) -> Result<&str, ReadError> {
        let alike: Vec<_> = self.names.iter().filter(|name| is_called(name, wanted)).collect();
        let (noun, wanted_text) = (self.noun, quoted(wanted));
        match (self.names.iter().find(|name| *name == wanted), alike.as_slice()) {
            (Some(name), _) | (None, &[name]) => Ok(name),
            (None, []) => {
                Err(format!("there is no {noun} {wanted_text} among {}", listed(self.names)))
            }
            (None, _) => {
                Err(format!("{wanted_text} could be any of the {noun}s {}", listed(alike)))
            }
        }
        .map(String::as_str)
        .map_err(|cause| self.refusal(cause))
    }

    /// Opens the only part that fits, and says which others could have been meant.
    pub fn open_best(
        &self,
        mut open: impl FnMut(&str) -> Result<Opened, ReadError>,
    ) -> Result<Opened, ReadError> {
        let (noun, how) = (self.noun, format!("name one as {}{LAYER_MARK}NAME", self.input));
        if self.names.len() > MOST_TRIED {
            return Err(self.refusal(format!("it has the {noun}s {}; {how}", listed(self.names))));
        }
        // Only the best so far stays open, because each may hold a whole sheet.
        let (mut best, mut trials) = (None::<(Option<u8>, &String, Opened)>, Vec::new());
        for name in self.names {
            let trial = open(name).map(|part| {
                let Opened { heading, cursor, raster, .. } = &part;
                let may_have_places = heading.has_geometry || cursor.is_json();
                let merit = raster
                    .is_none()
                    .then(|| self.schema.suitability(&heading.headers, may_have_places));
                if best.as_ref().is_none_or(|(most, ..)| merit > *most) {
                    best = Some((merit, name, part));
                }
                merit
            });
            trials.push((name, trial.map_or_else(Trial::Fails, Trial::Suits)));
        }
        let Some((merit, chosen, part)) = best else { return Err(self.likeliest_error(trials)) };
        let suits_as_well = |trial: &Trial| matches!(trial, Trial::Suits(own) if *own == merit);
        let rivals: Vec<_> = trials.iter().filter(|(_, trial)| suits_as_well(trial)).collect();
        if rivals.len() > 1 {
            let names = listed(rivals.iter().map(|(name, _)| name));
            return Err(self.refusal(format!("the {noun}s {names} all fit; {how}")));
        }
        trials.retain(|(name, _)| *name != chosen);
        self.with_others_told(part, chosen, &trials)
    }

    /// Where no part fits, the error of the one that was most likely meant.
    fn likeliest_error(&self, trials: Vec<(&String, Trial)>) -> ReadError {
        let errors = trials.into_iter().filter_map(|(name, trial)| match trial {
            Trial::Fails(error) => Some((name, error)),
            Trial::Suits(_) => None,
        });
        let doubt = |(name, error): &(&String, ReadError)| {
            (is_empty(error), is_documentation(name), !self.schema.is_its_name(stem(name)))
        };
        errors.min_by_key(doubt).map(|(_, error)| error).unwrap_or_else(|| {
            let cause = format!("it has no {} to read", self.noun);
            InputName::of_text(self.input).error(None, Fault::new(FaultKind::Format, cause))
        })
    }

    /// A part that cannot be read may well be the one that was meant. If its name says so, that is an error.
    fn with_others_told(
        &self,
        mut part: Opened,
        chosen: &str,
        others: &[(&String, Trial)],
    ) -> Result<Opened, ReadError> {
        let (noun, input) = (self.noun, self.input);
        let has_data = |(name, trial): &&(&String, Trial)| {
            !is_documentation(name) && !matches!(trial, Trial::Fails(error) if is_empty(error))
        };
        let others: Vec<_> = others.iter().filter(has_data).collect();
        let is_its_name = |name: &str| self.schema.is_its_name(stem(name));
        part.heading.other_parts = others.iter().map(|(name, _)| (*name).clone()).collect();
        if is_its_name(chosen) {
            return Ok(part);
        }
        let mut tables = others.iter().filter(|(_, trial)| !matches!(trial, Trial::Suits(None)));
        if let Some((name, trial)) = tables.find(|(name, _)| is_its_name(name)) {
            let cause = match trial {
                Trial::Fails(error) => error.fault.text(),
                Trial::Suits(_) => "it has no coordinates",
            };
            return Err(self.refusal(format!(
                "the {noun} {} seems to be the one meant, but only {} fits; name one as {input}{LAYER_MARK}NAME. As for the first, {cause}",
                quoted(name),
                quoted(chosen)
            )));
        }
        if !others.is_empty() {
            let names = listed(&part.heading.other_parts);
            let remark = format!(
                "this {noun} was taken since the columns needed were not found in {names}; if one of those is meant, name it as {input}{LAYER_MARK}NAME"
            );
            part.remarks.add(None, remark);
        }
        Ok(part)
    }
}

fn is_empty(error: &ReadError) -> bool {
    error.fault.kind() == Some(FaultKind::Content)
}
