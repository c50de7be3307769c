//! How large a raster's cells are on the ground, which of them are summed, and which need not be read.

use hitset_crs::{Conversion, Frame, System};
use hitset_formats::{Georeference, Raster, Window};
use hitset_message::{Fault, FaultKind, mention};
use hitset_online::Bounds;
use hitset_places::KM_IN_A_DEGREE;

use crate::columns::Content;
use crate::ground::Ground;
use crate::reach::ReachReader;
use crate::rows::RoleCursor;
use crate::scene::Scene;
use crate::spacing::Spacing;

/// A raster with more cells than this is read only round the area. What lies outside is then not counted.
const MOST_CELLS_READ_WHOLE: u64 = 100_000_000;
/// A projection's scale is measured once for so many cells of a row.
const CELLS_TO_A_SCALE: u32 = 64;

pub(super) struct RasterLayout {
    georeference: Georeference,
    size: [u32; 2],
    /// What its coordinates were taken to be.
    pub system: System,
    ground: Option<Ground>,
    /// A cell's width and height in the middle of what is read: in km on a map, or else in the coordinates' unit.
    pub cell_size: [f64; 2],
    pub is_on_a_map: bool,
    /// How many columns and rows are summed into one request.
    pub block: [u32; 2],
    pub has_window: bool,
    /// Those that are read.
    rows: std::ops::Range<u32>,
    is_density: bool,
    /// The stretch of a row that was measured last, and the km² of its cells.
    last_measured: Option<([u32; 2], f64)>,
}

impl RasterLayout {
    pub fn of(
        raster: &mut Raster,
        reaches: &mut ReachReader,
        rows: &mut RoleCursor,
    ) -> Result<Self, Fault> {
        let (georeference, size) = (raster.georeference(), raster.size());
        let middle_of = |window: &Window| {
            let middle = [&window.columns, &window.rows]
                .map(|own| f64::from(own.start.midpoint(own.end)) + 0.5);
            georeference.place(middle)
        };
        let whole = Window { columns: 0..size[0], rows: 0..size[1] };
        let system = reaches.system_of_raster(rows, middle_of(&whole))?;
        if system.is_geographic() && middle_of(&whole)[1].abs() > 90.0 {
            let crs = Content::Requests.naming_crs();
            return Err(format!("the raster would have to be in degrees, but its coordinates cannot be; name its system with {crs}").into());
        }
        let scene = &reaches.scene;
        let is_huge = u64::from(size[0]) * u64::from(size[1]) > MOST_CELLS_READ_WHOLE;
        let window = is_huge.then(|| window_round_area(raster, &system, scene)).flatten();
        window.iter().for_each(|window| raster.keep_to(window.clone()));

        let (ground, middle) = (
            Ground::of(&system, scene.coordinates.anchor),
            middle_of(window.as_ref().unwrap_or(&whole)),
        );
        let km_in_a_unit = match system.is_geographic() {
            true => {
                Some([libm::cos(middle[1].to_radians()).abs() * KM_IN_A_DEGREE, KM_IN_A_DEGREE])
            }
            false => ground.as_ref().and_then(|own| own.km_in_a_unit(middle)).map(|km| [km; 2]),
        };
        let own_size = georeference.cell_size();
        let mut layout = Self {
            cell_size: [0, 1].map(|axis| own_size[axis] * km_in_a_unit.map_or(1.0, |km| km[axis])),
            is_on_a_map: km_in_a_unit.is_some(),
            block: [1; 2],
            has_window: window.is_some(),
            rows: window.unwrap_or(whole).rows,
            is_density: scene.settings.is_density,
            last_measured: None,
            georeference,
            size,
            system,
            ground,
        };
        if layout.is_density && !layout.is_on_a_map {
            let (density, crs) = (mention("density"), Content::Requests.naming_crs());
            let cause = format!(
                "{density} needs the area of a cell, but the raster is on no map; name its system with {crs}"
            );
            return Err(Fault::new(FaultKind::Setting, cause));
        }
        if let Some(wanted) = scene.settings.cell {
            layout.block =
                layout.block_for(wanted).map_err(|fault| fault.or_kind(FaultKind::Setting))?;
        }
        Ok(layout)
    }

    /// The whole numbers of columns and rows that come nearest to a size, so that no cell is split.
    fn block_for(&self, wanted: Spacing) -> Result<[u32; 2], Fault> {
        let cell_size = match (wanted.is_on_the_ground(), self.is_on_a_map) {
            (true, true) => self.cell_size,
            (true, false) => return Err(wanted.lacks_map()),
            (false, _) if self.system.is_geographic() => return Err(wanted.lacks_unit()),
            (false, _) => self.georeference.cell_size(),
        };
        Ok([0, 1].map(|axis| {
            ((wanted.length() / cell_size[axis]).round() as u32).clamp(1, self.size[axis].max(1))
        }))
    }

    pub fn is_summed(&self) -> bool {
        self.block != [1; 2]
    }

    /// A block's width and height, in the unit of a cell's.
    pub fn block_sides(&self) -> [f64; 2] {
        [0, 1].map(|axis| self.cell_size[axis] * f64::from(self.block[axis]))
    }

    /// The side of a square as large as a block.
    pub fn block_size(&self) -> Spacing {
        let [width, height] = self.block_sides();
        Spacing::new((width * height).sqrt(), self.is_on_a_map)
    }

    /// What share of the rows that are read comes before a row of blocks.
    pub fn share_above(&self, block_row: u32) -> f64 {
        let above = f64::from(block_row) * f64::from(self.block[1]) - f64::from(self.rows.start);
        (above / self.rows.len().max(1) as f64).clamp(0.0, 1.0)
    }

    /// In the raster's coordinates.
    #[inline]
    pub fn centre_of_cell(&self, cell: [u32; 2]) -> [f64; 2] {
        self.georeference.place(cell.map(|index| f64::from(index) + 0.5))
    }

    /// The same for a block. One at the raster's edge ends there.
    #[inline]
    pub fn centre_of_block(&self, block: [u32; 2]) -> [f64; 2] {
        self.georeference.place([0, 1].map(|axis| {
            let first = f64::from(block[axis]) * f64::from(self.block[axis]);
            (first + (first + f64::from(self.block[axis])).min(f64::from(self.size[axis]))) / 2.0
        }))
    }

    /// What a cell's value comes to as a count.
    #[inline]
    pub fn weight_of(&mut self, cell: [u32; 2], value: f64) -> Result<f64, Fault> {
        if self.is_density { Ok(value * self.square_km_of(cell)?) } else { Ok(value) }
    }

    fn square_km_of(&mut self, cell: [u32; 2]) -> Result<f64, Fault> {
        let (at, area) = (self.centre_of_cell(cell), self.georeference.cell_area());
        let Some(ground) = &self.ground else {
            return Ok(area
                * KM_IN_A_DEGREE
                * KM_IN_A_DEGREE
                * libm::cos(at[1].to_radians()).abs());
        };
        let stretch = [cell[0] / CELLS_TO_A_SCALE, cell[1]];
        if let Some((_, square_km)) = self.last_measured.filter(|&(last, _)| last == stretch) {
            return Ok(square_km);
        }
        let km = ground
            .km_in_a_unit(at)
            .ok_or_else(|| format!("the cell r{}c{} lies off the map", cell[1], cell[0]))?;
        Ok(self.last_measured.insert((stretch, area * km * km)).1)
    }
}

/// The cells that could lie in the area, if there is one and the way from it to the raster is plain.
fn window_round_area(raster: &Raster, system: &System, scene: &Scene) -> Option<Window> {
    /// The area's box bends in the raster's system, so it is followed in so many steps, and then widened.
    const STEPS: u32 = 32;
    const WIDENING: f64 = 0.02;
    const CELLS_TO_SPARE: f64 = 20.0;
    let area =
        scene.outlines.boxes_of_the_area()?.into_iter().reduce(|all, part| all.union(&part))?;
    let (georeference, size) = (raster.georeference(), raster.size().map(f64::from));
    // A raster that counts its longitudes to 360 has the west in another place.
    if system.is_geographic()
        && georeference.place(size)[0].max(georeference.place([0.0; 2])[0]) > 181.0
    {
        return None;
    }
    let (coordinates, mut positions) = (&scene.coordinates, Vec::new());
    let back = Conversion::new(&coordinates.frame.system(), &Frame::of(system), coordinates.anchor)
        .ok()?;
    for steps in (0..=STEPS).flat_map(|across| (0..=STEPS).map(move |up| [across, up])) {
        let at = [0, 1].map(|axis| {
            area.min()[axis] + area.size()[axis] * f64::from(steps[axis]) / f64::from(STEPS)
        });
        positions.push(georeference.position(back.apply(at).ok()?));
    }
    let bounds = Bounds::around(positions);
    let [columns, rows] = [0, 1].map(|axis| {
        let spare = CELLS_TO_SPARE + WIDENING * bounds.size()[axis];
        let [first, end] = [bounds.min()[axis] - spare, bounds.max()[axis] + spare]
            .map(|own| own.clamp(0.0, size[axis]) as u32);
        first..end
    });
    Some(Window { columns, rows })
}
