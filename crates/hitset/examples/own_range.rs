//! Serves a shape of one's own: near a town, but not too near.

use hitset::{Auto, Bounds, Point, Range, Region, Sites, Solver};

struct Outskirts([f64; 2]);

impl Region for Outskirts {
    fn contains(&self, point: Point) -> bool {
        (2.0..=5.0).contains(&(point.x() - self.0[0]).hypot(point.y() - self.0[1]))
    }

    fn bounds(&self) -> Bounds {
        Bounds::new(self.0.map(|v| v - 5.0), self.0.map(|v| v + 5.0))
    }
}

fn main() -> Result<(), hitset::Error> {
    let mut solver = Solver::new(Sites::plane((0..20).map(|x| (f64::from(x), 0.0)))?, Auto::new());
    for town in [[3.0, 0.0], [9.0, 1.0], [16.0, -1.0]] {
        println!("{town:?}: {:?}", solver.serve(&Range::custom(Outskirts(town)))?);
    }
    println!("guarantee: {}", solver.guarantee());
    Ok(())
}
