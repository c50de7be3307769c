//! The files that hitset writes.

pub(crate) mod assignment_model;
pub(crate) mod decisions;
pub(crate) mod export;
pub(crate) mod file_name;
pub(crate) mod format;
pub(crate) mod model;
pub(crate) mod open_sites;
pub(crate) mod output;
pub(crate) mod results;
pub(crate) mod site_figures;
mod site_sheet;
