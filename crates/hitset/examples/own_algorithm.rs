//! Plugs in a rule of one's own, lets the adversary fool it, and then guards it.

use hitset::adversary::{Game, Shape};
use hitset::bbd::Bbd;
use hitset::{Algorithm, Error, Guarded, Turn};

struct Eastmost;

impl Algorithm for Eastmost {
    fn name(&self) -> &str {
        "eastmost"
    }

    fn propose(&mut self, turn: &mut Turn) -> Result<(), Error> {
        turn.pick(turn.sites().least_in(
            turn.range(),
            |point| -point.x(),
            |bounds| -bounds.max()[0],
        ));
        Ok(())
    }
}

fn main() -> Result<(), Error> {
    let game = Game::nested(Shape::Squares, 400)?;
    let (alone, guarded) = (game.play(Eastmost)?, game.play(Guarded::new(Eastmost, Bbd::new()))?);
    println!(
        "alone: {} sites; guarded: {}, within {}",
        alone.opened(),
        guarded.opened(),
        guarded.guarantee()
    );
    assert!(10 * guarded.opened() < alone.opened());
    Ok(())
}
