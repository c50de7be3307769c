//! What the settings say of the requests' needs.

use hitset_io::Sources;
use hitset_model::Demand;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    pub common: Option<usize>,
    has_column: bool,
}

impl Needs {
    pub fn of(sources: &Sources) -> Self {
        Self { common: sources.options().need(), has_column: sources.has_need_column() }
    }

    pub fn of_demand(demand: &Demand) -> Self {
        Self { common: None, has_column: demand.requests().any(|request| request.need > 1) }
    }

    pub fn are_given(self) -> bool {
        self.has_column || self.common.is_some()
    }

    pub fn may_be_several(self) -> bool {
        self.has_column || self.common.is_some_and(|need| need > 1)
    }
}
