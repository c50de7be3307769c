//! The sites that a search has opened, in no order.

use std::ops::Deref;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Chosen {
    sites: Vec<u32>,
    /// By site.
    positions: Vec<u32>,
}

impl Chosen {
    /// None of so many sites.
    pub fn new(site_count: usize) -> Self {
        Self { sites: Vec::new(), positions: vec![ABSENT; site_count] }
    }

    pub fn set(&mut self, site: usize, is_chosen: bool) {
        match (self.positions[site], is_chosen) {
            (ABSENT, true) => {
                self.positions[site] = self.sites.len() as u32;
                self.sites.push(site as u32);
            }
            (ABSENT, false) | (_, true) => {}
            (position, false) => {
                self.sites.swap_remove(position as usize);
                self.sites
                    .get(position as usize)
                    .into_iter()
                    .for_each(|&moved| self.positions[moved as usize] = position);
                self.positions[site] = ABSENT;
            }
        }
    }
}

impl Deref for Chosen {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.sites
    }
}
