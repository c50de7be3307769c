//! Takes both the sites and the requests from one file of the PACE challenge.

use std::fs::File;
use std::io::{Cursor, Read};
use std::sync::PoisonError;

use hitset_formats::{PaceInstance, PaceProblem};
use hitset_message::{Fault, FaultKind, mention};

use super::Sources;
use crate::error::{InputError, Label};
use crate::input::{Input, Origin};
use crate::memory::Columns;
use crate::steps::SiteSource;

impl Sources {
    /// If the only input is a PACE file, its vertices become the sites and its sets the requests. Any other
    /// input that stands alone is about to be refused, so a stream may be read from for this.
    pub(super) fn take_any_pace_file(&mut self) -> Result<(), InputError> {
        let has_sites =
            self.sites.is_some() || self.generator.is_some() || !self.existing.is_empty();
        let is_alone = !has_sites && self.table.is_none() && self.roads.is_none();
        let Some(input) = self.demand.requests.as_mut().filter(|_| is_alone) else { return Ok(()) };
        let Some(PaceInstance { problem, vertex_count, sets, .. }) = read(input)? else {
            return Ok(());
        };
        let (label, options) = (Label::of_text(&input.name), &self.demand.options);
        if sets.is_empty() {
            return Err(label.error(None, Fault::new(FaultKind::Content, "it has no set to hit")));
        }
        let reaches = [
            ("radius", options.radius.is_some()),
            ("template", options.template.is_some()),
            ("within", options.within.is_some()),
        ];
        if let Some((setting, _)) = reaches.into_iter().find(|&(_, is_given)| is_given) {
            let cause =
                format!("a PACE file has no places or times, so leave out {}", mention(setting));
            return Err(label.bad_setting(cause));
        }
        let [of_sites, of_requests] = match problem {
            PaceProblem::DominatingSet => [
                "the vertices of a PACE dominating set problem",
                "each vertex, with its neighbours",
            ],
            _ => ["the vertices of a PACE hitting set problem", "its sets, numbered from 1"],
        };
        let numbered = |count: usize| Columns::new().integers("id", 1..=count as i64);
        let made = |columns, words| Input {
            made_from: Some(words),
            ..Input::from_columns(&input.name, columns)
        };
        let lists =
            numbered(sets.len()).json("sites", sets.into_iter().map(|set| format!("{set:?}")));
        self.sites = Some(SiteSource::Rows(made(numbered(vertex_count), of_sites)));
        *input = made(lists, of_requests).with_columns(input.columns.clone());
        Ok(())
    }
}

fn read(input: &mut Input) -> Result<Option<PaceInstance>, InputError> {
    let label = Label::of_text(&input.name);
    let reader: Box<dyn Read + Send> = match &mut input.origin {
        _ if input.layer.is_some() => return Ok(None),
        Origin::File(path) => Box::new(
            File::open(path).map_err(|error| label.error(None, Fault::of_io("open", &error)))?,
        ),
        Origin::Stream(reader) => {
            let reader = reader.get_mut().unwrap_or_else(PoisonError::into_inner);
            std::mem::replace(reader, Box::new(std::io::empty()))
        }
        Origin::Kept(bytes) => Box::new(Cursor::new(bytes.clone())),
        Origin::Memory(_) | Origin::Matrix(_) => return Ok(None),
    };
    PaceInstance::read(&input.name, reader).map_err(|error| label.error(error.line, error.fault))
}
