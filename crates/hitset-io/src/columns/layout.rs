//! A header row, or a JSON object's keys, understood.

use hitset_message::{Fault, FaultKind, listed, quoted};

use super::content::Content;
use super::loose;
use super::role::{ByRole, Claim, ColumnName, Role, normalised};

/// The column that marks a list of open sites as one that hitset wrote.
pub(crate) const OPENED_BY: &str = "opened_by";

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub headers: Vec<String>,
    /// By role: the column with the best claim.
    columns: ByRole<(usize, Claim)>,
    /// By role: a second column with as good a claim.
    rivals: ByRole<usize>,
    /// The number and the column of each of x1, x2, …, in order.
    pub axes: Vec<(usize, usize)>,
    /// The columns of several pairs of coordinates, none better than the others.
    doubtful: Vec<usize>,
    /// The column in which a JSON line may list its sites.
    pub list: Option<usize>,
    pub is_own_layer: bool,
    /// The roles that a setting says no column has.
    denied: Vec<Role>,
    /// Some angle has its minutes, its seconds or its hemisphere in a column of their own.
    pub has_angle_parts: bool,
}

impl Layout {
    pub fn new(headers: Vec<String>, content: Content, named: &[ColumnName]) -> Self {
        let mut layout = Self {
            list: headers.iter().position(|header| header.eq_ignore_ascii_case("sites")),
            is_own_layer: headers.iter().any(|header| header == OPENED_BY),
            denied: named.iter().filter(|name| name.is_denial()).map(|name| name.role).collect(),
            ..Self::default()
        };
        let last_own = headers.iter().position(|header| header == OPENED_BY).unwrap_or(usize::MAX);
        for (column, header) in headers.iter().enumerate() {
            let flagged: Vec<_> = named
                .iter()
                .filter(|name| name.matches(header))
                .map(|name| (name.role, Claim::Setting))
                .collect();
            // A column that a setting makes the id or the group keeps its own role too.
            let own = Role::of(header).filter(|&(role, _)| {
                let is_free = flagged
                    .iter()
                    .all(|&(other, _)| matches!(other, Role::Id | Role::Group) && role != other);
                is_free && (!role.needs_setting() || (role == Role::Crs && column > last_own))
            });
            let own = own.map(|(role, claim)| match claim {
                Claim::OwnName if column > last_own => (role, Claim::Written),
                _ => (role, claim),
            });
            for (role, claim) in flagged.into_iter().chain(own) {
                if content.has(role) {
                    layout.claim(role, column, claim);
                }
            }
            if content == Content::Lattice {
                let axis = normalised(header).strip_prefix('x').and_then(|n| n.parse().ok());
                layout.axes.extend(axis.map(|axis| (axis, column)));
            }
        }
        layout.axes.sort_unstable();
        let is_on_a_line = content == Content::Sites && layout.has(Role::X);
        if content.has(Role::X) && !layout.locates() && !is_on_a_line {
            layout.claim_loosely(&headers);
        } else if let Some(column) =
            (content == Content::Outlines).then(|| loose::cell(&headers)).flatten()
        {
            layout.claim(Role::Wkt, column, Claim::Loose);
        }
        layout.claim_angle_parts(&headers);
        Self { headers, ..layout }
    }

    fn claim_angle_parts(&mut self, headers: &[String]) {
        for axis in [Role::Lon, Role::Lat] {
            // What hitset wrote is in decimal degrees already.
            let degrees = self.columns[axis].filter(|&(_, claim)| claim != Claim::Written);
            let found = degrees.map(|(column, _)| loose::angle_parts(axis, column, headers));
            let roles = axis.angle_parts().into_iter().flatten();
            for (role, column) in roles.zip(found.unwrap_or_default()) {
                column.into_iter().for_each(|column| self.claim(role, column, Claim::Remarked));
                self.has_angle_parts |= self.has(role);
            }
        }
    }

    pub fn is_denied(&self, role: Role) -> bool {
        self.denied.contains(&role)
    }

    fn claim(&mut self, role: Role, column: usize, claim: Claim) {
        if claim != Claim::Setting && self.is_denied(role) {
            return;
        }
        let (best, rival) = (&mut self.columns[role], &mut self.rivals[role]);
        match *best {
            Some((other, its_claim)) if its_claim == claim && other != column => {
                *rival = Some(column)
            }
            Some((_, its_claim)) if its_claim <= claim => {}
            _ => (*best, *rival) = (Some((column, claim)), None),
        }
    }

    fn claim_loosely(&mut self, headers: &[String]) {
        let mut pairs = loose::pairs(headers);
        pairs.retain(|pair| !pair.roles.iter().any(|&role| self.is_denied(role)));
        match pairs.as_slice() {
            [] => {
                if let Some(column) = loose::cell(headers) {
                    self.claim(Role::Wkt, column, Claim::Loose);
                }
            }
            // Half a place under a known name must not be joined to half of another.
            [pair] if pair.roles.iter().all(|&role| !self.is_flagged(role)) => {
                for (role, column) in pair.roles.into_iter().zip(pair.columns) {
                    self.columns[role] = Some((column, Claim::Loose));
                }
                if let Some(column) = loose::id_beside(pair, headers) {
                    self.claim(Role::Id, column, Claim::Loose);
                }
            }
            several => self.doubtful = several.iter().flat_map(|pair| pair.columns).collect(),
        }
    }

    #[inline]
    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns[role].map(|(column, _)| column)
    }

    pub fn header(&self, role: Role) -> Option<&str> {
        self.column(role).map(|column| self.headers[column].as_str())
    }

    #[inline]
    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub fn has_both(&self, first: Role, second: Role) -> bool {
        self.has(first) && self.has(second)
    }

    pub fn is_flagged(&self, role: Role) -> bool {
        matches!(self.columns[role], Some((_, Claim::Setting)))
    }

    /// The column that has a role by its name, and has it alone.
    pub fn sure_column(&self, role: Role) -> Option<usize> {
        let (column, claim) = self.columns[role]?;
        (claim != Claim::Loose && self.rivals[role].is_none()).then_some(column)
    }

    /// Whether some column has its role only by a loose likeness.
    pub fn is_loose(&self) -> bool {
        Role::all().filter_map(|role| self.columns[role]).any(|(_, claim)| claim == Claim::Loose)
    }

    /// Whether a setting names the columns of a point.
    #[inline]
    pub fn names_point(&self) -> bool {
        Role::AXES.iter().any(|&role| self.is_flagged(role))
    }

    /// Whether settings choose longitude and latitude over x and y, if they choose.
    pub fn named_point_is_lon_lat(&self) -> Option<bool> {
        let [names_x, names_y, names_lon, names_lat] = Role::AXES.map(|role| self.is_flagged(role));
        ((names_x || names_y) != (names_lon || names_lat)).then_some(names_lon || names_lat)
    }

    pub fn role_of(&self, column: usize) -> Option<Role> {
        Role::all().find(|&role| self.column(role) == Some(column))
    }

    /// How many columns mean something.
    pub fn known(&self) -> usize {
        Role::all().filter(|&role| self.has(role)).count() + self.axes.len()
    }

    /// Whether the columns say where something is, which a title or a comment hardly does.
    pub fn locates(&self) -> bool {
        use Role::{A, B, C, Lat, Lon, Wkt, X, Xmax, Xmin, Y};
        let groups: [&[Role]; 5] = [&[X, Y], &[Lon, Lat], &[Xmin, Xmax], &[A, B, C], &[Wkt]];
        !self.axes.is_empty() || groups.iter().any(|group| group.iter().all(|&role| self.has(role)))
    }

    /// What to say when the columns that are needed are not there.
    pub fn expectation(&self, content: Content) -> String {
        if self.doubtful.is_empty() {
            return format!("expected {}", content.needs());
        }
        format!(
            "any of {} could be the coordinates; choose with {}",
            listed(self.doubtful.iter().map(|&column| &self.headers[column])),
            content.naming("ROLE", "HEADER")
        )
    }

    /// The fault of a header that lacks the columns that are needed.
    pub fn lacking(&self, content: Content) -> Fault {
        let found = match self.headers.as_slice() {
            [] => String::new(),
            headers => format!(" in {}", quoted(&headers.join(","))),
        };
        let expectation = self.expectation(content);
        let text = format!("no header with the columns needed{found}: {expectation}");
        Fault::new(FaultKind::Header, text)
    }

    /// Refuses two columns for one of some roles.
    pub fn check_rivals(
        &self,
        content: Content,
        roles: impl IntoIterator<Item = Role>,
    ) -> Result<(), Fault> {
        for role in roles {
            if let (Some(first), Some(second)) = (self.column(role), self.rivals[role]) {
                let [first, second] = [first, second].map(|column| &self.headers[column]);
                // A setting finds a header whatever its case and spacing, and so may not tell the two apart.
                let remedy = match normalised(first) == normalised(second) || self.is_flagged(role)
                {
                    true => "rename or remove one".to_owned(),
                    false => format!("choose one, as with {}", content.naming(role.name(), first)),
                };
                let (first, second, role) = (quoted(first), quoted(second), role.name());
                return Err(
                    format!("the columns {first} and {second} both mean {role}; {remedy}").into()
                );
            }
        }
        Ok(())
    }

    /// Refuses two columns for one role, and gaps among x1, x2, …. Columns of service areas are
    /// checked only when they are used.
    pub fn check(&self, content: Content) -> Result<(), Fault> {
        let gives_areas = |role: &Role| *role == Role::Wkt || Role::RADII.contains(role);
        self.check_rivals(
            content,
            Role::all().filter(|role| content != Content::Sites || !gives_areas(role)),
        )?;
        match self.axes.iter().zip(1..).find(|&(&(axis, _), expected)| axis != expected) {
            Some((&(axis, _), expected)) => Err(format!("the coordinates must be x1, x2, … once each, but x{axis} stands where x{expected} should").into()),
            None => Ok(()),
        }
    }

    /// Refuses a setting that names no column.
    pub fn check_named(&self, named: &[ColumnName]) -> Result<(), Fault> {
        for name in named.iter().filter(|name| !name.is_optional && !name.is_denial()) {
            if !self.headers.iter().any(|header| name.matches(header)) {
                let (wanted, all) = (quoted(name.header()), listed(&self.headers));
                return Err(format!("there is no column {wanted} in {all}").into());
            }
        }
        Ok(())
    }
}
