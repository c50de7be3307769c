//! An answer as one page of HTML, with the answer in words, a map and tables.
//!
//! The words are written here. Everything else goes into the page as JSON, which the script in
//! `page/` draws, and which it only ever shows as text.
//!
//! ```
//! use hitset_model::{Answer, Candidates, Claim, Demand, Ids, Objective, Range, SiteId, Sites};
//! use hitset_report::{Sample, Verdict, page};
//!
//! let depots = Candidates::new(Sites::plane([(0.0, 0.0)])?, Ids::from_iter(["mill"]))?;
//! let towns = Demand::new(vec![Range::disk(1.0, 0.0, 2.0)?.into()], ["Ash"].into_iter().collect())?;
//! let claim = Claim::new(Objective::CheapestCover, vec![SiteId::new(0)], 1.0);
//! let answer = Answer::recount(&depots, [towns].into(), claim)?;
//!
//! let verdict = Verdict::on_cost("How few sites reach everyone?", &answer);
//! let sample = Sample::of_answer(&answer, &[Default::default()]);
//! let html = page(&answer, &depots.into(), &[], &sample, &verdict, None);
//! assert!(html.contains("<h1>1 site reaches 100% of the requests</h1>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atlas;
mod data;
mod html;
mod sample;
mod sheet;
mod subject;
mod tiles;
mod verdict;
mod words;

use hitset_io::{Reading, SiteTable};
use hitset_model::Answer;
pub use sample::Sample;
pub use tiles::Tiles;
pub use verdict::{Verdict, is_priced};

use crate::subject::Subject;

/// The page for an answer. `sites` are the answer's own, with their columns; `readings` say how the
/// inputs were read; and `sample` has the requests to show.
///
/// # Panics
/// Like indexing, if `sites` are fewer than the answer's.
pub fn page(
    answer: &Answer,
    sites: &SiteTable,
    readings: &[Reading],
    sample: &Sample,
    verdict: &Verdict,
    tiles: Option<&Tiles>,
) -> String {
    let subject = Subject::new(answer, sites, sample, verdict);
    let (data, remarks) = data::gather(&subject, tiles);
    html::page(&words::of(&subject), &words::on_inputs(readings), &remarks, &data, tiles)
}
