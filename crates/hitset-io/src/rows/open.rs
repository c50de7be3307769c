//! Opens an input of any origin as far as its header.

use std::io;
use std::sync::{Arc, PoisonError};

use hitset_formats::{Bytes, Opened, ReadError};
use hitset_message::{Fault, FaultKind};

use super::{RoleCursor, in_memory};
use crate::columns::{Content, RoleSchema};
use crate::error::{InputError, Label};
use crate::input::{Input, Origin};

pub(crate) fn open(input: Input, content: Content) -> Result<RoleCursor, InputError> {
    let Input {
        name,
        origin,
        layer,
        columns: named,
        decimal_mark,
        crs,
        encoding,
        skips_bad_rows,
        made_from,
        settings_noun,
        ..
    } = input;
    let is_rereadable = !matches!(origin, Origin::Stream(_));
    let schema = Arc::new(RoleSchema { content, named });
    let refusal =
        |fault: Fault| Label::of_text(&name).error(None, fault.or_kind(FaultKind::Format));
    let encoding = encoding.map(|encoding| encoding.0);
    let placed = |error: ReadError| {
        Label::from(error.input).with_settings_of(settings_noun).error(error.line, error.fault)
    };
    let from_bytes =
        |bytes| hitset_formats::open(&name, bytes, layer, encoding, schema.clone()).map_err(placed);
    let (opened, index) = match origin {
        Origin::File(path) => (from_bytes(Bytes::File(path))?, None),
        Origin::Stream(reader) => {
            let reader = reader.into_inner().unwrap_or_else(PoisonError::into_inner);
            (from_bytes(Bytes::Stream(reader))?, None)
        }
        Origin::Kept(bytes) => (from_bytes(Bytes::Stream(Box::new(io::Cursor::new(bytes))))?, None),
        Origin::Memory(columns) => {
            let index = columns.index.clone();
            let layer = in_memory::layer(columns, &schema).map_err(refusal)?;
            (Opened::of_layer(&name, layer, &*schema).map_err(placed)?, index)
        }
        Origin::Matrix(_) => {
            return Err(refusal("a matrix can only be a table of travel times".into()));
        }
    };
    let label =
        Label::from(opened.heading.name.clone()).with_index(index).with_settings_of(settings_noun);
    let mut rows = RoleCursor::new(opened, label, schema, decimal_mark, crs);
    (rows.is_rereadable, rows.left_out.is_wanted) = (is_rereadable, skips_bad_rows);
    rows.made_from = made_from;
    Ok(rows)
}

/// As [`open`], for rows that are answered as they come. A collection that names no system before
/// its rows is skimmed for one after them, where GeoPandas writes it.
pub(crate) fn open_requests(input: Input, content: Content) -> Result<RoleCursor, InputError> {
    let again = input.again();
    let mut rows = open(input, content)?;
    if again.is_some() && rows.is_json() {
        rows.look_ahead(|_| false);
        let may_state_system_late = rows.cursor.is_in_collection() && !rows.systems.is_stated();
        let skimmed = |input| open(input, content).ok()?.cursor.skim_for_crs();
        if let Some(crs) = again.filter(|_| may_state_system_late).and_then(skimmed) {
            // It is the first late system, so there is none for it to contradict.
            let _ = rows.systems.state_late(&crs);
            rows.systems.state_for_file(None);
        }
    }
    Ok(rows)
}
