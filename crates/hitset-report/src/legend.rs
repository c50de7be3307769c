//! What each shape and colour means. The page and the picture both draw by this.

use hitset_message::figures::{grouped, rounded};
use hitset_plot::{Colour, Glyph, Symbol};

use crate::Subject;
use crate::vocabulary::with_unit;

const WHITE: Colour = Colour::new(0xffffff);
/// From the shortest trips to the longest. They stay apart from the colours of the gaps for readers with
/// colour blindness.
const TRIP_COLOURS: [u32; 5] = [0x22408f, 0x2a73b5, 0x2fa3bd, 0x5cc4ae, 0xa5d99c];

/// How a site or a request stands. The kinds' shapes differ, so colour is never needed to tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Candidate,
    Covered,
    Uncovered,
    Full,
    Unreachable,
    Given,
    Open,
}

impl Kind {
    /// In the order of drawing.
    pub const ALL: [Self; 7] = {
        use Kind::{Candidate, Covered, Full, Given, Open, Uncovered, Unreachable};
        [Candidate, Covered, Uncovered, Full, Unreachable, Given, Open]
    };
    pub const OF_REQUESTS: [Self; 4] =
        [Self::Covered, Self::Uncovered, Self::Full, Self::Unreachable];

    /// Its name in the page's data.
    pub fn key(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn symbol(self) -> Symbol {
        let (glyph, fill, stroke) = match self {
            Self::Candidate => (Glyph::Plus, None, 0x8a9099),
            Self::Covered => (Glyph::Dot, Some(TRIP_COLOURS[2]), 0xffffff),
            Self::Uncovered => (Glyph::Diamond, Some(0xf59b23), 0x8f4d00),
            Self::Full => (Glyph::Wedge, Some(0xc77bd6), 0x6b2380),
            Self::Unreachable => (Glyph::Cross, None, 0xc1121f),
            Self::Given => (Glyph::Square, Some(0xffffff), 0x111111),
            Self::Open => (Glyph::Triangle, Some(0x111111), 0xffffff),
        };
        Symbol::new(glyph, fill.map(Colour::new), Colour::new(stroke))
    }

    /// Half its width in pixels, where there is room. A request has this size at the mean weight.
    pub fn size(self) -> f64 {
        match self {
            Self::Candidate => 3.0,
            Self::Covered => 4.5,
            Self::Uncovered | Self::Full => 5.5,
            Self::Unreachable => 4.5,
            Self::Given => 4.5,
            Self::Open => 8.0,
        }
    }

    pub fn label(self, subject: &Subject) -> String {
        let site = subject.vocabulary.site;
        match self {
            Self::Candidate => "Other candidates".to_owned(),
            Self::Covered => "Reached".to_owned(),
            Self::Uncovered => format!("Uncovered: lacks an open {}", site.singular()),
            Self::Full => "Full: no room in reach".to_owned(),
            Self::Unreachable => "Unreachable: no candidate in reach".to_owned(),
            Self::Given if subject.is_today() => format!("Open {}", site.plural),
            Self::Given => "Open already".to_owned(),
            Self::Open => format!("New {}", site.plural),
        }
    }
}

/// The trips up to some value that are longer than those of the band before.
pub(crate) struct Band {
    /// The last band has no end.
    pub end: f64,
    pub label: String,
    pub colour: Colour,
}

impl Band {
    pub fn symbol(&self) -> Symbol {
        Symbol::new(Glyph::Dot, Some(self.colour), WHITE)
    }
}

/// Bands of a round width that span the trips of the covered requests. There are none if all trips are
/// alike, or their values are not known.
pub(crate) fn bands(subject: &Subject) -> Vec<Band> {
    let covered = subject.shown.iter().filter(|own| own.kind == Kind::Covered);
    let longest = covered.filter_map(|own| own.distance).fold(0.0, f64::max);
    let finest = longest / TRIP_COLOURS.len() as f64;
    if !finest.is_normal() {
        return Vec::new();
    }
    let power = 10_f64.powf(finest.log10().floor());
    let widths = [1.0, 2.0, 3.0, 5.0].map(|digit| digit * power);
    let width = widths.into_iter().find(|&own| own >= finest).unwrap_or(10.0 * power);
    let last = ((longest / width).ceil() as usize).clamp(2, TRIP_COLOURS.len()) - 1;

    let unit = subject.vocabulary.unit.as_deref();
    let band = |position: usize| {
        let [start, end] = [position, position + 1].map(|own| rounded(own as f64 * width));
        let label = match position {
            0 => format!("up to {}", with_unit(grouped(end.clone()), unit)),
            _ if position == last => format!("over {}", with_unit(grouped(start), unit)),
            _ => format!("{} to {}", grouped(start), grouped(end.clone())),
        };
        let colour = Colour::new(TRIP_COLOURS[position * (TRIP_COLOURS.len() - 1) / last]);
        let end = end.as_f64().filter(|_| position < last).unwrap_or(f64::INFINITY);
        Band { end, label, colour }
    };
    (0..=last).map(band).collect()
}

/// These limits keep the lightest requests visible, and the heaviest from hiding the map.
pub(crate) const MAGNIFICATIONS: [f64; 2] = [0.45, 6.0];

/// How much larger than at the mean weight a request is drawn, so that its area goes by its weight.
pub(crate) fn magnification(weight: f64, mean_weight: f64) -> f64 {
    let [least, most] = MAGNIFICATIONS;
    if mean_weight > 0.0 { (weight / mean_weight).sqrt().clamp(least, most) } else { 1.0 }
}

/// A cell's colour grows stronger at each of these multiples of the mean weight.
pub(crate) const CELL_WEIGHTS: [f64; 3] = [0.2, 0.7, 2.0];
pub(crate) const CELL_OPACITIES: [f64; 4] = [0.38, 0.58, 0.8, 1.0];

pub(crate) fn cell_opacity(weight: f64, mean_weight: f64) -> f64 {
    CELL_OPACITIES[CELL_WEIGHTS.partition_point(|times| times * mean_weight <= weight)]
}
