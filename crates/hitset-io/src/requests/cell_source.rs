//! Requests that are cells, which are too many to keep and are read again instead.

use hitset_online::Reach;

use super::Requests;
use crate::error::InputError;
use crate::input::Input;
use crate::scene::Scene;
use crate::spacing::Spacing;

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

    /// A size that makes at most so many cells, where `size` makes `count`. People live in clusters, so larger
    /// cells are not fewer in proportion to their area, and each size is tried. It is `None` if none is found.
    pub fn size_for(
        &self,
        most: u64,
        mut size: Spacing,
        mut count: u64,
    ) -> Result<Option<Spacing>, InputError> {
        const MOST_TRIES: usize = 8;
        const TO_SPARE: f64 = 1.15;
        let mut scene = Scene { roads: None, ..self.scene.clone() };
        scene.settings.keeps_columns = false;
        for _ in 0..MOST_TRIES {
            size = size.times(TO_SPARE * (count as f64 / most.max(1) as f64).sqrt().max(1.0));
            scene.settings.cell = Some(size);
            let lengths = Requests::again(&scene, &self.input)?
                .map(|batch| batch.map(|own| own.ranges().len() as u64));
            count = lengths.sum::<Result<_, _>>()?;
            if count <= most {
                return Ok(Some(size));
            }
        }
        Ok(None)
    }
}
