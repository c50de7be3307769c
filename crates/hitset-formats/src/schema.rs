//! What the reader must be told about columns, in order to find a header or the rows.

use std::borrow::Cow;

use hitset_message::Fault;

/// How the header is told from the titles and comments above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeaderRule {
    /// By its names. The search reads on for a better line for as long as there may be one.
    ByNames,
    /// By its names, in an input whose sender may wait for an answer once it has sent the header.
    ByNamesInDialogue,
    /// It is the first line that is no title. Its names cannot tell, since they may be ids.
    ByWidth,
}

/// How surely a line is the header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Strength {
    /// It lacks the columns that are needed.
    #[default]
    None,
    /// It would do if no better line follows.
    Possible,
    /// It would do, though its names are loose or it is commented out.
    Likely,
    /// The search ends with it.
    Sure,
}

/// Whether some columns say where a row is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlaceColumns {
    /// They do not.
    #[default]
    None,
    /// They do, but some column has its meaning only by a loose likeness.
    Loose,
    /// They do, by their names.
    Named,
}

/// What a [`Schema`] makes of some cells, or of a JSON object's keys, as a header.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HeaderFit {
    /// How many of the columns mean something.
    pub known: usize,
    /// How surely a line with these cells is the header.
    pub strength: Strength,
    /// Whether they say where a row is.
    pub place: PlaceColumns,
    /// Whether one of them holds ids.
    pub has_id: bool,
    /// The columns in which a row of data has a number or a shape.
    pub value_columns: Vec<usize>,
    /// Whether a row needs more than an id. A line with one cell that starts with `#` is then a comment.
    pub needs_place: bool,
}

/// What the caller expects of an input's columns.
pub trait Schema: Send + Sync {
    /// What some cells would mean as a header.
    fn judge(&self, cells: &[String]) -> HeaderFit;

    /// How the header is found.
    fn header_rule(&self) -> HeaderRule {
        HeaderRule::ByNames
    }

    /// What to say if no line is the header, given the cells of the likeliest.
    fn missing_header(&self, _likeliest: &[String]) -> Fault {
        "no line is a header with the columns needed".into()
    }

    /// Refuses a header that was found, but cannot be used.
    fn check_header(&self, _headers: &[String]) -> Result<(), Fault> {
        Ok(())
    }

    /// How well one sheet or layer suits, beside the others of its file. Its rows `may_have_places`
    /// that its headers do not show.
    fn suitability(&self, _headers: &[String], _may_have_places: bool) -> u8 {
        0
    }

    /// Whether the name of a sheet or a layer says outright that it has what is wanted.
    fn is_its_name(&self, _part: &str) -> bool {
        false
    }

    /// Whether a cell is a number, which a header hardly is.
    fn is_number(&self, cell: &str) -> bool {
        cell.parse::<f64>().is_ok_and(f64::is_finite)
    }

    /// Whether a name would give a column a meaning.
    fn is_reserved(&self, _name: &str) -> bool {
        false
    }

    /// The column for a tag of a map. One such as `radius` or `cost` is the mapper's word and not the
    /// planner's, so it is kept from having a meaning.
    fn header_of_tag<'a>(&self, key: Cow<'a, str>) -> Cow<'a, str> {
        if self.is_reserved(&key) { format!("tag:{key}").into() } else { key }
    }

    /// Whether an OpenStreetMap extract is wanted [whole](crate::Heading::extract), and not as rows.
    fn takes_extracts(&self) -> bool {
        false
    }

    /// Whether a [raster](crate::Opened::raster) is of any use.
    fn takes_rasters(&self) -> bool {
        false
    }
}
