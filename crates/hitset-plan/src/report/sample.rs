//! An even sample of the requests, in bounded memory however many come.

use hitset::Reach;
use hitset_io::{Batch, Row};

use crate::Standing;

/// Of each standing. More would not fit the page anyway.
const MOST_KEPT: usize = 50_000;

#[derive(Debug)]
pub(crate) struct Request {
    pub id: String,
    pub reach: Reach,
    pub need: usize,
    pub weight: f64,
    pub row: Row,
}

/// One request in 2^`halvings`, by their order.
#[derive(Debug, Default)]
struct Thinned {
    kept: Vec<Request>,
    seen: u64,
    halvings: u32,
}

/// Each standing is sampled apart, so that the few requests that lack a site are all kept.
#[derive(Debug, Default)]
pub(crate) struct Sample([Thinned; Standing::ALL.len()]);

impl Sample {
    /// Takes a batch's requests as far as they have standings, unless its columns were not kept.
    pub fn offer(&mut self, batch: &Batch<Reach>, standings: impl Iterator<Item = Standing>) {
        if !batch.has_rows() {
            return;
        }
        for (index, standing) in standings.enumerate() {
            let Thinned { kept, seen, halvings } = &mut self.0[standing as usize];
            if seen.trailing_zeros() >= *halvings {
                let (id, reach) = (batch.id(index).to_owned(), batch.ranges()[index].clone());
                kept.push(Request {
                    id,
                    reach,
                    need: batch.need(index),
                    weight: batch.weight(index),
                    row: batch.row(index),
                });
            }
            *seen += 1;
            if kept.len() > MOST_KEPT {
                let mut is_kept = [true, false].into_iter().cycle();
                kept.retain(|_| is_kept.next() == Some(true));
                *halvings += 1;
            }
        }
    }

    pub fn of(&self, standing: Standing) -> &[Request] {
        &self.0[standing as usize].kept
    }

    pub fn all(&self) -> impl Iterator<Item = &Request> {
        self.0.iter().flat_map(|thinned| &thinned.kept)
    }
}
