//! An attached dictionary, as zstd calls it: the parser searches the dictionary's own index and does not
//! copy it, so the time to start a message does not depend on the dictionary's length.

use super::{Finder, HashChains, Query};

pub(crate) struct Attached<'a> {
    pub dictionary: &'a HashChains,
    /// Indexes the data after the dictionary.
    pub own: &'a mut HashChains,
}

impl Finder for Attached<'_> {
    #[inline(always)]
    fn advance(&mut self, data: &[u8], position: usize, step: usize) -> bool {
        self.own.advance(data, position, step) | self.dictionary.may_have(data, position)
    }

    #[inline(always)]
    fn candidates(&self, query: Query<'_>, mut visit: impl FnMut(usize) -> bool) -> bool {
        [&*self.own, self.dictionary].into_iter().any(
            #[inline(always)]
            |chains| chains.candidates(query, &mut visit),
        )
    }

    #[inline(always)]
    fn hash_len(&self) -> usize {
        self.dictionary.hash_len()
    }
}
