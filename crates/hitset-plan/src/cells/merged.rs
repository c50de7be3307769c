//! Requests that each stand for some cells.

use hitset::{Error, Reach};
use hitset_model::{Demand, Texts};

/// One of them. It has the id of the first of its cells, and the weight of them all.
pub(super) struct Stand<'a> {
    pub id: &'a str,
    pub reach: Reach,
    pub own_need: Option<usize>,
    pub lack: usize,
    pub weight: f64,
    /// As a [`Lack`](crate::lack::Lack) has it.
    pub widening: f64,
}

#[derive(Debug, Default)]
pub(crate) struct Merged {
    reaches: Vec<Reach>,
    ids: Texts,
    needs: Vec<Option<usize>>,
    weights: Vec<f64>,
    /// By request: how many more open sites each of its cells needs.
    pub lacks: Vec<u32>,
    pub widenings: Vec<f64>,
}

impl Merged {
    /// Adds a request, and gives its position.
    pub(super) fn push(
        &mut self,
        Stand { id, reach, own_need, lack, weight, widening }: Stand,
    ) -> usize {
        self.reaches.push(reach);
        self.ids.push(id);
        self.needs.push(own_need);
        self.weights.push(weight);
        self.lacks.push(lack as u32);
        self.widenings.push(widening);
        self.reaches.len() - 1
    }

    pub(super) fn add_weight(&mut self, position: usize, weight: f64) {
        self.weights[position] += weight;
    }

    /// Takes out the requests, and leaves their lacks and widenings.
    pub fn take_demand(&mut self, common_need: Option<usize>) -> Result<Demand, Error> {
        use std::mem::take;
        Demand::new(take(&mut self.reaches), take(&mut self.ids))?
            .with_weights(take(&mut self.weights))?
            .with_needs(take(&mut self.needs))?
            .with_common_need(common_need.unwrap_or(1))
    }
}
