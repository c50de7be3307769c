//! Serves balls in 64 dimensions with integer points.

use hitset_lattice::{CloseToCenter, Error, Lattice, LatticeRange, Solver};

fn main() -> Result<(), Error> {
    let mut solver = Solver::with_open(Lattice::new(64)?, CloseToCenter::new());
    for (centre, radius) in [(0.3, 20.0), (1.0, 9.0), (0.5, 3.0)] {
        println!("{}", solver.serve(&LatticeRange::ball(&[centre; 64], radius)?)?.status());
    }
    Ok(())
}
