//! An answer as one page of HTML, with the answer in words, a map and tables; or as that map alone.
//!
//! The words are written here. Everything else goes into the page as JSON, which the script in
//! `page/` draws, and which it only ever shows as text.
//!
//! ```
//! use hitset_model::{Answer, Candidates, Claim, Demand, Ids, Objective, Range, SiteId, Sites};
//! use hitset_report::{Options, Sample, Subject, Verdict};
//!
//! let depots = Candidates::new(Sites::plane([(0.0, 0.0)])?, Ids::from_iter(["mill"]))?;
//! let towns = Demand::new(vec![Range::disk(1.0, 0.0, 2.0)?.into()], ["Ash"].into_iter().collect())?;
//! let claim = Claim::new(Objective::CheapestCover, vec![SiteId::new(0)], 1.0);
//! let answer = Answer::recount(&depots, [towns].into(), claim)?;
//!
//! let verdict = Verdict::on_cost("How few sites reach everyone?", &answer);
//! let (depots, sample) = (depots.into(), Sample::of_answer(&answer, &[]));
//! let html = Subject::new(&answer, &depots, &[], &sample, &verdict).page(&Options::default(), None);
//! assert!(html.contains("<h1>1 site brings 100% of the requests within reach</h1>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atlas;
mod backdrop;
mod data;
mod html;
mod legend;
mod names;
mod nouns;
mod options;
mod packed;
mod picture;
mod sample;
mod sheet;
mod squares;
mod subject;
mod surface;
mod tiles;
mod verdict;
mod vocabulary;
mod words;

use legend::Kind;
pub use options::Options;
pub use sample::Sample;
pub use subject::Subject;
pub use tiles::Tiles;
pub use verdict::{Verdict, is_priced};

impl Subject<'_> {
    /// The page. Among capacities it takes a search to find the weight that would be lost without each open
    /// site, so the page shows that only if it is given, in the [order of opening](hitset_model::Answer::open_in_order).
    pub fn page(&self, options: &Options, sole_weights: Option<&[f64]>) -> String {
        let (data, remarks) = data::gather(self, options, sole_weights);
        html::page(&words::of(self), &remarks, &data, options)
    }
}
