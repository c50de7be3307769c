//! The requests that are shown, in bounded memory however many come.

use hitset_io::{OwnColumns, Row};
use hitset_model::{Answer, Demand, Reach, Request, Standing};

use crate::squares::Squares;

/// Of each standing. More would not fit the page anyway.
const MOST_KEPT: usize = 50_000;
/// Of all standings together. Cells have short rows.
const MOST_CELLS_KEPT: usize = 60_000;
/// However the others are thinned, so many of the heaviest of each standing stay. They are the largest gaps,
/// and the places that a reader looks for.
pub(crate) const HEAVIEST_KEPT: usize = 500;
pub(crate) const STANDINGS: [Standing; 3] =
    [Standing::Covered, Standing::Uncovered, Standing::Unreachable];

/// Whether an answer is about who goes where, and not only who is in reach.
pub(crate) fn is_assigned(answer: &Answer) -> bool {
    answer.allocation().is_some() || answer.travel().is_some()
}

/// A request, or the heaviest cell of a [square](Squares).
#[derive(Clone, Debug)]
pub(crate) struct Kept {
    id: String,
    reach: Reach,
    need: usize,
    weight: f64,
    load: f64,
    group: Option<String>,
    pub row: Row,
    pub standing: Standing,
    /// Among all that were offered.
    pub position: usize,
    /// Its own weight, and that of any other cells that it stands for.
    pub shown_weight: f64,
}

impl Kept {
    fn new(request: Request, row: Row, standing: Standing, position: usize) -> Self {
        let Request { id, reach, need, weight, load, group, .. } = request;
        let (id, reach, group) = (id.to_owned(), reach.clone(), group.map(str::to_owned));
        Self { id, reach, need, weight, load, group, row, standing, position, shown_weight: weight }
    }

    pub fn request(&self) -> Request<'_> {
        let mut request = Request::new(&self.id, &self.reach, self.need, self.weight);
        (request.load, request.group) = (self.load, self.group.as_deref());
        request
    }
}

/// The requests of one standing: one in 2^`halvings` by their order, and the heaviest of the others.
#[derive(Clone, Debug, Default)]
struct Thinned {
    even: Vec<Kept>,
    heavy: Vec<Kept>,
    /// A request that weighs no more than this is not among the heaviest.
    light_weight: f64,
    seen: u64,
    halvings: u32,
}

impl Thinned {
    fn offer(&mut self, weight: f64, keep: impl FnOnce() -> Kept) {
        if self.seen.trailing_zeros() >= self.halvings {
            self.even.push(keep());
        } else if weight > self.light_weight {
            self.heavy.push(keep());
        }
        self.seen += 1;
        if self.even.len() > MOST_KEPT {
            let mut is_dropped = [false, true].into_iter().cycle();
            self.heavy.extend(self.even.extract_if(.., |_| is_dropped.next() == Some(true)));
            self.halvings += 1;
        }
        if self.heavy.len() > 2 * HEAVIEST_KEPT {
            self.heavy.sort_by(|one, other| other.weight.total_cmp(&one.weight));
            self.light_weight = self.heavy[HEAVIEST_KEPT].weight;
            self.heavy.retain(|own| own.weight > self.light_weight);
        }
    }
}

/// The requests that a page or a picture shows. Each standing is sampled apart, so that the few
/// requests that lack a site are all kept. Cells are not thinned but merged, so that a surface has no holes.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    by_standing: [Thinned; STANDINGS.len()],
    cells: Squares,
    offered: usize,
}

impl Sample {
    /// A sample of an answer's own demand, whose parts have these columns as far as any were kept.
    pub fn of_answer(answer: &Answer, columns: &[OwnColumns]) -> Self {
        let (mut sample, no_columns) = (Self::default(), OwnColumns::default());
        let mut positions = 0..;
        for (part, demand) in answer.demand().iter().enumerate() {
            let standing = |(request, position): (Request, usize)| match answer.allocation() {
                Some(_) => answer.destination(position, &request).standing,
                None => answer.open().supply(request.reach, request.need).standing(),
            };
            let standings = demand.requests().zip(&mut positions).map(standing);
            sample.offer(demand, columns.get(part).unwrap_or(&no_columns), standings);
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
        for (index, (request, standing)) in demand.requests().zip(standings).enumerate() {
            let position = self.offered;
            let keep = || Kept::new(request, columns.row(index), standing, position);
            self.offered += 1;
            if let Some(place) = request.reach.place().filter(|_| columns.has_cells()) {
                self.cells.add(place, standing, request.weight, keep);
                self.cells.merge_down_to(MOST_CELLS_KEPT);
            } else if let Some(thinned) = self.by_standing.get_mut(standing as usize) {
                thinned.offer(request.weight, keep);
            }
        }
    }

    /// All that were kept, in the order in which they came.
    pub(crate) fn kept(&self) -> Vec<&Kept> {
        let thinned = self.by_standing.iter().flat_map(|own| own.even.iter().chain(&own.heavy));
        let mut all: Vec<_> = thinned.chain(self.cells.kept()).collect();
        all.sort_by_key(|own| own.position);
        all
    }

    pub(crate) fn cells(&self) -> &Squares {
        &self.cells
    }
}

#[cfg(test)]
mod tests {
    use hitset_model::Point;

    use super::*;

    #[test]
    fn thinning_keeps_the_heaviest() {
        let count = 3 * MOST_KEPT;
        let reaches = vec![Reach::Place(Point::default()); count];
        // The heaviest all have odd positions, which the first halving drops.
        let weight = |position: usize| (position % 2 * (position * 7919 % count)) as f64;
        let demand = Demand::new(reaches, (0..count).map(|own| own.to_string()).collect());
        let demand = demand.unwrap().with_weights((0..count).map(weight)).unwrap();
        let mut sample = Sample::default();
        sample.offer(&demand, &OwnColumns::default(), std::iter::repeat(Standing::Uncovered));

        let descending = |mut weights: Vec<f64>| {
            weights.sort_by(|one, other| other.total_cmp(one));
            weights[..HEAVIEST_KEPT].to_vec()
        };
        let kept: Vec<_> = sample.kept().iter().map(|own| own.weight).collect();
        assert!(kept.len() < MOST_KEPT);
        assert_eq!(descending(kept), descending((0..count).map(weight).collect()));
    }
}
