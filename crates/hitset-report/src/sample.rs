//! An even sample of the requests, in bounded memory however many come.

use std::borrow::Cow;
use std::convert::Infallible;

use hitset_io::{OwnColumns, Row};
use hitset_model::{Answer, Demand, Reach, Request, Standing};

/// Of each standing. More would not fit the page anyway.
const MOST_KEPT: usize = 50_000;
/// Those that a page shows, in the order of its data.
pub(crate) const STANDINGS: [Standing; 3] =
    [Standing::Covered, Standing::Uncovered, Standing::Unreachable];

/// Whether an answer is about who goes where, and not only who is in reach.
pub(crate) fn is_assigned(answer: &Answer) -> bool {
    answer.allocation().is_some() || answer.travel().is_some()
}

#[derive(Clone, Debug)]
pub(crate) struct Kept {
    id: String,
    reach: Reach,
    need: usize,
    weight: f64,
    pub row: Row,
    /// Among all that were offered.
    pub position: usize,
}

impl Kept {
    pub fn request(&self) -> Request<'_> {
        Request::new(&self.id, &self.reach, self.need, self.weight)
    }
}

/// One request in 2^`halvings`, by their order.
#[derive(Clone, Debug, Default)]
struct Thinned {
    kept: Vec<Kept>,
    seen: u64,
    halvings: u32,
}

/// The requests that a page or a picture shows. Each standing is sampled apart, so that the few
/// requests that lack a site are all kept.
#[derive(Clone, Debug, Default)]
pub struct Sample([Thinned; STANDINGS.len()]);

impl Sample {
    /// A sample of an answer's own demand, as far as its parts have their columns here.
    pub fn of_answer(answer: &Answer, columns: &[OwnColumns]) -> Self {
        let mut sample = Self::default();
        let mut positions = 0..;
        for (demand, columns) in answer.demand().iter().zip(columns) {
            let standing = |(request, position): (Request, usize)| match answer.allocation() {
                Some(_) => answer.destination(position, &request).standing,
                None => answer.open().supply(request.reach, request.need).standing(),
            };
            sample.offer(demand, columns, demand.requests().zip(&mut positions).map(standing));
        }
        sample
    }

    /// A sample in which each bare place among routes is the list of its open sites. A page asks for those
    /// of every request, which would otherwise take a search each.
    pub fn with_open_sites_listed<'a>(mut sample: Cow<'a, Self>, answer: &Answer) -> Cow<'a, Self> {
        if answer.candidates().routes().is_some() && !is_assigned(answer) {
            let kept = sample.to_mut().0.iter_mut().flat_map(|thinned| &mut thinned.kept);
            let (reaches, open) = (kept.map(|kept| &mut kept.reach), Some(answer.open_in_order()));
            let Ok(()) = answer
                .candidates()
                .list_by_route(reaches, open, &mut |_| {}, |_| Ok::<_, Infallible>(()));
        }
        sample
    }

    /// Takes some requests, as far as they have standings.
    pub fn offer(
        &mut self,
        demand: &Demand,
        columns: &OwnColumns,
        standings: impl Iterator<Item = Standing>,
    ) {
        let first = self.0.iter().map(|thinned| thinned.seen as usize).sum::<usize>();
        for (index, standing) in standings.take(demand.reaches().len()).enumerate() {
            let Some(Thinned { kept, seen, halvings }) = self.0.get_mut(standing as usize) else {
                continue;
            };
            if seen.trailing_zeros() >= *halvings {
                kept.push(Kept {
                    id: demand.id(index).to_owned(),
                    reach: demand.reaches()[index].clone(),
                    need: demand.need(index),
                    weight: demand.weight(index),
                    row: columns.row(index),
                    position: first + index,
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

    /// The requests that were kept of one standing.
    pub fn requests(&self, standing: Standing) -> impl Iterator<Item = Request<'_>> {
        self.kept(standing).iter().map(Kept::request)
    }

    pub(crate) fn kept(&self, standing: Standing) -> &[Kept] {
        self.0.get(standing as usize).map_or(&[], |thinned| &thinned.kept)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Request<'_>> {
        STANDINGS.into_iter().flat_map(|standing| self.requests(standing))
    }
}
