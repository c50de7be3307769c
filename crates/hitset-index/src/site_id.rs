//! What names a site.

/// A site's position in the list that its [`Sites`](crate::Sites) was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SiteId(u32);

impl SiteId {
    /// The site at a position, counted from 0. A position past [`Sites::MAX`](crate::Sites::MAX) names no site.
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(u32::try_from(index).unwrap_or(u32::MAX))
    }

    /// The position, counted from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
