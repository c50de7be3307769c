//! The hitting set and dominating set instances of the PACE 2025 challenge.
//!
//! After any comments, which start with `c`, comes the line `p hs VERTICES SETS` or `p ds VERTICES EDGES`. Each line
//! after that is one set or one edge, by its vertices' numbers from 1.

use std::io::Read;

use hitset_message::figures::grouped;
use hitset_message::{Fault, FaultKind, quoted};

use crate::signature::Signature;
use crate::source::Source;
use crate::unpack::{Gunzip, Meter, Metered};
use crate::{InputName, ReadError, text};

/// A header of a few bytes must not be able to ask for all the memory. PACE's largest have some 4 million.
const MOST_VERTICES: usize = 20_000_000;

const NO_HEADER: &str = "a PACE file starts with a line such as \"p hs 6 4\", as text or packed with gzip; is this one damaged?";

/// The problem that a PACE file poses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PaceProblem {
    /// Each set needs one of its vertices.
    HittingSet,
    /// Each vertex of a graph needs itself or a neighbour.
    DominatingSet,
}

/// A PACE file, as sets of vertices to hit.
#[derive(Debug)]
#[non_exhaustive]
pub struct PaceInstance {
    /// What the file posed.
    pub problem: PaceProblem,
    /// The vertices are numbered from 1 to this.
    pub vertex_count: usize,
    /// Each set's vertices, ascending. For a dominating set, they are each vertex with its neighbours.
    pub sets: Vec<Vec<u32>>,
}

impl PaceInstance {
    /// Reads a whole file, which may be gzipped. It gives `None` for one in another format. Messages call it `name`.
    pub fn read(name: &str, reader: Box<dyn Read + Send>) -> Result<Option<Self>, ReadError> {
        let input = InputName::of_text(name);
        let refusal = |line, fault: Fault| input.error(line, fault.or_kind(FaultKind::Format));
        let unpacked_name = name.strip_suffix(".gz").unwrap_or(name);
        let other_format = || match unpacked_name.rsplit_once('.') {
            Some((_, "hgr" | "gr")) => Err(refusal(None, NO_HEADER.into())),
            _ => Ok(None),
        };
        let Some(source) = text_of(reader).map_err(|fault| refusal(None, fault))? else {
            return other_format();
        };
        let mut lines = Lines { source, number: 0, line: Vec::new() };
        let header =
            Header::find(&mut lines).map_err(|fault| refusal(Some(lines.number), fault))?;
        let Some(header) = header else { return other_format() };
        let rows = header.rows(&mut lines).map_err(|fault| refusal(Some(lines.number), fault))?;
        if rows.len() < header.row_count {
            let (found, stated) = (grouped(rows.len() as u64), grouped(header.row_count as u64));
            let noun = header.row_noun();
            let cause = format!(
                "it has {found} of the {stated} {noun} that its p line says; is it cut off?"
            );
            return Err(refusal(None, cause.into()));
        }
        Ok(Some(header.instance(rows)))
    }
}

/// Whether some text starts as a PACE file does.
pub(crate) fn is_instance(start: &[u8]) -> bool {
    let first = start.split(|&byte| byte == b'\n').find(|line| !is_skipped(line));
    first.is_some_and(|line| matches!(Header::of(line), Ok(Some(_))))
}

/// The input as text, unless it is in a binary format.
fn text_of(reader: Box<dyn Read + Send>) -> Result<Option<Source>, Fault> {
    let meter = Meter::default();
    let mut source = Source::new(Box::new(Metered(reader, meter.clone())))?;
    if Signature::of(source.in_hand()) == Signature::Gzip {
        source = Source::new(Box::new(Gunzip::new(source, meter)))?;
    }
    let is_text = Signature::of(source.in_hand()) == Signature::Text;
    Ok(is_text.then(|| source.decoded(None).ok()).flatten())
}

fn is_skipped(line: &[u8]) -> bool {
    matches!(line.trim_ascii(), [] | [b'c', ..])
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

fn whole_number(word: &[u8]) -> Option<usize> {
    str::from_utf8(word).ok()?.parse().ok()
}

/// The lines that are neither blank nor comments.
struct Lines {
    source: Source,
    /// That of the last line read, from 1.
    number: u64,
    line: Vec<u8>,
}

impl Lines {
    fn next(&mut self) -> Result<Option<&[u8]>, Fault> {
        loop {
            let in_hand = self.source.in_hand();
            // A carriage return at the end of what is in hand may be the first half of a line's end.
            let end = memchr::memchr2(b'\n', b'\r', in_hand)
                .filter(|&end| in_hand[end] == b'\n' || end + 1 < in_hand.len());
            let length = match end {
                Some(end) => end + 1 + usize::from(in_hand[end..].starts_with(b"\r\n")),
                None if !self.source.at_end => {
                    self.source.fill()?;
                    continue;
                }
                None if in_hand.is_empty() => return Ok(None),
                None => in_hand.len(),
            };
            self.line.clear();
            self.line.extend_from_slice(&in_hand[..length]);
            self.source.consume(length, 1);
            self.number += 1;
            if !is_skipped(&self.line) {
                return Ok(Some(&self.line));
            }
        }
    }
}

/// What the `p` line says.
struct Header {
    problem: PaceProblem,
    vertex_count: usize,
    row_count: usize,
}

impl Header {
    /// `None` if the text does not start with a `p` line.
    fn find(lines: &mut Lines) -> Result<Option<Self>, Fault> {
        // Text that cannot even be split into lines is in some other format.
        lines.next().ok().flatten().map_or(Ok(None), Self::of)
    }

    fn of(line: &[u8]) -> Result<Option<Self>, Fault> {
        let words: Vec<_> = words(line).collect();
        let [b"p", problem, counts @ ..] = words.as_slice() else { return Ok(None) };
        let problem = match *problem {
            b"hs" => PaceProblem::HittingSet,
            b"ds" => PaceProblem::DominatingSet,
            other => {
                let other = quoted(&text(other));
                return Err(
                    format!("the problem is {other}, but only PACE's hs and ds are read").into()
                );
            }
        };
        let counts: Option<Vec<_>> = counts.iter().map(|word| whole_number(word)).collect();
        let Some(&[vertex_count, row_count]) = counts.as_deref() else {
            return Err(
                "the p line must end in two whole numbers: the vertices, and the sets or edges"
                    .into(),
            );
        };
        if vertex_count > MOST_VERTICES {
            let limit = grouped(MOST_VERTICES as u64);
            return Err(Fault::new(
                FaultKind::Content,
                format!("it has more than the limit of {limit} vertices"),
            ));
        }
        Ok(Some(Self { problem, vertex_count, row_count }))
    }

    fn row_noun(&self) -> &'static str {
        if self.problem == PaceProblem::HittingSet { "sets" } else { "edges" }
    }

    /// The sets or the edges.
    fn rows(&self, lines: &mut Lines) -> Result<Vec<Vec<u32>>, Fault> {
        let mut rows = Vec::new();
        while let Some(line) = lines.next()? {
            let row: Vec<_> =
                words(line).map(|word| self.vertex(word)).collect::<Result<_, _>>()?;
            if self.problem == PaceProblem::DominatingSet && row.len() != 2 {
                return Err(
                    format!("an edge has two vertices, but the line has {}", row.len()).into()
                );
            }
            if rows.len() == self.row_count {
                let (stated, noun) = (grouped(self.row_count as u64), self.row_noun());
                return Err(format!(
                    "there are more {noun} than the {stated} that the p line says"
                )
                .into());
            }
            rows.push(row);
        }
        Ok(rows)
    }

    fn vertex(&self, word: &[u8]) -> Result<u32, Fault> {
        let vertex = whole_number(word).filter(|vertex| (1..=self.vertex_count).contains(vertex));
        vertex.map(|vertex| vertex as u32).ok_or_else(|| {
            let (word, last) = (quoted(&text(word)), self.vertex_count);
            format!("{word} is no vertex: they are numbered from 1 to {last}").into()
        })
    }

    fn instance(&self, rows: Vec<Vec<u32>>) -> PaceInstance {
        let mut sets = match self.problem {
            PaceProblem::HittingSet => rows,
            PaceProblem::DominatingSet => {
                let mut sets: Vec<_> =
                    (1..=self.vertex_count as u32).map(|own| vec![own]).collect();
                for edge in rows {
                    sets[edge[0] as usize - 1].push(edge[1]);
                    sets[edge[1] as usize - 1].push(edge[0]);
                }
                sets
            }
        };
        for set in &mut sets {
            set.sort_unstable();
            set.dedup();
        }
        PaceInstance { problem: self.problem, vertex_count: self.vertex_count, sets }
    }
}
