//! Progress bars. They draw on standard error, and only if that is a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Shorter files are done before a bar could be read.
const LONG_FILE: u64 = 8 << 20;

fn bar(length: u64, template: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// For reading a file. It stays hidden where it would be drawn among the decisions.
pub fn for_file(length: Option<u64>) -> ProgressBar {
    match length {
        Some(length) if length >= LONG_FILE && !std::io::stdout().is_terminal() => {
            bar(length, "{wide_bar} {percent}% of the requests, {eta} left")
        }
        _ => ProgressBar::hidden(),
    }
}

/// For a search, in milliseconds.
pub fn for_search(limit: Duration) -> ProgressBar {
    bar(u64::try_from(limit.as_millis()).unwrap_or(u64::MAX), "{bar:30} {elapsed} {msg}")
}
