//! The page's map as a still picture, with the same meanings and colours.

use hitset_message::figures::grouped;
use hitset_online::{Point, Range, Space};
use hitset_plot::{Colour, Ink, Picture, Placed};
use rustc_hash::FxHashSet;

use crate::legend::{self, CELL_OPACITIES, Kind, cell_opacity, magnification};
use crate::names::Names;
use crate::subject::{Shown, radius_of};
use crate::{Subject, backdrop, surface, words};

const MOST_BACKDROP_VERTICES: usize = 60_000;
/// The symbols of one group shrink until they would fill about so many square pixels.
const MOST_INK: f64 = 50_000.0;
const SMALLEST_SHRINKAGE: f64 = 0.3;
const NAME_COLOUR: Colour = Colour::new(0x1b1f24);
/// Far fewer than these have room.
const MOST_NAMES_TRIED: usize = 2000;

/// The size of each of so many symbols of a kind.
fn size_among(count: usize, kind: Kind) -> f64 {
    let room = (MOST_INK / count as f64).sqrt() / 2.0;
    room.clamp(SMALLEST_SHRINKAGE * kind.size(), kind.size())
}

impl Subject<'_> {
    /// The map as a picture, under a title or else the page's headline. If the sample has no requests,
    /// `unreachable` are drawn in their place.
    pub fn picture(&self, title: Option<&str>, unreachable: &[(Point, &str)]) -> Picture {
        let title = title.map_or_else(|| words::headline(self), str::to_owned);
        let mut picture = Picture::new(title, self.site_table.sites().space());
        let cell_sides = surface::cell_sides(self);
        if cell_sides.is_some() {
            self.draw_requests(&mut picture, cell_sides);
        }
        self.draw_backdrop(&mut picture);
        self.draw_reach(&mut picture);
        self.draw_sites(&mut picture, Kind::Candidate);
        if cell_sides.is_none() {
            self.draw_requests(&mut picture, None);
        }
        if self.shown.is_empty() && !unreachable.is_empty() {
            let (kind, size) =
                (Kind::Unreachable, size_among(unreachable.len(), Kind::Unreachable));
            let crosses = unreachable.iter().map(|&(place, id)| Placed::new(place, size, id));
            picture.symbols(self.counted_label(kind), kind.symbol(), crosses.collect());
        }
        self.draw_sites(&mut picture, Kind::Given);
        self.draw_sites(&mut picture, Kind::Open);
        picture.names(NAME_COLOUR, self.names());
        picture
    }

    fn counted_label(&self, kind: Kind) -> String {
        format!("{} ({})", kind.label(self), grouped(self.count_of(kind)))
    }

    fn draw_backdrop(&self, picture: &mut Picture) {
        let layers = backdrop::layers(self, MOST_BACKDROP_VERTICES);
        let credit = self.site_table.roads().and_then(|roads| roads.credit());
        for (position, layer) in layers.iter().enumerate() {
            let is_last_of_its_label =
                layers.get(position + 1).is_none_or(|next| next.label != layer.label);
            let label = match credit.filter(|_| layer.label == backdrop::ROADS) {
                _ if !is_last_of_its_label => String::new(),
                Some(credit) => format!("{}, {credit}", layer.label),
                None => layer.label.to_owned(),
            };
            let points =
                |line: &Vec<[f64; 2]>| line.iter().map(|&[x, y]| Point::clamped(x, y)).collect();
            picture.backdrop(
                label,
                layer.colour,
                layer.width,
                layer.lines.iter().map(points).collect(),
            );
        }
    }

    /// A circle or a service area round each open site, if reach has such a shape.
    fn draw_reach(&self, picture: &mut Picture) {
        let (sites, open) = (self.site_table.sites(), self.open_sites.iter().map(|own| own.0));
        let circle_round = |radius: f64, [x, y]: [f64; 2]| match sites.space() {
            Space::Sphere => Range::cap(x, y, radius).ok(),
            _ => Range::disk(x, y, radius).ok(),
        };
        let ranges: Vec<_> = match (self.site_table.areas(), self.common_circle.and_then(radius_of))
        {
            (Some(areas), _) => open.flat_map(|site| areas.of(site).cloned()).collect(),
            (_, Some(radius)) => {
                open.filter_map(|site| circle_round(radius, sites.point(site).xy())).collect()
            }
            (None, None) => Vec::new(),
        };
        if !ranges.is_empty() {
            picture.ranges(
                format!("Reach of an open {}", self.vocabulary.site.singular()),
                Ink::Blue,
                ranges,
            );
        }
    }

    fn draw_sites(&self, picture: &mut Picture, kind: Kind) {
        let (sites, (given, chosen)) =
            (self.site_table.sites(), self.open_sites.split_at(self.given()));
        let of_kind: Vec<_> = match kind {
            Kind::Given => given.iter().map(|own| own.0).collect(),
            Kind::Open => chosen.iter().map(|own| own.0).collect(),
            _ if self.hides_candidates() => Vec::new(),
            _ => self.closed_sites().collect(),
        };
        let size = size_among(of_kind.len(), kind);
        let placed = |&site: &_| Placed::new(sites.point(site), size, self.site_table.id(site));
        if !of_kind.is_empty() {
            picture.symbols(
                self.counted_label(kind),
                kind.symbol(),
                of_kind.iter().map(placed).collect(),
            );
        }
    }

    /// Draws them as cells of a surface if those have sides, and otherwise as symbols.
    fn draw_requests(&self, picture: &mut Picture, cell_sides: Option<[f64; 2]>) {
        let (bands, drawn, mean_weight) =
            (legend::bands(self), self.drawn_requests(), self.mean_weight());
        let band_of = |own: &Shown| {
            let distance = own.distance.filter(|_| own.kind == Kind::Covered)?;
            bands.iter().position(|band| distance <= band.end)
        };
        let of_bands = bands.iter().enumerate().map(|(position, band)| {
            let label = if position == 0 {
                format!("Reached in {}", band.label)
            } else {
                band.label.clone()
            };
            (Kind::Covered, Some(position), label, band.symbol())
        });
        let of_kinds =
            Kind::OF_REQUESTS.map(|kind| (kind, None, self.counted_label(kind), kind.symbol()));
        for (kind, band, label, symbol) in of_bands.chain(of_kinds) {
            let members = drawn.iter().filter(|(own, _)| own.kind == kind && band_of(own) == band);
            let size = size_among(drawn.len(), kind);
            let placed = |&(own, place): &(&Shown, Point)| {
                let size = size * magnification(own.kept.shown_weight, mean_weight);
                Placed::new(place, size, own.kept.request().id)
            };
            match cell_sides {
                _ if band.is_none() && members.clone().next().is_none() => continue,
                Some(sides) => {
                    let colour = symbol.fill().unwrap_or(symbol.stroke());
                    // Merged cells weigh more than the cells that were read.
                    let mean_weight = self.answer.count().total_weight() / self.shown.len() as f64;
                    for opacity in CELL_OPACITIES {
                        let centres = members
                            .clone()
                            .filter(|own| {
                                cell_opacity(own.0.kept.shown_weight, mean_weight) == opacity
                            })
                            .map(|own| own.1);
                        let label = if opacity < 1.0 { "" } else { &label };
                        picture.cells(label, colour.paled(opacity), centres.collect(), sides);
                    }
                }
                None => {
                    picture.symbols(label, symbol, members.map(placed).collect());
                }
            }
        }
    }

    /// The requests that have a place, the heaviest first. A square of merged cells has only its heaviest.
    fn drawn_requests(&self) -> Vec<(&Shown<'_>, Point)> {
        let mut drawn: Vec<_> =
            self.shown.iter().filter_map(|own| Some((own, own.place?))).collect();
        drawn.sort_by(|one, other| other.0.kept.shown_weight.total_cmp(&one.0.kept.shown_weight));
        let mut taken = FxHashSet::default();
        drawn.retain(|own| {
            self.sample.cells().square_of(own.1).is_none_or(|square| taken.insert(square))
        });
        drawn
    }

    /// The new sites come first, then the given ones, the districts, and the heaviest requests.
    fn names(&self) -> Vec<Placed> {
        let (mut names, mut all) = (Names::default(), Vec::new());
        let size = size_among(self.open_sites.len(), Kind::Given);
        for &(site, _) in self.open_sites.iter().rev().take(MOST_NAMES_TRIED) {
            let place = self.site_table.sites().point(site);
            all.extend(names.of_site(self, site).map(|name| Placed::new(place, size, name)));
        }
        let districts = backdrop::district_names(self).into_iter();
        all.extend(districts.map(|(name, place)| Placed::new(place, 0.0, name)));
        for (own, place) in self.drawn_requests().into_iter().take(MOST_NAMES_TRIED) {
            all.extend(names.of_request(self, own.kept).map(|name| Placed::new(place, size, name)));
        }
        all
    }
}
