//! Reads a table from its first byte to the pairs in reach.

use hitset_message::{Fault, FaultKind, Message, mention, quoted};
use hitset_model::{PairTable, Texts};

use super::arrangement::{Arrangement, Wide, arrange, named_rows};
use super::beyond::PairsBeyond;
use super::gather::gather;
use super::gathered::Gathered;
use super::known_ids::{IdKind, KnownIds};
use super::sample::Sample;
use super::scale::{NOISE_TAKEN_AS_ZERO, Scale};
use super::unlabelled::{SIDES, ask_for_rows, name_sides};
use super::{header, matrix, sense, sides, strays};
use crate::columns::{ColumnName, Content, Role};
use crate::error::{InputError, Label};
use crate::input::{Input, Origin};
use crate::memory::Matrix;
use crate::reading::{Holder, Reading, Subject, Values};
use crate::rows::{self, RoleCursor};
use crate::units::Within;

/// A table that has been read, and what to say of it.
pub(crate) struct LoadedTable {
    pub pairs: PairTable,
    pub reading: Reading,
    pub notes: Vec<Message>,
    pub warnings: Vec<Message>,
}

/// What is known of a table while it is read.
struct Reader<'a> {
    label: Label,
    limit: Option<Within>,
    known_ids: &'a KnownIds<'a>,
    scale: Scale,
    pairs: Gathered,
    /// Where the table has each of its two sides.
    sides: [Holder; 2],
    /// Where it has its values, if that is one column or one matrix among others.
    values: Option<Holder>,
    unused: Vec<String>,
    notes: Vec<String>,
}

/// A table whose pairs have been gathered, and whose sides have been told apart.
struct Sorted<'a> {
    reader: Reader<'a>,
    site_side: usize,
    reading: Reading,
    notes: Vec<Message>,
}

/// `progress` is told the bytes read so far. A trial gives no table if its sides cannot be told without
/// the requests.
pub(crate) fn read(
    input: Input,
    limit: Option<Within>,
    pairs_beyond: PairsBeyond,
    known_ids: &KnownIds,
    progress: &mut dyn FnMut(u64),
) -> Result<Option<LoadedTable>, InputError> {
    let sorted = sort_out(input, limit, pairs_beyond, known_ids, progress)?;
    sorted.map(|own| own.reader.finish(own.site_side, own.reading, own.notes)).transpose()
}

/// The same for the ids of the table's sites and of its requests alone.
pub(crate) fn read_ids(
    input: Input,
    limit: Option<Within>,
    pairs_beyond: PairsBeyond,
    known_ids: &KnownIds,
    progress: &mut dyn FnMut(u64),
) -> Result<Option<[Texts; 2]>, InputError> {
    let Some(Sorted { reader, site_side, .. }) =
        sort_out(input, limit, pairs_beyond, known_ids, progress)?
    else {
        return Ok(None);
    };
    Ok(Some([site_side, 1 - site_side].map(|side| reader.pairs.sides[side].texts().clone())))
}

fn sort_out<'a>(
    input: Input,
    limit: Option<Within>,
    pairs_beyond: PairsBeyond,
    known_ids: &'a KnownIds<'a>,
    progress: &mut dyn FnMut(u64),
) -> Result<Option<Sorted<'a>>, InputError> {
    let mut reader = Reader {
        label: Label::of_rows(&input.name),
        limit,
        known_ids,
        scale: Scale::of(&input),
        pairs: Gathered::new(pairs_beyond),
        sides: SIDES.map(Holder::Side),
        values: None,
        unused: Vec::new(),
        notes: Vec::new(),
    };
    if let Origin::Matrix(matrix) = &input.origin {
        reader.check_knows_sites().map_err(|fault| reader.error(fault))?;
        let site_side = reader.read_array(matrix, &input, progress)?;
        let reading = Reading { name: input.name.clone(), ..Reading::default() };
        return Ok(Some(Sorted { reader, site_side, reading, notes: Vec::new() }));
    }
    let mut table = rows::open(input, Content::Travel)?;
    reader.label = table.label.clone();
    if table.heading.is_blank {
        return Err(reader.error("the file is empty, without even a header"));
    }
    let site_side = match table.is_json() && matrix::is_matrix(table.cursor.unread_start()) {
        true => reader.read_matrix(&mut table, progress).map_err(|fault| reader.error(fault))?,
        false => reader.read_rows(&mut table, progress)?,
    };
    Ok(site_side.map(|site_side| Sorted {
        reader,
        site_side,
        reading: table.bare_reading(),
        notes: table.notes(),
    }))
}

fn side_of_sites(rows: IdKind) -> usize {
    usize::from(rows != IdKind::Sites)
}

impl Reader<'_> {
    fn error(&self, fault: impl Into<Fault>) -> InputError {
        self.label.error(None, fault)
    }

    /// For a table that goes by the order of the sites.
    fn check_knows_sites(&self) -> Result<(), Fault> {
        match self.known_ids.ids(IdKind::Sites) {
            Some(_) => Ok(()),
            None => Err("the matrix has no ids, so it needs a file of the sites and one of the requests, in its own order".into()),
        }
    }

    /// The limit, for a table that has values in some place.
    fn required_limit(&self, place: &str) -> Result<Within, Fault> {
        self.limit.ok_or_else(|| {
            let cause = format!(
                "{place} has values, so say with {} how much is in reach",
                mention("within")
            );
            Fault::new(FaultKind::Setting, cause)
        })
    }

    fn set_limit(&mut self, place: &str, header: &str) -> Result<(), Fault> {
        self.pairs.set_limit(self.scale.limit(self.required_limit(place)?, place, header)?);
        Ok(())
    }

    fn read_array(
        &mut self,
        matrix: &Matrix,
        input: &Input,
        progress: &mut dyn FnMut(u64),
    ) -> Result<usize, InputError> {
        let is_obeyed = |name: &&ColumnName| {
            matches!((name.role, name.header()), (Role::Site, "columns") | (Role::Request, "rows"))
        };
        if let Some(name) = input.columns.iter().find(|name| !is_obeyed(name)) {
            let setting = Content::Travel.naming(name.role.name(), name.header());
            let cause = format!(
                "an array has a row for each request and a column for each site, so {setting} has no use"
            );
            return Err(self.label.bad_setting(cause));
        }
        self.set_limit("the matrix", "").map_err(|fault| self.error(fault))?;
        let has_noise =
            matrix.gather(&self.label, self.known_ids, &self.scale, &mut self.pairs, progress)?;
        self.notes.extend(has_noise.then(|| NOISE_TAKEN_AS_ZERO.to_owned()));
        Ok(side_of_sites(IdKind::Requests))
    }

    /// Gathers the pairs of a routing engine's answer, and gives the side of the sites.
    fn read_matrix(
        &mut self,
        table: &mut RoleCursor,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Option<usize>, Fault> {
        let (limit, by_setting) = (self.required_limit("the matrix")?, named_rows(table));
        if by_setting.is_none()
            && IdKind::BOTH.iter().any(|id_kind| table.named(id_kind.role()).is_some())
        {
            let [rows, columns] = SIDES.map(|side| Content::Travel.naming("site", side));
            return Err(Fault::new(
                FaultKind::Setting,
                format!("a matrix has no headers; name its sides with {rows} or {columns}"),
            ));
        }
        let gleaned = matrix::gather(table, limit, &mut self.scale, &mut self.pairs, progress)?;
        self.notes.extend(gleaned.has_noise.then(|| NOISE_TAKEN_AS_ZERO.to_owned()));
        self.values = gleaned.key.map(Holder::Column);
        self.by_position(gleaned.size.map(Some), by_setting)
    }

    fn by_position(
        &mut self,
        lengths: [Option<usize>; 2],
        by_setting: Option<IdKind>,
    ) -> Result<Option<usize>, Fault> {
        if self.known_ids.occasion.is_trial {
            return Ok(None);
        }
        self.check_knows_sites()?;
        let (rows, note) = name_sides(&mut self.pairs, lengths, by_setting, self.known_ids)?;
        self.notes.push(note);
        Ok(Some(side_of_sites(rows)))
    }

    /// Gathers the pairs of a long or a wide table, and gives the side of the sites.
    fn read_rows(
        &mut self,
        table: &mut RoleCursor,
        progress: &mut dyn FnMut(u64),
    ) -> Result<Option<usize>, InputError> {
        let mut sample = Sample::of(table, &self.scale.no_route_words);
        let (label, header_line) = (table.label.clone(), table.heading.header_line);
        let at_header = |fault: Fault| label.error(header_line, fault.or_kind(FaultKind::Header));
        if sample.columns.is_empty() {
            // The first row of JSON is at fault, or there is none.
            table.advance(true).map_err(|fault| table.error(fault))?;
            return Ok(Some(0));
        }
        let (arrangement, first_party) =
            arrange(table, &mut sample, self.known_ids, self.limit).map_err(at_header)?;
        let value_columns = arrangement.value_columns(&sample);
        self.heed_columns(&sample, &arrangement, &value_columns).map_err(at_header)?;
        table.survey_numbers(&value_columns, true);
        gather(
            table,
            &sample,
            &arrangement,
            &self.scale,
            self.known_ids.sites,
            &mut self.pairs,
            progress,
        )
        .map_err(|fault| table.error(fault))?;

        match arrangement {
            Arrangement::Wide(Wide { id_column, has_ids_on_top, .. })
                if id_column.is_none() || !has_ids_on_top =>
            {
                let height = id_column.is_none().then_some(table.rows as usize);
                let width = (!has_ids_on_top).then_some(value_columns.len());
                self.by_position([height, width], first_party).map_err(|fault| self.error(fault))
            }
            _ => first_party
                .map_or_else(|| self.by_ids(), |id_kind| Ok(Some(side_of_sites(id_kind))))
                .map_err(at_header),
        }
    }

    /// Takes note of what each column is, and brings the limit into the unit of the values.
    fn heed_columns(
        &mut self,
        sample: &Sample,
        arrangement: &Arrangement,
        value_columns: &[usize],
    ) -> Result<(), Fault> {
        let header = |column: usize| sample.columns[column].header.as_str();
        let holder = |column| Holder::Column(header(column).to_owned());
        let (id_columns, of_values) = match arrangement {
            Arrangement::Long(long) => {
                self.sides = long.sides.map(|side| holder(side.column));
                self.values = long.value.map(holder);
                let place =
                    |column| (format!("the column {}", quoted(header(column))), header(column));
                (long.sides.map(|side| Some(side.column)), long.value.map(place))
            }
            // A wide table may name its unit in the corner.
            Arrangement::Wide(wide) => (
                [wide.id_column, None],
                Some(("the table".to_owned(), wide.id_column.map_or("", header))),
            ),
        };
        let is_unused = |&column: &usize| {
            !id_columns.contains(&Some(column)) && value_columns.binary_search(&column).is_err()
        };
        let has_cells =
            |&column: &usize| sample.columns[column].cells.iter().any(|cell| !cell.is_empty());
        self.unused = (0..sample.columns.len())
            .filter(is_unused)
            .filter(has_cells)
            .map(|own| header(own).to_owned())
            .collect();
        self.notes.extend(header::note_on_unheaded(sample, &self.unused));

        let Some((place, header)) = of_values else { return self.check_pairs_alone() };
        let cells = value_columns.iter().flat_map(|&column| &sample.columns[column].cells);
        self.scale.heed(header, cells.map(String::as_str))?;
        self.set_limit(&place, header)
    }

    fn check_pairs_alone(&self) -> Result<(), Fault> {
        let cause = match self.limit {
            Some(Within::ANY_ROUTE) => format!(
                "the table has pairs alone, and no time or distance to minimise; name its column with {}",
                Content::Travel.naming("value", "HEADER")
            ),
            Some(_) => format!(
                "the table has pairs alone, and no value for {} to limit; leave that out, or name the column with {}",
                mention("within"),
                Content::Travel.naming("value", "HEADER")
            ),
            None if self.scale.has_settings() => {
                format!(
                    "the table has pairs alone, so {} and {} have no use",
                    mention("table-unit"),
                    mention("no-route")
                )
            }
            None => return Ok(()),
        };
        Err(Fault::new(FaultKind::Setting, cause))
    }

    /// The side of the sites, by the ids or else the headers. If those leave it open, the user is asked.
    fn by_ids(&mut self) -> Result<Option<usize>, Fault> {
        let name = |holder: &'_ Holder| match holder {
            Holder::Column(header) => header.clone(),
            Holder::Side(side) => (*side).to_owned(),
        };
        let names = [name(&self.sides[0]), name(&self.sides[1])];
        let by_headers = sides::by_headers([&names[0], &names[1]], self.known_ids.lacks_sites);
        let side = sides::site_side(&self.pairs.sides, self.known_ids).or(by_headers);
        // With one file, which is taken for the requests, the ids cannot show that it was meant as the sites.
        if let Some(headed) = by_headers
            .filter(|&headed| self.known_ids.ids(IdKind::Sites).is_none() && side != Some(headed))
        {
            return Err(format!(
                "a single file is taken for the requests, but its ids are under {}, which sounds like the sites; give the requests, or if these are, say so with {}",
                quoted(&names[headed]),
                Content::Travel.naming("site", &names[1 - headed])
            )
            .into());
        }
        let [first, second] = names.each_ref().map(|name| Content::Travel.naming("site", name));
        let is_in_doubt = |&side: &usize| {
            by_headers != Some(side)
                && names[0] != names[1]
                && sides::is_close_call(&self.pairs.sides, side, self.known_ids)
        };
        if let Some(side) = side.filter(is_in_doubt) {
            self.notes.push(format!(
                "both sides of the table have the sites' ids, and {} was taken for the sites since it has fewer others; if that is wrong, use {}",
                quoted(&names[side]),
                [&second, &first][side]
            ));
        }
        match &self.sides[0] {
            _ if side.is_some() || self.known_ids.occasion.is_trial => Ok(side),
            Holder::Side(_) => Err(ask_for_rows()),
            Holder::Column(_) if names[0] == names[1] => {
                Err("both halves of the pairs' names could be the sites; give sites and requests different ids".into())
            }
            Holder::Column(_) => Err(format!("both columns of ids could be the sites; say which with {first} or {second}").into()),
        }
    }

    /// Checks the pairs against the sites and the requests, and makes the table of those in reach.
    fn finish(
        mut self,
        site_side: usize,
        reading: Reading,
        mut notes: Vec<Message>,
    ) -> Result<LoadedTable, InputError> {
        if self.pairs.seen == 0 {
            return Err(self.error("the table has no pairs"));
        }
        let sides = [(IdKind::Sites, site_side), (IdKind::Requests, 1 - site_side)];
        // Both files may need a setting, and then one alone would not help.
        match sides
            .map(|(id_kind, side)| strays::check(id_kind, &self.pairs.sides[side], self.known_ids))
        {
            [Ok(on_sites), Ok(on_requests)] => {
                self.notes.extend(on_sites.into_iter().chain(on_requests))
            }
            [Err(one), Err(other)] => {
                return Err(self.error(format!("{}. And {}", one.text(), other.text())));
            }
            [Err(fault), _] | [_, Err(fault)] => return Err(self.error(fault)),
        }
        let Self { label, limit, known_ids, scale, pairs, values, unused, .. } = self;
        let own_notes = scale.note.into_iter().chain(self.notes).chain(sense::note(&pairs));
        notes.extend(own_notes.map(|note| label.note(None, note)));
        let mut warnings = sense::warnings(&pairs, limit, scale.unit);
        warnings.extend(strays::absent_existing(&pairs.sides[site_side], known_ids));

        let roles =
            sides.map(|(id_kind, side)| (id_kind.noun().to_owned(), self.sides[side].clone()));
        let reading = Reading {
            subject: Subject::Table,
            count: pairs.seen,
            roles: roles
                .into_iter()
                .chain(values.map(|holder| ("value".to_owned(), holder)))
                .collect(),
            values: limit.map(|_| Values {
                unit: scale.unit,
                range: pairs.range(),
                in_reach: pairs.in_reach(),
            }),
            unused,
            ..reading
        };
        Ok(LoadedTable {
            warnings: warnings.into_iter().map(|warning| label.note(None, warning)).collect(),
            pairs: pairs.into_table(site_side, known_ids.sites, &label)?,
            reading,
            notes,
        })
    }
}
