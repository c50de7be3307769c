//! Measures how far a stream's requests are from their roads, many at a time, which is several times quicker.

use hitset_model::Texts;
use hitset_online::Point;

use crate::off_road::{Finding, OffRoad};
use crate::road_reach::RoadReach;

/// The places that wait to be measured take about 20 MB at most.
const MOST_WAITING: usize = 1 << 19;

pub(crate) struct RoadGauge {
    roads: RoadReach,
    measured: OffRoad,
    waiting: Vec<Point>,
    waiting_ids: Texts,
}

impl RoadGauge {
    pub fn new(roads: RoadReach) -> Self {
        Self {
            roads,
            measured: OffRoad::default(),
            waiting: Vec::new(),
            waiting_ids: Texts::default(),
        }
    }

    pub fn add(&mut self, place: Point, id: &str) {
        self.waiting.push(place);
        self.waiting_ids.push(id);
        if self.waiting.len() == MOST_WAITING {
            self.catch_up();
        }
    }

    /// Measures the places that wait, so that asking for the result is quick.
    pub fn catch_up(&mut self) {
        self.measured = self.off_road();
        (self.waiting, self.waiting_ids) = Default::default();
    }

    pub fn off_road(&self) -> OffRoad {
        let mut all = self.measured.clone();
        all.add(self.roads.router().network(), &self.waiting, |index| self.waiting_ids.get(index));
        all
    }

    /// `noun` is what the places are.
    pub fn finding(&self, noun: &str) -> Option<Finding> {
        self.off_road().finding(noun, self.roads.router().trips())
    }
}
