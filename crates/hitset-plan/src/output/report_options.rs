//! How a report is to look, as settings say it.

use super::Tiles;

/// How a [report](crate::Findings::report_with) is to look. The default is the whole page, under its own
/// headline and with no base map.
#[derive(Clone, Debug, Default)]
pub struct ReportOptions(pub(super) hitset_report::Options);

impl ReportOptions {
    /// Puts a title above the headline. A blank one is none.
    pub fn with_title(self, title: Option<&str>) -> Self {
        Self(self.0.with_title(title))
    }

    /// Draws a base map under the plan.
    pub fn with_tiles(self, tiles: Option<&Tiles>) -> Self {
        Self(self.0.with_tiles(tiles.map(|own| own.0.clone())))
    }

    /// Whether the page has only its headline and its map, which then fill whatever frame they are in.
    pub fn with_map_alone(self, is_map_alone: bool) -> Self {
        Self(self.0.with_map_alone(is_map_alone))
    }
}
