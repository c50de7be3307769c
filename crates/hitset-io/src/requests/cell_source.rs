//! Requests that are cells, which are too many to keep and are read again instead.

use hitset_online::Reach;

use super::Requests;
use crate::error::InputError;
use crate::input::Input;
use crate::scene::Scene;

/// The cells of a raster or of some polygons, as often as they are needed.
#[derive(Debug)]
pub struct CellSource {
    pub(super) scene: Scene,
    /// It is no stream.
    pub(super) input: Input,
}

impl CellSource {
    /// The cells from the first on. How far they are from any roads is not measured again.
    pub fn read(&self) -> Result<Requests<Reach>, InputError> {
        Requests::again(&Scene { roads: None, ..self.scene.clone() }, &self.input)
    }
}
