//! Progress bars. They draw on standard error, and only if that is a terminal.

use std::io::IsTerminal;
use std::mem::{Discriminant, discriminant};
use std::time::Duration;

use hitset_plan::{Progress, best_and_bound};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Shorter files are done before a bar could be read.
const LONG_FILE: u64 = 8 << 20;

/// The steps of a bar that shows a share.
const SHARE_STEPS: u64 = 1000;

fn bar(length: u64, template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// One bar at a time, for the step in hand.
#[derive(Default)]
pub struct Bars {
    pub requests_length: Option<u64>,
    pub time_limit: Duration,
    /// Rows are being printed, so on a terminal a bar would be drawn among them.
    pub is_among_rows: bool,
    current: Option<(Discriminant<Progress>, ProgressBar)>,
}

impl Bars {
    pub fn for_requests(requests_length: Option<u64>) -> Self {
        Self { requests_length, ..Self::default() }
    }

    pub fn show(&mut self, progress: Progress) {
        let step = discriminant(&progress);
        let current = self.current.take().filter(|(other, _)| *other == step);
        let (_, bar) = current.unwrap_or_else(|| (step, self.bar_for(progress)));
        match progress {
            Progress::Table(bytes, _) | Progress::Requests(bytes) => bar.set_position(bytes),
            Progress::Draft(done)
            | Progress::Replay(done)
            | Progress::Comparison(done)
            | Progress::Roads(done)
            | Progress::Sites(done)
            | Progress::Cells(done)
            | Progress::Recount(done)
            | Progress::Routes(done) => bar.set_position((done * SHARE_STEPS as f64) as u64),
            Progress::Search(best, bound) => {
                bar.set_message(best_and_bound(best, bound));
                bar.set_position(bar.elapsed().as_millis() as u64);
            }
            _ => {}
        }
        // Rows may come next, and must not be drawn into a finished bar.
        self.current = Some((step, bar)).filter(|_| progress != Progress::Routes(1.0));
    }

    pub fn clear(&mut self) {
        self.current = None;
    }

    fn bar_for(&self, progress: Progress) -> ProgressBar {
        let has_room = !(self.is_among_rows && std::io::stdout().is_terminal());
        match (progress, self.requests_length) {
            (Progress::Table(_, None), _) => bar(0, "{spinner} {bytes} of the table"),
            (Progress::Table(_, Some(length)), _) if length >= LONG_FILE => {
                bar(length, "{wide_bar} {percent}% of the table, {eta} left")
            }
            (Progress::Requests(_), Some(length)) if length >= LONG_FILE && has_room => {
                bar(length, "{wide_bar} {percent}% of the requests, {eta} left")
            }
            (Progress::Cells(_), _) if has_room => {
                bar(SHARE_STEPS, "{wide_bar} {percent}% of a pass over the cells")
            }
            (Progress::Recount(_), _) => bar(SHARE_STEPS, "{wide_bar} {percent}% of the recount"),
            (Progress::Sites(_), _) => bar(SHARE_STEPS, "{wide_bar} {percent}% of the candidates"),
            (Progress::Draft(_), _) => bar(SHARE_STEPS, "{wide_bar} {percent}% of the draft plan"),
            (Progress::Roads(_), _) => bar(SHARE_STEPS, "{wide_bar} {percent}% of the roads"),
            (Progress::Routes(_), _) => {
                bar(SHARE_STEPS, "{wide_bar} {percent}% of the routes, {eta} left")
            }
            (Progress::Replay(_), _) => {
                bar(SHARE_STEPS, "{wide_bar} {percent}% of the stored plan")
            }
            (Progress::Comparison(_), _) => {
                bar(SHARE_STEPS, "{wide_bar} {percent}% of the algorithms")
            }
            (Progress::Search(..), _) => bar(
                u64::try_from(self.time_limit.as_millis()).unwrap_or(u64::MAX),
                "{bar:30} {elapsed} {msg}",
            ),
            _ => ProgressBar::hidden(),
        }
    }
}
