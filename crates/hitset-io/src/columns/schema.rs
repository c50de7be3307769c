//! Tells the reader of formats what would make a header, by the roles that columns can have.

use hitset_formats::{HeaderFit, HeaderRule, PlaceColumns, Schema, Strength};
use hitset_message::Fault;

use super::{ColumnName, Content, Layout, Role};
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
        match self.content {
            Content::Travel => Ok(()),
            content => layout.check_named(content, &self.named),
        }
    }

    fn strength(&self, layout: &Layout) -> Strength {
        let is_sites = self.content == Content::Sites;
        let id_suffices = self.content == Content::TabledRequests && layout.has(Role::Id);
        if id_suffices || (layout.locates() && !layout.is_loose()) {
            Strength::Sure
        } else if layout.locates() || (is_sites && layout.has(Role::X)) {
            Strength::Likely
        } else if is_sites && layout.has(Role::Id) {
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
            Content::Sites => HeaderRule::ByNames,
            Content::Requests | Content::TabledRequests | Content::Lattice => {
                HeaderRule::ByNamesInDialogue
            }
            Content::Travel => HeaderRule::ByWidth,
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
            Content::Travel => 0,
            Content::TabledRequests if has_ids => 2,
            _ => u8::from(has_places) + u8::from(has_places || has_ids),
        }
    }

    fn is_number(&self, cell: &str) -> bool {
        is_number(cell)
    }

    fn is_reserved(&self, name: &str) -> bool {
        Role::named(name).is_some()
    }
}
