//! A draft plan: sites that are pencilled in, and the expected sets that they hit or miss.

/// The draft's value is the cost of its sites plus the penalties of the sets that it misses.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    members: Vec<u32>,
    /// By set: where its members start. One more entry ends the last.
    starts: Vec<u32>,
    penalties: Vec<f64>,
    /// By set: how many of the draft's sites are in it, or `SERVED`.
    hitters: Vec<u32>,
    /// By site: its sets, among which served ones may linger.
    sets_of: Vec<Vec<u32>>,
    /// By site: the penalties of its sets that the draft misses.
    gains: Vec<f64>,
    /// By site: the penalties of its sets that no open site serves.
    unserved: Vec<f64>,
    is_drafted: Vec<bool>,
}

/// Marks a set that holds an open site. It is so large that no move brings it to 0 or 1.
const SERVED: u32 = 1 << 30;

impl Draft {
    pub fn new(site_count: usize) -> Self {
        Self {
            members: Vec::new(),
            starts: vec![0],
            penalties: Vec::new(),
            hitters: Vec::new(),
            sets_of: vec![Vec::new(); site_count],
            gains: vec![0.0; site_count],
            unserved: vec![0.0; site_count],
            is_drafted: vec![false; site_count],
        }
    }

    /// Forgets the sets, and keeps the sites as a start for the next ones.
    pub fn clear_sets(&mut self) {
        let is_drafted = std::mem::take(&mut self.is_drafted);
        *self = Self::new(is_drafted.len());
        self.is_drafted = is_drafted;
    }

    /// Adds a set that holds no open site.
    pub fn add_set(&mut self, members: &[u32], penalty: f64) {
        let hitters = members.iter().filter(|&&site| self.is_drafted(site)).count();
        for &site in members {
            self.sets_of[site as usize].push(self.penalties.len() as u32);
            self.unserved[site as usize] += penalty;
            self.gains[site as usize] += if hitters == 0 { penalty } else { 0.0 };
        }
        self.members.extend_from_slice(members);
        self.starts.push(self.members.len() as u32);
        self.penalties.push(penalty);
        self.hitters.push(hitters as u32);
    }

    pub fn pair_count(&self) -> usize {
        self.members.len()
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
        &self.members[self.starts[set as usize] as usize..self.starts[set as usize + 1] as usize]
    }

    /// The sets that only this site of the draft hits, each with its penalty.
    #[inline]
    pub fn hit_only_by(&self, site: u32) -> impl Iterator<Item = (&[u32], f64)> {
        let alone = self.sets_of(site).iter().filter(|&&set| self.hitters[set as usize] == 1);
        alone.map(|&set| (self.members(set), self.penalties[set as usize]))
    }

    /// The penalties of all that a site would serve if it opened now.
    pub fn unserved_at(&self, site: u32) -> f64 {
        self.unserved[site as usize]
    }

    /// Drops a site's served sets from its list.
    pub fn tidy(&mut self, site: u32) {
        self.sets_of[site as usize].retain(|&set| self.hitters[set as usize] < SERVED / 2);
    }

    /// Puts a site into the draft or takes it out, and gives the visits that this took.
    pub fn flip(&mut self, site: u32) -> usize {
        let is_added = !self.is_drafted(site);
        self.is_drafted[site as usize] = is_added;
        let mut visits = self.sets_of(site).len();
        for &set in &self.sets_of[site as usize] {
            let (set, hitters) = (set as usize, &mut self.hitters[set as usize]);
            *hitters = if is_added { *hitters + 1 } else { *hitters - 1 };
            if *hitters == u32::from(is_added) {
                let change = if is_added { -self.penalties[set] } else { self.penalties[set] };
                let members =
                    &self.members[self.starts[set] as usize..self.starts[set + 1] as usize];
                members.iter().for_each(|&other| self.gains[other as usize] += change);
                visits += members.len();
            }
        }
        visits
    }

    /// Takes a site that has opened out of play, with all its sets.
    pub fn fix(&mut self, site: u32) {
        if !self.is_drafted(site) {
            self.flip(site);
        }
        self.tidy(site);
        for set in std::mem::take(&mut self.sets_of[site as usize]) {
            for position in self.starts[set as usize]..self.starts[set as usize + 1] {
                self.unserved[self.members[position as usize] as usize] -=
                    self.penalties[set as usize];
            }
            self.hitters[set as usize] = SERVED;
        }
        self.is_drafted[site as usize] = false;
    }
}
