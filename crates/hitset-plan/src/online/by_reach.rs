//! Sends each request to the algorithm for its form of reach.

use hitset::cover::Reweighting;
use hitset::{
    Algorithm, Auto, Error, ErrorKind, Guarantee, Guarded, ListedSet, Method, Reach, Turn,
};
use hitset_model::OpenSites;

use super::PlanOptions;
use super::heuristics::Heuristics;
use super::methods::{algorithm_for_lists, algorithm_for_shapes};

type AutoForLists = Guarded<Box<dyn Algorithm<ListedSet>>, Reweighting<ListedSet>, ListedSet>;

/// `auto` is not boxed, so that the test for a served request is compiled into the loop.
#[expect(clippy::large_enum_variant, reason = "a plan has only one")]
enum Algorithms {
    Auto(Auto, AutoForLists),
    Named(Box<dyn Algorithm>, Option<Box<dyn Algorithm<ListedSet>>>),
}

/// One method, for shapes and for lists. A point among service areas or roads is the list of the
/// sites that serve it. Each part of a mixed stream has its own bound, and the two add up.
pub(crate) struct ByReach {
    method: Method,
    algorithms: Algorithms,
    shapes: Use,
    lists: Use,
    is_short_of_work: bool,
}

/// How far a stream has made use of the algorithm for one form of reach.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    /// It has had requests, which were all served.
    Admitted,
    Asked,
}

impl ByReach {
    pub fn new(options: &PlanOptions, heuristics: impl FnOnce() -> Heuristics) -> Self {
        let (method, seed, is_lean) = (options.method, options.seed, options.is_lean());
        let heuristics = (method == Method::AUTO).then(heuristics);
        let is_short_of_work = heuristics.as_ref().is_some_and(|own| own.is_short_of_work);
        let algorithms = if let Some(Heuristics { for_shapes, for_lists, .. }) = heuristics {
            Algorithms::Auto(
                Auto::with_heuristic(for_shapes, seed),
                Guarded::of(for_lists, Reweighting::with_seed(options.seed_for_lists())),
            )
        } else {
            Algorithms::Named(
                algorithm_for_shapes(method, is_lean, seed),
                algorithm_for_lists(method, is_lean, options.seed_for_lists()),
            )
        };
        Self { method, algorithms, shapes: Use::None, lists: Use::None, is_short_of_work }
    }

    /// Whether a forecast or a table is too large for `auto`'s effort.
    pub fn is_short_of_work(&self) -> bool {
        self.is_short_of_work
    }

    fn for_shapes(&self) -> &dyn Algorithm {
        match &self.algorithms {
            Algorithms::Auto(auto, _) => auto,
            Algorithms::Named(algorithm, _) => algorithm,
        }
    }

    /// Refuses lists, unless the method can serve them.
    pub fn admit_lists(&mut self) -> Result<(), Error> {
        if matches!(self.algorithms, Algorithms::Named(_, None)) {
            let cause = format!(
                "{} needs requests that are shapes, not roads, a table, lists of sites or service areas",
                self.method
            );
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        self.lists = self.lists.max(Use::Admitted);
        Ok(())
    }

    /// For `auto`: its proved algorithms, and how many requests they were handed.
    pub fn guards(&self) -> Option<(Vec<&str>, u64)> {
        let Algorithms::Auto(shapes, lists) = &self.algorithms else { return None };
        let mut names: Vec<_> = shapes.guards().collect();
        let of_lists = lists.proved().name();
        if self.lists != Use::None && !names.contains(&of_lists) {
            names.push(of_lists);
        }
        Some((names, shapes.handed_over() + lists.handed_over()))
    }
}

impl Algorithm<OpenSites> for ByReach {
    fn name(&self) -> &str {
        self.method.name()
    }

    #[inline(always)]
    fn admit(&mut self, reach: &Reach, open: &OpenSites) -> Result<(), Error> {
        let range = match reach {
            Reach::Shape(range) => range,
            Reach::Place(_) | Reach::List(..) => return self.admit_lists(),
        };
        self.shapes = self.shapes.max(Use::Admitted);
        match &mut self.algorithms {
            Algorithms::Auto(auto, _) => auto.admit(range, open.for_shapes()),
            Algorithms::Named(algorithm, _) => algorithm.admit(range, open.for_shapes()),
        }
    }

    fn propose(&mut self, turn: &mut Turn<OpenSites>) -> Result<(), Error> {
        let (reach, open) = (turn.range(), turn.open());
        *(if matches!(reach, Reach::Shape(_)) { &mut self.shapes } else { &mut self.lists }) =
            Use::Asked;
        match reach {
            Reach::Shape(range) => match &mut self.algorithms {
                Algorithms::Auto(auto, _) => turn.delegate(auto, range, open.for_shapes()),
                Algorithms::Named(named, _) => turn.delegate(named, range, open.for_shapes()),
            },
            Reach::Place(_) | Reach::List(..) => match &mut self.algorithms {
                Algorithms::Auto(_, auto) => {
                    turn.delegate(auto, &open.list(reach), open.for_lists())
                }
                Algorithms::Named(_, Some(named)) => {
                    turn.delegate(named, &open.list(reach), open.for_lists())
                }
                Algorithms::Named(_, None) => self.admit_lists(),
            },
        }
    }

    fn guarantee(&self, open: &OpenSites) -> Guarantee {
        let of_shapes = || self.for_shapes().guarantee(open.for_shapes());
        let of_lists = || match &self.algorithms {
            Algorithms::Auto(_, auto) => auto.guarantee(open.for_lists()),
            Algorithms::Named(_, Some(named)) => named.guarantee(open.for_lists()),
            Algorithms::Named(_, None) => Guarantee::none(),
        };
        match (self.shapes, self.lists) {
            (_, Use::None) => of_shapes(),
            (Use::None, _) => of_lists(),
            (_, Use::Admitted) => of_shapes().plus(&of_lists().unused()),
            (Use::Admitted, Use::Asked) => of_shapes().unused().plus(&of_lists()),
            (Use::Asked, Use::Asked) => of_shapes().plus(&of_lists()),
        }
    }

    fn backs_up(&self) -> bool {
        self.for_shapes().backs_up()
    }

    fn uses_costs(&self) -> bool {
        self.for_shapes().uses_costs()
    }
}
