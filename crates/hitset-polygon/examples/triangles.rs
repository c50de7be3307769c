//! Serves copies of a triangle, and lists its pieces.

use hitset_polygon::{Error, Lean, Parallelograms, Range, Sites, Solver, Template, decompose};

fn main() -> Result<(), Error> {
    let triangle = Template::polygon(&[vec![[0.0, 0.0], [2.0, 0.0], [0.0, 1.0]]])?;
    decompose(&triangle)?.iter().for_each(|piece| println!("{:?}", piece.corners()));
    let mut solver =
        Solver::new(Sites::plane([(1.0, 1.0), (6.0, 0.5)])?, Lean::new(Parallelograms::new()));
    println!("{:?}", solver.serve(&Range::homothet(&triangle, 0.0, 0.0, 3.0)?)?);
    Ok(())
}
