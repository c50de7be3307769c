//! What was assumed about an input without being sure.

use std::borrow::Cow;

/// Remarks in the order in which they came up, each once, with the first line to which it applies.
#[derive(Clone, Debug, Default)]
pub struct Remarks(Vec<(Option<u64>, Cow<'static, str>)>);

impl Remarks {
    /// Adds a remark, unless the same has been made.
    #[cold]
    pub fn add(&mut self, line: Option<u64>, remark: impl Into<Cow<'static, str>>) {
        let remark = remark.into();
        if self.0.iter().all(|(_, other)| *other != remark) {
            self.0.push((line, remark));
        }
    }

    /// Each with its line.
    pub fn iter(&self) -> impl Iterator<Item = (Option<u64>, &str)> {
        self.0.iter().map(|(line, remark)| (*line, &**remark))
    }
}
