//! Every field of a file of sites, kept so that open sites can be written with them.

use std::collections::HashMap;

use crate::columns::{Layout, Role};
use crate::numbers::number_text;
use crate::read::Table;
use crate::texts::Texts;

/// JSON objects may each have other keys, so each field names its column.
#[derive(Debug, Default)]
pub(crate) struct OwnColumns {
    pub headers: Vec<String>,
    /// By header, and by how many columns of the row had that header before.
    positions: HashMap<(String, usize), u32>,
    /// For each column of the current layout, its position and role.
    current: Vec<(u32, Option<Role>)>,
    /// By role: the first column that had it.
    roles: [Option<u32>; Role::COUNT],
    /// Some site's place is not what its columns of coordinates say.
    pub has_stale_place: bool,
    values: Texts,
    /// By value: its column, and whether it is JSON as it stands.
    kinds: Vec<(u32, bool)>,
    /// By row: where its values end.
    ends: Vec<usize>,
    /// By site: its row. It is empty if each row is a site.
    pub rows: Vec<usize>,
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
        for role in Role::all() {
            let position = layout.column(role).map(|column| self.current[column].0);
            self.roles[role as usize] = self.roles[role as usize].or(position);
        }
    }

    pub fn push(&mut self, row: &mut Table) {
        if row.has_new_layout() {
            self.learn(&row.layout);
        }
        for (column, &(position, role)) in self.current.iter().enumerate() {
            // Numbers are written afresh, so that a decimal comma does not end up among commas.
            let is_numeric = role.is_some_and(|role| {
                Role::AXES.contains(&role)
                    || Role::RADII.contains(&role)
                    || matches!(role, Role::Cost | Role::Within)
            });
            let number = is_numeric.then(|| row.aside(|row| row.number_at(column).ok()));
            let number = number.flatten().filter(|number| number.is_finite());
            self.kinds.push((position, number.is_some() || row.is_json_value(column)));
            match number {
                Some(number) => self.values.push(&number_text(number)),
                None => self.values.push(&row.text_at(column)),
            }
        }
        self.ends.push(self.kinds.len());
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles[role as usize].map(|position| position as usize)
    }

    /// A site's fields: the column, the text, and whether that is JSON as it stands.
    pub fn fields(&self, site: usize) -> impl Iterator<Item = (usize, &str, bool)> {
        let row = self.rows.get(site).copied().unwrap_or(site);
        let end_of =
            |row: Option<usize>| row.and_then(|row| self.ends.get(row)).map_or(0, |&end| end);
        (end_of(row.checked_sub(1))..end_of(Some(row))).map(|value| {
            let (column, is_json) = self.kinds[value];
            (column as usize, self.values.get(value), is_json)
        })
    }
}
