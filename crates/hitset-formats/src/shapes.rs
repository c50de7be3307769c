//! Shapefiles: the shapes of a `.shp` file, with the columns, system and code page beside it.

use hitset_message::Fault;
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, ShapeReader};

use crate::Encoding;
use crate::dbf::Dbf;
use crate::encoding::text;
use crate::geometry::{Basis, Drawing, Geometry, Shape};
use crate::record::{Layer, Record, Records};
use crate::unpack::{Companions, DiskReader, OnDisk, copy_whole, parse};

const FORMAT: &str = "shapefile";
const LONGEST_SIDE_FILE: u64 = 1 << 20;

fn short_text(part: Companions, extension: &str) -> Result<Option<String>, Fault> {
    let mut bytes = Vec::new();
    if let Some(file) = part(extension)? {
        copy_whole(file.reader()?, &mut bytes, LONGEST_SIDE_FILE)?;
    }
    Ok((!bytes.trim_ascii().is_empty()).then(|| text(&bytes).into_owned()))
}

fn columns(part: Companions, encoding: Option<Encoding>) -> Result<Dbf<DiskReader>, Fault> {
    let file =
        part("dbf")?.ok_or("the shapefile's .dbf file, which has its columns, is missing")?;
    Dbf::open(file.reader()?, short_text(part, "cpg")?.as_deref(), encoding)
}

/// A `.dbf` file without its shapes.
pub(crate) fn table(part: Companions, encoding: Option<Encoding>) -> Result<Layer, Fault> {
    Ok(columns(part, encoding)?.into_layer(|rows| rows))
}

pub(crate) fn layer(part: Companions, encoding: Option<Encoding>) -> Result<Layer, Fault> {
    let (crs, columns) = (short_text(part, "prj")?, columns(part, encoding)?);
    let mut open = |extension: &str| part(extension)?.map(OnDisk::reader).transpose();
    let shapes = open("shp")?.ok_or("the .shp file is missing")?;
    let index = open("shx")?;
    // An edited file may keep old shapes between the ones that its index points to.
    let shapes = parse(FORMAT, || match index {
        Some(index) => ShapeReader::with_shx(shapes, index).map(Shapes::Indexed),
        None => ShapeReader::new(shapes)?.read().map(|all| Shapes::Read(all.into_iter())),
    })?;
    let count = match &shapes {
        Shapes::Indexed(reader) => reader.shape_count()?,
        Shapes::Read(all) => all.len(),
    };
    if count != columns.rows_left as usize {
        let rows = columns.rows_left;
        return Err(
            format!("the shapefile has {count} shapes, but its .dbf file has {rows} rows").into()
        );
    }
    Ok(columns.into_layer(|columns| ShapefileRecords { shapes, columns }).placed(true, crs))
}

enum Shapes {
    Indexed(ShapeReader<DiskReader>),
    Read(std::vec::IntoIter<shapefile::Shape>),
}

struct ShapefileRecords {
    shapes: Shapes,
    columns: Dbf<DiskReader>,
}

impl Records for ShapefileRecords {
    fn next(&mut self, record: &mut Record) -> Result<bool, Fault> {
        while self.columns.rows_left > 0 {
            let shape = parse(FORMAT, || match &mut self.shapes {
                Shapes::Indexed(reader) => {
                    reader.read_nth_shape(record.row as usize - 1).transpose()
                }
                Shapes::Read(all) => Ok(all.next()),
            })?;
            if self.columns.read(record)? {
                let geometry = |shape: Drawing| Geometry::new(shape, Basis::Bare);
                let shape = shape.map_or(Ok(None), converted);
                record.set_geometry(shape.map(|shape| shape.map(geometry)));
                return Ok(true);
            }
            record.row += 1;
        }
        Ok(false)
    }
}

fn converted(shape: shapefile::Shape) -> Result<Option<Drawing>, Fault> {
    use shapefile::Shape::*;
    fn vertices(points: &[impl HasXY]) -> Vec<[f64; 2]> {
        points.iter().map(|point| [point.x(), point.y()]).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> Result<Option<Drawing>, Fault> {
        Ok(Some(Drawing::Lines(parts.iter().map(|part| vertices(part)).collect())))
    }
    fn rings(rings: &[PolygonRing<impl HasXY>]) -> Result<Shape, Fault> {
        Shape::from_wound_rings(rings.iter().map(|ring| vertices(ring.points())).collect())
    }
    match shape {
        NullShape => return Ok(None),
        Point(point) => Shape::from_points(&vertices(&[point])),
        PointM(point) => Shape::from_points(&vertices(&[point])),
        PointZ(point) => Shape::from_points(&vertices(&[point])),
        Multipoint(all) => Shape::from_points(&vertices(all.points())),
        MultipointM(all) => Shape::from_points(&vertices(all.points())),
        MultipointZ(all) => Shape::from_points(&vertices(all.points())),
        Polyline(line) => return lines(line.parts()),
        PolylineM(line) => return lines(line.parts()),
        PolylineZ(line) => return lines(line.parts()),
        Polygon(polygon) => rings(polygon.rings()),
        PolygonM(polygon) => rings(polygon.rings()),
        PolygonZ(polygon) => rings(polygon.rings()),
        Multipatch(_) => Err("the shape is a multipatch, not a point or a polygon".into()),
    }
    .map(|shape| Some(shape.into()))
}
