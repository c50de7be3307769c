//! OpenStreetMap extracts, as PBF or XML: their ways for a router, and their objects as a layer.

mod element;
mod nodes;
mod objects;
mod outline;
mod pbf;
mod sweep;
mod ways;
mod xml;

use std::fmt;
use std::sync::Arc;

use hitset_message::Fault;

pub use self::element::{Position, Tags};
pub use self::ways::Ways;
use crate::unpack::OnDisk;

/// An extract of OpenStreetMap. It is read in several passes, so it lies in a file.
#[derive(Clone)]
pub struct Extract {
    file: OnDisk,
    syntax: Syntax,
}

#[derive(Clone)]
enum Syntax {
    /// With the places of its blocks of data.
    Pbf(Arc<[pbf::Frame]>),
    Xml,
}

impl Extract {
    /// Refuses a file that is cut off, or whose header says that it is no plain extract.
    pub(crate) fn of_pbf(file: OnDisk) -> Result<Self, Fault> {
        Ok(Self { syntax: Syntax::Pbf(pbf::frames(file.path())?.into()), file })
    }

    pub(crate) fn of_xml(file: OnDisk) -> Self {
        Self { file, syntax: Syntax::Xml }
    }

    /// A warning if the file looks cut off between two blocks. PBF has no mark for its end, but a whole
    /// file's last block is hardly ever full.
    pub fn doubt_about_its_end(&self) -> Option<String> {
        let Syntax::Pbf(frames) = &self.syntax else { return None };
        pbf::is_full(self.file.path(), *frames.last()?).then(|| {
            "the extract is probably cut off, since its last block is full; fetch it again"
                .to_owned()
        })
    }

    pub(crate) fn length(&self) -> u64 {
        self.file.path().metadata().map_or(0, |about| about.len())
    }
}

impl fmt::Debug for Extract {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Extract").field(&self.file.path()).finish()
    }
}
