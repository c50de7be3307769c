//! A method's algorithms, for shapes and for lists.

use hitset::{Algorithm, Lean, ListedSet, Method};

/// A method's algorithm for shapes, as published or lean. `auto` has no other lean form.
pub fn algorithm_for_shapes(method: Method, is_lean: bool, seed: u64) -> Box<dyn Algorithm> {
    if is_lean && method != Method::AUTO {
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
    let algorithm = method.build_for_lists(seed)?;
    Some(if is_lean { Box::new(Lean::of(algorithm)) } else { algorithm })
}

pub(crate) fn serves_lists(method: Method) -> bool {
    method == Method::AUTO || method.build_for_lists(0).is_some()
}

/// Names the methods that could take the place of one that was refused.
pub fn alternatives(refused: &str, fits: impl Fn(Method) -> bool) -> String {
    let names: Vec<_> = Method::all()
        .filter(|&method| method.name() != refused && fits(method))
        .map(Method::name)
        .collect();
    format!("the algorithms that fit are {}", names.join(", "))
}
