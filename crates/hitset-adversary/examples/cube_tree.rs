//! Plays the lower-bound game on the lattice.

use hitset_adversary::{Error, LatticeGame};
use hitset_lattice::CloseToCenter;

fn main() -> Result<(), Error> {
    let outcome = LatticeGame::cube_tree(5, 4, 0)?.play(CloseToCenter::new())?;
    println!("opened {} for an optimum of {}", outcome.opened(), outcome.optimum());
    println!("at least {} for {}", outcome.lower_bound(), outcome.bound_holds_for());
    Ok(())
}
