//! Sites and requests as CSV that hitset reads back.

use std::io::{self, Write};

use hitset_formats::number_text;
use hitset_lattice::LatticeRange;
use hitset_online::{Range, Region, Sites, Space};

/// Writes rows of named numbers as CSV. All rows must have the same names.
fn write_rows(
    out: &mut dyn Write,
    rows: impl Iterator<Item = Option<(String, Vec<f64>)>>,
) -> io::Result<()> {
    let mut header = None;
    for row in rows {
        let row = row.filter(|(names, _)| header.as_ref().is_none_or(|header| header == names));
        let (names, numbers) = row.ok_or_else(|| {
            io::Error::new(io::ErrorKind::InvalidInput, "these ranges cannot share one CSV file")
        })?;
        if header.is_none() {
            writeln!(out, "{}", header.insert(names))?;
        }
        writeln!(out, "{}", numbers.into_iter().map(number_text).collect::<Vec<_>>().join(","))?;
    }
    Ok(())
}

/// Writes sites as CSV, with their costs if these differ.
pub fn write_sites(out: &mut dyn Write, sites: &Sites) -> io::Result<()> {
    let names = if sites.space() == Space::Plane { "x,y" } else { "lon,lat" };
    writeln!(out, "{names}{}", if sites.costs_differ() { ",cost" } else { "" })?;
    sites.ids().try_for_each(|site| {
        let numbers = sites
            .point(site)
            .xy()
            .into_iter()
            .chain(sites.costs_differ().then(|| sites.cost(site)));
        writeln!(out, "{}", numbers.map(number_text).collect::<Vec<_>>().join(","))
    })
}

/// Writes ranges of one family as CSV. A homothet's template is left for a setting to give, and
/// polygons and custom ranges are refused.
pub fn write_requests(out: &mut dyn Write, ranges: &[Range]) -> io::Result<()> {
    let row = |range: &Range| {
        let ([x, y], [xmin, ymin], [xmax, ymax]) =
            (range.centre().xy(), range.bounds().min(), range.bounds().max());
        let (names, numbers) = match range {
            Range::Disk(disk) => ("x,y,radius", vec![x, y, disk.radius()]),
            Range::Cap(cap) => ("lon,lat,radius_km", vec![x, y, cap.radius_km()]),
            Range::Rectangle(_) => ("xmin,ymin,xmax,ymax", vec![xmin, ymin, xmax, ymax]),
            Range::Bottomless(_) => ("xmin,xmax,ymax", vec![xmin, xmax, ymax]),
            Range::Interval(_) => ("xmin,xmax", vec![xmin, xmax]),
            Range::HalfPlane(half) => ("a,b,c", half.coefficients().to_vec()),
            Range::Homothet(copy) => {
                ("x,y,scale", vec![copy.offset().x(), copy.offset().y(), copy.scale()])
            }
            _ => return None,
        };
        Some((names.to_owned(), numbers))
    };
    write_rows(out, ranges.iter().map(row))
}

/// Writes cubes, or balls, of one dimension as CSV.
pub fn write_lattice_requests(out: &mut dyn Write, ranges: &[LatticeRange]) -> io::Result<()> {
    let row = |range: &LatticeRange| {
        let (name, size) = range
            .cube_width()
            .map(|width| ("width", width))
            .or(range.ball_radius().map(|radius| ("radius", radius)))?;
        let axes: String = (1..=range.centre().len()).map(|axis| format!("x{axis},")).collect();
        Some((axes + name, [range.centre(), &[size]].concat()))
    };
    write_rows(out, ranges.iter().map(row))
}
