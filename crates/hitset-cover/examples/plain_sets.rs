//! Hits plain sets online, and compares that with hindsight.

use hitset_cover::{Error, Reweighter, Search, SetSystem};

fn main() -> Result<(), Error> {
    let costs = vec![2.0, 1.0, 1.0, 1.0];
    let (mut online, mut system) = (Reweighter::new(costs.clone(), 0)?, SetSystem::new(costs)?);
    for set in [[0, 1], [0, 2], [0, 3]] {
        println!("{set:?} opens {:?}", online.serve(set)?);
        system.push(set)?;
    }
    println!("in hindsight: {:?}", Search::new().run(&system));
    Ok(())
}
