//! The books of a selection of sites: which are chosen, and how often each row is covered.
//!
//! A *row* is a request as a solver sees it: some sites, of which it needs a number. The books keep
//!
//! ```text
//! surplus_i = (the chosen sites in row i) − need_i
//! ```
//!
//! and a row is covered while its surplus is 0 or more. Every search that adds and removes sites keeps this count
//! here. It derives its own scores from the rows that each change touches.

/// The surplus of a retired row. It is so large that no change brings it near 0.
const RETIRED: i32 = 1 << 30;

/// A search's own data lies beside the surplus, so that one read from memory brings both.
#[derive(Clone, Copy, Debug)]
struct Row<T> {
    surplus: i32,
    data: T,
}

/// Some chosen sites, and each row's surplus with a `T` that the search keeps for that row.
#[derive(Clone, Debug)]
pub struct Selection<T = ()> {
    is_chosen: Vec<bool>,
    rows: Vec<Row<T>>,
}

/// A row of the site that has just been added or removed.
#[derive(Debug)]
pub struct TouchedRow<'a, T> {
    /// The row's number.
    pub row: usize,
    /// Its surplus while the site is chosen. At 0, the site decides whether the row is covered.
    pub surplus_with_site: i32,
    /// The search's own data on the row.
    pub data: &'a mut T,
    /// By site, after the change.
    pub is_chosen: &'a [bool],
}

impl Selection {
    /// No site is chosen yet, and each row has its need.
    pub fn empty(site_count: usize, needs: &[u32]) -> Self {
        Self::with_data(site_count, needs, |_| ())
    }

    /// Adds a row of some sites, and gives its surplus.
    pub fn push_row(&mut self, members: &[u32], need: usize) -> i32 {
        let surplus = self.chosen_among(members) - need as i32;
        self.rows.push(Row { surplus, data: () });
        surplus
    }
}

impl<T> Selection<T> {
    /// No site is chosen yet, and each row has its need and the data that a function gives it.
    pub fn with_data(site_count: usize, needs: &[u32], data_of: impl Fn(usize) -> T) -> Self {
        let row = |(row, &need): (usize, &u32)| Row { surplus: -(need as i32), data: data_of(row) };
        Self {
            is_chosen: vec![false; site_count],
            rows: needs.iter().enumerate().map(row).collect(),
        }
    }

    /// Whether a site is chosen.
    #[inline]
    pub fn has(&self, site: usize) -> bool {
        self.is_chosen[site]
    }

    /// By site: whether it is chosen.
    #[inline]
    pub fn flags(&self) -> &[bool] {
        &self.is_chosen
    }

    /// A row's chosen sites less its need.
    #[inline]
    pub fn surplus(&self, row: usize) -> i32 {
        self.rows[row].surplus
    }

    /// The search's own data on a row.
    #[inline]
    pub fn data(&self, row: usize) -> &T {
        &self.rows[row].data
    }

    /// The same, to be changed.
    #[inline]
    pub fn data_mut(&mut self, row: usize) -> &mut T {
        &mut self.rows[row].data
    }

    /// Adds a site if it is not chosen and otherwise removes it, and shows `visit` each of its rows.
    #[inline(always)]
    pub fn flip(&mut self, site: usize, rows: &[u32], mut visit: impl FnMut(TouchedRow<T>)) {
        let is_added = !self.is_chosen[site];
        self.is_chosen[site] = is_added;
        for row in rows.iter().map(|&row| row as usize) {
            let Row { surplus, data } = &mut self.rows[row];
            *surplus += if is_added { 1 } else { -1 };
            let surplus_with_site = *surplus + i32::from(!is_added);
            visit(TouchedRow { row, surplus_with_site, data, is_chosen: &self.is_chosen });
        }
    }

    /// Takes a chosen site out of the selection because it has opened for good. The surpluses stay as they are,
    /// so each of its rows now needs one site less.
    pub fn fix_open(&mut self, site: usize) {
        self.is_chosen[site] = false;
    }

    /// Marks a row as covered for good, whatever is flipped later.
    pub fn retire(&mut self, row: usize) {
        self.rows[row].surplus = RETIRED;
    }

    /// Whether a row has been [retired](Self::retire).
    #[inline]
    pub fn is_retired(&self, row: usize) -> bool {
        self.surplus(row) > RETIRED / 2
    }

    /// Forgets the rows, and keeps the chosen sites.
    pub fn clear_rows(&mut self) {
        self.rows = Vec::new();
    }

    /// Recounts each row from its sites and its need, and panics at a difference. Only debug builds do.
    pub fn check<'a>(&self, members_of: impl Fn(usize) -> &'a [u32], needs: &[u32]) {
        if !cfg!(debug_assertions) {
            return;
        }
        assert_eq!(self.rows.len(), needs.len(), "the number of rows");
        for (row, &need) in needs.iter().enumerate() {
            if self.is_retired(row) {
                assert_eq!(need, 0, "the need of the retired row {row}");
            } else {
                let surplus = self.chosen_among(members_of(row)) - need as i32;
                assert_eq!(self.surplus(row), surplus, "the surplus of row {row}");
            }
        }
    }

    fn chosen_among(&self, members: &[u32]) -> i32 {
        members.iter().filter(|&&site| self.has(site as usize)).count() as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROWS: [&[u32]; 2] = [&[0, 1], &[1, 2]];
    const NEEDS: [u32; 2] = [1, 2];
    const ROWS_BY_SITE: [&[u32]; 3] = [&[0], &[0, 1], &[1]];

    #[test]
    fn a_flip_names_the_rows_whose_cover_it_decides() {
        let mut selection = Selection::empty(3, &NEEDS);
        let decided_by = |site: usize| {
            let mut decided = Vec::new();
            selection.flip(site, ROWS_BY_SITE[site], |touched| {
                decided.extend((touched.surplus_with_site == 0).then_some(touched.row));
            });
            selection.check(|row| ROWS[row], &NEEDS);
            decided
        };
        assert_eq!([1, 0, 2, 1].map(decided_by), [vec![0], vec![], vec![1], vec![1]]);
    }

    #[test]
    #[cfg(debug_assertions)]
    #[should_panic(expected = "the surplus of row 1")]
    fn the_check_notices_a_row_that_a_flip_left_out() {
        let mut selection = Selection::empty(3, &NEEDS);
        selection.flip(1, &[0], |_| {});
        selection.check(|row| ROWS[row], &NEEDS);
    }
}
