//! Serves one disk with the default algorithm.

use hitset::{Auto, Range, Sites, Solver};

fn main() -> Result<(), hitset::Error> {
    let sites = Sites::plane([(0.0, 0.0), (10.0, 0.0)])?;
    let mut solver = Solver::new(sites, Auto::new());
    let decision = solver.serve(&Range::disk(9.0, 0.0, 2.0)?)?;
    println!("{} {:?}", decision.status(), decision.site());
    Ok(())
}
