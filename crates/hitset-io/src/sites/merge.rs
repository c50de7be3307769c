//! Joins the rows that share an id, as the contours of one site do.

use hitset_message::quoted;
use hitset_model::Dictionary;

use super::places::Area;
use super::rows::SiteRows;
use super::terms::Terms;
use crate::error::InputError;

/// Leaves one row for each site, and gives each former row's site. A site stands where one of its
/// rows says, or else at the centroid of its smallest contour.
pub(super) fn merge(rows: &mut SiteRows, limit: Option<f64>) -> Result<Vec<usize>, InputError> {
    /// Ranks a place that is stated before any centroid.
    const STATED: f64 = -1.0;
    let mut ranked: Vec<_> = rows.places.points.iter().map(|&point| (STATED, point)).collect();
    for contour in &rows.contours.all {
        if let Area::Polygon(polygon) = &contour.area {
            ranked[contour.row] =
                (if polygon.is_centroid { polygon.extent } else { STATED }, polygon.place);
        }
    }
    rows.terms.resize(rows.ids.len(), Terms::default());
    let mut site_ids = Dictionary::default();
    let (mut site_of, mut first_rows) = (Vec::new(), Vec::<usize>::new());
    for row in 0..rows.ids.len() {
        let site = site_ids.number(rows.ids.get(row));
        site_of.push(site);
        let Some(&first) = first_rows.get(site) else {
            first_rows.push(row);
            continue;
        };
        if ranked[row].0 < ranked[first].0 {
            ranked[first] = ranked[row];
        }
        let terms = rows.terms[row];
        if let Err(subject) = rows.terms[first].join(terms) {
            let (id, unit, line) =
                (quoted(rows.ids.get(row)), rows.reader.label.unit(), rows.lines[first]);
            return Err(rows.error_at(
                row,
                format!(
                    "this contour of the site {id} and that in {unit} {line} disagree on {subject}"
                ),
            ));
        }
    }
    rows.ids = site_ids.texts().clone();
    rows.places.points = first_rows.iter().map(|&row| ranked[row].1).collect();
    rows.places.is_centroid = first_rows.iter().map(|&row| ranked[row].0 != STATED).collect();
    rows.terms = first_rows.iter().map(|&row| rows.terms[row]).collect();
    rows.lines = first_rows.iter().map(|&row| rows.lines[row]).collect();
    if let Some(own_columns) = &mut rows.own_columns {
        // A site is shown by its widest contour in use, or by its first row if they have no levels.
        let mut widest: Vec<_> = first_rows.iter().map(|&row| (None, row)).collect();
        for contour in rows.contours.all.iter().filter(|contour| contour.level <= limit) {
            let known = &mut widest[site_of[contour.row]];
            if contour.level > known.0 {
                *known = (contour.level, contour.row);
            }
        }
        own_columns.rows = widest.into_iter().map(|(_, row)| row).collect();
    }
    Ok(site_of)
}
