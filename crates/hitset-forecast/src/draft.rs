//! A draft plan: sites that are pencilled in, and the expected sets that they hit or miss.

use hitset_model::Pairs;

/// The draft's value is the cost of its sites plus each set's penalty for each site that it lacks.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// By set: its sites that were closed when it was added.
    members: Pairs,
    penalties: Vec<f64>,
    /// By set: its open sites and the draft's, less its need. The draft misses it if that is negative.
    surpluses: Vec<i32>,
    /// By set: its need less its open sites.
    lacks: Vec<u32>,
    /// By site: its sets, among which served ones may linger.
    sets_of: Vec<Vec<u32>>,
    /// By site: the penalties of its sets that the draft misses, or `OPEN`.
    gains: Vec<f64>,
    /// By site: the penalties of its sets that no open site serves.
    unserved: Vec<f64>,
    is_drafted: Vec<bool>,
}

/// The surplus of a set that open sites serve. It is so large that no move brings it near 0.
const SERVED: i32 = 1 << 30;
/// The gain of an open site, which keeps it out of the draft whatever is added to it.
const OPEN: f64 = f64::NEG_INFINITY;

impl Draft {
    pub fn new(site_count: usize) -> Self {
        Self {
            members: Pairs::new(),
            penalties: Vec::new(),
            surpluses: Vec::new(),
            lacks: Vec::new(),
            sets_of: vec![Vec::new(); site_count],
            gains: vec![0.0; site_count],
            unserved: vec![0.0; site_count],
            is_drafted: vec![false; site_count],
        }
    }

    /// Forgets the sets, and keeps the sites as a start for the next ones.
    pub fn clear_sets(&mut self) {
        let is_drafted = std::mem::take(&mut self.is_drafted);
        let gains = self.gains.iter().map(|&gain| if gain == OPEN { OPEN } else { 0.0 }).collect();
        *self = Self { gains, ..Self::new(is_drafted.len()) };
        self.is_drafted = is_drafted;
    }

    /// Adds a set, unless open sites serve it.
    pub fn add_set(&mut self, members: &[u32], need: usize, penalty: f64) {
        let open_count = members.iter().filter(|&&site| self.gain(site) == OPEN).count();
        let lack = need.min(members.len()).saturating_sub(open_count);
        if lack == 0 {
            return;
        }
        let surplus =
            members.iter().filter(|&&site| self.is_drafted(site)).count() as i32 - lack as i32;
        let set = self.members.len();
        self.members
            .push(members.iter().copied().filter(|&site| self.gains[site as usize] != OPEN));
        for site in self.members.of(set) {
            self.sets_of[site].push(set as u32);
            self.unserved[site] += penalty;
            self.gains[site] += if surplus < 0 { penalty } else { 0.0 };
        }
        self.penalties.push(penalty);
        self.surpluses.push(surplus);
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
        self.is_drafted[site as usize]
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
        let alone = self.sets_of(site).iter().filter(|&&set| self.surpluses[set as usize] == 0);
        alone.map(|&set| (self.members(set), self.penalties[set as usize]))
    }

    /// The penalties of all that a site would serve if it opened now.
    pub fn unserved_at(&self, site: u32) -> f64 {
        self.unserved[site as usize]
    }

    /// Drops a site's served sets from its list.
    pub fn tidy(&mut self, site: u32) {
        self.sets_of[site as usize].retain(|&set| self.surpluses[set as usize] < SERVED / 2);
    }

    /// Puts a site into the draft or takes it out, and gives the visits that this took.
    pub fn flip(&mut self, site: u32) -> usize {
        let is_added = !self.is_drafted(site);
        self.is_drafted[site as usize] = is_added;
        let mut visits = self.sets_of(site).len();
        for &set in &self.sets_of[site as usize] {
            let (set, surplus) = (set as usize, &mut self.surpluses[set as usize]);
            *surplus += if is_added { 1 } else { -1 };
            let is_met_or_lost = *surplus == if is_added { 0 } else { -1 };
            if is_met_or_lost {
                let change = if is_added { -self.penalties[set] } else { self.penalties[set] };
                let members = self.members.get(set);
                members.iter().for_each(|&other| self.gains[other as usize] += change);
                visits += members.len();
            }
        }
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
            self.surpluses[set as usize] = SERVED;
        }
        (self.is_drafted[site as usize], self.gains[site as usize]) = (false, OPEN);
    }

    /// Recounts all that is kept up step by step, and panics at a difference. Only debug builds do.
    pub fn check_books(&self) {
        /// Running sums may drift by this share of all that was ever in them.
        const DRIFT: f64 = 1e-7;
        if !cfg!(debug_assertions) {
            return;
        }
        let site_count = self.gains.len();
        let [mut gains, mut unserved, mut all] = [(); 3].map(|()| vec![0.0; site_count]);
        for (set, members) in self.members.iter().enumerate() {
            let drafted = members.iter().filter(|&&site| self.is_drafted(site)).count() as i32;
            let (lack, penalty) = (self.lacks[set] as i32, self.penalties[set]);
            match lack {
                0 => assert!(self.surpluses[set] > SERVED / 2, "set {set} is served"),
                _ => assert_eq!(self.surpluses[set], drafted - lack, "the surplus of set {set}"),
            }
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
