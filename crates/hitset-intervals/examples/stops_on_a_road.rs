//! Opens stops along a road so that each stretch asked for has one.

use hitset_intervals::{Error, IntervalRanking, Range, Sites, Solver};

fn main() -> Result<(), Error> {
    let mut solver =
        Solver::new(Sites::plane((0..63).map(|km| (f64::from(km), 0.0)))?, IntervalRanking::new());
    for (from, to) in [(10.0, 40.0), (12.0, 25.0), (30.0, 35.0)] {
        println!("{from} to {to}: {:?}", solver.serve(&Range::interval(from, to)?)?);
    }
    println!("at most {:?} times the optimum", solver.guarantee().ratio());
    Ok(())
}
