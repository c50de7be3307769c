//! The sites and the requests that a table's ids must match.

use hitset_model::{Dictionary, Ids, Texts};

use crate::columns::{Content, Role};
use crate::input::Input;
use crate::occasion::Occasion;
use crate::rows;

/// How many rows show whether a column holds some ids.
const ROWS_SAMPLED: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Party {
    Sites,
    Requests,
}

impl Party {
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

pub(crate) struct Parties<'a> {
    pub(super) sites: &'a Ids,
    /// Unknown if the requests come over a pipe.
    requests: Option<Ids>,
    /// By party, unless it is a stream.
    inputs: [Option<Input>; 2],
    /// If a plan goes on, its earlier requests matched, so it is no error if these do not.
    pub(super) occasion: &'a Occasion,
}

impl<'a> Parties<'a> {
    pub fn new(
        sites: &'a Ids,
        sites_input: Option<Input>,
        requests_input: Option<Input>,
        occasion: &'a Occasion,
    ) -> Self {
        let requests =
            requests_input.as_ref().and_then(ids_in).filter(|ids| !ids.texts().is_empty());
        Self { sites, requests, inputs: [sites_input, requests_input], occasion }
    }

    pub(super) fn ids(&self, party: Party) -> Option<&Ids> {
        if party == Party::Sites { Some(self.sites) } else { self.requests.as_ref() }
    }

    pub(super) fn knows(&self, id: &str) -> bool {
        Party::BOTH.iter().any(|&party| self.ids(party).is_some_and(|ids| ids.has(id)))
    }

    /// The header of another column of a party's file that holds most of a side's ids.
    pub(super) fn column_holding(&self, party: Party, side: &Dictionary) -> Option<String> {
        let input = self.inputs[party as usize].as_ref()?.again()?;
        let mut file = rows::open(input, party.content()).ok()?;
        let mut hits: Vec<(String, usize)> = Vec::new();
        while file.rows < ROWS_SAMPLED as u64 && matches!(file.advance(true), Ok(true)) {
            for column in 0..file.layout.headers.len() {
                if file.layout.column(Role::Id) != Some(column)
                    && side.find(&file.text_at(column)).is_some()
                {
                    let header = &file.layout.headers[column];
                    match hits.iter_mut().find(|(other, _)| other == header) {
                        Some((_, count)) => *count += 1,
                        None => hits.push((header.clone(), 1)),
                    }
                }
            }
        }
        let (header, count) = hits.into_iter().rev().max_by_key(|&(_, count)| count)?;
        (2 * count > side.texts().len().min(file.rows as usize)).then_some(header)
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
