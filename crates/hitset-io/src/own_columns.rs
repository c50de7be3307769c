//! Every field of some rows, kept so that results can be shown with them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use hitset_formats::{Declared, number_text};
use hitset_model::Texts;

use crate::columns::{ByRole, Layout, Role};
use crate::rows::RoleCursor;

/// How a field is kept. A number becomes text only if it is shown, which few are.
#[derive(Clone, Copy, Debug)]
enum Kept {
    Number(f64),
    /// The position among the texts, and whether it is JSON as it stands.
    Text(usize, bool),
}

/// One site's or request's own columns, as its file has them.
#[derive(Clone, Debug, Default)]
pub struct Row {
    headers: Arc<Vec<String>>,
    fields: Vec<(u32, Kept)>,
    texts: Texts,
}

impl Row {
    /// Each field's header and text.
    pub fn fields(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        self.fields
            .iter()
            .map(|&(column, kept)| (self.headers[column as usize].as_str(), kept.text(&self.texts)))
    }
}

impl Kept {
    fn text(self, texts: &Texts) -> Cow<'_, str> {
        match self {
            Self::Number(number) => number_text(number).into(),
            Self::Text(position, _) => texts.get(position).into(),
        }
    }
}

/// The own columns of some sites or requests, by their positions. The default has none.
// JSON objects may each have other keys, so each field names its column.
#[derive(Debug, Default)]
pub struct OwnColumns {
    pub(crate) headers: Arc<Vec<String>>,
    /// By header, and by how many columns of the row had that header before.
    positions: HashMap<(String, usize), u32>,
    /// For each column of the current layout, its position and role.
    current: Vec<(u32, Option<Role>)>,
    /// By role: the first column that had it.
    roles: ByRole<u32>,
    /// Some site's place is not what its columns of coordinates say.
    pub(crate) has_stale_place: bool,
    /// The format tells numbers from text, so a text stays one whatever it looks like.
    pub(crate) has_types: bool,
    pub(crate) declared: Declared,
    texts: Texts,
    /// Each with its column.
    fields: Vec<(u32, Kept)>,
    /// By row: where its fields end, and its line.
    ends: Vec<(usize, u64)>,
    /// By site: its row. It is empty if each row is a site.
    pub(crate) rows: Vec<usize>,
    is_only_shown: bool,
    has_cells: bool,
    /// Columns that no file has.
    added_headers: &'static [&'static str],
}

/// By column of one source: its position among the columns of all, unless it is dropped.
pub(crate) struct Copier(Vec<Option<u32>>);

/// A value that is kept once for many rows.
#[derive(Clone, Copy)]
pub(crate) struct Shared(Kept);

/// A plan knows what these hold anyway, so a [`Row`] leaves them out.
const KNOWN: [Role; 2] = [Role::Id, Role::Wkt];

impl OwnColumns {
    /// For about so many requests, of which only a [`Row`] will be asked.
    pub(crate) fn to_show(rows: usize, layout: &Layout) -> Self {
        /// One JSON object with very many keys says nothing of the rows after it.
        const MOST_RESERVED_PER_ROW: usize = 16;
        Self {
            fields: Vec::with_capacity(rows * layout.headers.len().min(MOST_RESERVED_PER_ROW)),
            ends: Vec::with_capacity(rows),
            is_only_shown: true,
            ..Self::default()
        }
    }

    pub(crate) fn learn(&mut self, layout: &Layout) {
        self.current.clear();
        self.has_stale_place |= layout.has_angle_parts;
        let mut repeats = HashMap::new();
        for (column, header) in layout.headers.iter().enumerate() {
            let repeat = *repeats.entry(header).and_modify(|count| *count += 1).or_insert(0);
            let position = self.position_of(header, repeat);
            self.current.push((position, layout.role_of(column)));
        }
        for role in Role::all() {
            let position = layout.column(role).map(|column| self.current[column].0);
            self.roles[role] = self.roles[role].or(position);
        }
    }

    /// The position of the column with a header, which so many columns before it have too. It may be new.
    fn position_of(&mut self, header: &str, repeat: usize) -> u32 {
        *self.positions.entry((header.to_owned(), repeat)).or_insert_with(|| {
            Arc::make_mut(&mut self.headers).push(header.to_owned());
            self.headers.len() as u32 - 1
        })
    }

    /// Adds a cell of the row's polygon, which has that polygon's columns.
    pub(crate) fn push_cell_of(&mut self, row: &mut RoleCursor) {
        self.has_cells = true;
        self.push(row);
    }

    /// Adds a raster's cell, which has no columns.
    pub(crate) fn push_bare_cell(&mut self, line: u64) {
        self.has_cells = true;
        self.ends.push((self.fields.len(), line));
    }

    /// Prepares for [copies](Self::push_copy) of another source's rows. Each source has its id and its place
    /// under other headers and in another system, so those are left to the plan.
    pub(crate) fn copier(&mut self, source: &Self, is_dropped: impl Fn(Role) -> bool) -> Copier {
        let dropped: Vec<_> = Role::all()
            .filter(|&role| is_dropped(role))
            .filter_map(|role| source.column(role))
            .collect();
        let mut repeats: HashMap<_, _> =
            self.added_headers.iter().map(|&header| (header, 0)).collect();
        let mut columns = Vec::new();
        for (column, header) in source.headers.iter().enumerate() {
            columns.push((!dropped.contains(&column)).then(|| {
                let repeat = *repeats.entry(header).and_modify(|count| *count += 1).or_insert(0);
                self.position_of(header, repeat)
            }));
        }
        self.has_types &= source.has_types || source.headers.is_empty();
        self.declared.absorb(&source.declared);
        Copier(columns)
    }

    /// No rows yet, and some columns that each row will start with.
    pub(crate) fn starting_with(added_headers: &'static [&'static str]) -> Self {
        let mut own = Self { added_headers, has_types: true, ..Self::default() };
        added_headers.iter().for_each(|header| _ = own.position_of(header, 0));
        own
    }

    /// Keeps a text that many rows will share.
    pub(crate) fn shared(&mut self, text: &str, is_json: bool) -> Shared {
        self.texts.push(text);
        Shared(Kept::Text(self.texts.len() - 1, is_json))
    }

    /// Adds a row of another source, after a value for each column that these [start with](Self::starting_with).
    pub(crate) fn push_copy(
        &mut self,
        added: &[Shared],
        source: &Self,
        copier: &Copier,
        row: usize,
    ) {
        self.fields.extend((0..).zip(added).map(|(column, Shared(kept))| (column, *kept)));
        for &(column, kept) in source.kept(row) {
            let Some(column) = copier.0[column as usize] else { continue };
            let copy = match kept {
                Kept::Text(position, is_json) => self.shared(source.texts.get(position), is_json).0,
                number => number,
            };
            self.fields.push((column, copy));
        }
        self.ends.push((self.fields.len(), source.line(row).unwrap_or(row as u64 + 1)));
    }

    pub(crate) fn push(&mut self, row: &mut RoleCursor) {
        if self.ends.is_empty() || row.has_new_layout() {
            self.learn(&row.layout);
            self.has_types = row.heading.has_types;
            self.declared.clone_from(&row.heading.declared);
        }
        for (column, &(position, role)) in self.current.iter().enumerate() {
            let is_known = self.is_only_shown && role.is_some_and(|role| KNOWN.contains(&role));
            if is_known || row.cursor.cells().is_null(column) {
                continue;
            }
            // Numbers are written afresh, so that a decimal comma does not end up among commas.
            let is_numeric = role.is_some_and(|role| {
                Role::AXES.contains(&role)
                    || Role::RADII.contains(&role)
                    || matches!(role, Role::Cost | Role::Within)
            });
            let number = row
                .stored_number(column)
                .or_else(|| is_numeric.then(|| row.aside(|row| row.number_at(column).ok()))?);
            let kept =
                number.filter(|number| number.is_finite()).map(Kept::Number).unwrap_or_else(|| {
                    self.texts.push(&row.text_at(column));
                    Kept::Text(self.texts.len() - 1, row.is_json_value(column))
                });
            self.fields.push((position, kept));
        }
        self.ends.push((self.fields.len(), row.line()));
    }

    /// Whether some of the requests are cells, of a raster or of a polygon.
    pub fn has_cells(&self) -> bool {
        self.has_cells
    }

    pub(crate) fn column(&self, role: Role) -> Option<usize> {
        self.roles[role].map(|position| position as usize)
    }

    fn row_of(&self, site: usize) -> usize {
        self.rows.get(site).copied().unwrap_or(site)
    }

    fn kept(&self, site: usize) -> &[(u32, Kept)] {
        let row = self.row_of(site);
        let Some(&(end, _)) = self.ends.get(row) else { return &[] };
        &self.fields[row.checked_sub(1).map_or(0, |before| self.ends[before].0)..end]
    }

    pub(crate) fn line(&self, site: usize) -> Option<u64> {
        self.ends.get(self.row_of(site)).map(|&(_, line)| line)
    }

    /// A site's fields: the column, the text, and whether that is JSON as it stands.
    pub(crate) fn fields(&self, site: usize) -> impl Iterator<Item = (usize, Cow<'_, str>, bool)> {
        self.kept(site).iter().map(|&(column, kept)| {
            (column as usize, kept.text(&self.texts), !matches!(kept, Kept::Text(_, false)))
        })
    }

    /// A copy of a site's or a request's fields, without the id and the geometry. A row that
    /// is not among these has none.
    pub fn row(&self, site: usize) -> Row {
        let known = KNOWN.map(|role| self.roles[role]);
        let (headers, fields) = (self.headers.clone(), self.kept(site).to_vec());
        let mut row = Row { headers, fields, texts: Texts::default() };
        row.fields.retain(|&(column, _)| !known.contains(&Some(column)));
        for (_, kept) in &mut row.fields {
            if let Kept::Text(position, _) = kept {
                row.texts.push(self.texts.get(*position));
                *position = row.texts.len() - 1;
            }
        }
        row
    }
}
