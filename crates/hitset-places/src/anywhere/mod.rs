//! The places that matter, if sites may stand at any point and each request reaches as far as a circle.
//!
//! The circles cut the map into faces, and all the points of a face serve the same requests. A face is
//! *dominated* if another serves those and more. One site in each face that is not dominated therefore holds
//! an optimal answer to any question in which a request needs one site and sites cost the same. Church, *The
//! Planar Maximal Covering Location Problem*, takes the circles' crossings, which are those faces' corners. A
//! corner is on the very edge of two requests' reach, so here a site stands in the middle of its face.
//!
//! **Rounding.** The faces are found for circles that are wider by a margin, which is far above any rounding
//! error. So for any point at all, some face that is found has every request that the point serves. Each
//! face's site is then tested against its requests, by their own predicate. If every site passes, a bound on
//! these sites is a bound on all places. If one fails, as where circles miss each other by less than the
//! margin, the bound must come from the [`StandIns`], and sites are added for the narrower circles.
//!
//! **Crowds.** Where each circle crosses m others, each has about m/13 faces of m/4 requests. Past an
//! [`Effort`], the circles that cross the most get a grid of sites instead. No point in those is farther from
//! the grid than half a cell's diagonal, so the grid's points stand in for all places if their reach is longer by that.

mod neighbours;
mod stand_ins;
mod surface;
mod sweep;

use hitset_model::{core_count, in_parallel};
use hitset_online::{Error, ErrorKind, Point, Region, Sites, Space};

use self::neighbours::Neighbours;
pub use self::stand_ins::StandIns;
use self::sweep::{Face, undominated_faces};
use crate::circle::KM_IN_A_DEGREE;
use crate::rounding::{MOST_DECIMALS, decimals_for, rounded};
use crate::{Circle, Footprint, Grid};

/// The margin is this share of the greatest radius, and this share of the greatest coordinate. Rounding errors
/// are some multiples of 10⁻¹⁶ of each.
const MARGIN_BY_RADIUS: f64 = 1e-9;
const MARGIN_BY_COORDINATE: f64 = 1e-12;
const LEAST_MARGIN: f64 = 1e-100;
/// The sweep needs caps that are less than half the globe.
const GREATEST_RADIUS_KM: f64 = 9000.0;
const GREATEST_RADIUS: f64 = 1e100;
/// A thread takes so many circles or faces at a time.
const RUN: usize = 1024;

/// Whether a site may stand at a place.
type IsAllowed<'a> = &'a (dyn Fn(Point) -> bool + Sync);

/// How many pairs of a request and a site in its reach there may be. A search finds a better plan among fewer
/// sites than it does among more than it has time for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Effort {
    /// If all the faces make no more pairs than this, none is left out.
    pub pairs_of_all_faces: f64,
    /// Otherwise two searches must share the time. The faces then make about so many, and so does the grid.
    pub pairs_when_thinned: f64,
}

impl Effort {
    /// What suits a search of so many seconds, in 2 GiB.
    pub fn for_seconds(seconds: f64) -> Self {
        Self {
            pairs_of_all_faces: (4e6 * seconds).clamp(2e7, 5e7),
            pairs_when_thinned: (6e5 * seconds).clamp(3e6, 1.5e7),
        }
    }
}

/// Where a grid took the place of the faces.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Thinning {
    /// How many distinct circles were too crowded.
    pub crowded: usize,
    /// The grid among those.
    pub grid: Grid,
}

/// Sites that do as well as any places could, or nearly so. Every circle holds one.
#[derive(Clone, Debug)]
pub struct Anywhere {
    places: Vec<Point>,
    stand_ins: Option<StandIns>,
    thinning: Option<Thinning>,
}

impl Anywhere {
    /// The sites for some requests' circles, at places that are allowed. A circle with no such site gets one
    /// at its centre all the same. `progress` is told the share that is done.
    pub fn among(
        space: Space,
        mut circles: Vec<Circle>,
        is_allowed: IsAllowed,
        effort: Effort,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Error> {
        let margin = checked_margin(space, &circles)?;
        // In this order, the sites do not depend on the order of the requests.
        circles
            .sort_unstable_by(|a, b| order(a.centre, b.centre).then(a.radius.total_cmp(&b.radius)));
        circles.dedup();
        let sites_in_a_circle = effort.pairs_when_thinned / circles.len() as f64;
        let (sparse, crowded) = part_by_crowding(space, circles, effort)?;
        progress(0.1);

        let sparse = Neighbours::new(space, sparse)?;
        let faces = undominated_faces(&sparse, margin)?;
        progress(0.6);
        let Placed { mut places, unplaced, troubled } =
            place_all(&faces, &sparse, margin, is_allowed)?;
        drop(faces);
        progress(0.9);
        let grid = grid_among(space, &crowded, sites_in_a_circle)?;
        let stand_ins = (grid.is_some() || !unplaced.is_empty()).then(|| {
            let of_faces = ([places.as_slice(), &unplaced].concat(), margin);
            let of_grid = grid
                .iter()
                .map(|(grid, points)| (points.clone(), grid.farthest_from_centre() + margin));
            StandIns::new(space, of_grid.chain([of_faces]))
        });

        places.extend(places_for_troubled(space, troubled, margin, is_allowed)?);
        places
            .extend(grid.iter().flat_map(|(_, points)| points).filter(|&&point| is_allowed(point)));
        places.extend(centres_without_a_site(space, &places, [sparse.circles(), &crowded])?);
        places.sort_unstable_by(|&a, &b| order(a, b));
        places.dedup();
        progress(1.0);
        let thinning = grid.map(|(grid, _)| Thinning { crowded: crowded.len(), grid });
        Ok(Self { places, stand_ins: stand_ins.transpose()?, thinning })
    }

    /// The sites, from south to north.
    pub fn places(&self) -> &[Point] {
        &self.places
    }

    /// What a bound on all places must come from, unless a bound on the sites is one.
    pub fn stand_ins(&self) -> Option<&StandIns> {
        self.stand_ins.as_ref()
    }

    /// Where the circles were too crowded, if they were anywhere.
    pub fn thinning(&self) -> Option<Thinning> {
        self.thinning
    }
}

fn order(one: Point, other: Point) -> std::cmp::Ordering {
    one.y().total_cmp(&other.y()).then(one.x().total_cmp(&other.x()))
}

fn checked_margin(space: Space, circles: &[Circle]) -> Result<f64, Error> {
    let is_on_the_globe = space == Space::Sphere;
    let (mut radius, mut coordinate) = (0.0_f64, 0.0_f64);
    for circle in circles {
        circle.range(space)?;
        radius = radius.max(circle.radius);
        coordinate = coordinate.max(circle.centre.x().abs()).max(circle.centre.y().abs());
    }
    let limit = if is_on_the_globe { GREATEST_RADIUS_KM } else { GREATEST_RADIUS };
    if radius > limit {
        let unit = if is_on_the_globe { " km" } else { "" };
        let cause = format!("sites can stand anywhere only for a radius of up to {limit:?}{unit}");
        return Err(Error::new(ErrorKind::Limit, cause));
    }
    let coordinate = if is_on_the_globe { 180.0 * KM_IN_A_DEGREE } else { coordinate };
    Ok(MARGIN_BY_RADIUS * radius + MARGIN_BY_COORDINATE * coordinate + LEAST_MARGIN)
}

/// The circles whose faces the effort allows, and those that cross too many others.
fn part_by_crowding(
    space: Space,
    circles: Vec<Circle>,
    effort: Effort,
) -> Result<(Vec<Circle>, Vec<Circle>), Error> {
    /// Counting stops here. A circle with so many neighbours is crowded whatever the effort.
    const MOST_COUNTED: usize = 4000;
    /// With more circles than this, all count as crowded, since even counting their crossings takes too long.
    const MOST_CIRCLES: usize = 1_000_000;
    // The first term is the pairs of its faces, and the second is for the memory of the sweep.
    let cost =
        |neighbours: usize| (neighbours * neighbours) as f64 / 52.0 + 1.5 * neighbours as f64;
    if circles.len() > MOST_CIRCLES {
        return Ok((Vec::new(), circles));
    }
    let index = Neighbours::new(space, circles)?;
    let counts =
        map_in_parallel(index.circles(), |&circle| index.count_near(circle, MOST_COUNTED))?;
    let (mut ascending, mut spent) = (counts.clone(), 0.0);
    ascending.sort_unstable();
    let has_room_for_all =
        counts.iter().copied().map(cost).sum::<f64>() <= effort.pairs_of_all_faces;
    let allowance = if has_room_for_all { f64::INFINITY } else { effort.pairs_when_thinned };
    let is_too_costly = |&&count: &&usize| {
        spent += cost(count);
        spent > allowance
    };
    let least_crowded = ascending.iter().find(is_too_costly).map_or(MOST_COUNTED, |&count| count);
    let (mut sparse, mut crowded) = (Vec::new(), Vec::new());
    for (&circle, count) in index.circles().iter().zip(counts) {
        if count < least_crowded { &mut sparse } else { &mut crowded }.push(circle);
    }
    Ok((sparse, crowded))
}

fn map_in_parallel<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let runs = in_parallel(items.chunks(RUN), core_count(), |run| {
        run.iter().map(&work).collect::<Result<Vec<_>, _>>()
    });
    Ok(runs.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// What has become of some faces.
#[derive(Default)]
struct Placed {
    /// Each serves all the requests of its face.
    places: Vec<Point>,
    /// A point of each face that has no such place.
    unplaced: Vec<Point>,
    /// The circles of those faces.
    troubled: Vec<Circle>,
}

fn place_all(
    faces: &[Face],
    index: &Neighbours,
    margin: f64,
    is_allowed: IsAllowed,
) -> Result<Placed, Error> {
    let (mut placed, mut is_troubled) = (Placed::default(), vec![false; index.circles().len()]);
    let found = map_in_parallel(faces, |face| place(face, index, margin, is_allowed))?;
    for (face, found) in faces.iter().zip(found) {
        match found {
            Some(place) => placed.places.push(place),
            None => {
                placed.unplaced.push(face.on_outline);
                members(face, index, margin)?.into_iter().for_each(|own| is_troubled[own] = true);
            }
        }
    }
    let troubled = index.circles().iter().zip(is_troubled).filter(|&(_, is_troubled)| is_troubled);
    placed.troubled = troubled.map(|(&circle, _)| circle).collect();
    Ok(placed)
}

/// The circles of a face. The sweep puts its outline within half the margin of each.
fn members(face: &Face, index: &Neighbours, margin: f64) -> Result<Vec<usize>, Error> {
    let mut members = Vec::new();
    let near = Circle { centre: face.on_outline, radius: 0.0 };
    index.for_each_meeting(near, 0.75 * margin, |member, _| members.push(member))?;
    Ok(members)
}

/// An allowed place that serves all of a face's requests. It has the fewest decimals that will do, which also
/// finds the one point in which circles with round numbers touch.
fn place(
    face: &Face,
    index: &Neighbours,
    margin: f64,
    is_allowed: IsAllowed,
) -> Result<Option<Point>, Error> {
    /// Rounding starts at this share of the least radius, so that a site stays near the middle of its face.
    const COARSEST: f64 = 1e-3;
    let space = index.space();
    let circles: Vec<_> =
        members(face, index, margin)?.into_iter().map(|own| index.circles()[own]).collect();
    let ranges = circles.iter().map(|circle| circle.range(space)).collect::<Result<Vec<_>, _>>()?;
    let serves_all =
        |&place: &Point| ranges.iter().all(|range| range.contains(place)) && is_allowed(place);

    let least_radius = circles.iter().map(|circle| circle.radius).fold(f64::INFINITY, f64::min);
    let unit = if space == Space::Sphere { KM_IN_A_DEGREE } else { 1.0 };
    let coarsest = decimals_for(COARSEST * least_radius / unit).min(MOST_DECIMALS);
    let near_the_middle =
        (coarsest..=MOST_DECIMALS + 1).map(|decimals| rounded(face.middle.xy(), decimals));
    // If the middle is not allowed, as out at sea, a request's own place may still do.
    Ok(near_the_middle.chain(circles.iter().map(|circle| circle.centre)).find(serves_all))
}

/// Sites for the circles of faces that have none: the faces of narrower circles, which rounding cannot spoil,
/// and their centres.
fn places_for_troubled(
    space: Space,
    troubled: Vec<Circle>,
    margin: f64,
    is_allowed: IsAllowed,
) -> Result<Vec<Point>, Error> {
    let centres = troubled.iter().map(|circle| circle.centre);
    let narrower = troubled.iter().map(|circle| circle.widened(-2.0 * margin)).collect();
    let faces = undominated_faces(&Neighbours::new(space, narrower)?, margin)?;
    let in_face =
        |face: &Face| [face.middle, face.on_outline].into_iter().find(|&own| is_allowed(own));
    Ok(faces
        .iter()
        .filter_map(in_face)
        .chain(centres.filter(|&centre| is_allowed(centre)))
        .collect())
}

/// A grid, and the centres of all its cells that some crowded circles touch.
fn grid_among(
    space: Space,
    crowded: &[Circle],
    sites_in_a_circle: f64,
) -> Result<Option<(Grid, Vec<Point>)>, Error> {
    /// How many sites a circle has, at least and at most. With the fewest, the grid's points reach a
    /// quarter farther as stand-ins.
    const SITES_IN_A_CIRCLE: [f64; 2] = [25.0, 20_000.0];
    const MOST_SITES: usize = 2_000_000;
    if crowded.is_empty() {
        return Ok(None);
    }
    let count = crowded.len() as f64;
    let mean_square =
        crowded.iter().map(|circle| circle.radius * circle.radius).sum::<f64>() / count;
    let sites_in_a_circle = sites_in_a_circle.clamp(SITES_IN_A_CIRCLE[0], SITES_IN_A_CIRCLE[1]);
    let spacing = (std::f64::consts::PI * mean_square / sites_in_a_circle).sqrt().max(LEAST_MARGIN);
    let mut footprint = Footprint::new(Grid::new(space, (mean_square.sqrt() / 2.0).max(spacing))?);
    for circle in crowded {
        footprint.add_circle(*circle, space)?;
    }
    let boxes = footprint.boxes();
    let finest = Grid::new(space, Grid::rounded_size(spacing))?;
    let grid = finest.coarsened_to(MOST_SITES, |grid| grid.count_in(&boxes));
    Ok(Some((grid, grid.centres_in(&boxes).collect())))
}

fn centres_without_a_site(
    space: Space,
    places: &[Point],
    circles: [&[Circle]; 2],
) -> Result<Vec<Point>, Error> {
    let (sites, mut centres) = (Sites::new(space, places.to_vec())?, Vec::new());
    for circle in circles.into_iter().flatten() {
        if sites.any_in(&circle.range(space)?).is_none() {
            centres.push(circle.centre);
        }
    }
    Ok(centres)
}
