//! Which of an input's columns have been used, so that its account tells what was done.

use std::collections::HashSet;

use hitset_formats::MAX_COLUMNS;
use hitset_message::{Message, mention};

use super::RoleCursor;
use crate::columns::{Layout, Role};
use crate::reading::{Holder, Reading, Subject};

/// A blank means something in these, so they are in use wherever there is a column.
const ALWAYS_USED: [Role; 8] = [
    Role::Id,
    Role::Cost,
    Role::Capacity,
    Role::Open,
    Role::Weight,
    Role::Load,
    Role::Need,
    Role::Group,
];
const OF_A_SHAPE: [Role; 8] =
    [Role::Wkt, Role::Xmin, Role::Ymin, Role::Xmax, Role::Ymax, Role::A, Role::B, Role::C];
/// The lattice has a column for each dimension, and the line shows the first and the last of those.
const MOST_AXES_SHOWN: usize = 3;

/// What has given a value to some row.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Used {
    roles: u64,
    pub geometry: bool,
    pub list: bool,
}

impl Used {
    #[inline(always)]
    pub fn add(&mut self, role: Role) {
        self.roles |= 1 << role as u32;
    }

    pub fn remove(&mut self, role: Role) {
        self.roles &= !(1 << role as u32);
    }

    pub fn has(self, role: Role) -> bool {
        self.roles & (1 << role as u32) != 0 || ALWAYS_USED.contains(&role)
    }
}

/// The headers so far. In JSON each row may bring new ones.
#[derive(Debug, Default)]
pub(super) struct Headers {
    all: Vec<String>,
    known: HashSet<String>,
    /// The first that had each role.
    by_role: Vec<(Role, String)>,
    list: Option<String>,
}

impl Headers {
    pub fn learn(&mut self, layout: &Layout) {
        for header in &layout.headers {
            if self.all.len() < MAX_COLUMNS && !self.known.contains(header) {
                self.known.insert(header.clone());
                self.all.push(header.clone());
            }
        }
        for role in Role::all() {
            let is_new = |_: &&str| self.by_role.iter().all(|(own, _)| *own != role);
            let header = layout.header(role).filter(is_new);
            self.by_role.extend(header.map(|header| (role, header.to_owned())));
        }
        self.list = self.list.take().or_else(|| Some(layout.headers[layout.list?].clone()));
    }
}

impl RoleCursor {
    /// How the rows so far were read. The caller knows their count and their system.
    pub fn reading(&self, subject: Subject) -> Reading {
        if let Some(words) = self.made_from {
            let (count, dialect) = (self.rows, vec![words.to_owned()]);
            return Reading { subject, count, dialect, has_ids: true, ..self.bare_reading() };
        }
        let mut used: Vec<_> =
            self.headers.by_role.iter().filter(|(role, _)| self.used.has(*role)).collect();
        let is_of_the_place = |role: Role| role.is_of_a_point() || OF_A_SHAPE.contains(&role);
        used.sort_by_key(|(role, _)| (*role != Role::Id, !is_of_the_place(*role), *role as usize));
        let mut roles: Vec<_> =
            used.iter().map(|(role, header)| (role.name().to_owned(), header)).collect();
        let list = self.headers.list.as_ref().filter(|_| self.used.list);
        roles.extend(list.map(|header| ("sites".to_owned(), header)));
        let axes =
            self.layout.axes.iter().map(|&(axis, column)| (axis, &self.layout.headers[column]));
        let in_use: HashSet<_> = roles
            .iter()
            .map(|&(_, header)| header)
            .chain(axes.clone().map(|(_, header)| header))
            .collect();
        let last = self.layout.axes.len();
        let shown = axes.filter(|&(axis, _)| axis == 1 || axis == last || last <= MOST_AXES_SHOWN);
        roles.extend(shown.map(|(axis, header)| (format!("x{axis}"), header)));
        Reading {
            subject,
            count: self.rows - self.left_out.count,
            left_out: self.left_out.count,
            place_ends: used
                .iter()
                .filter(|(role, _)| *role == Role::Id || is_of_the_place(*role))
                .count(),
            has_ids: used.iter().any(|(role, _)| *role == Role::Id),
            has_geometry: self.used.geometry,
            unused: self
                .headers
                .all
                .iter()
                .filter(|header| !in_use.contains(header))
                .cloned()
                .collect(),
            roles: roles
                .into_iter()
                .map(|(role, own)| (role, Holder::Column(own.clone())))
                .collect(),
            likely_weight: self.offers.best(Role::Weight).map(|offer| offer.header.clone()),
            ..self.bare_reading()
        }
    }

    /// What holds for any input, whatever its columns mean.
    pub fn bare_reading(&self) -> Reading {
        let delimiter = match self.heading.delimiter {
            Some(b';') => Some("semicolons"),
            Some(b'\t') => Some("tabs"),
            Some(b'|') => Some("vertical bars"),
            _ => None,
        };
        let header_line = self.heading.header_line.filter(|&line| line > 1);
        let dialect = [
            header_line.map(|line| format!("header in {} {line}", self.label.unit())),
            delimiter.map(str::to_owned),
            self.numbers.has_commas().then(|| "decimal commas".to_owned()),
            self.cursor.encoding().or(self.heading.encoding).map(|encoding| encoding.to_string()),
        ];
        Reading {
            name: self.label.name().to_owned(),
            dialect: dialect.into_iter().flatten().collect(),
            other_parts: self.heading.other_parts.clone(),
            ..Reading::default()
        }
    }

    /// A note for each setting about this input that has made no difference.
    pub(super) fn idle_settings(&self) -> Vec<Message> {
        let content = self.content();
        let is_idle =
            |(role, _): &&(Role, String)| self.named(*role).is_some() && !self.used.has(*role);
        let columns = self.headers.by_role.iter().filter(is_idle).filter(|_| self.rows > 0);
        let mut notes: Vec<_> = columns
            .filter(|(role, _)| !matches!(role, Role::Site | Role::Request | Role::Value))
            .map(|(role, header)| {
                format!(
                    "{} had no effect: no row needed that column",
                    content.naming(role.name(), header)
                )
            })
            .collect();
        let has_lon_lat = self.used.has(Role::Lon) && !self.used.has(Role::X);
        let has_place = self.used.geometry
            || Role::AXES.iter().chain(&OF_A_SHAPE).any(|&role| self.used.has(role));
        let cause = match self.systems.wants_axes() {
            Some(true) if has_lon_lat => Some("columns of longitude and latitude are in degrees"),
            Some(_) if !has_place && self.rows > 0 => Some("no coordinates were used"),
            _ => None,
        };
        notes.extend(cause.map(|cause| format!("{} had no effect: {cause}", content.naming_crs())));
        if self.numbers.overrules_setting() {
            let setting = mention("decimal");
            notes.push(format!(
                "{setting} does not apply here: these numbers plainly have the other mark"
            ));
        }
        if self.cursor.overrules_encoding() {
            notes
                .push(format!("{} does not apply here: this text is Unicode", mention("encoding")));
        }
        notes.into_iter().map(|note| self.label.note(None, note)).collect()
    }
}
