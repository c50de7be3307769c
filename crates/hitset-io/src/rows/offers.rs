//! Offers an ignored column for a role, but only if its values could then be read.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use hitset_message::quoted;

use super::RoleCursor;
use crate::columns::{Content, Layout, Likely, Role, likely_roles, normalised, says_open};

/// Values further down are not tried, which would slow a long stream.
const MOST_ROWS_TRIED: u64 = 20_000;

#[derive(Debug)]
struct Trial {
    likely: Likely,
    /// In the current row.
    column: Option<usize>,
    has_value: bool,
    /// The hashes of a site's ids so far.
    seen: HashSet<u64>,
    has_repeats: bool,
}

/// The offers that no value has ruled out so far.
#[derive(Debug, Default)]
pub(crate) struct Offers {
    trials: Vec<Trial>,
    /// The roles that the plan could not use.
    withdrawn: Vec<Role>,
    /// The sites have service areas, so that several rows may share an id.
    pub allows_repeats: bool,
    /// A column that may say which sites are open has said no.
    pub has_closed_sites: bool,
}

impl Offers {
    pub(super) fn start(&mut self, layout: &Layout, content: Content) {
        let trial = |likely| Trial {
            likely,
            column: None,
            has_value: false,
            seen: HashSet::new(),
            has_repeats: false,
        };
        self.trials = likely_roles(layout, content).into_iter().map(trial).collect();
    }

    pub(super) fn follow(&mut self, layout: &Layout) {
        for trial in &mut self.trials {
            trial.column = layout.headers.iter().position(|header| *header == trial.likely.header);
        }
    }

    #[inline]
    pub(super) fn are_on_trial(&self, row: u64) -> bool {
        row <= MOST_ROWS_TRIED && !self.trials.is_empty()
    }

    pub fn withdraw(&mut self, roles: impl IntoIterator<Item = Role>) {
        self.withdrawn.extend(roles);
    }

    fn sound(&self) -> impl Iterator<Item = &Trial> {
        self.trials
            .iter()
            .filter(|trial| trial.has_value && !self.withdrawn.contains(&trial.likely.role))
    }

    pub fn best(&self, role: Role) -> Option<&Likely> {
        let is_usable = |trial: &&Trial| {
            trial.likely.role == role && (self.allows_repeats || !trial.has_repeats)
        };
        self.sound().find(is_usable).map(|trial| &trial.likely)
    }

    /// The header of a likely id that several sites' rows share.
    pub fn shared_id(&self) -> Option<&str> {
        self.sound().find(|trial| trial.has_repeats).map(|trial| trial.likely.header.as_str())
    }

    pub(super) fn notes(&self, layout: &Layout, content: Content) -> Vec<String> {
        let setting = |offer: &Likely| content.naming(offer.role.name(), &offer.header);
        let note = |offer: &Likely| {
            // A rectangle's lower side means nothing without its upper one.
            let upper = match offer.role {
                Role::Ymin if !layout.has(Role::Ymax) => {
                    format!(" and {}", setting(self.best(Role::Ymax)?))
                }
                // A population may be there for any purpose, and is named only when a question needs weights.
                Role::Weight if !normalised(&offer.header).contains("weight") => return None,
                _ => String::new(),
            };
            let (header, meaning) = (quoted(&offer.header), offer.meaning);
            Some(format!(
                "the column {header} is ignored; if it {meaning}, use {}{upper}",
                setting(offer)
            ))
        };
        Role::all().filter_map(|role| self.best(role)).filter_map(note).collect()
    }
}

impl RoleCursor {
    /// Drops the offers that the current row would refuse.
    #[inline(never)]
    pub(super) fn try_offers(&mut self) {
        let mut trials = std::mem::take(&mut self.offers.trials);
        trials.retain_mut(|trial| self.aside(|row| row.passes(trial)));
        self.offers.trials = trials;
    }

    fn passes(&mut self, trial: &mut Trial) -> bool {
        let role = trial.likely.role;
        let Some(column) = trial.column.filter(|&column| self.is_filled_at(column)) else {
            let is_open = says_open(&self.text(Role::Open)) == Some(true);
            return role == Role::Open || (role == Role::Cost && is_open);
        };
        trial.has_value = true;
        match role {
            Role::Id if self.content() == Content::Sites => {
                let hash = BuildHasherDefault::<DefaultHasher>::default()
                    .hash_one(self.raw_text_at(column));
                trial.has_repeats |= !trial.seen.insert(hash);
                true
            }
            Role::Id => true,
            Role::Open => {
                let is_open = says_open(&self.raw_text_at(column));
                self.offers.has_closed_sites |= is_open == Some(false);
                is_open.is_some()
            }
            _ => {
                let is_sound = |number: f64| match role {
                    Role::Cost => number > 0.0,
                    Role::Need => number >= 1.0 && number.fract() == 0.0,
                    Role::Ymin | Role::Ymax => true,
                    _ => number >= 0.0,
                };
                self.number_at(column).is_ok_and(|number| number.is_finite() && is_sound(number))
                    || (role == Role::Cost && says_open(&self.text(Role::Open)) == Some(true))
            }
        }
    }
}
