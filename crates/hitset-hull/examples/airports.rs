//! Serves towns on the globe, across the date line.

use hitset_hull::{Error, Hull, Lean, Range, Sites, Solver};

fn main() -> Result<(), Error> {
    let airports = Sites::lon_lat([(177.44, -17.76), (178.56, -18.04), (-179.88, -16.69)])?;
    let mut solver = Solver::new(airports, Lean::new(Hull::ranked()));
    for (lon, lat) in [(178.44, -18.14), (179.34, -16.78)] {
        println!("{:?}", solver.serve(&Range::cap(lon, lat, 100.0)?)?);
    }
    Ok(())
}
