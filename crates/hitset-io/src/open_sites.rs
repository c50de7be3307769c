//! The list of open sites, with the columns that they came with.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use hitset_online::{SiteId, Space};

use crate::SiteTable;
use crate::columns::{Layout, Role};
use crate::escape::{push_csv, push_json};
use crate::table::Table;
use crate::texts::Texts;

const OPENED_BY: &str = "opened_by";

/// Every field of every site. JSON objects may each have other keys, so fields name their column.
#[derive(Debug, Default)]
pub(crate) struct OwnColumns {
    headers: Vec<String>,
    /// By header, and by how many columns of the row had that header before.
    positions: HashMap<(String, usize), u32>,
    /// For each column of the current layout, its position and role.
    current: Vec<(u32, Option<Role>)>,
    id_column: Option<u32>,
    has_coordinates: bool,
    values: Texts,
    /// By value: its column, and whether it is JSON as it stands.
    kinds: Vec<(u32, bool)>,
    /// By site: where its values end.
    ends: Vec<usize>,
}

impl OwnColumns {
    pub fn learn(&mut self, layout: &Layout) {
        self.current.clear();
        let mut repeats = HashMap::new();
        for (column, header) in layout.headers.iter().enumerate() {
            let repeat = *repeats.entry(header).and_modify(|count| *count += 1).or_insert(0);
            let position = *self.positions.entry((header.clone(), repeat)).or_insert_with(|| {
                self.headers.push(header.clone());
                self.headers.len() as u32 - 1
            });
            self.current.push((position, layout.role_of(column)));
        }
        self.id_column =
            self.id_column.or(layout.column(Role::Id).map(|column| self.current[column].0));
        self.has_coordinates |= layout.has(Role::X) || layout.has(Role::Lon);
    }

    pub fn push(&mut self, row: &mut Table) {
        if row.has_new_layout() {
            self.learn(&row.layout);
        }
        for (column, &(position, role)) in self.current.iter().enumerate() {
            // Numbers are written afresh, so that a decimal comma does not end up among commas.
            let is_numeric =
                matches!(role, Some(Role::X | Role::Y | Role::Lon | Role::Lat | Role::Cost));
            let number = is_numeric
                .then(|| row.number_at(column).ok())
                .flatten()
                .filter(|number| number.is_finite());
            self.kinds.push((position, number.is_some() || row.is_json_value(column)));
            match number {
                Some(number) => self.values.push(&number_text(number)),
                None => self.values.push(&row.text_at(column)),
            }
        }
        self.ends.push(self.kinds.len());
    }
}

/// The shortest text that reads back as the same number.
pub(crate) fn number_text(number: f64) -> String {
    let text = format!("{number:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}

/// A field's text, and whether it is JSON as it stands.
type Cell = Option<(String, bool)>;

/// The output's columns: an id and coordinates if the file had none, its own, and the request.
struct Sheet<'a> {
    table: &'a SiteTable,
    own: &'a OwnColumns,
    headers: Vec<String>,
    id_column: usize,
    own_start: usize,
}

impl<'a> Sheet<'a> {
    fn new(table: &'a SiteTable, own: &'a OwnColumns) -> Self {
        let axes = if table.sites().space() == Space::Plane { ["x", "y"] } else { ["lon", "lat"] };
        let added = own
            .id_column
            .is_none()
            .then_some("id")
            .into_iter()
            .chain(axes.into_iter().filter(|_| !own.has_coordinates));
        let mut headers: Vec<String> = added.map(str::to_owned).collect();
        let own_start = headers.len();
        // Blank or repeated names would lose values as JSON keys. A list that is read back in as
        // sites has the last column already.
        let mut uses = HashMap::from([(OPENED_BY, 1)]);
        for header in &own.headers {
            let count = *uses.entry(header).and_modify(|count| *count += 1).or_insert(1);
            headers.push(if count > 1 { format!("{header}_{count}") } else { header.clone() });
        }
        headers.push(OPENED_BY.to_owned());
        Self {
            table,
            own,
            headers,
            id_column: own.id_column.map_or(0, |column| own_start + column as usize),
            own_start,
        }
    }

    fn row(&self, site: SiteId, request: Option<&str>) -> Vec<Cell> {
        let mut cells = vec![None; self.headers.len()];
        if !self.own.has_coordinates {
            let coordinates =
                self.table.sites().point(site).xy().map(|v| Some((number_text(v), true)));
            cells[self.own_start - 2..self.own_start].clone_from_slice(&coordinates);
        }
        let end = |site: Option<usize>| {
            site.and_then(|site| self.own.ends.get(site)).copied().unwrap_or(0)
        };
        for value in end(site.index().checked_sub(1))..end(Some(site.index())) {
            let (column, is_json) = self.own.kinds[value];
            cells[self.own_start + column as usize] =
                Some((self.own.values.get(value).to_owned(), is_json));
        }
        cells[self.id_column] = Some((self.table.id(site).to_owned(), false));
        cells[self.headers.len() - 1] = request.map(|request| (request.to_owned(), false));
        cells
    }

    fn push_object(&self, out: &mut Vec<u8>, cells: &[Cell]) {
        for (index, (header, cell)) in self.headers.iter().zip(cells).enumerate() {
            out.push(if index == 0 { b'{' } else { b',' });
            push_json(out, header);
            out.push(b':');
            match cell {
                // Only white space can hold a line break in JSON.
                Some((json, true)) => {
                    out.extend(json.bytes().filter(|b| !matches!(b, b'\n' | b'\r')))
                }
                Some((text, false)) => push_json(out, text),
                None => out.extend_from_slice(b"null"),
            }
        }
        out.push(b'}');
    }
}

fn push_row<'a>(out: &mut Vec<u8>, fields: impl Iterator<Item = &'a str>) {
    for (index, field) in fields.enumerate() {
        out.extend((index > 0).then_some(b','));
        push_csv(out, field);
    }
    out.push(b'\n');
}

/// Writes open sites, each with the request that opened it (`opened_by`) and, if the table was
/// [read with them](SiteTable::read_with_columns), its own columns.
///
/// `name` only chooses the format: GeoJSON for `.geojson` and `.json`, JSON Lines for `.jsonl` and
/// `.ndjson`, and otherwise CSV. The result can be read back as sites.
pub fn write_open_sites<'a>(
    out: &mut dyn Write,
    name: &Path,
    table: &SiteTable,
    open: impl IntoIterator<Item = (SiteId, Option<&'a str>)>,
) -> io::Result<()> {
    let no_columns = OwnColumns::default();
    let sheet = Sheet::new(table, table.own_columns.as_ref().unwrap_or(&no_columns));
    let extension = name.extension().unwrap_or_default().to_ascii_lowercase();
    let (is_geojson, is_lines) = (
        extension == "geojson" || extension == "json",
        extension == "jsonl" || extension == "ndjson",
    );
    let mut line = Vec::new();
    if is_geojson {
        // Without this, planar coordinates would claim to be degrees.
        let crs = if table.sites().space() == Space::Plane { r#""crs":null,"# } else { "" };
        write!(line, r#"{{"type":"FeatureCollection",{crs}"features":["#)?;
    } else if !is_lines {
        push_row(&mut line, sheet.headers.iter().map(String::as_str));
    }
    for (index, (site, request)) in open.into_iter().enumerate() {
        let cells = sheet.row(site, request);
        if is_geojson {
            let ([x, y], comma) =
                (table.sites().point(site).xy(), if index > 0 { "," } else { "" });
            writeln!(line, "{comma}")?;
            write!(
                line,
                r#"{{"type":"Feature","geometry":{{"type":"Point","coordinates":[{x:?},{y:?}]}},"properties":"#
            )?;
            sheet.push_object(&mut line, &cells);
            line.push(b'}');
        } else if is_lines {
            sheet.push_object(&mut line, &cells);
            line.push(b'\n');
        } else {
            push_row(
                &mut line,
                cells.iter().map(|cell| cell.as_ref().map_or("", |(text, _)| text)),
            );
        }
        out.write_all(&std::mem::take(&mut line))?;
    }
    out.write_all(&line)?;
    out.write_all(if is_geojson { b"\n]}\n" } else { b"" })
}
