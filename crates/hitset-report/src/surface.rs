//! How large the cells of a surface are drawn.

use hitset_online::Space;

use crate::Subject;
use crate::atlas::{km_in_a_degree, km_in_a_unit};

/// A raster's rows need not run from west to east, so its cells are drawn a little larger than they are.
const OVERLAP: f64 = 1.12;

/// The width and the height of a drawn cell in the plan's coordinates, if the requests are cells.
pub(crate) fn cell_sides(subject: &Subject) -> Option<[f64; 2]> {
    let (size, site_table) = (subject.cell_size()?, subject.site_table);
    let unit_of_size = match site_table.sites().space() {
        _ if !size.is_km => [1.0; 2],
        Space::Sphere => km_in_a_degree(subject.bounds().centre().y()),
        _ => [km_in_a_unit(site_table).unwrap_or(1.0); 2],
    };
    let of_squares = subject.sample.cells().sides().unwrap_or_default();
    Some([0, 1].map(|axis| (OVERLAP * size.sides[axis] / unit_of_size[axis]).max(of_squares[axis])))
}
