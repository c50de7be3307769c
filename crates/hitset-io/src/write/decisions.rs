//! Writes decisions as CSV or JSON Lines.

use std::io::{self, Write};

use hitset_lattice::LatticePoint;
use hitset_model::Texts;
use hitset_online::{Decision, Status};

use super::format::Format;
use crate::escape::{is_plain, push_csv, push_json};
use crate::requests::Batch;
use crate::site_table::SiteTable;

/// Writes one line for each decision, and flushes after each batch.
#[derive(Debug)]
pub struct DecisionWriter<W> {
    out: W,
    format: Format,
    buffer: Vec<u8>,
}

impl<W: Write> DecisionWriter<W> {
    /// A writer that has written nothing yet. `out` need not be buffered.
    pub fn new(out: W, format: Format) -> Self {
        Self { out, format, buffer: Vec::new() }
    }

    /// Writes the header, if the format has one.
    pub fn write_header(&mut self) -> io::Result<()> {
        if self.format == Format::Csv {
            self.out.write_all(b"request,status,site,opened\n")?;
        }
        self.out.flush()
    }

    /// Writes the decisions for the first requests of a batch.
    pub fn write<R>(
        &mut self,
        batch: &Batch<R>,
        decisions: &[Decision],
        sites: &SiteTable,
    ) -> io::Result<()> {
        // Among many sites, waiting for each one's id to come from memory is most of the work.
        match (self.format, sites.candidates().ids().first_of_count()) {
            (Format::Csv, Some(first)) => self.write_csv(batch, decisions, |out, _, site| {
                let id = first + site.index() as u64;
                out.extend_from_slice(itoa::Buffer::new().format(id).as_bytes());
            }),
            (Format::Csv, None) => {
                // Fetched in a loop of their own, their cache misses overlap.
                let mut ids = Texts::default();
                for decision in decisions {
                    ids.push(decision.site().map_or("", |&site| sites.id(site)));
                }
                let push_id = csv_pusher(&ids);
                self.write_csv(batch, decisions, |out, index, _| push_id(out, index))
            }
            (Format::JsonLines, _) => {
                self.write_json(batch, decisions, |out, &site| push_json(out, sites.id(site)))
            }
        }
    }

    /// Writes the decisions for the first requests of a batch, with each site as an array of integers.
    pub fn write_lattice<R>(
        &mut self,
        batch: &Batch<R>,
        decisions: &[Decision<LatticePoint>],
    ) -> io::Result<()> {
        match self.format {
            Format::Csv => {
                self.write_csv(batch, decisions, |out, _, site| push_csv(out, &site.to_string()))
            }
            Format::JsonLines => {
                self.write_json(batch, decisions, |out, site| out.extend(site.to_string().bytes()))
            }
        }
    }

    fn write_csv<R, S>(
        &mut self,
        batch: &Batch<R>,
        decisions: &[Decision<S>],
        push_site: impl Fn(&mut Vec<u8>, usize, &S),
    ) -> io::Result<()> {
        let (out, push_id) = (&mut self.buffer, csv_pusher(batch.demand().ids()));
        for (index, decision) in decisions.iter().enumerate().take(batch.ranges().len()) {
            push_id(out, index);
            match decision.status() {
                // Nearly every request is, and a copy of known length takes no call.
                Status::Covered => out.extend_from_slice(b",covered,"),
                status => write!(out, ",{status},")?,
            }
            decision.site().into_iter().for_each(|site| push_site(out, index, site));
            match decision.opened().len() {
                0 => out.extend_from_slice(b",0\n"),
                count => writeln!(out, ",{count}")?,
            }
        }
        self.flush()
    }

    fn write_json<R, S>(
        &mut self,
        batch: &Batch<R>,
        decisions: &[Decision<S>],
        push_site: impl Fn(&mut Vec<u8>, &S),
    ) -> io::Result<()> {
        let out = &mut self.buffer;
        for (index, decision) in decisions.iter().enumerate().take(batch.ranges().len()) {
            out.extend_from_slice(b"{\"request\":");
            push_json(out, batch.id(index));
            out.extend_from_slice(b",\"status\":\"");
            out.extend_from_slice(decision.status().as_str().as_bytes());
            out.extend_from_slice(b"\",\"site\":");
            match decision.site() {
                Some(site) => push_site(out, site),
                None => out.extend_from_slice(b"null"),
            }
            out.extend_from_slice(b",\"opened\":[");
            for (position, site) in decision.opened().iter().enumerate() {
                out.extend((position > 0).then_some(b','));
                push_site(out, site);
            }
            out.extend_from_slice(b"]}\n");
        }
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        let written = self.out.write_all(&self.buffer).and_then(|()| self.out.flush());
        self.buffer.clear();
        written
    }
}

/// Appends one of some texts as a CSV field. Usually one test of them all shows that none needs a guard.
fn csv_pusher(texts: &Texts) -> impl Fn(&mut Vec<u8>, usize) {
    let are_plain = is_plain(texts.joined());
    move |out, index| match are_plain {
        true => out.extend_from_slice(texts.get(index).as_bytes()),
        false => push_csv(out, texts.get(index)),
    }
}
