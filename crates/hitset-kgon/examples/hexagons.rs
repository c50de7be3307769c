//! Serves hexagons of several sizes.

use hitset_kgon::{Error, LayeredEs, Lean, Range, Sites, Solver, Template};

fn main() -> Result<(), Error> {
    let hexagon = Template::regular(6, 0.0)?;
    let masts = Sites::plane((0..100).map(|i| (f64::from(i % 10), f64::from(i / 10))))?;
    let mut solver = Solver::new(masts, Lean::new(LayeredEs::new(7)));
    for (x, scale) in [(2.0, 3.0), (7.5, 1.5), (3.0, 5.0)] {
        println!("{:?}", solver.serve(&Range::homothet(&hexagon, x, 4.0, scale)?)?);
    }
    Ok(())
}
