//! Tells the reader of formats what would make a header, by the roles that columns can have.

use hitset_formats::{Angle, HeaderFit, HeaderRule, PlaceColumns, Schema, Strength};
use hitset_message::{Fault, FaultKind};

use super::{ColumnName, Content, Layout, RoadRole, Role, normalised};
use crate::numbers::is_number;

/// What an input holds, and the columns that settings name in it.
#[derive(Debug)]
pub(crate) struct RoleSchema {
    pub content: Content,
    pub named: Vec<ColumnName>,
}

impl RoleSchema {
    pub fn layout(&self, headers: &[String]) -> Layout {
        Layout::new(headers.to_vec(), self.content, &self.named)
    }

    /// A travel-time table's settings may name its sides too, and are checked by its own reader.
    pub fn check_named(&self, layout: &Layout) -> Result<(), Fault> {
        if let Some(name) = self.named.iter().find(|name| !self.content.has(name.role)) {
            let setting = self.content.naming(name.role.name(), name.header());
            let cause = format!("{setting} names a role that this input has no use for");
            return Err(Fault::new(FaultKind::Setting, cause));
        }
        match self.content {
            Content::Travel => Ok(()),
            _ => layout.check_named(&self.named),
        }
    }

    /// Whether a setting says to number rows that are looked up in a table, though they have ids.
    fn goes_by_rows(&self) -> bool {
        matches!(self.content, Content::Sites | Content::TabledRequests)
            && self.named.iter().any(|name| name.role == Role::Id && name.is_denial())
    }

    fn strength(&self, layout: &Layout) -> Strength {
        let is_sites = self.content == Content::Sites;
        let id_suffices = self.content == Content::TabledRequests && layout.has(Role::Id);
        if id_suffices || (layout.locates() && !layout.is_loose()) {
            Strength::Sure
        } else if layout.locates() || (is_sites && layout.has(Role::X)) {
            Strength::Likely
        } else if (is_sites && layout.has(Role::Id))
            || (self.goes_by_rows()
                && layout.headers.iter().any(|header| Role::named(header) == Some(Role::Id)))
        {
            Strength::Possible
        } else {
            Strength::None
        }
    }
}

impl Schema for RoleSchema {
    fn judge(&self, cells: &[String]) -> HeaderFit {
        let (layout, mut fit) = (self.layout(cells), HeaderFit::default());
        fit.known = layout.known();
        fit.strength = self.strength(&layout);
        fit.place = match (layout.locates(), layout.is_loose()) {
            (false, _) => PlaceColumns::None,
            (true, true) => PlaceColumns::Loose,
            (true, false) => PlaceColumns::Named,
        };
        fit.has_id = layout.has(Role::Id);
        let value_roles = Role::AXES.into_iter().chain([Role::Xmin, Role::A, Role::Wkt]);
        fit.value_columns = value_roles.filter_map(|role| layout.column(role)).collect();
        fit.needs_place =
            (layout.locates() || layout.has(Role::X)) && self.content != Content::TabledRequests;
        fit
    }

    fn header_rule(&self) -> HeaderRule {
        match self.content {
            Content::Sites | Content::Roads | Content::Outlines => HeaderRule::ByNames,
            Content::Requests | Content::TabledRequests | Content::Lattice => {
                HeaderRule::ByNamesInDialogue
            }
            Content::Travel | Content::Speeds => HeaderRule::ByWidth,
        }
    }

    fn missing_header(&self, likeliest: &[String]) -> Fault {
        self.layout(likeliest).lacking(self.content)
    }

    fn check_header(&self, headers: &[String]) -> Result<(), Fault> {
        let layout = self.layout(headers);
        layout.check(self.content).and_then(|()| self.check_named(&layout))
    }

    /// A part with places is better than one with only ids.
    fn suitability(&self, headers: &[String], may_have_places: bool) -> u8 {
        let layout = self.layout(headers);
        let (has_places, has_ids) = (may_have_places || layout.locates(), layout.has(Role::Id));
        match self.content {
            Content::Travel | Content::Speeds => 0,
            Content::Roads => {
                let roles =
                    RoadRole::OF_TRAVEL.into_iter().filter_map(|role| role.column_in(headers));
                if has_places { 1 + roles.count() as u8 } else { 0 }
            }
            Content::TabledRequests if has_ids => 2,
            _ => u8::from(has_places) + u8::from(has_places || has_ids),
        }
    }

    fn is_number(&self, cell: &str) -> bool {
        is_number(cell) || (cell.contains('°') && Angle::parse(cell).is_some())
    }

    fn is_its_name(&self, part: &str) -> bool {
        self.content.part_names().contains(&normalised(part).as_str())
    }

    fn is_reserved(&self, name: &str) -> bool {
        // A format renames a column of its own that has a reserved name, and these two never had to be.
        Role::named(name).is_some_and(|role| !matches!(role, Role::Capacity | Role::Load))
    }

    fn takes_extracts(&self) -> bool {
        self.content == Content::Roads
    }

    fn takes_rasters(&self) -> bool {
        matches!(self.content, Content::Requests | Content::TabledRequests)
    }
}
