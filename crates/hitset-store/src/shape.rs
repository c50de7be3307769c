//! A request's reach as the JSON in the `shape` column.

use hitset_online::{Point, Range, Reach, SiteId, SiteList, Template};
use serde::{Deserialize, Serialize};

use crate::{StoreError, StoreErrorKind};

/// The forms that are not a `Range`'s own.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Stored {
    /// A homothet of the plan's own template.
    Copy {
        x: f64,
        y: f64,
        scale: f64,
    },
    Place {
        x: f64,
        y: f64,
    },
    /// Sites count from 1, as in the `openings` table.
    List {
        sites: Vec<usize>,
        place: Option<[f64; 2]>,
    },
}

pub(crate) fn encode(reach: &Reach, template: Option<&Template>) -> Result<String, StoreError> {
    let unstorable = |cause: String| StoreError::new(StoreErrorKind::Unstorable, cause);
    let json = match reach {
        Reach::Shape(Range::Homothet(copy)) if Some(copy.template()) == template => {
            let [x, y] = copy.offset().xy();
            serde_json::to_string(&Stored::Copy { x, y, scale: copy.scale() })
        }
        Reach::Shape(range) => serde_json::to_string(range),
        Reach::Place(point) => serde_json::to_string(&Stored::Place { x: point.x(), y: point.y() }),
        Reach::List(list, place) => serde_json::to_string(&Stored::List {
            sites: list.sites().map(|site| site.index() + 1).collect(),
            place: place.map(Point::xy),
        }),
    };
    json.map_err(|error| unstorable(error.to_string()))
}

pub(crate) fn decode(json: &str, template: Option<&Template>) -> Result<Reach, StoreError> {
    let reach = match (serde_json::from_str(json), template) {
        (Ok(Stored::Copy { x, y, scale }), Some(template)) => {
            Range::homothet(template, x, y, scale).map(Reach::Shape)
        }
        (Ok(Stored::Place { x, y }), _) => Point::new(x, y).map(Reach::Place),
        (Ok(Stored::List { sites, place }), _) => {
            // A 0 wraps round to a site that does not exist, which the replay refuses.
            let sites = sites.iter().map(|site| SiteId::new(site.wrapping_sub(1)));
            let place = place.map(|[x, y]| Point::new(x, y)).transpose();
            place.map(|place| Reach::List(SiteList::new(sites), place))
        }
        _ => return serde_json::from_str(json).map(Reach::Shape).map_err(StoreError::damaged),
    };
    reach.map_err(StoreError::damaged)
}
