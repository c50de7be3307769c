//! Counts the ways of each class that a file has, from any number of threads.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// A column that is no class at all may have another value in every row.
const MOST_CLASSES: usize = 1000;

#[derive(Default)]
pub(super) struct Census(Mutex<BTreeMap<String, u64>>);

impl Census {
    pub fn add(&self, class: &str, is_used: bool) {
        let mut counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(count) = counts.get_mut(class) {
            *count += u64::from(is_used);
        } else if counts.len() < MOST_CLASSES {
            counts.insert(class.to_owned(), u64::from(is_used));
        }
    }

    /// The classes so far that pass a test.
    pub fn classes(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let counts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        counts.keys().filter(|class| is_wanted(class)).cloned().collect()
    }

    /// Each class, with how many of its ways are in use.
    pub fn into_counts(self) -> BTreeMap<String, u64> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
