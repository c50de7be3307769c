//! The id of a site that was made. It spells out the site's place, so it is the same in every run, and tells
//! where the site is in outputs that have only ids.

use hitset_online::{Point, Space};

/// Such as `50.0875N_14.4213E` on the globe, and `x1500_y-300` in a plane. No such id starts with a sign,
/// which a spreadsheet would take for a formula.
pub(super) fn id_of(place: Point, space: Space) -> String {
    // Adding 0 makes −0 the same as 0.
    let [x, y] = place.xy().map(|own| own + 0.0);
    if space != Space::Sphere {
        return format!("x{x}_y{y}");
    }
    let (north, east) = (if y < 0.0 { 'S' } else { 'N' }, if x < 0.0 { 'W' } else { 'E' });
    format!("{}{north}_{}{east}", y.abs(), x.abs())
}

/// The place whose id some text is, if there is one.
pub(super) fn place_of(id: &str, space: Space) -> Option<Point> {
    let (first, second) = id.split_once('_')?;
    let degrees = |text: &str, [positive, negative]: [char; 2]| match text.strip_suffix(positive) {
        Some(number) => number.parse::<f64>().ok(),
        None => text.strip_suffix(negative)?.parse::<f64>().ok().map(|own| -own),
    };
    let place = match space {
        Space::Sphere => Point::lon_lat(degrees(second, ['E', 'W'])?, degrees(first, ['N', 'S'])?),
        _ => Point::new(
            first.strip_prefix('x')?.parse().ok()?,
            second.strip_prefix('y')?.parse().ok()?,
        ),
    };
    place.ok().filter(|&place| id_of(place, space) == id)
}
