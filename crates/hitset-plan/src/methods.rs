//! Algorithms by name, for shapes and for lists.

use hitset::cover::Reweighting;
use hitset::{Algorithm, FirstListed, Lean, ListedSet, Method};

/// A method's algorithm for shapes, as published or lean. `auto` has no other lean form.
pub fn algorithm_for_shapes(method: Method, is_lean: bool, seed: u64) -> Box<dyn Algorithm> {
    if is_lean && method.name() != "auto" {
        Box::new(Lean::new(method.build(seed)))
    } else {
        method.build(seed)
    }
}

/// The same for lists, if the method is one of those besides `auto` that need no geometry.
pub(crate) fn algorithm_for_lists(
    method: Method,
    is_lean: bool,
    seed: u64,
) -> Option<Box<dyn Algorithm<ListedSet>>> {
    let algorithm: Box<dyn Algorithm<ListedSet>> = match method.name() {
        "nearest" => Box::new(FirstListed::new()),
        "reweighting" => Box::new(Reweighting::with_seed(seed)),
        _ => return None,
    };
    Some(if is_lean { Box::new(Lean::of(algorithm)) } else { algorithm })
}

pub(crate) fn serves_lists(method: Method) -> bool {
    method.name() == "auto" || algorithm_for_lists(method, false, 0).is_some()
}

/// Names the methods that could take the place of one that was refused.
pub fn alternatives(refused: &str, fits: impl Fn(Method) -> bool) -> String {
    let names: Vec<_> = Method::all()
        .filter(|&method| method.name() != refused && fits(method))
        .map(Method::name)
        .collect();
    format!("the algorithms that fit are {}", names.join(", "))
}
