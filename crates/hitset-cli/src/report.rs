//! The flags that ask for a report.

use std::path::PathBuf;

use clap::Args;
use hitset_io::Sources;
use hitset_plan::{Tiles, save};

use crate::failure::Result;

#[derive(Args)]
#[command(next_help_heading = "Results")]
pub struct Reporting {
    /// Write a page with the answer, a map and tables, which works offline and can be mailed
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Give the report a base map, such as https://tile.openstreetmap.org/{z}/{x}/{y}.png
    #[arg(long, value_name = "URL", requires = "report")]
    #[allow(rustdoc::bare_urls, reason = "it is shown on a terminal")]
    tiles: Option<String>,
    /// The credit that the base map's provider asks for [default: a known provider's, or its host]
    #[arg(long, value_name = "TEXT", requires = "tiles")]
    tiles_credit: Option<String>,
}

impl Reporting {
    fn tiles(&self) -> Result<Option<Tiles>> {
        let tiles = self.tiles.as_deref().map(str::parse::<Tiles>).transpose()?;
        Ok(tiles.map(|tiles| tiles.with_credit(self.tiles_credit.clone())))
    }

    /// Has the sources keep the columns that a report shows, and the sites' if something else shows
    /// those. A bad base map is refused now, before the work.
    pub fn prepare(&self, sources: Sources, shows_sites: bool) -> Result<Sources> {
        self.tiles()?;
        let is_asked = self.report.is_some();
        Ok(sources.keeping_columns(is_asked || shows_sites).keeping_request_columns(is_asked))
    }

    /// Saves the page, if one was asked for.
    pub fn save(&self, page: impl FnOnce(Option<&Tiles>) -> String) -> Result {
        let Some(path) = &self.report else { return Ok(()) };
        Ok(save::text(path, &page(self.tiles()?.as_ref()))?)
    }
}
