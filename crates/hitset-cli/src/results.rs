//! The files that every question can write, all of which are made from its findings.

use std::path::{Path, PathBuf};

use clap::Args;
use hitset_io::{Output, SiteTable, Sources};
use hitset_plan::{Findings, ReportOptions, Tiles, save};

use crate::failure::{Failure, Result};

#[derive(Args)]
#[command(next_help_heading = "Results")]
pub struct Results {
    /// Write a page with the answer and a map
    ///
    /// The page works offline and can be mailed.
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
    /// Give the report a base map, such as https://tile.openstreetmap.org/{z}/{x}/{y}.png
    #[arg(long, value_name = "URL", requires = "report")]
    #[allow(rustdoc::bare_urls, reason = "it is shown on a terminal")]
    tiles: Option<String>,
    /// The credit that the base map's provider asks for [default: a known provider's, or its host]
    #[arg(long, value_name = "TEXT", requires = "tiles")]
    tiles_credit: Option<String>,
    /// A title for the report and the picture
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Write the open sites, as a list or a layer
    ///
    /// Each has its own columns, the request that called for it and the demand that it takes. The file may be .csv, .xlsx, .gpkg, .geojson or .jsonl.
    #[arg(long, value_name = "FILE")]
    open_sites: Option<PathBuf>,
    /// Write the summary as JSON
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,
    /// Draw the report's map as a picture
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

impl Results {
    fn tiles(&self) -> Result<Option<Tiles>> {
        let tiles = self.tiles.as_deref().map(str::parse::<Tiles>).transpose()?;
        Ok(tiles.map(|tiles| tiles.with_credit(self.tiles_credit.clone())))
    }

    /// The files that were asked for.
    pub fn paths(&self) -> impl Iterator<Item = (Output, &Path)> {
        let all = [
            (Output::OpenSites, &self.open_sites),
            (Output::Summary, &self.summary),
            (Output::Picture, &self.plot),
            (Output::Page, &self.report),
        ];
        all.into_iter().filter_map(|(output, path)| Some((output, path.as_deref()?)))
    }

    /// Has the sources keep the columns that the files show. A bad base map is refused now, before the work.
    pub fn prepare(&self, sources: Sources) -> Result<Sources> {
        self.tiles()?;
        let has_map = self.report.is_some() || self.plot.is_some();
        if self.title.is_some() && !has_map {
            return Err(Failure::input("--title has no use without --report or --plot"));
        }
        Ok(sources
            .keeping_columns(has_map || self.open_sites.is_some())
            .keeping_request_columns(has_map))
    }

    /// Refuses now, and not after the work, a picture of sites that have no places.
    pub fn check(&self, sites: &SiteTable) -> Result {
        Ok(self.plot.iter().try_for_each(|_| Findings::check_picture(sites))?)
    }

    pub fn save(&self, findings: &Findings) -> Result {
        if let Some(path) = &self.summary {
            save::json(path, &findings.to_json())?;
        }
        if let Some(path) = &self.open_sites {
            save::open_sites_of(path, findings)?;
        }
        if let Some(path) = &self.plot {
            save::text(path, &findings.picture_titled(self.title.as_deref())?.to_svg())?;
        }
        if let Some(path) = &self.report {
            let options = ReportOptions::default().with_title(self.title.as_deref());
            save::text(path, &findings.report_with(&options.with_tiles(self.tiles()?.as_ref())))?;
        }
        Ok(())
    }
}
