//! Cuts JSON Lines, a JSON array or a collection such as GeoJSON's into objects.

use hitset_message::{Fault, quoted};

use crate::collection::{self, About};
use crate::delimited::Extent;
use crate::encoding::text;
use crate::object::{Dialect, Members};
use crate::source::{Source, line_ends};
use crate::{MAX_NESTING, Schema};

/// GeoJSON text sequences put this byte before each object.
const RECORD_SEPARATOR: u8 = 0x1e;

/// Whether some first bytes are JSON, or `None` if it is too early to tell.
pub(crate) fn is_json(bytes: &[u8]) -> Option<bool> {
    match bytes.trim_ascii_start() {
        [] => None,
        [b'[', rest @ ..] => Some(matches!(rest.trim_ascii_start().first()?, b'{' | b'[' | b']')),
        [first, ..] => Some(matches!(*first, b'{' | RECORD_SEPARATOR)),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Place {
    #[default]
    Top,
    Array,
    /// Among a collection's rows.
    Rows,
    /// In what is left of a collection after its rows.
    Tail,
}

pub(crate) enum Found {
    /// A row, which is left in the source.
    Row(Extent),
    /// What a collection says before its rows.
    Head(About),
    Tail(About),
}

/// Finds where objects end, without parsing them. It picks up where it left off, so a long object
/// that arrives in pieces is scanned once.
#[derive(Debug, Default)]
pub(crate) struct Scanner {
    place: Place,
    /// Where the current collection stands, and how many objects deep its rows are.
    wrapping: (Place, usize),
    pub dialect: Dialect,
    scanned: usize,
    depth: usize,
    open_arrays: usize,
    /// A list that may be a collection's rows: where its first element starts, and its depth.
    candidate: Option<(usize, usize)>,
    in_string: bool,
    escaped: bool,
    after_cr: bool,
    spans_lines: bool,
    /// The first object stood on one line, so every other must too.
    one_per_line: bool,
    /// After a row that stood outside any collection, all objects are rows.
    has_loose_rows: bool,
}

enum Stop {
    Closed,
    /// The candidate's first element is complete. It starts at this offset.
    FirstElement(usize),
}

impl Scanner {
    /// Whether a tail may still follow the rows.
    pub fn is_in_collection(&self) -> bool {
        self.place == Place::Rows
    }

    /// Consumes what precedes the next find, or gives `None` if that is not all there.
    pub fn next(
        &mut self,
        source: &mut Source,
        schema: &dyn Schema,
    ) -> Result<Option<Found>, Fault> {
        while self.depth > 0 || self.skip_to_object(source)? {
            let found = match self.scan(source.in_hand())? {
                None => break,
                Some(Stop::FirstElement(start)) => self.try_collection(source, start, schema)?,
                Some(Stop::Closed) => self.close(source, schema)?,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        if source.at_end && (self.depth > 0 || self.place != Place::Top) {
            return Err("the JSON is cut off: a brace, bracket or quote is never closed".into());
        }
        Ok(None)
    }

    /// Enters the list whose first element has just been scanned, if its elements are the rows.
    fn try_collection(
        &mut self,
        source: &mut Source,
        start: usize,
        schema: &dyn Schema,
    ) -> Result<Option<Found>, Fault> {
        let bytes = source.in_hand();
        let (before, first) = (text(&bytes[..start - 1]), text(&bytes[start..self.scanned]));
        let Some(dialect) = collection::dialect(&before, &first, schema) else { return Ok(None) };
        let objects = self.depth - 1;
        let head = format!("{before}[]{}", "}".repeat(objects));
        // A row is short, so all of it is usually in hand, with any place that follows the list.
        let whole = serde_json::Deserializer::from_slice(bytes).into_iter::<Members>().next();
        let members = whole.and_then(Result::ok).map_or_else(|| Members::parse(&head), Ok)?;
        if collection::is_row(&members, schema) {
            self.has_loose_rows = true;
            return Ok(None);
        }
        let (about, lines) = (About::read(&head, schema)?, line_ends(&bytes[..start]));
        source.consume(start, lines);
        (self.wrapping, self.place, self.dialect) = ((self.place, objects), Place::Rows, dialect);
        (self.scanned, self.depth, self.open_arrays) = (0, 0, 0);
        Ok(Some(Found::Head(about)))
    }

    /// Deals with an object, or a collection's tail, that has been scanned to its end.
    fn close(&mut self, source: &mut Source, schema: &dyn Schema) -> Result<Option<Found>, Fault> {
        let bytes = &source.in_hand()[..std::mem::take(&mut self.scanned)];
        let lines = if self.spans_lines { line_ends(bytes) } else { 0 };
        let extent = Extent { bytes: bytes.len(), lines };
        let found = match self.place {
            Place::Rows => return Ok(Some(Found::Row(extent))),
            Place::Tail => {
                let (outside, objects) = self.wrapping;
                let tail = format!("{}0{}", "{\"\":".repeat(objects), text(bytes));
                if collection::is_row(&Members::parse(&tail)?, schema) {
                    return Err("the object has both a list of rows and a place of its own; put the place first".into());
                }
                (self.place, self.dialect) = (outside, Dialect::Plain);
                Some(Found::Tail(About::read(&tail, schema)?))
            }
            _ if !self.has_loose_rows && collection::is_empty(&text(bytes), schema) => {
                Some(Found::Head(About::read(&text(bytes), schema)?))
            }
            _ => {
                self.one_per_line |=
                    !self.has_loose_rows && self.place == Place::Top && !self.spans_lines;
                self.has_loose_rows = true;
                return Ok(Some(Found::Row(extent)));
            }
        };
        source.consume(extent.bytes, extent.lines);
        Ok(found)
    }

    fn skip_to_object(&mut self, source: &mut Source) -> Result<bool, Fault> {
        self.spans_lines = false;
        while let Some(&byte) = source.in_hand().first() {
            let ends_line = byte == b'\r' || (byte == b'\n' && !self.after_cr);
            self.after_cr = byte == b'\r';
            match (byte, self.place) {
                (b'{', _) => return Ok(true),
                (b'[', Place::Top) => self.place = Place::Array,
                (b']', Place::Array) => self.place = Place::Top,
                (b']', Place::Rows) => {
                    source.consume(1, 0);
                    (self.place, self.depth) = (Place::Tail, self.wrapping.1);
                    return Ok(true);
                }
                (b' ' | b'\t' | b'\n' | b'\r' | b',' | RECORD_SEPARATOR, _) => {}
                _ => {
                    let found = source.in_hand().split(|&b| b == b'\n').next().unwrap_or_default();
                    let found = quoted(&text(found));
                    return Err(format!("expected a JSON object, but found {found}").into());
                }
            }
            source.consume(1, ends_line.into());
        }
        Ok(false)
    }

    fn scan(&mut self, bytes: &[u8]) -> Result<Option<Stop>, Fault> {
        let may_be_collection =
            !self.has_loose_rows && matches!(self.place, Place::Top | Place::Array);
        while let Some(&byte) = bytes.get(self.scanned) {
            self.scanned += 1;
            match byte {
                b'\n' | b'\r' => self.end_line(&bytes[..self.scanned])?,
                _ if self.escaped => self.escaped = false,
                b'"' => self.in_string = !self.in_string,
                _ if self.in_string => self.escaped = byte == b'\\',
                b'{' | b'[' if self.depth == MAX_NESTING => {
                    return Err(format!(
                        "the JSON is nested deeper than the limit of {MAX_NESTING} levels"
                    )
                    .into());
                }
                b'{' => self.depth += 1,
                b'[' => {
                    self.depth += 1;
                    self.open_arrays += 1;
                    if may_be_collection && self.open_arrays == 1 {
                        self.candidate = Some((self.scanned, self.depth));
                    }
                }
                b'}' | b']' => {
                    self.depth -= 1;
                    self.open_arrays = self.open_arrays.saturating_sub(usize::from(byte == b']'));
                    let ended = self.candidate.take_if(|(_, depth)| self.depth <= *depth);
                    if self.depth == 0 {
                        self.open_arrays = 0;
                        return Ok(Some(Stop::Closed));
                    }
                    if let Some((start, _)) =
                        ended.filter(|&(_, depth)| byte == b'}' && depth == self.depth)
                    {
                        return Ok(Some(Stop::FirstElement(start)));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// Refuses a line of JSON Lines that is cut short, without waiting for the next.
    fn end_line(&mut self, so_far: &[u8]) -> Result<(), Fault> {
        // A pretty-printer does not end an object's first line on a bare value.
        let looks_cut = !self.spans_lines
            && self.place == Place::Top
            && !so_far.trim_ascii_end().last().is_some_and(|b| b",:{[]}".contains(b));
        if self.in_string || self.one_per_line || looks_cut {
            return Err(
                "the line ends inside a JSON object: a brace or a quote is not closed".into()
            );
        }
        self.spans_lines = true;
        Ok(())
    }
}
