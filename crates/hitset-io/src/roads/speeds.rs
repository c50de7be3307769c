//! Reads a file of speeds: a class of road and its km/h in each row.

use hitset_message::{Fault, FaultKind, listed, quoted};
use hitset_roads::{Mode, Profile};

use crate::columns::{Content, RoadRole, normalised, words};
use crate::error::InputError;
use crate::input::Input;
use crate::numbers::is_number;
use crate::reading::{Holder, Reading, Subject};
use crate::rows::{RoleCursor, open};
use crate::units::KM_IN_A_MILE;

/// No map has so many classes.
const MOST_ROWS: u64 = 10_000;

pub(super) fn is_in_mph(header: &str) -> bool {
    normalised(header).ends_with("mph")
}

fn mode_in(header: &str) -> Option<Mode> {
    words(header).iter().find_map(|word| word.parse().ok())
}

struct Columns {
    class: usize,
    speed: usize,
    /// If there is one, each row is for the mode in it.
    mode: Option<usize>,
}

impl Columns {
    fn of(headers: &[String], mode: Mode) -> Option<Self> {
        let of_mode = headers.iter().position(|header| mode_in(header) == Some(mode));
        let of_any_mode = RoadRole::Speed.column_in(headers);
        let (class, speed) = match (RoadRole::Class.column_in(headers), of_mode.or(of_any_mode)) {
            (Some(class), Some(speed)) => (class, speed),
            // Of two columns, each is what the other is not.
            _ if headers.len() != 2
                || headers.iter().any(|header| mode_in(header).is_some_and(|own| own != mode)) =>
            {
                return None;
            }
            (Some(class), None) => (class, 1 - class),
            (None, speed) => (1 - speed.unwrap_or(1), speed.unwrap_or(1)),
        };
        Some(Self {
            class,
            speed,
            mode: headers.iter().position(|header| normalised(header) == "mode"),
        })
    }
}

pub(super) fn read(input: Input, mode: Mode) -> Result<(Profile, Reading), InputError> {
    let mut rows = open(input, Content::Speeds)?;
    let has_header = !matches!(&rows.layout.headers[..], [_, speed] if is_number(speed));
    if !has_header {
        rows.unread_header();
    }
    let (mut profile, mut roles) = (Profile::new(mode), Vec::new());
    while rows.advance(true).map_err(|fault| rows.error(fault))? {
        if rows.rows > MOST_ROWS {
            return Err(rows.error(format!("there are more speeds than the limit of {MOST_ROWS}")));
        }
        let columns = Columns::of(&rows.layout.headers, mode).filter(|_| !is_keyed_by_class(&rows));
        profile =
            add_row(profile, &mut rows, columns.as_ref()).map_err(|fault| rows.error(fault))?;
        if let Some(Columns { class, speed, .. }) =
            columns.filter(|_| has_header && roles.is_empty())
        {
            let role = |name: &str, column: usize| {
                (name.to_owned(), Holder::Column(rows.layout.headers[column].clone()))
            };
            roles = vec![role("class", class), role("speed", speed)];
        }
    }
    let count = profile.own_speeds().len() as u64;
    if count == 0 {
        return Err(rows.label.error(None, format!("it has no speed to go {}", mode.in_words())));
    }
    Ok((profile, Reading { subject: Subject::Speeds, count, roles, ..rows.bare_reading() }))
}

/// Whether the row is an object such as `{"track": 20, "path": 10}`.
fn is_keyed_by_class(row: &RoleCursor) -> bool {
    row.is_json() && (0..row.layout.headers.len()).all(|column| is_number(&row.raw_text_at(column)))
}

fn add_row(
    profile: Profile,
    row: &mut RoleCursor,
    columns: Option<&Columns>,
) -> Result<Profile, Fault> {
    let headers = row.layout.headers.clone();
    match columns {
        Some(&Columns { class, speed, mode }) => {
            let own_mode = mode.filter(|&column| row.is_filled_at(column));
            let own_mode = own_mode
                .map(|column| row.raw_text_at(column).to_lowercase().parse::<Mode>())
                .transpose()?;
            // Beside a column for each mode, a blank leaves the class as it is.
            let is_left_as_it_is = mode_in(&headers[speed]).is_some() && !row.is_filled_at(speed);
            if own_mode.is_some_and(|own| own != profile.mode()) || is_left_as_it_is {
                return Ok(profile);
            }
            let kmh =
                row.number_at(speed)? * if is_in_mph(&headers[speed]) { KM_IN_A_MILE } else { 1.0 };
            with_speed(profile, &row.text_at(class), kmh)
        }
        None if is_keyed_by_class(row) => {
            let add = |profile, (column, class): (usize, &String)| {
                with_speed(profile, class, row.number_at(column)?)
            };
            headers.iter().enumerate().try_fold(profile, add)
        }
        None => {
            let (mode, headers) = (profile.mode(), listed(&headers));
            let cause = format!(
                "expected the columns class and kmh, or class and {mode}, but found {headers}"
            );
            Err(Fault::new(FaultKind::Header, cause))
        }
    }
}

fn with_speed(profile: Profile, class: &str, kmh: f64) -> Result<Profile, Fault> {
    let class = class.trim().to_lowercase();
    let class = class.strip_prefix("highway=").unwrap_or(&class);
    match profile.own_speeds().iter().find(|(own, _)| own == class) {
        _ if class.is_empty() => Err("the class is missing".into()),
        Some(&(_, earlier)) if earlier != kmh => {
            Err(format!("the class {} has two speeds", quoted(class)).into())
        }
        _ => profile
            .with_speed(class, kmh)
            .map_err(|error| format!("{error}, or 0 to shut the class").into()),
    }
}
