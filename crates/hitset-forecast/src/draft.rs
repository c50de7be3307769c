//! A draft plan: the sites that are expected to open, and the expected requests that they cover or miss.
//!
//! Each expected request is a set of sites with a penalty. A good draft D solves this prize-collecting set cover:
//!
//! ```text
//! minimise   Σ_{j in D} cost_j  +  Σ_i penalty_i · (the sites that set i still needs beyond D and the open sites)
//! ```

use hitset_model::Pairs;
use hitset_model::solving::Selection;

#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// By set: its sites that were closed when it was added.
    members: Pairs,
    penalties: Vec<f64>,
    /// The draft's sites. A set that open sites serve is retired.
    selection: Selection,
    /// By set: its need less its open sites.
    lacks: Vec<u32>,
    /// By site: its sets, among which served ones may linger.
    sets_of: Vec<Vec<u32>>,
    /// By site: the penalties of its sets that the draft misses, or `OPEN`.
    gains: Vec<f64>,
    /// By site: the penalties of its sets that no open site serves.
    unserved: Vec<f64>,
}

/// The gain of an open site, which keeps it out of the draft whatever is added to it.
const OPEN: f64 = f64::NEG_INFINITY;

impl Draft {
    pub fn new(site_count: usize) -> Self {
        Self {
            members: Pairs::new(),
            penalties: Vec::new(),
            selection: Selection::empty(site_count, &[]),
            lacks: Vec::new(),
            sets_of: vec![Vec::new(); site_count],
            gains: vec![0.0; site_count],
            unserved: vec![0.0; site_count],
        }
    }

    /// Forgets the sets, and keeps the sites as a start for the next ones.
    pub fn clear_sets(&mut self) {
        self.selection.clear_rows();
        let gains = self.gains.iter().map(|&gain| if gain == OPEN { OPEN } else { 0.0 }).collect();
        *self = Self { gains, selection: self.selection.clone(), ..Self::new(self.gains.len()) };
    }

    /// Adds a set, unless open sites serve it.
    pub fn add_set(&mut self, members: &[u32], need: usize, penalty: f64) {
        let open_count = members.iter().filter(|&&site| self.gain(site) == OPEN).count();
        let lack = need.min(members.len()).saturating_sub(open_count);
        if lack == 0 {
            return;
        }
        let surplus = self.selection.push_row(members, lack);
        let set = self.members.len();
        self.members
            .push(members.iter().copied().filter(|&site| self.gains[site as usize] != OPEN));
        for site in self.members.of(set) {
            self.sets_of[site].push(set as u32);
            self.unserved[site] += penalty;
            self.gains[site] += if surplus < 0 { penalty } else { 0.0 };
        }
        self.penalties.push(penalty);

        self.lacks.push(lack as u32);
    }

    pub fn pair_count(&self) -> usize {
        self.members.total()
    }

    /// The sites that are in some set, or in the draft.
    pub fn sites_in_play(&self) -> Vec<u32> {
        (0..self.gains.len() as u32)
            .filter(|&site| self.is_drafted(site) || !self.sets_of(site).is_empty())
            .collect()
    }

    #[inline]
    pub fn is_drafted(&self, site: u32) -> bool {
        self.selection.has(site as usize)
    }

    #[inline]
    pub fn gain(&self, site: u32) -> f64 {
        self.gains[site as usize]
    }

    #[inline]
    pub fn sets_of(&self, site: u32) -> &[u32] {
        &self.sets_of[site as usize]
    }

    #[inline]
    pub fn members(&self, set: u32) -> &[u32] {
        self.members.get(set as usize)
    }

    /// The sets that the draft would just miss without this site, each with its penalty.
    #[inline]
    pub fn hit_only_by(&self, site: u32) -> impl Iterator<Item = (&[u32], f64)> {
        let alone =
            self.sets_of(site).iter().filter(|&&set| self.selection.surplus(set as usize) == 0);
        alone.map(|&set| (self.members(set), self.penalties[set as usize]))
    }

    /// The penalties of all that a site would serve if it opened now.
    pub fn unserved_at(&self, site: u32) -> f64 {
        self.unserved[site as usize]
    }

    /// Drops a site's served sets from its list.
    pub fn tidy(&mut self, site: u32) {
        self.sets_of[site as usize].retain(|&set| !self.selection.is_retired(set as usize));
    }

    /// Puts a site into the draft or takes it out, and returns the visits that this took.
    pub fn flip(&mut self, site: u32) -> usize {
        let sign = if self.is_drafted(site) { 1.0 } else { -1.0 };
        let sets = &self.sets_of[site as usize];
        let mut visits = sets.len();
        self.selection.flip(site as usize, sets, |touched| {
            if touched.surplus_with_site == 0 {
                let (members, change) =
                    (self.members.get(touched.row), sign * self.penalties[touched.row]);
                members.iter().for_each(|&other| self.gains[other as usize] += change);
                visits += members.len();
            }
        });
        visits
    }

    /// Takes a site that has opened out of play, with the sets that now have all they need.
    pub fn fix(&mut self, site: u32) {
        if !self.is_drafted(site) {
            self.flip(site);
        }
        self.tidy(site);
        for set in std::mem::take(&mut self.sets_of[site as usize]) {
            self.lacks[set as usize] -= 1;
            if self.lacks[set as usize] > 0 {
                continue;
            }
            for member in self.members.of(set as usize) {
                self.unserved[member] -= self.penalties[set as usize];
            }
            self.selection.retire(set as usize);
        }
        self.selection.fix_open(site as usize);
        self.gains[site as usize] = OPEN;
    }

    /// Recounts all that is updated step by step, and panics at a difference. Only debug builds do.
    pub fn check(&self) {
        /// Running sums may drift by this share of all that was ever in them.
        const DRIFT: f64 = 1e-7;
        if !cfg!(debug_assertions) {
            return;
        }
        self.selection.check(|set| self.members.get(set), &self.lacks);
        let site_count = self.gains.len();
        let [mut gains, mut unserved, mut all] = [(); 3].map(|()| vec![0.0; site_count]);
        for (set, members) in self.members.iter().enumerate() {
            let drafted = members.iter().filter(|&&site| self.is_drafted(site)).count() as i32;
            let (lack, penalty) = (self.lacks[set] as i32, self.penalties[set]);
            assert_eq!(self.selection.is_retired(set), lack == 0, "whether set {set} is served");
            for site in self.members.of(set) {
                all[site] += penalty;
                unserved[site] += if lack > 0 { penalty } else { 0.0 };
                gains[site] += if drafted < lack { penalty } else { 0.0 };
            }
        }
        for site in (0..site_count).filter(|&site| self.gains[site] != OPEN) {
            let is_close = |kept: f64, counted: f64| (kept - counted).abs() <= DRIFT * all[site];
            assert!(is_close(self.gains[site], gains[site]), "the gain of site {site}");
            assert!(is_close(self.unserved[site], unserved[site]), "what site {site} would serve");
        }
    }
}
