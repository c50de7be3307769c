//! How a page is to look.

use crate::Tiles;
use crate::sheet::shortened;

/// The default is the whole page, under its own headline and with no base map.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) title: Option<String>,
    pub(crate) tiles: Option<Tiles>,
    pub(crate) is_map_alone: bool,
}

impl Options {
    /// Puts a title above the headline. A blank one is none.
    pub fn with_title(self, title: Option<&str>) -> Self {
        Self { title: title.map(str::trim).filter(|own| !own.is_empty()).map(shortened), ..self }
    }

    /// Draws a base map under the plan.
    pub fn with_tiles(self, tiles: Option<Tiles>) -> Self {
        Self { tiles, ..self }
    }

    /// Whether the page will have [only its map](Self::with_map_alone).
    pub fn is_map_alone(&self) -> bool {
        self.is_map_alone
    }

    /// Whether the page has only its headline and its map, which then fill whatever frame they are in.
    pub fn with_map_alone(self, is_map_alone: bool) -> Self {
        Self { is_map_alone, ..self }
    }
}
