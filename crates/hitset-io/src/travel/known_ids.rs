//! The sites and the requests that a table's ids must match.

use hitset_model::{Dictionary, Ids, Texts};

use crate::columns::{Content, Role};
use crate::input::Input;
use crate::occasion::Occasion;
use crate::rows;

/// How many rows show whether a column holds some ids.
const ROWS_SAMPLED: u64 = 1000;
const COLUMNS_SAMPLED: usize = 200;

/// What the ids on one side of a table are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum IdKind {
    Sites,
    Requests,
}

impl IdKind {
    pub const BOTH: [Self; 2] = [Self::Sites, Self::Requests];

    pub fn content(self) -> Content {
        if self == Self::Sites { Content::Sites } else { Content::TabledRequests }
    }

    pub fn role(self) -> Role {
        if self == Self::Sites { Role::Site } else { Role::Request }
    }

    pub fn noun(self) -> &'static str {
        self.role().name()
    }

    pub fn other(self) -> Self {
        if self == Self::Sites { Self::Requests } else { Self::Sites }
    }
}

pub(crate) struct KnownIds<'a> {
    pub(super) sites: &'a Ids,
    /// The table is still to say which sites there are. Any that are known are only some of them.
    pub(super) lacks_sites: bool,
    /// Sites that are of no use unless the table has them.
    pub(super) existing: Vec<&'a str>,
    /// Unknown if the requests come over a pipe.
    requests: Option<Ids>,
    /// By party, unless it is a stream.
    inputs: [Option<Input>; 2],
    /// If a plan goes on, its earlier requests matched, so it is no error if these do not.
    pub(super) occasion: &'a Occasion,
}

impl<'a> KnownIds<'a> {
    pub fn new(
        sites: &'a Ids,
        sites_input: Option<Input>,
        requests_input: Option<Input>,
        occasion: &'a Occasion,
    ) -> Self {
        let requests =
            requests_input.as_ref().and_then(ids_in).filter(|ids| !ids.texts().is_empty());
        let inputs = [sites_input, requests_input];
        Self { sites, lacks_sites: false, existing: Vec::new(), requests, inputs, occasion }
    }

    pub fn with_existing(self, existing: Vec<&'a str>) -> Self {
        Self { existing, ..self }
    }

    /// For a table that is read for its ids.
    pub fn lacking_sites(self) -> Self {
        Self { lacks_sites: true, ..self }
    }

    pub(super) fn ids(&self, id_kind: IdKind) -> Option<&Ids> {
        match id_kind {
            IdKind::Sites => {
                Some(self.sites).filter(|ids| !(self.lacks_sites && ids.texts().is_empty()))
            }
            IdKind::Requests => self.requests.as_ref(),
        }
    }

    pub(super) fn knows(&self, id: &str) -> bool {
        IdKind::BOTH.iter().any(|&id_kind| self.ids(id_kind).is_some_and(|ids| ids.has(id)))
    }

    /// The first values of each column of a party's file but that of its ids, by header.
    pub(super) fn other_columns(&self, id_kind: IdKind) -> Vec<(String, Ids)> {
        let input = self.inputs[id_kind as usize].as_ref().and_then(Input::again);
        let Some(mut file) = input.and_then(|input| rows::open(input, id_kind.content()).ok())
        else {
            return Vec::new();
        };
        let mut columns: Vec<(String, Texts)> = Vec::new();
        while file.rows < ROWS_SAMPLED && matches!(file.advance(true), Ok(true)) {
            let others = (0..file.layout.headers.len())
                .filter(|&own| file.layout.column(Role::Id) != Some(own));
            for column in others.take(COLUMNS_SAMPLED) {
                let header = &file.layout.headers[column];
                if columns.len() < COLUMNS_SAMPLED && columns.iter().all(|(own, _)| own != header) {
                    columns.push((header.clone(), Texts::default()));
                }
                let texts = columns.iter_mut().find(|(own, _)| own == header);
                texts.into_iter().for_each(|(_, texts)| texts.push(&file.raw_text_at(column)));
            }
        }
        columns.into_iter().map(|(header, texts)| (header, Ids::new(texts))).collect()
    }

    /// Another column of a party's file that holds most of a side's ids, with its header.
    pub(super) fn column_holding(
        &self,
        id_kind: IdKind,
        side: &Dictionary,
    ) -> Option<(String, Ids)> {
        let hits = |ids: &Ids| ids.texts().iter().filter(|id| side.find(id).is_some()).count();
        let (header, ids) =
            self.other_columns(id_kind).into_iter().rev().max_by_key(|(_, ids)| hits(ids))?;
        (2 * hits(&ids) > side.texts().len().min(ids.texts().len())).then_some((header, ids))
    }

    /// Whether a setting says that a party has no column of ids.
    pub(super) fn is_said_to_go_by_rows(&self, id_kind: IdKind) -> bool {
        let mut named = self.inputs[id_kind as usize].iter().flat_map(|input| &input.columns);
        named.any(|name| name.role == Role::Id && name.is_denial())
    }
}

/// A bad row ends the list. It is reported in its turn, when the requests are served.
fn ids_in(input: &Input) -> Option<Ids> {
    let mut file = rows::open(input.again()?, Content::TabledRequests).ok()?;
    let (mut texts, mut has_ids) = (Texts::default(), false);
    while matches!(file.advance(true), Ok(true)) {
        file.push_id(&mut texts);
        has_ids |= file.layout.has(Role::Id);
    }
    Some(if has_ids { Ids::new(texts) } else { Ids::of_rows(texts) })
}
