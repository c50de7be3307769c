//! What to say of a raster: its cells and their total, and whether its values are what they were taken for.

use hitset_formats::Basis;
use hitset_message::figures::{counted_in_groups, grouped, json_number, rounded};
use hitset_message::mention;
use serde_json::json;

use super::RasterReader;
use crate::columns::{Content, words};
use crate::reading::{CellSize, Detail, significant};
use crate::requests::account::Account;
use crate::rows::RoleCursor;

/// WorldPop marks its densities `pd` and its counts `ppp`.
const WORDS_OF_DENSITIES: [&str; 7] =
    ["density", "densities", "dens", "popdens", "pd", "sqkm", "pph"];
const WORDS_OF_COUNTS: [&str; 3] = ["count", "counts", "ppp"];
/// No city has as many people on a km² throughout, so a raster that does is no count of people.
const IMPOSSIBLE_DENSITY: f64 = 150_000.0;

impl RasterReader {
    pub(super) fn account_for(&self, rows: &RoleCursor) -> Account {
        let mut account = Account {
            details: vec![self.detail()],
            notes: self.notes(rows),
            warnings: self.raster.warnings(),
            cell_size: Some(CellSize {
                sides: self.layout.block_sides(),
                is_km: self.layout.is_on_a_map,
            }),
        };
        account.warnings.extend(self.doubt_about_density(rows));
        if self.cell_count == 0 {
            account.warnings.push("no cell of the raster has a value above 0".to_owned());
        }
        self.rows.area_filter.tell("cell", true, &mut account);
        account
    }

    fn is_density(&self) -> bool {
        self.rows.reaches.scene.settings.is_density
    }

    /// Such as "90 by 93 m", for so many columns and rows of cells.
    fn size_in_words(&self, counts: [u32; 2]) -> String {
        let sides = [0, 1].map(|axis| self.layout.cell_size[axis] * f64::from(counts[axis]));
        let (factor, unit) = match self.layout.is_on_a_map {
            true if sides[0].max(sides[1]) < 1.0 => (1000.0, " m"),
            true => (1.0, " km"),
            false => (1.0, ""),
        };
        let [width, height] =
            sides.map(|side| significant(format!("{:.2e}", side * factor).parse().unwrap_or(side)));
        if width == height {
            format!("{width}{unit}")
        } else {
            format!("{width} by {height}{unit}")
        }
    }

    fn detail(&self) -> Detail {
        let ([columns, rows], layout, total) =
            (self.raster.size(), &self.layout, self.total.value());
        let clauses = [
            Some(format!(
                "a raster of {} by {} cells of {} ({})",
                grouped(columns),
                grouped(rows),
                self.size_in_words([1; 2]),
                layout.system.name()
            )),
            self.raster.band().map(str::to_owned),
            layout.has_window.then(|| "read only round the area".to_owned()),
            self.is_density().then(|| "as a density per km²".to_owned()),
            Some(format!(
                "with a total of {} in {}",
                grouped(rounded(total)),
                counted_in_groups(self.cell_count, "cell")
            )),
            layout
                .is_summed()
                .then(|| format!("summed into cells of {}", self.size_in_words(layout.block))),
        ];
        let words = format!(
            "{}; a cell counts by its centre",
            clauses.into_iter().flatten().collect::<Vec<_>>().join(", ")
        );
        let raster = json!({
            "columns": columns,
            "rows": rows,
            "band": self.raster.band(),
            "density": self.is_density(),
            "cells": self.cell_count,
            "total": json_number(total),
            "summed": layout.block,
        });
        Detail::new(words, [("raster", raster)])
    }

    fn notes(&self, rows: &RoleCursor) -> Vec<String> {
        let is_unstated = rows.systems.of(Basis::Bare).is_unstated() && self.layout.is_on_a_map;
        let on_system = is_unstated.then(|| {
            let (system, setting) = (self.layout.system.name(), Content::Requests.naming_crs());
            format!("the raster names no coordinate system, and was taken to be in {system}; name another with {setting}")
        });
        let on_size =
            self.rows.reaches.scene.settings.cell.filter(|_| !self.layout.is_summed()).map(|_| {
                format!(
                    "{} had no effect: the raster's own cells are that large already",
                    mention("cell")
                )
            });
        let on_columns = rows.all_named().map(|name| {
            let setting = Content::Requests.naming(name.role.name(), name.header());
            format!("{setting} does not apply here: a raster has no columns, and each cell weighs its value")
        });
        on_system.into_iter().chain(on_size).chain(on_columns).chain(self.raster.note()).collect()
    }

    /// Nothing in a GeoTIFF says for sure whether it has counts or densities, but its name often does.
    fn doubt_about_density(&self, rows: &RoleCursor) -> Option<String> {
        let name = rows.label.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let labels = || self.raster.labels().iter().map(String::as_str).chain([name]);
        let says = |wanted: &[&str]| labels().flat_map(words).any(|word| wanted.contains(&&*word));
        let is_per_km = |label: &str| {
            ["/km", "per km", "per_km", "km-2", "square k"]
                .iter()
                .any(|own| label.to_lowercase().contains(own))
        };
        let (is_called_density, setting) =
            (says(&WORDS_OF_DENSITIES) || labels().any(is_per_km), mention("density"));
        let square_km =
            self.layout.cell_size[0] * self.layout.cell_size[1] * self.cell_count as f64;
        let is_impossible =
            self.layout.is_on_a_map && self.total.value() > IMPOSSIBLE_DENSITY * square_km;
        let evidence = match self.is_density() {
            true if says(&WORDS_OF_COUNTS) && !is_called_density => {
                return Some(format!(
                    "the raster's name says that it has counts, but {setting} takes it for a density"
                ));
            }
            false if is_called_density => "its name or its description says so",
            false if is_impossible => {
                "as a count, it would be more crowded throughout than any city"
            }
            _ => return None,
        };
        Some(format!(
            "the raster seems to be a density, since {evidence}, but each cell was taken for a count; if it has people per km², use {setting}"
        ))
    }
}
