//! Serves squares, and looks into the tree.

use hitset_bbd::{Bbd, BbdTree, Error, Lean, Range, Sites, Solver};

fn main() -> Result<(), Error> {
    let sites = Sites::plane((0..100).map(|i| (f64::from(i % 10), f64::from(i / 10))))?;
    let tree = BbdTree::new(&sites);
    println!("{} cells, {} deep", tree.cells().count(), tree.depth());
    let mut solver = Solver::new(sites, Lean::new(Bbd::new()));
    for low in [0.5, 2.5, 6.0] {
        println!("{:?}", solver.serve(&Range::rectangle(low, low, low + 3.0, low + 3.0)?)?);
    }
    Ok(())
}
