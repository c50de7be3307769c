//! What counts as a trip: its direction, its limit, and the ways to and from the road.

use hitset_online::{Error, ErrorKind};

use crate::cost::{Cost, Measure, ticks, ticks_within};
use crate::network::{ARRIVING, Direction, LEAVING, Network};
use crate::snap::Spot;
use crate::{Profile, Towards};

/// The longest trip that is in reach.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// By the quickest route.
    Minutes(f64),
    /// By the shortest route.
    Kilometres(f64),
}

/// The settings of a [`Router`](crate::Router). By default trips go from the sites by the quickest
/// route, have no limit, and are walked between a place and its road.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trips {
    towards: Towards,
    off_road_kmh: f64,
    limit: Option<Limit>,
}

impl Default for Trips {
    fn default() -> Self {
        Self { towards: Towards::default(), off_road_kmh: 5.0, limit: None }
    }
}

impl Trips {
    /// Sets where trips end.
    pub fn with_towards(self, towards: Towards) -> Self {
        Self { towards, ..self }
    }

    /// Sets the km/h on the straight line between a place and its road. Infinity makes that free, in time
    /// and in length.
    pub fn with_off_road_speed(self, off_road_kmh: f64) -> Result<Self, Error> {
        if off_road_kmh != f64::INFINITY {
            Profile::check_speed(off_road_kmh)?;
        }
        Ok(Self { off_road_kmh, ..self })
    }

    /// Sets the limit.
    pub fn with_limit(self, limit: Option<Limit>) -> Result<Self, Error> {
        match limit {
            Some(Limit::Minutes(most) | Limit::Kilometres(most)) if most.is_nan() || most < 0.0 => {
                Err(Error::new(
                    ErrorKind::Value,
                    format!("the limit is {most}, but must be 0 or more"),
                ))
            }
            _ => Ok(Self { limit, ..self }),
        }
    }

    /// [Where trips end](Self::with_towards).
    pub fn towards(&self) -> Towards {
        self.towards
    }

    /// The [speed off the road](Self::with_off_road_speed).
    pub fn off_road_speed(&self) -> f64 {
        self.off_road_kmh
    }

    /// The [limit](Self::with_limit).
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }

    /// The same trips, as far as their minutes or kilometres are at most so many too.
    pub(crate) fn at_most(self, most: f64) -> Self {
        let most = most.max(0.0);
        let limit = match self.limit {
            Some(Limit::Kilometres(own)) => Limit::Kilometres(own.min(most)),
            Some(Limit::Minutes(own)) => Limit::Minutes(own.min(most)),
            None => Limit::Minutes(most),
        };
        Self { limit: Some(limit), ..self }
    }

    pub(crate) fn measure(&self) -> Measure {
        match self.limit {
            Some(Limit::Kilometres(_)) => Measure::Length,
            Some(Limit::Minutes(_)) | None => Measure::Time,
        }
    }

    /// The greatest measured cost that is in reach.
    pub(crate) fn most_ticks(&self) -> u32 {
        ticks_within(
            self.limit
                .map_or(f64::INFINITY, |(Limit::Minutes(most) | Limit::Kilometres(most))| most),
        )
    }

    /// The direction of a search that starts at a site.
    pub(crate) fn direction_from_sites(&self) -> Direction {
        match self.towards {
            Towards::Requests => Direction::Forward,
            Towards::Sites => Direction::Backward,
        }
    }

    fn off_road(&self, spot: &Spot) -> Cost {
        let km = if self.off_road_kmh.is_finite() { spot.off_road_km } else { 0.0 };
        self.measure().cost(ticks(60.0 * km / self.off_road_kmh), ticks(km))
    }

    /// The junctions at which a search in some direction starts from a spot, each with its cost. Those of
    /// the other direction are where such a search ends at the spot.
    pub(crate) fn links(
        &self,
        network: &Network,
        spot: &Spot,
        search: Direction,
    ) -> impl Iterator<Item = (u32, Cost)> + Clone + use<> {
        let arc = network.arcs.item(spot.arc);
        let (kind, is_leaving) = (network.kind(arc), search == Direction::Forward);
        let shift = if kind.is_leaving_copy && !is_leaving { ARRIVING - LEAVING } else { 0 };
        let ends = [
            (arc.head, arc.length - spot.along, search),
            (spot.tail, spot.along, search.reversed()),
        ];
        let links = ends.map(|(junction, length, direction)| {
            // A spot at a junction is that junction, whichever of its streets it was put on.
            let on_road = match length {
                0 => Cost::default(),
                _ if length == arc.length => return None,
                _ => kind.cost(self.measure(), direction, length, is_leaving)?,
            };
            Some((junction + shift, on_road + self.off_road(spot)))
        });
        links.into_iter().flatten()
    }

    /// The cost between two spots of one street without passing a junction, if there is such a way. A search
    /// in some direction goes from the first to the second.
    pub(crate) fn direct(
        &self,
        network: &Network,
        [start, end]: [&Spot; 2],
        search: Direction,
    ) -> Option<Cost> {
        // A site serves the very place where it stands, however far that is from a road.
        if start.place == end.place {
            return Some(Cost::default());
        }
        let arc = network.arcs.item(start.arc);
        let is_between_junctions = |spot: &Spot| (1..arc.length).contains(&spot.along);
        if !(is_between_junctions(start) && is_between_junctions(end)) {
            return None;
        }
        let direction = if start.along < end.along { search } else { search.reversed() };
        let on_road = match start.along.abs_diff(end.along) {
            0 => Cost::default(),
            length => network.kind(arc).cost(self.measure(), direction, length, false)?,
        };
        Some(on_road + self.off_road(start) + self.off_road(end))
    }
}
